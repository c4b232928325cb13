//! Each scheme, behind one interface.

use std::hint::black_box;

use getrandom::SysRng;
use getrandom::rand_core::UnwrapErr;
use signature::{Keypair, RandomizedSigner, SignatureEncoding, Signer, Verifier};

use crate::backend::Backend;
use crate::engine::fiat_shamir::{self, Context};
use crate::engine::keys::{self, PublicKey};
use crate::engine::prover::Statement;
use crate::params::{Params, SETS};
use crate::primitives::hash::Suite;
use crate::primitives::message::Hasher;

pub const CROSS: &str = "CROSS R-SDP fast";
pub const SLH_DSA: &str = "SLH-DSA Sha2_128f";

type Keygen = Box<dyn Fn(&[u8; 32])>;
type Sign = Box<dyn Fn(&[u8]) -> Vec<u8>>;
type Verify = Box<dyn Fn(&[u8], &[u8]) -> bool>;

pub struct Scheme {
    pub name: String,
    pub public_key_len: usize,
    /// Makes a key pair from the seed given or, where the library cannot, from its own.
    pub keygen: Keygen,
    /// From a message to the signature's bytes.
    pub sign: Sign,
    /// From a message and the signature's bytes to a verdict.
    pub verify: Verify,
}

/// A scheme with RustCrypto's traits.
fn scheme<K, S>(
    name: &str,
    keygen: fn(&[u8; 32]) -> K,
    public_key_len: fn(&K::VerifyingKey) -> usize,
    sign: fn(&K, &[u8]) -> S,
) -> Scheme
where
    K: Keypair<VerifyingKey: Verifier<S>> + 'static,
    S: SignatureEncoding + 'static,
{
    let key = keygen(&[1; 32]);
    let public = key.verifying_key();
    Scheme {
        name: name.into(),
        public_key_len: public_key_len(&public),
        keygen: Box::new(move |seed| {
            let key = keygen(seed);
            black_box((key.verifying_key(), key));
        }),
        sign: Box::new(move |message| sign(&key, message).to_vec()),
        verify: Box::new(move |message, bytes| {
            S::try_from(bytes).is_ok_and(|signature| public.verify(message, &signature).is_ok())
        }),
    }
}

#[cfg(feature = "cross")]
fn cross(name: &str, algorithm: oqs::sig::Algorithm) -> Scheme {
    oqs::init();
    let cross = &*Box::leak(Box::new(oqs::sig::Sig::new(algorithm).expect("liboqs has CROSS")));
    let (public, secret) = cross.keypair().expect("CROSS makes a key");
    Scheme {
        name: name.into(),
        public_key_len: public.len(),
        keygen: Box::new(|_| drop(black_box(cross.keypair()))),
        sign: Box::new(move |message| {
            cross.sign(message, &secret).expect("CROSS signs").into_vec()
        }),
        verify: Box::new(move |message, bytes| {
            let signature = cross.signature_from_bytes(bytes);
            signature.is_some_and(|signature| cross.verify(message, signature, &public).is_ok())
        }),
    }
}

fn slh_dsa<P: slh_dsa::ParameterSet + 'static>(name: &str) -> Scheme {
    scheme(
        name,
        |_| slh_dsa::SigningKey::<P>::new(&mut UnwrapErr(SysRng)),
        |public| public.to_bytes().len(),
        |key, message| key.sign(message),
    )
}

/// A set through the public API, on the back end that users get. It signs with fresh randomness,
/// as CROSS does.
fn qc_stern<P: qc_stern::ParameterSet>() -> Scheme {
    scheme(
        &format!("{} {}", P::SET, qc_stern::backend_name()),
        qc_stern::SigningKey::<P>::from_seed,
        |public| public.as_bytes().len(),
        |key, message| key.sign_with_rng(&mut UnwrapErr(SysRng), message),
    )
}

/// The same work on another back end, from the library's own modules.
fn qc_stern_on(backend: Backend, params: &'static Params) -> Scheme {
    fn statement<'a>(suite: Suite, key: &'a PublicKey, message: &[u8]) -> Statement<'a> {
        fiat_shamir::statement(suite, key, &Hasher::digest(suite, &[message]), Context::default())
    }

    let suite = Suite { backend, ..Suite::new(params) };
    let (secret, public) = keys::generate(suite, &[1; 32]);
    let public: &PublicKey = Box::leak(Box::new(public));
    Scheme {
        name: format!("{} {}", params.name, backend.name()),
        public_key_len: params.public_key_len(),
        keygen: Box::new(move |seed| drop(black_box(keys::generate(suite, seed)))),
        sign: Box::new(move |message| {
            let mut rnd = [0; 32];
            getrandom::fill(&mut rnd).expect("the system has randomness");
            let signature = fiat_shamir::sign(statement(suite, public, message), &secret, &rnd);
            signature.expect("signing succeeds").to_vec()
        }),
        verify: Box::new(move |message, bytes| {
            let copy = black_box(bytes.to_vec());
            fiat_shamir::verify(statement(suite, public, message), &copy).is_some()
        }),
    }
}

pub fn all() -> Vec<Scheme> {
    let mut schemes: Vec<Scheme> = vec![
        qc_stern::<qc_stern::QcStern128f>(),
        qc_stern::<qc_stern::QcStern192f>(),
        qc_stern::<qc_stern::QcStern256f>(),
        qc_stern::<qc_stern::QcStern128>(),
        qc_stern::<qc_stern::QcStern192>(),
        qc_stern::<qc_stern::QcStern256>(),
    ];
    for backend in Backend::available().filter(|backend| backend.name() != qc_stern::backend_name())
    {
        let sets = SETS.iter().filter(|params| params.name.starts_with("QcStern128"));
        schemes.extend(sets.rev().map(|params| qc_stern_on(backend, params)));
    }
    schemes.extend([
        #[cfg(feature = "cross")]
        cross(CROSS, oqs::sig::Algorithm::CrossRsdp128Fast),
        #[cfg(feature = "cross")]
        cross("CROSS R-SDP(G) fast", oqs::sig::Algorithm::CrossRsdpg128Fast),
        scheme(
            "ML-DSA-44",
            |seed| ml_dsa::SigningKey::<ml_dsa::MlDsa44>::from_seed(seed.into()),
            |public| public.encode().len(),
            |key, message| key.sign(message),
        ),
        slh_dsa::<slh_dsa::Sha2_128f>(SLH_DSA),
        slh_dsa::<slh_dsa::Shake128f>("SLH-DSA Shake128f"),
        scheme::<_, faest::FAEST128fSignature>(
            "FAEST-128f",
            |_| {
                <faest::FAEST128fSigningKey as faest::KeypairGenerator>::generate(&mut UnwrapErr(
                    SysRng,
                ))
            },
            |public| faest::ByteEncoding::to_vec(public).len(),
            |key, message| key.sign(message),
        ),
        scheme(
            "Ed25519",
            ed25519_dalek::SigningKey::from_bytes,
            |public| public.as_bytes().len(),
            |key, message| key.sign(message),
        ),
    ]);
    schemes
}
