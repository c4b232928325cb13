//! QC-Stern. It signs with fresh randomness, as the peers in C do.

use getrandom::SysRng;
use getrandom::rand_core::UnwrapErr;
use qc_stern::{
    ParameterSet, QcStern128, QcStern128Ed25519, QcStern128f, QcStern128fEd25519, QcStern192,
    QcStern192f, QcStern256, QcStern256f, SigningKey,
};
use signature::RandomizedSigner;

use super::{Scheme, with_traits};

pub fn all() -> Vec<Scheme> {
    let mut schemes = vec![
        selected::<QcStern128f>(),
        selected::<QcStern128fEd25519>(),
        selected::<QcStern192f>(),
        selected::<QcStern256f>(),
        selected::<QcStern128>(),
        selected::<QcStern128Ed25519>(),
        selected::<QcStern192>(),
        selected::<QcStern256>(),
    ];
    schemes.extend(on_other_back_ends());
    schemes
}

/// A set through the public API, on the back end that users get.
fn selected<P: ParameterSet>() -> Scheme {
    with_traits(
        P::SET.name(),
        qc_stern::backend_name(),
        SigningKey::<P>::from_seed,
        |public| public.as_bytes().len(),
        |key, message| key.sign_with_rng(&mut UnwrapErr(SysRng), message),
    )
}

#[cfg(not(qc_stern_internals))]
fn on_other_back_ends() -> Vec<Scheme> {
    eprintln!("To time the other back ends too, set RUSTFLAGS='--cfg qc_stern_internals'.");
    Vec::new()
}

/// The same work as [`selected`] does, for the 128-bit sets.
#[cfg(qc_stern_internals)]
fn on_other_back_ends() -> Vec<Scheme> {
    use std::hint::black_box;

    use qc_stern::Set;
    use qc_stern::internals::{Backend, KeyPair};

    let scheme = |backend: Backend, set: Set| {
        let keys: &KeyPair = Box::leak(Box::new(KeyPair::generate(backend, set, &[1; 32])));
        Scheme {
            name: set.name(),
            code: backend.name(),
            public_key_len: set.public_key_len(),
            keygen: Box::new(move |seed| drop(black_box(KeyPair::generate(backend, set, seed)))),
            sign: Box::new(move |message| {
                let mut rnd = [0; 32];
                getrandom::fill(&mut rnd).expect("the system has randomness");
                keys.sign(message, &rnd).expect("signing succeeds").to_vec()
            }),
            verify: Box::new(move |message, bytes| {
                let copy = black_box(bytes.to_vec());
                keys.verify(message, &copy)
            }),
        }
    };
    let others = Backend::available().filter(|backend| backend.name() != qc_stern::backend_name());
    let sets = [Set::QcStern128f, Set::QcStern128];
    others.flat_map(|backend| sets.map(|set| scheme(backend, set))).collect()
}
