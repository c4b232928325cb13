//! The time of each kernel for one instance, beside the `keccak` crate's.

use std::hint::black_box;
use std::time::Instant;

use crate::backend::vector::{Row, Words};
use crate::backend::{Backend, Kernel, keccak::permute, sort};

/// Rows in a list of `QcStern128`.
const ROWS: usize = 1312;

/// Nanoseconds for one of the `instances` that each call of `work` does: the best of many tries.
fn time(instances: usize, mut work: impl FnMut()) -> f64 {
    const CALLS: usize = 20;
    let tries = (0..1000).map(|_| {
        let start = Instant::now();
        (0..CALLS).for_each(|_| work());
        start.elapsed().as_secs_f64()
    });
    tries.fold(f64::INFINITY, f64::min) * 1e9 / (CALLS * instances) as f64
}

struct Ours;

impl Kernel for Ours {
    type Output = [f64; 4];

    fn run<R: Row>(self) -> [f64; 4] {
        let mut state = [R::Words::splat_word(0); 25];
        let mut rows = vec![R::splat(0); ROWS];
        [
            time(R::Words::LANES, || permute(black_box(&mut state), 24)),
            time(R::Words::LANES, || permute(black_box(&mut state), 12)),
            time(R::LANES, || sort::sort_lanes(black_box(&mut rows))),
            time(2 * R::LANES, || sort::sort_halves(black_box(&mut rows))),
        ]
    }
}

struct KeccakCrate;

impl keccak::BackendClosure for KeccakCrate {
    fn call_once<B: keccak::Backend>(self) {
        let mut states = keccak::ParState1600::<B>::default();
        let [full, half] = [B::get_par_p1600::<24>(), B::get_par_p1600::<12>()]
            .map(|permute| time(states.len(), || permute(black_box(&mut states))));
        println!("| `keccak` crate, {} at once | {full:.0} | {half:.0} | | |", states.len());
    }
}

pub fn run() {
    println!("Nanoseconds for one instance.\n");
    println!("| Code | Keccak, 24 rounds | Keccak, 12 rounds | Sort, 32 bits | Sort, 16 bits |");
    println!("|---|--:|--:|--:|--:|");
    for backend in Backend::available() {
        let cells = backend.run(Ours).map(|nanoseconds| format!("{nanoseconds:.0}"));
        println!("| {} | {} |", backend.name(), cells.join(" | "));
    }
    keccak::Keccak::new().with_backend(KeccakCrate);
}
