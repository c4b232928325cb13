//! The wirings are derived at first use. This is a process of its own, so nothing has used them.

mod common;

use std::sync::Barrier;

use common::{bytes, vector};
use qc_stern::signature::{Signer, Verifier};
use qc_stern::{AnySignature, AnySigningKey, AnyVerifyingKey, Set};

#[test]
fn many_threads_may_be_the_first_at_once() {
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
