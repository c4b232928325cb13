//! A copy of a child's memory, taken as it exits.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::os::unix::fs::FileExt;
use std::os::unix::process::CommandExt;
use std::process::Command;
use std::thread;

use libc::{c_int, pid_t};
use rustix::process::{ioctl_tiocsctty, setsid};
use rustix::pty::{OpenptFlags, ioctl_tiocgptpeer, openpt, unlockpt};

/// Keeps glibc from giving freed memory back, which would hide what it holds.
const KEEP_FREED: &str = "glibc.malloc.mmap_max=0:glibc.malloc.trim_threshold=0xffffffff";

pub struct Region {
    /// `stack`, or `heap` for all the rest.
    pub name: &'static str,
    pub bytes: Vec<u8>,
}

/// Runs `command` at a terminal, and answers its prompts with `typed`. Gives its exit status, and
/// all of its writable memory.
pub fn memory_at_exit(command: &mut Command, typed: &[&str]) -> (i32, Vec<Region>) {
    let flags = OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC;
    let keyboard = File::from(openpt(flags).unwrap());
    unlockpt(&keyboard).unwrap();
    let side = || ioctl_tiocgptpeer(&keyboard, flags).unwrap();
    command.env("GLIBC_TUNABLES", KEEP_FREED).stdin(side()).stdout(side()).stderr(side());
    // SAFETY: between fork and exec, this only makes system calls.
    unsafe {
        command.pre_exec(|| {
            setsid().and_then(|_| ioctl_tiocsctty(rustix::stdio::stdin()))?;
            ptrace(libc::PTRACE_TRACEME as _, 0, 0)
        })
    };
    let pid = command.spawn().expect("ptrace must be allowed").id() as pid_t;
    // Closes this process's side of the terminal, so that `answer` sees the child's close.
    *command = Command::new("");

    thread::scope(|scope| {
        scope.spawn(|| answer(&keyboard, typed));
        assert!(libc::WIFSTOPPED(wait(pid)), "the child stops after exec");
        let file = File::open(format!("/proc/{pid}/mem")).unwrap();
        let options = libc::PTRACE_O_TRACEEXIT | libc::PTRACE_O_EXITKILL;
        ptrace(libc::PTRACE_SETOPTIONS as _, pid, options).unwrap();
        let mut status = resume(pid, 0);
        while status >> 16 != libc::PTRACE_EVENT_EXIT {
            status = resume(pid, libc::WSTOPSIG(status));
        }
        let memory = regions(pid, &file);
        let status = resume(pid, 0);
        assert!(libc::WIFEXITED(status), "the child was killed");
        (libc::WEXITSTATUS(status), memory)
    })
}

fn ptrace(request: u32, pid: pid_t, data: c_int) -> io::Result<()> {
    // SAFETY: none of the requests made here takes a pointer.
    match unsafe { libc::ptrace(request as _, pid, 0_usize, data as usize) } {
        -1 => Err(io::Error::last_os_error()),
        _ => Ok(()),
    }
}

fn wait(pid: pid_t) -> c_int {
    let mut status = 0;
    // SAFETY: `status` outlives the call.
    assert_eq!(unsafe { libc::waitpid(pid, &mut status, 0) }, pid);
    status
}

fn resume(pid: pid_t, signal: c_int) -> c_int {
    ptrace(libc::PTRACE_CONT as _, pid, signal).unwrap();
    wait(pid)
}

fn regions(pid: pid_t, memory: &File) -> Vec<Region> {
    let maps = fs::read_to_string(format!("/proc/{pid}/maps")).unwrap();
    let writable = maps.lines().filter(|line| line.contains(" rw"));
    Vec::from_iter(writable.map(|line| {
        let mut bounds = line.split(['-', ' ']).map(|hex| u64::from_str_radix(hex, 16).unwrap());
        let (start, end) = (bounds.next().unwrap(), bounds.next().unwrap());
        let mut bytes = vec![0; (end - start) as usize];
        memory.read_exact_at(&mut bytes, start).unwrap();
        Region { name: if line.ends_with("[stack]") { "stack" } else { "heap" }, bytes }
    }))
}

/// Types a line at each prompt, and drains the screen until the terminal is closed.
fn answer(mut keyboard: &File, typed: &[&str]) {
    let (mut lines, mut screen) = (typed.iter(), [0; 4096]);
    while let Ok(len @ 1..) = keyboard.read(&mut screen) {
        if screen[..len].ends_with(b": ")
            && let Some(line) = lines.next()
        {
            writeln!(keyboard, "{line}").unwrap();
        }
    }
    assert_eq!(lines.len(), 0, "a prompt never came");
}
