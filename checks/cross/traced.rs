//! Runs one piece of `qc-stern` on a secret, for `checks/traces`.
//!
//! `traced PIECE SET` reads the secret from standard input, and writes the piece's result. Without
//! arguments, it prints the back end that it would use.

mod control;
#[cfg(all(target_arch = "aarch64", target_os = "linux", target_env = "gnu"))]
mod hwcap;

use std::io::Read;

use qc_stern::Set;

type Secret = [u8; 4096];

#[cfg(qc_stern_internals)]
fn library(piece: &str, set: Set, secret: &Secret) -> Vec<u8> {
    use qc_stern::internals::{Backend, secret_work};

    let work = match piece {
        "permutation" => secret_work::permutation,
        "syndrome" => secret_work::syndrome,
        "rotation" => secret_work::rotation,
        "secret_word" => secret_work::secret_word,
        "keccak" => secret_work::keccak,
        "moves" => secret_work::moves,
        _ => panic!("there is no piece named {piece}"),
    };
    work(Backend::selected(), set, secret)
}

#[cfg(not(qc_stern_internals))]
fn library(_: &str, _: Set, _: &Secret) -> Vec<u8> {
    panic!("this program needs special flags, so run checks/traces")
}

fn run(piece: &str, set: Set, secret: &Secret) -> Vec<u8> {
    match piece {
        "branch" => vec![control::branch(secret[0])],
        "address" => vec![control::address(secret[0])],
        _ => library(piece, set, secret),
    }
}

fn main() {
    #[cfg(all(target_arch = "aarch64", target_os = "linux", target_env = "gnu"))]
    hwcap::read_environment();
    let arguments = Vec::from_iter(std::env::args().skip(1));
    let [piece, set] = &arguments[..] else {
        return println!("{}", qc_stern::backend_name());
    };
    let set: Set = set.parse().unwrap();

    // The first use of a set fills its public tables. Single steps start later, at the read.
    let mut secret: Secret = [0; _];
    run(piece, set, &secret);

    std::io::stdin().read_exact(&mut secret).unwrap();
    let result = run(piece, set, &secret);
    // `stdout()` would search the result for line ends, and so branch on it.
    std::fs::write("/dev/stdout", result).unwrap();
}
