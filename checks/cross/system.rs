//! Standard input and output for a program without an operating system.
//!
//! `qemu-arm` runs a Cortex-M's code as a Linux process, so it answers Linux's system calls. On
//! any other target the standard library serves, which lets the host's tools check these programs.

#[cfg(target_os = "none")]
pub use bare_metal::{read, write};
#[cfg(not(target_os = "none"))]
pub use hosted::{read, write};

/// The two words with which the input starts, in place of arguments.
pub struct Request<'a> {
    pub operation: &'a str,
    pub set: &'a str,
}

impl<'a> Request<'a> {
    /// The bytes that the words take, with the spaces that pad them.
    pub const LEN: usize = 64;

    pub fn read(buffer: &'a mut [u8; Request::LEN]) -> Self {
        let text = str::from_utf8(read_all(buffer)).expect("the request is text");
        let (operation, set) = text.trim_ascii().split_once(' ').expect("it has two words");
        Self { operation, set }
    }
}

/// Reads until `buffer` is full or the input ends, and gives what was read.
pub fn read_all(buffer: &mut [u8]) -> &[u8] {
    let mut len = 0;
    while let more @ 1.. = read(&mut buffer[len..]) {
        len += more;
    }
    &buffer[..len]
}

#[cfg(target_os = "none")]
mod bare_metal {
    const EXIT: usize = 1;
    const READ: usize = 3;
    const WRITE: usize = 4;

    /// The call's number goes in r7, which `asm!` may not name, since it is the frame pointer.
    #[unsafe(naked)]
    unsafe extern "C" fn system_call(a: usize, b: *mut u8, c: usize, number: usize) -> isize {
        core::arch::naked_asm!("push {{r7, lr}}", "mov r7, r3", "svc 0", "pop {{r7, pc}}")
    }

    pub fn read(buffer: &mut [u8]) -> usize {
        // SAFETY: the call writes only within `buffer`.
        let len = unsafe { system_call(0, buffer.as_mut_ptr(), buffer.len(), READ) };
        len.try_into().expect("the input can be read")
    }

    pub fn write(bytes: &[u8]) {
        // SAFETY: the call only reads `bytes`.
        let len = unsafe { system_call(1, bytes.as_ptr().cast_mut(), bytes.len(), WRITE) };
        assert!(len.cast_unsigned() == bytes.len());
    }

    fn exit(status: usize) -> ! {
        loop {
            // SAFETY: the call touches no memory.
            unsafe { system_call(status, core::ptr::null_mut(), 0, EXIT) };
        }
    }

    #[unsafe(no_mangle)]
    extern "C" fn _start() -> ! {
        crate::main();
        exit(0)
    }

    #[panic_handler]
    fn panic(_: &core::panic::PanicInfo) -> ! {
        exit(101)
    }
}

#[cfg(not(target_os = "none"))]
mod hosted {
    use std::io::{Read, Write, stdin, stdout};

    pub fn read(buffer: &mut [u8]) -> usize {
        stdin().read(buffer).expect("the input can be read")
    }

    pub fn write(bytes: &[u8]) {
        stdout().write_all(bytes).expect("the output can be written");
    }
}
