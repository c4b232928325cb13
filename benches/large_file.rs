//! `qcstern sign` on a 1 GiB file, in turns with hashing the same file by the `sha3` crate.
//!
//! `cargo bench --bench large_file`

#[path = "../tests/common/mod.rs"]
mod common;

use std::error::Error;
use std::fs::File;
use std::hint::black_box;
use std::io::{Read, Write};
use std::process::Command;
use std::time::Instant;

use sha3::{Digest, Sha3_256};

const TURNS: usize = 7;

fn main() -> Result<(), Box<dyn Error>> {
    let (tool, directory) = (common::example("qcstern"), tempfile::tempdir()?);
    let run = |arguments: &[&str]| {
        let status = Command::new(&tool).args(arguments).current_dir(&directory).status()?;
        status.success().then_some(()).ok_or(Box::<dyn Error>::from("qcstern failed"))
    };
    run(&["keygen", "--out", "key"])?;
    let (path, mut buffer) = (directory.path().join("file"), vec![0x5A; 1 << 17]);
    let mut file = File::create(&path)?;
    (0..1 << 13).try_for_each(|_| file.write_all(&buffer))?;
    file.sync_all()?;

    let (mut hashing, mut signing): (Vec<f64>, Vec<f64>) = (Vec::new(), Vec::new());
    for _ in 0..TURNS {
        let start = Instant::now();
        let (mut file, mut hasher) = (File::open(&path)?, Sha3_256::new());
        while let len @ 1.. = file.read(&mut buffer)? {
            hasher.update(&buffer[..len]);
        }
        black_box(hasher.finalize());
        hashing.push(start.elapsed().as_secs_f64());

        let start = Instant::now();
        run(&["sign", "--key", "key", "--force", "file"])?;
        signing.push(start.elapsed().as_secs_f64());
    }
    let [hashing, signing] = [hashing, signing].map(|mut seconds| {
        seconds.sort_by(f64::total_cmp);
        seconds[TURNS / 2]
    });
    println!(
        "Medians of {TURNS}: sha3 {hashing:.2} s, qcstern {signing:.2} s, ratio {:.2}",
        signing / hashing
    );
    Ok(())
}
