//! Each scheme, behind one interface.

#[cfg(feature = "aws-lc")]
mod aws_lc;
#[cfg(feature = "cross")]
mod liboqs;
mod ours;

use std::hint::black_box;

use faest::{ByteEncoding, FAEST128fSignature, FAEST128fSigningKey, KeypairGenerator};
use faest::{FAESTEM128fSignature, FAESTEM128fSigningKey};
use getrandom::SysRng;
use getrandom::rand_core::UnwrapErr;
use signature::{Keypair, SignatureEncoding, Signer, Verifier};

/// The code of the hybrids' Ed25519 half.
pub const DALEK: &str = "`ed25519-dalek`, strict";

type Keygen = Box<dyn Fn(&[u8; 32])>;
type Sign = Box<dyn Fn(&[u8]) -> Vec<u8>>;
type Verify = Box<dyn Fn(&[u8], &[u8]) -> bool>;

pub struct Scheme {
    pub name: &'static str,
    /// The implementation.
    pub code: &'static str,
    pub public_key_len: usize,
    /// Makes a key pair from the seed given or, where the library cannot, from its own.
    pub keygen: Keygen,
    /// From a message to the signature's bytes.
    pub sign: Sign,
    /// From a message and the signature's bytes to a verdict.
    pub verify: Verify,
}

/// A scheme with RustCrypto's traits.
fn with_traits<K, S>(
    name: &'static str,
    code: &'static str,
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
        name,
        code,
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

/// Ed25519 as the hybrids use it.
fn dalek() -> Scheme {
    let key = ed25519_dalek::SigningKey::from_bytes(&[1; 32]);
    let public = key.verifying_key();
    Scheme {
        name: "Ed25519",
        code: DALEK,
        public_key_len: public.as_bytes().len(),
        keygen: Box::new(|seed| drop(black_box(ed25519_dalek::SigningKey::from_bytes(seed)))),
        sign: Box::new(move |message| key.sign(message).to_vec()),
        verify: Box::new(move |message, bytes| {
            let signature = ed25519_dalek::Signature::from_slice(bytes);
            signature.is_ok_and(|signature| public.verify_strict(message, &signature).is_ok())
        }),
    }
}

fn in_rust() -> [Scheme; 5] {
    [
        with_traits(
            "ML-DSA-44",
            "`ml-dsa`, portable",
            |seed| ml_dsa::SigningKey::<ml_dsa::MlDsa44>::from_seed(seed.into()),
            |public| public.encode().len(),
            |key, message| key.sign(message),
        ),
        with_traits(
            "SLH-DSA SHA2-128f",
            "`slh-dsa`",
            |_| slh_dsa::SigningKey::<slh_dsa::Sha2_128f>::new(&mut UnwrapErr(SysRng)),
            |public| public.to_bytes().len(),
            |key, message| key.sign(message),
        ),
        with_traits::<_, FAEST128fSignature>(
            "FAEST-128f",
            "`faest`, AVX2",
            |_| FAEST128fSigningKey::generate(&mut UnwrapErr(SysRng)),
            |public| public.to_vec().len(),
            |key, message| key.sign(message),
        ),
        with_traits::<_, FAESTEM128fSignature>(
            "FAEST-EM-128f",
            "`faest`, AVX2",
            |_| FAESTEM128fSigningKey::generate(&mut UnwrapErr(SysRng)),
            |public| public.to_vec().len(),
            |key, message| key.sign(message),
        ),
        dalek(),
    ]
}

pub fn all() -> Vec<Scheme> {
    let mut schemes: Vec<Scheme> = ours::all();
    schemes.extend(in_rust());
    #[cfg(feature = "aws-lc")]
    schemes.extend(aws_lc::all());
    #[cfg(feature = "cross")]
    schemes.extend(liboqs::all());
    schemes
}
