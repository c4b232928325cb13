//! Measures the library's insides, on every back end that the CPU has.
//!
//! `cargo run --release --manifest-path benches/kernels/Cargo.toml -- speed|timing`
//!
//! The insides are not public, so this compiles the library's own modules a second time.

extern crate alloc;

#[allow(dead_code)]
#[path = "../../../../src"]
mod library {
    pub mod backend;
    pub mod params;
    pub mod primitives;
}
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
