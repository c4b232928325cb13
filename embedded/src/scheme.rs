//! What the public types ask of a parameter set, and how a plain QC-Stern set does it.
//!
//! No method here is generic. So all code that handles secrets is compiled with this crate, and not
//! with its caller, whose level of optimisation may differ.

use crate::error::{Error, Improbable, Invalid};
use crate::message::{Message, MessageDigest};
use crate::params::Params;
use crate::public_key::PublicKey;
use crate::secret::wiping_stack;
use crate::secret_key::SecretKey;
use crate::{sign, verify};

/// A signature scheme. The caller has checked every length, and `out` starts as zeros.
pub trait Scheme {
    /// The QC-Stern set, which in a hybrid is the inner one.
    #[cfg(qc_stern_internals)]
    fn params(&self) -> &Params;

    fn message_digest(&self) -> MessageDigest;

    fn check_public_key(&self, key: &[u8]) -> Result<(), Error>;

    /// `key` has passed [`check_public_key`](Self::check_public_key).
    fn verify(&self, key: &[u8], message: Message, signature: &[u8]) -> Result<(), Invalid>;

    /// Leaves no secret on the stack.
    fn write_public_key(&self, seed: &[u8; 32], out: &mut [u8]) -> Result<(), Improbable>;

    /// Leaves no secret on the stack.
    fn sign(
        &self,
        seed: &[u8; 32],
        message: Message,
        rnd: &[u8; 32],
        out: &mut [u8],
    ) -> Result<(), Improbable>;
}

impl Scheme for Params {
    #[cfg(qc_stern_internals)]
    fn params(&self) -> &Params {
        self
    }

    fn message_digest(&self) -> MessageDigest {
        MessageDigest::new(self)
    }

    fn check_public_key(&self, key: &[u8]) -> Result<(), Error> {
        PublicKey { params: self, bytes: key }.check()
    }

    fn verify(&self, key: &[u8], message: Message, signature: &[u8]) -> Result<(), Invalid> {
        verify::verify(PublicKey { params: self, bytes: key }, message, signature)
    }

    fn write_public_key(&self, seed: &[u8; 32], out: &mut [u8]) -> Result<(), Improbable> {
        wiping_stack(self, &mut || SecretKey::expand(self, seed).write_public_key(out))
    }

    fn sign(
        &self,
        seed: &[u8; 32],
        message: Message,
        rnd: &[u8; 32],
        out: &mut [u8],
    ) -> Result<(), Improbable> {
        wiping_stack(self, &mut || sign::sign(&SecretKey::expand(self, seed), message, rnd, out))
    }
}
