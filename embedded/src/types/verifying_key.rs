//! Public keys and signatures, which borrow their bytes.

use core::marker::PhantomData;

use signature::hazmat::PrehashVerifier;
use signature::{MultipartVerifier, Verifier};

use super::hasher;
use super::sets::ParameterSet;
use crate::error::{Error, Invalid};
use crate::message::{MAX_CONTEXT_LEN, Message};
use crate::scheme::Scheme;

/// A signature. It borrows its bytes, which can stay in flash.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Signature<'a, P> {
    bytes: &'a [u8],
    set: PhantomData<P>,
}

impl<'a, P: ParameterSet> TryFrom<&'a [u8]> for Signature<'a, P> {
    type Error = Error;

    fn try_from(bytes: &'a [u8]) -> Result<Self, Error> {
        if bytes.len() != P::SIGNATURE_LEN {
            return Err(Error::SignatureLength);
        }
        Ok(Self { bytes, set: PhantomData })
    }
}

/// A raw public key, and the context that it verifies under, at first empty. It borrows both.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct VerifyingKey<'a, P> {
    bytes: &'a [u8],
    context: &'a [u8],
    set: PhantomData<P>,
}

impl<'a, P: ParameterSet> TryFrom<&'a [u8]> for VerifyingKey<'a, P> {
    type Error = Error;

    /// Refuses a key that has the wrong length, is malformed, or is blank like unwritten flash.
    fn try_from(bytes: &'a [u8]) -> Result<Self, Error> {
        if bytes.len() != P::PUBLIC_KEY_LEN {
            return Err(Error::PublicKeyLength);
        }
        P::ROW.check_public_key(bytes)?;
        Ok(Self { bytes, context: &[], set: PhantomData })
    }
}

impl<'a, P> VerifyingKey<'a, P> {
    /// The same key, to verify under a context of at most 255 bytes.
    pub fn with_context(self, context: &'a [u8]) -> Result<Self, Error> {
        if context.len() > MAX_CONTEXT_LEN {
            return Err(Error::ContextTooLong);
        }
        Ok(Self { context, ..self })
    }
}

impl<P: ParameterSet> Verifier<Signature<'_, P>> for VerifyingKey<'_, P> {
    fn verify(&self, message: &[u8], signature: &Signature<P>) -> signature::Result<()> {
        self.multipart_verify(&[message], signature)
    }
}

impl<P: ParameterSet> MultipartVerifier<Signature<'_, P>> for VerifyingKey<'_, P> {
    fn multipart_verify(&self, parts: &[&[u8]], signature: &Signature<P>) -> signature::Result<()> {
        self.verify_prehash(&hasher::digest::<P>(parts), signature)
    }
}

impl<P: ParameterSet> PrehashVerifier<Signature<'_, P>> for VerifyingKey<'_, P> {
    fn verify_prehash(&self, digest: &[u8], signature: &Signature<P>) -> signature::Result<()> {
        if digest.len() != P::DIGEST_LEN {
            return Err(Error::PrehashLength.into());
        }
        let message = Message { digest, context: self.context };
        let verdict = P::ROW.verify(self.bytes, message, signature.bytes);
        verdict.map_err(|Invalid| signature::Error::new())
    }
}
