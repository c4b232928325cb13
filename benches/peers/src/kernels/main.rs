//! Measures the library's insides, on every back end that the CPU has.
//!
//! `cargo run --release -p peers --no-default-features --bin kernels -- speed|timing`

extern crate alloc;

mod dudect;
#[path = "../library.rs"]
mod library;
mod speed;
mod timing;

use library::{backend, params, primitives};

fn main() -> Result<(), &'static str> {
    match std::env::args().nth(1).as_deref() {
        Some("speed") => speed::run(),
        Some("timing") => timing::run(),
        _ => return Err("give `speed` or `timing`"),
    }
    Ok(())
}
