//! Makes a key, signs a file, verifies it, and shows that a changed copy fails.
//!
//! `cargo run --release --example quickstart [FILE]`

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::{Duration, Instant};

use qc_stern::signature::{Keypair, RandomizedSigner, Verifier};
use qc_stern::{Generate, ParameterSet, QcStern128, SigningKey, SysRng};

fn main() -> ExitCode {
    let readme = || Path::new(env!("CARGO_MANIFEST_DIR")).join("README.md");
    match run(&std::env::args_os().nth(1).map_or_else(readme, PathBuf::from)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("quickstart: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run(path: &Path) -> Result<(), Box<dyn Error>> {
    let mut file = std::fs::read(path).map_err(|error| format!("{}: {error}", path.display()))?;
    println!("{} on the {} back end", QcStern128::NAME, qc_stern::backend_name());
    println!("file    {} ({} bytes)", path.display(), file.len());

    let (key, time) = timed(SigningKey::<QcStern128>::try_generate)?;
    let public = key.verifying_key();
    let (secret_len, public_len) = (key.as_seed().len(), public.as_bytes().len());
    println!("keygen  {time:>8.0?}  secret key {secret_len} bytes, public key {public_len} bytes");

    let (signature, time) = timed(|| key.try_sign_with_rng(&mut SysRng, &file))?;
    println!("sign    {time:>8.0?}  signature {} bytes", signature.as_bytes().len());

    let ((), time) = timed(|| public.verify(&file, &signature))?;
    println!("verify  {time:>8.0?}  the signature is good");

    file.push(b'!');
    if public.verify(&file, &signature).is_ok() {
        return Err("a changed copy verified".into());
    }
    println!("A copy with one more byte fails, as it must.");
    println!("These are first calls, with cold caches. `cargo bench` gives steady times.");
    Ok(())
}

fn timed<T, E>(work: impl FnOnce() -> Result<T, E>) -> Result<(T, Duration), E> {
    let start = Instant::now();
    work().map(|value| (value, start.elapsed()))
}
