//! The Quasi-Cyclic Stern post-quantum signature, whose security rests on binary syndrome decoding.
//!
//! **This crate is unaudited, its OID is provisional, and the scheme is no standard.**
//!
//! ```
//! use qc_stern::pkcs8::{DecodePublicKey, EncodePublicKey, LineEnding};
//! use qc_stern::signature::{Keypair, RandomizedSigner, Verifier};
//! use qc_stern::{Generate, QcStern128, SigningKey, SysRng, VerifyingKey};
//!
//! let key = SigningKey::<QcStern128>::try_generate()?;
//! let signature = key.try_sign_with_rng(&mut SysRng, b"message")?;
//! let pem = key.verifying_key().to_public_key_pem(LineEnding::LF)?;
//!
//! let public = VerifyingKey::<QcStern128>::from_public_key_pem(&pem)?;
//! public.verify(b"message", &signature)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Parameter sets
//!
//! | Classical security | Uniform permutation | Fast |
//! |---|---|---|
//! | 128 bits | [`QcStern128`], the default | [`QcStern128f`] |
//! | 192 bits | [`QcStern192`] | [`QcStern192f`] |
//! | 256 bits | [`QcStern256`] | [`QcStern256f`] |
//!
//! The first three draw the permutation that hides the key as the paper does. The fast sets take it
//! from a small family: **they rest on this project's own argument, which no cryptographer has
//! reviewed, and they use no FIPS hash.** A key verifies only signatures of its own set.
//!
//! [`SigningKey`], [`VerifyingKey`] and [`Signature`] take their set as a type. [`AnySigningKey`],
//! [`AnyVerifyingKey`] and [`AnySignature`] take it at run time, as a [`Set`].
//!
//! # Sign with fresh randomness
//!
//! [`Signer`](signature::Signer) is deterministic, as it is throughout RustCrypto. A hardware
//! fault while one message is signed twice can then give two answers for one commitment, and those
//! reveal the key. [`RandomizedSigner`](signature::RandomizedSigner) never repeats a commitment,
//! and with a weak generator it is no worse than `Signer`. For code that calls only `Signer`,
//! `key.into_randomized()` gives a signer that draws fresh randomness by itself.
//!
//! # Common tasks
//!
//! | To | Use |
//! |---|---|
//! | tie a signature to one purpose | [`WithContext`], or [`OwnedWithContext`] in a struct or a `Box` |
//! | sign a message that comes in pieces | [`MessageHasher`] and the prehash traits, or [`ParameterSet::MessageDigest`] and the `Digest` traits |
//! | write and read a public key or a signature as hex | `Display` and `FromStr` |
//! | give a public key a short name | `fingerprint()` |
//!
//! # Features
//!
//! The crate is `no_std` and needs `alloc`.
//!
//! | Feature | Default | Gives |
//! |---|---|---|
//! | `getrandom` | yes | `SysRng`, `Generate::try_generate`, `into_randomized`, and the interactive protocol `identify` |
//! | `pkcs8` | yes | PKCS#8 and SPKI in DER, fingerprints, and the text form of [`AnyVerifyingKey`] |
//! | `pem` | yes | the same in PEM, and the forgiving `from_key_file` |
//! | `std` | | the file helpers of `pkcs8`, and `io::Write` for [`MessageHasher`] |
//! | `encryption` | | password-protected PKCS#8 |
//! | `serde` | | hex in text formats and bytes in binary ones: raw bytes, but DER for the `Any` keys; a [`Set`] by name |
//! | `research` | | the module `research`: the rest of the paper, not for protecting anything |

#![cfg_attr(not(any(test, feature = "std")), no_std)]
#![cfg_attr(docsrs, feature(doc_cfg))]
#![deny(unsafe_code)]

extern crate alloc;

mod backend;
mod engine;
mod error;
#[cfg(feature = "pkcs8")]
mod formats;
#[cfg(feature = "hybrid")]
mod hybrid;
#[cfg(feature = "getrandom")]
pub mod identify;
#[cfg(qc_stern_internals)]
#[doc(hidden)]
pub mod internals;
mod params;
mod primitives;
#[cfg(feature = "research")]
pub mod research;
#[cfg(test)]
mod testing;
mod types;

pub use const_oid::ObjectIdentifier;
pub use crypto_common::{self, Generate, KeyExport, KeyInit};
#[cfg(feature = "getrandom")]
pub use getrandom::SysRng;
#[cfg(feature = "pkcs8")]
pub use pkcs8::{self, spki};
pub use signature::{Keypair, RandomizedSigner, Signer, Verifier};
pub use {ctutils, signature};

pub use crate::error::Error;
#[cfg(feature = "pem")]
pub use crate::formats::key_file::{KeyFileError, MAX_KEY_FILE_LEN, holds_private_key};
#[cfg(feature = "pem")]
pub use crate::formats::signature_file::{SignatureFile, SignatureFileError};
#[cfg(feature = "getrandom")]
pub use crate::types::Randomized;
pub use crate::types::set::{
    ParameterSet, QcStern128, QcStern128f, QcStern192, QcStern192f, QcStern256, QcStern256f, Set,
};
#[cfg(feature = "hybrid")]
pub use crate::types::set::{QcStern128Ed25519, QcStern128fEd25519};
pub use crate::types::{
    AnySignature, AnySigningKey, AnyVerifyingKey, Kt128_256, Kt256_384, Kt256_512, MessageHasher,
    OwnedWithContext, Signature, SigningKey, VerifyingKey, WithContext,
};

/// The sets of the paper's Table 1, for comparison. **They fall short of 128 bits.**
///
/// The paper counts a cheating prover as ready for one first challenge. A prover can be ready for
/// more, which makes forgery cheaper (spec, section 10).
pub mod paper {
    pub use crate::types::set::{PaperS1, PaperS4, PaperS20};
}

/// The name of the back end in use: `"avx512"`, `"avx2"`, `"neon"`, `"simd128"` or `"portable"`.
///
/// It is the fastest that the CPU supports. Building with `--cfg qc_stern_backend="NAME"` in
/// `RUSTFLAGS` forces one, unless the CPU lacks it. All give the same bytes.
///
/// ```
/// println!("signing with the {} back end", qc_stern::backend_name());
/// ```
pub fn backend_name() -> &'static str {
    backend::Backend::selected().name()
}

/// Runs the README's code as a doctest.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
