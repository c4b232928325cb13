//! What deriving a fast set's wirings costs: the first keygen of a process, less the second.
//!
//! `cargo bench --bench first_use`

use std::error::Error;
use std::hint::black_box;
use std::process::Command;
use std::time::Instant;

use qc_stern::{AnySigningKey, Set};

const PROCESSES: usize = 101;
/// Names the set in a child process.
const CHILD: &str = "FIRST_USE_SET";

fn main() -> Result<(), Box<dyn Error>> {
    if let Ok(name) = std::env::var(CHILD) {
        // Another set's keygen first pages in the code and the heap that both use.
        let set: Set = name.parse()?;
        let [_, first, second]: [f64; 3] = [Set::QcStern256, set, set].map(|set| {
            let start = Instant::now();
            black_box(AnySigningKey::from_seed(set, &[1; 32]));
            start.elapsed().as_secs_f64() * 1e6
        });
        print!("{}", first - second);
        return Ok(());
    }

    for set in [Set::QcStern128f, Set::QcStern192f, Set::QcStern256f] {
        let mut micros: Vec<f64> = Vec::new();
        for _ in 0..PROCESSES {
            let output = Command::new(std::env::current_exe()?).env(CHILD, set.name()).output()?;
            micros.push(String::from_utf8(output.stdout)?.parse()?);
        }
        micros.sort_by(f64::total_cmp);
        println!("{set}: {:.0} µs, the median of {PROCESSES} processes", micros[PROCESSES / 2]);
    }
    Ok(())
}
