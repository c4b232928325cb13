//! The time of each kernel for one instance, beside the `keccak` crate's.

use std::hint::black_box;
use std::time::Instant;

use crate::backend::vector::{Row, Words};
use crate::backend::{Backend, Kernel, keccak::permute, sort};

/// Rows in a list of `QcStern128`.
const ROWS: usize = 1312;

/// Each piece of code gets this many turns, so that a noisy spell falls on all alike.
const TURNS: usize = 2000;

/// Nanoseconds for one of the `instances` that each call of `work` does, once it is warm.
fn time(instances: usize, mut work: impl FnMut()) -> f64 {
    const CALLS: usize = 20;
    work();
    let start = Instant::now();
    (0..CALLS).for_each(|_| work());
    start.elapsed().as_secs_f64() * 1e9 / (CALLS * instances) as f64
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

/// Times the crate's widest Keccak for this CPU.
struct KeccakCrate<'a>(&'a mut Vec<f64>);

impl keccak::BackendClosure for KeccakCrate<'_> {
    fn call_once<B: keccak::Backend>(self) {
        let mut states = keccak::ParState1600::<B>::default();
        for permute in [B::get_par_p1600::<24>(), B::get_par_p1600::<12>()] {
            self.0.push(time(states.len(), || permute(black_box(&mut states))));
        }
    }
}

pub fn run() {
    let names = Vec::from_iter(Backend::available().map(Backend::name).chain(["`keccak` crate"]));
    let mut best = vec![[f64::INFINITY; 4]; names.len()];
    for _ in 0..TURNS {
        let mut theirs: Vec<f64> = Vec::new();
        keccak::Keccak::new().with_backend(KeccakCrate(&mut theirs));
        let turn = Backend::available().map(|backend| backend.run(Ours).to_vec()).chain([theirs]);
        for (best, times) in best.iter_mut().zip(turn) {
            best.iter_mut().zip(times).for_each(|(best, time)| *best = best.min(time));
        }
    }

    println!("Nanoseconds for one instance, the best of {TURNS} turns.\n");
    println!("| Code | Keccak, 24 rounds | Keccak, 12 rounds | Sort, 32 bits | Sort, 16 bits |");
    println!("|---|--:|--:|--:|--:|");
    for (name, times) in names.iter().zip(best) {
        let cells =
            times.map(|time| if time.is_finite() { format!("{time:.0}") } else { String::new() });
        println!("| {name} | {} |", cells.join(" | "));
    }
}
