//! The wirings are derived at first use, which many threads may make at once.

use std::process::Command;
use std::sync::Barrier;

use crate::common::{bytes, vector};
use qc_stern::signature::{Signer, Verifier};
use qc_stern::{AnySignature, AnySigningKey, AnyVerifyingKey, Set};

/// Other tests derive the wirings too, so the race needs a process of its own.
#[test]
fn many_threads_may_be_the_first_at_once() {
    let mut command = Command::new(std::env::current_exe().unwrap());
    let output = command.args(["--ignored", "--exact", "threads::race"]).output().unwrap();
    let report = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success() && report.contains(" 1 passed"), "{report}");
}

#[test]
#[ignore = "the test above runs it"]
fn race() {
    let (trace, start) = (vector("trace-QcStern128f"), Barrier::new(16));
    let [seed, public, signature] =
        ["seed", "public_key", "signature"].map(|name| bytes(&trace[name]));
    let signature = AnySignature::from_bytes(&signature).unwrap();
    let sign =
        || AnySigningKey::from_seed(Set::QcStern128f, seed[..].try_into().unwrap()).sign(b"");
    let verify =
        || AnyVerifyingKey::from_bytes(Set::QcStern128f, &public).unwrap().verify(b"", &signature);
    std::thread::scope(|scope| {
        for _ in 0..8 {
            scope.spawn(|| {
                start.wait();
                assert_eq!(sign(), signature);
            });
            scope.spawn(|| {
                start.wait();
                verify().unwrap();
            });
        }
    });
}
