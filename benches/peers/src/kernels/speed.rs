//! The time of each kernel for one instance, beside the `keccak` crate's.

use std::hint::black_box;
use std::time::Instant;

use qc_stern::internals::Backend;
use qc_stern::internals::kernels::{self, Work};

/// Each piece of code gets this many turns, so that a noisy spell falls on all alike.
const TURNS: usize = 2000;
/// Calls in a turn.
const CALLS: usize = 50;

const COLUMNS: [Work; 4] = [Work::Keccak(24), Work::Keccak(12), Work::Sort32, Work::Sort16];

/// Nanoseconds for one of the instances that `work` does and counts.
fn time(work: impl FnOnce() -> usize) -> f64 {
    let start = Instant::now();
    let instances = work();
    start.elapsed().as_secs_f64() * 1e9 / instances as f64
}

/// Times the crate's widest Keccak for this CPU.
struct KeccakCrate<'a>(&'a mut Vec<f64>);

impl keccak::BackendClosure for KeccakCrate<'_> {
    fn call_once<B: keccak::Backend>(self) {
        let mut states = keccak::ParState1600::<B>::default();
        for permute in [B::get_par_p1600::<24>(), B::get_par_p1600::<12>()] {
            self.0.push(time(|| {
                for _ in 0..CALLS {
                    permute(black_box(&mut states));
                }
                CALLS * states.len()
            }));
        }
    }
}

/// One turn: a row of times for each back end, and then the `keccak` crate's.
fn turn() -> Vec<Vec<f64>> {
    let mut rows: Vec<Vec<f64>> = Vec::new();
    for backend in Backend::available() {
        rows.push(COLUMNS.map(|work| time(|| kernels::repeat(backend, work, CALLS))).to_vec());
    }
    let mut theirs: Vec<f64> = Vec::new();
    keccak::Keccak::new().with_backend(KeccakCrate(&mut theirs));
    rows.push(theirs);
    rows
}

pub fn run() {
    let mut best = turn();
    for _ in 1..TURNS {
        for (best, time) in best.iter_mut().flatten().zip(turn().concat()) {
            *best = best.min(time);
        }
    }

    println!("Nanoseconds for one instance, the best of {TURNS} turns.\n");
    println!("| Code | Keccak, 24 rounds | Keccak, 12 rounds | Sort, 32 bits | Sort, 16 bits |");
    println!("|---|--:|--:|--:|--:|");
    let names = Backend::available().map(Backend::name).chain(["`keccak` crate"]);
    for (name, times) in names.zip(best) {
        let mut cells = Vec::from_iter(times.iter().map(|time| format!("{time:.0}")));
        cells.resize(COLUMNS.len(), String::new());
        println!("| {name} | {} |", cells.join(" | "));
    }
}
