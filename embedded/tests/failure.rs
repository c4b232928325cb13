//! What signing leaves in `out` when it fails halfway.
//!
//! With a real set that has a chance below 2⁻⁸⁰. So this compiles the crate's source again, to add
//! a set whose Rice stream always overruns.

#![allow(dead_code, missing_docs)]

#[path = "../src"]
mod source {
    pub mod bits;
    pub mod code;
    pub mod error;
    pub mod hash;
    pub mod keys;
    pub mod params;
    pub mod perm;
    pub mod rice;
    pub mod secret;
    pub mod shuffle;
    pub mod sign;
    pub mod sponge;
    pub mod transcript;
    pub mod types;
    pub mod verify;
}
use source::{error::Error, hash::MessageHasher, params::*, types::SigningKey, *};

/// `QcStern128`, but with the given bytes for a word of weight w and for a signature.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Resized<const SPARSE: usize, const LEN: usize>;

impl<const SPARSE: usize, const LEN: usize> Row for Resized<SPARSE, LEN> {
    const PARAMS: &'static Params = &Params {
        version: 1,
        id: 1,
        lambda: 128,
        k: 653,
        n: 1306,
        w: 137,
        delta: 156,
        sparse: SPARSE,
        signature_len: LEN,
        permute: perm::permute::<1306>,
    };
}

impl<const SPARSE: usize, const LEN: usize> ParameterSet for Resized<SPARSE, LEN> {
    const NAME: &'static str = "Resized";
}

/// The result of signing, and whether `out` is then all zeros.
fn sign<P: ParameterSet>() -> (Result<(), Error>, bool) {
    let mut out = vec![0xEE; P::SIGNATURE_LEN];
    let result = SigningKey::<P>::from_seed(&[1; 32]).sign_into(b"", b"", &[0; 32], &mut out);
    (result, out.iter().all(|&byte| byte == 0))
}

#[test]
fn a_failed_signature_leaves_only_zeros() {
    assert_eq!(sign::<Resized<81, 23300>>(), (Ok(()), false));
    assert_eq!(sign::<Resized<0, 21000>>(), (Err(Error::Improbable), true), "the stream overruns");
    assert_eq!(sign::<Resized<81, 1000>>(), (Err(Error::Improbable), true), "no counter fits");
}
