//! Each scheme, behind one interface.

use std::hint::black_box;

use getrandom::SysRng;
use getrandom::rand_core::UnwrapErr;
use signature::{Keypair, RandomizedSigner, SignatureEncoding, Signer, Verifier};

pub const CROSS: &str = "CROSS R-SDP fast";
pub const ML_DSA: &str = "ML-DSA-44";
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

/// The three sets on one copy of the library. They sign with fresh randomness, as CROSS does.
macro_rules! qc_stern {
    ($library:ident) => {
        [
            qc_stern!($library, QcStern128),
            qc_stern!($library, QcStern192),
            qc_stern!($library, QcStern256),
        ]
    };
    ($library:ident, $set:ident) => {
        scheme(
            &format!("{} {}", stringify!($set), $library::backend_name()),
            $library::SigningKey::<$library::$set>::from_seed,
            |public| public.as_bytes().len(),
            |key, message| key.sign_with_rng(&mut UnwrapErr(SysRng), message),
        )
    };
}

pub fn all() -> Vec<Scheme> {
    let mut schemes: Vec<Scheme> = Vec::new();
    for ours in [qc_stern!(qc_stern), qc_stern!(qc_stern_avx2), qc_stern!(qc_stern_portable)] {
        // On a CPU that lacks a back end, two copies run the same one.
        if schemes.iter().all(|scheme| scheme.name != ours[0].name) {
            schemes.extend(ours);
        }
    }
    schemes.extend([
        #[cfg(feature = "cross")]
        cross(CROSS, oqs::sig::Algorithm::CrossRsdp128Fast),
        #[cfg(feature = "cross")]
        cross("CROSS R-SDP(G) fast", oqs::sig::Algorithm::CrossRsdpg128Fast),
        scheme(
            ML_DSA,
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
