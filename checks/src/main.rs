//! The program that `checks/memcheck` runs.

#[cfg(qc_stern_internals)]
mod memcheck;

#[cfg(qc_stern_internals)]
fn main() {
    memcheck::run();
}

#[cfg(not(qc_stern_internals))]
fn main() -> Result<(), &'static str> {
    Err("this program needs special flags, so run checks/memcheck")
}
