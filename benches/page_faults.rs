//! The page faults of a loop that only signs, or only verifies, once it is warm. It needs Linux.
//!
//! `cargo bench --bench page_faults`
//!
//! Each loop has a process of its own, since what an allocator keeps depends on all that came before.

use std::error::Error;
use std::fs::File;
use std::hint::black_box;
use std::io::{Read, Write, stdin};
use std::process::{Command, Stdio};

use qc_stern::signature::{Signer, Verifier};
use qc_stern::{AnySignature, AnySigningKey, AnyVerifyingKey, Set};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const WARM_UP: u8 = 10;
const CALLS: u8 = 200;
/// Names the loop and the set in a child process.
const CHILD: &str = "PAGE_FAULTS_LOOP";

fn main() -> Result<()> {
    if let Ok(task) = std::env::var(CHILD) {
        let (name, set) = task.split_once(' ').ok_or("no set is named")?;
        print!("{:.2}", run_loop(name, set.parse()?)?);
        return Ok(());
    }

    println!("Page faults for each of {CALLS} calls, on {}.\n", qc_stern::backend_name());
    println!("| Set | Sign | Verify | Copy a signature and verify |\n|---|--:|--:|--:|");
    for &set in Set::ALL.iter().chain(Set::HYBRIDS) {
        let [sign, verify, copy] = ["sign", "verify", "copy"].map(|name| in_child(name, set));
        println!("| `{set}` | {} | {} | {} |", sign?, verify?, copy?);
    }
    Ok(())
}

/// Runs a loop in a new process, which gets a public key and a signature as its input.
fn in_child(name: &str, set: Set) -> Result<String> {
    let key = AnySigningKey::from_seed(set, &[1; 32]);
    let mut child = Command::new(std::env::current_exe()?)
        .env(CHILD, format!("{name} {set}"))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()?;
    let input = [key.as_ref().as_bytes(), key.sign(b"").as_bytes()].concat();
    child.stdin.take().ok_or("the child has no input")?.write_all(&input)?;
    let output = child.wait_with_output()?;
    if !output.status.success() {
        return Err(format!("the loop `{name}` failed for {set}").into());
    }
    Ok(String::from_utf8(output.stdout)?)
}

fn run_loop(name: &str, set: Set) -> Result<f64> {
    let mut input = vec![0; set.public_key_len() + set.signature_len()];
    stdin().read_exact(&mut input)?;
    if name == "sign" {
        let key = AnySigningKey::from_seed(set, &[1; 32]);
        return faults_for_each_call(|i| {
            black_box(key.try_sign(&[i])?);
            Ok(())
        });
    }

    let (public, bytes) = input.split_at(set.public_key_len());
    let public = AnyVerifyingKey::from_bytes(set, public)?;
    if name == "copy" {
        return faults_for_each_call(|_| Ok(public.verify(b"", &AnySignature::try_from(bytes)?)?));
    }
    let signature = AnySignature::try_from(bytes)?;
    faults_for_each_call(|_| Ok(public.verify(b"", &signature)?))
}

fn faults_for_each_call(call: impl Fn(u8) -> Result<()>) -> Result<f64> {
    (0..WARM_UP).try_for_each(&call)?;
    let before = faults()?;
    (0..CALLS).try_for_each(&call)?;
    Ok(f64::from(faults()? - before) / f64::from(CALLS))
}

/// The field `minflt` of proc_pid_stat(5), read without the heap.
fn faults() -> Result<u32> {
    let mut buffer = [0; 1024];
    let len = File::open("/proc/self/stat")?.read(&mut buffer)?;
    let (_, after_name) = str::from_utf8(&buffer[..len])?.rsplit_once(") ").ok_or("no name")?;
    Ok(after_name.split(' ').nth(7).ok_or("too few fields")?.parse()?)
}
