//! Measures the insides of both crates, on every back end that the CPU has.
//!
//! ```sh
//! RUSTFLAGS='--cfg qc_stern_internals' \
//!     cargo run --release -p peers --no-default-features --bin kernels -- speed|timing
//! ```

#[cfg(qc_stern_internals)]
mod dudect;
#[cfg(qc_stern_internals)]
mod speed;
#[cfg(qc_stern_internals)]
mod timing;

fn main() -> Result<(), &'static str> {
    let run: Option<fn()> = match std::env::args().nth(1).as_deref() {
        #[cfg(qc_stern_internals)]
        Some("speed") => Some(speed::run),
        #[cfg(qc_stern_internals)]
        Some("timing") => Some(timing::run),
        _ => None,
    };
    let usage = "give `speed` or `timing`, and build with RUSTFLAGS='--cfg qc_stern_internals'";
    run.ok_or(usage)?();
    Ok(())
}
