//! Keygen, signing and verifying for each set.
//!
//! `cargo bench --bench sets`

use std::hint::black_box;

use criterion::{BatchSize, Criterion};
use qc_stern::signature::{Keypair, SignatureEncoding, Signer, Verifier};
use qc_stern::{AnySigningKey, Set};

/// The work depends on the message, through the second challenge, so messages vary.
const MESSAGES: u8 = 64;

fn scheme<K, S>(criterion: &mut Criterion, name: &str, keygen: impl Fn(&[u8; 32]) -> K)
where
    K: Signer<S> + Keypair<VerifyingKey: Verifier<S>>,
    S: SignatureEncoding,
{
    let key = keygen(&[1; 32]);
    let public = key.verifying_key();
    let signed = Vec::from_iter((0..MESSAGES).map(|i| ([i; 32], key.sign(&[i; 32]).to_vec())));
    let mut cases = signed.iter().cycle();
    let mut group = criterion.benchmark_group(name);
    let mut bench = |name: &str, work: &dyn Fn(&[u8; 32], &[u8])| {
        group.bench_function(name, |bencher| {
            let case = || cases.next().expect("a cycle never ends");
            bencher.iter_batched(
                case,
                |(message, signature)| work(message, signature),
                BatchSize::SmallInput,
            );
        });
    };
    bench("keygen", &|seed, _| drop(black_box(keygen(seed))));
    bench("sign", &|message, _| drop(black_box(key.sign(message))));
    bench("verify", &|message, bytes| {
        assert!(
            S::try_from(bytes).is_ok_and(|signature| public.verify(message, &signature).is_ok())
        );
    });
}

fn main() {
    let criterion = &mut Criterion::default().configure_from_args();
    for &set in Set::ALL {
        let name = format!("{set} {}", qc_stern::backend_name());
        scheme(criterion, &name, |seed| AnySigningKey::from_seed(set, seed));
    }
}
