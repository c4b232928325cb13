//! Holding back the signals that end the process, while there is something to put right first.

use std::ffi::c_int;
use std::io;
use std::sync::atomic::{AtomicI32, Ordering};

/// The signal that has been held back, or 0.
static ARRIVED: AtomicI32 = AtomicI32::new(0);

extern "C" fn note(signal: c_int) {
    // A request to end is not forgotten for a later request to pause.
    if system::PAUSING.contains(&signal) {
        let _ = ARRIVED.compare_exchange(0, signal, Ordering::SeqCst, Ordering::SeqCst);
    } else {
        ARRIVED.store(signal, Ordering::SeqCst);
    }
}

/// While this lives, a signal is only noted. One that the process was told to ignore stays ignored.
pub struct Deferral(Vec<(c_int, system::Action)>);

impl Deferral {
    /// Holds back the signals that would end the process.
    pub fn of_endings() -> io::Result<Self> {
        Self::of(system::ENDING)
    }

    /// Holds back Ctrl-Z too.
    #[cfg(unix)]
    pub fn of_endings_and_pauses() -> io::Result<Self> {
        Self::of(&[system::ENDING, system::PAUSING].concat())
    }

    fn of(signals: &[c_int]) -> io::Result<Self> {
        let mut deferral: Self = Self(Vec::new());
        for &signal in signals {
            deferral.0.extend(system::catch(signal)?.map(|old| (signal, old)));
        }
        Ok(deferral)
    }

    pub fn is_signalled(&self) -> bool {
        ARRIVED.load(Ordering::SeqCst) != 0
    }

    /// Lets a signal that was held back have its effect.
    #[cfg(unix)]
    pub fn deliver(self) {
        drop(self);
        match ARRIVED.swap(0, Ordering::SeqCst) {
            0 => {}
            // SAFETY: `raise` has no preconditions.
            signal => _ = unsafe { libc::raise(signal) },
        }
    }
}

impl Drop for Deferral {
    fn drop(&mut self) {
        self.0.iter().for_each(|(signal, old)| system::restore(*signal, old));
    }
}

#[cfg(unix)]
mod system {
    use std::ffi::c_int;
    use std::{io, mem, ptr};

    use libc::{SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ};

    pub const ENDING: &[c_int] =
        &[SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ];
    pub const PAUSING: &[c_int] = &[libc::SIGTSTP];

    pub type Action = libc::sigaction;

    /// Has `signal` noted unless it is ignored, and returns the action that this replaces.
    pub fn catch(signal: c_int) -> io::Result<Option<Action>> {
        let check =
            |status: c_int| if status == 0 { Ok(()) } else { Err(io::Error::last_os_error()) };
        // SAFETY: an action is integers and an optional function, for which zero is valid.
        let mut old: Action = unsafe { mem::zeroed() };
        // SAFETY: `old` is writable, and a null action changes nothing.
        check(unsafe { libc::sigaction(signal, ptr::null(), &mut old) })?;
        if old.sa_sigaction == libc::SIG_IGN {
            return Ok(None);
        }
        let mut new: Action = old;
        new.sa_sigaction = super::note as extern "C" fn(c_int) as libc::sighandler_t;
        new.sa_flags = 0;
        // SAFETY: the handler has the type that no flags imply, and only touches an atomic.
        check(unsafe { libc::sigaction(signal, &new, ptr::null_mut()) })?;
        Ok(Some(old))
    }

    pub fn restore(signal: c_int, old: &Action) {
        // SAFETY: `old` is what the system gave for this signal.
        unsafe { libc::sigaction(signal, old, ptr::null_mut()) };
    }
}

#[cfg(not(unix))]
mod system {
    use std::ffi::c_int;
    use std::io;

    pub const ENDING: &[c_int] = &[libc::SIGINT, libc::SIGTERM];
    pub const PAUSING: &[c_int] = &[];

    pub type Action = libc::sighandler_t;

    pub fn catch(signal: c_int) -> io::Result<Option<Action>> {
        // SAFETY: the handler has the type that `signal` calls, and only touches an atomic.
        let old: Action =
            unsafe { libc::signal(signal, super::note as extern "C" fn(c_int) as Action) };
        if old == libc::SIG_ERR as Action {
            return Err(io::Error::last_os_error());
        }
        if old == libc::SIG_IGN {
            restore(signal, &old);
            return Ok(None);
        }
        Ok(Some(old))
    }

    pub fn restore(signal: c_int, old: &Action) {
        // SAFETY: `old` is what the system gave for this signal.
        unsafe { libc::signal(signal, *old) };
    }
}
