//! The public types. They check every length, so that the scheme need not.

use crate::{Error, MessageHasher, ParameterSet, bits, keys::*, secret, sign, verify::verify};
use core::marker::PhantomData;
use signature::{MultipartVerifier, Verifier, hazmat::PrehashVerifier};

type Result<T = ()> = core::result::Result<T, Error>;
type Rnd = [u8; 32];
type Work<'a> = &'a dyn Fn(&SecretKey, &mut [u8]) -> Option<()>;

fn require(condition: bool, error: Error) -> Result {
    if condition { Ok(()) } else { Err(error) }
}

/// A signature. It borrows its bytes, which can stay in flash.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Signature<'a, P>(&'a [u8], PhantomData<P>);

impl<'a, P: ParameterSet> TryFrom<&'a [u8]> for Signature<'a, P> {
    type Error = Error;
    fn try_from(bytes: &'a [u8]) -> Result<Self> {
        require(bytes.len() == P::SIGNATURE_LEN, Error::SignatureLength)?;
        Ok(Self(bytes, PhantomData))
    }
}

/// A raw public key, and the context that it verifies under, at first empty. It borrows both.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct VerifyingKey<'a, P>(&'a [u8], &'a [u8], PhantomData<P>);

impl<'a, P: ParameterSet> TryFrom<&'a [u8]> for VerifyingKey<'a, P> {
    type Error = Error;
    fn try_from(pk: &'a [u8]) -> Result<Self> {
        require(pk.len() == P::PUBLIC_KEY_LEN, Error::PublicKeyLength)?;
        let mut syndromes = pk[P::PARAMS.lambda / 8..].chunks(P::PARAMS.k.div_ceil(8));
        require(syndromes.all(|y| bits::is_zero_from(y, P::PARAMS.k)), Error::PublicKeyPadding)?;
        Ok(Self(pk, &[], PhantomData))
    }
}

impl<'a, P> VerifyingKey<'a, P> {
    /// The same key, to verify under a context of at most 255 bytes.
    pub fn with_context(self, ctx: &'a [u8]) -> Result<Self> {
        require(ctx.len() <= 255, Error::ContextTooLong).map(|()| Self(self.0, ctx, PhantomData))
    }
}

impl<P: ParameterSet> Verifier<Signature<'_, P>> for VerifyingKey<'_, P> {
    fn verify(&self, message: &[u8], signature: &Signature<P>) -> signature::Result<()> {
        self.multipart_verify(&[message], signature)
    }
}

impl<P: ParameterSet> MultipartVerifier<Signature<'_, P>> for VerifyingKey<'_, P> {
    fn multipart_verify(&self, parts: &[&[u8]], signature: &Signature<P>) -> signature::Result<()> {
        self.verify_prehash(&MessageHasher::<P>::digest(parts), signature)
    }
}

impl<P: ParameterSet> PrehashVerifier<Signature<'_, P>> for VerifyingKey<'_, P> {
    fn verify_prehash(&self, digest: &[u8], signature: &Signature<P>) -> signature::Result<()> {
        require(digest.len() == P::DIGEST_LEN, Error::PrehashLength)?;
        verify(P::PARAMS, self.0, (digest, self.1), signature.0).ok_or_else(signature::Error::new)
    }
}

/// A secret key: a copy of the seed, which is wiped when dropped and which `Debug` leaves out.
#[derive(Clone, Debug)]
pub struct SigningKey<P>(zeroize::Zeroizing<[u8; 32]>, PhantomData<P>);

impl<P: ParameterSet> SigningKey<P> {
    /// Takes a seed, which must be secret and uniformly random.
    pub fn from_seed(seed: &[u8; 32]) -> Self {
        Self((*seed).into(), PhantomData)
    }

    /// Writes the raw public key to the first [`ParameterSet::PUBLIC_KEY_LEN`] bytes of `out`.
    pub fn public_key_into(&self, out: &mut [u8]) -> Result {
        self.fill(out, P::PUBLIC_KEY_LEN, &|key, mut out| {
            key.public_key(&mut |piece| sign::write(&mut out, &[piece]))
        })
    }

    /// Writes a signature to the first [`ParameterSet::SIGNATURE_LEN`] bytes of `out`, which holds
    /// nothing of it after an error. `rnd` should be fresh randomness. All zeros is deterministic,
    /// and then a hardware fault while one message is signed twice can reveal the key.
    pub fn sign_into(&self, message: &[u8], ctx: &[u8], rnd: &Rnd, out: &mut [u8]) -> Result {
        self.sign_prehash_into(&MessageHasher::<P>::digest(&[message]), ctx, rnd, out)
    }

    /// The same as [`sign_into`](Self::sign_into), given the digest from a [`MessageHasher`].
    pub fn sign_prehash_into(&self, hash: &[u8], ctx: &[u8], rnd: &Rnd, out: &mut [u8]) -> Result {
        require(hash.len() == P::DIGEST_LEN, Error::PrehashLength)?;
        require(ctx.len() <= 255, Error::ContextTooLong)?;
        self.fill(out, P::SIGNATURE_LEN, &|key, out| sign::sign(key, (hash, ctx), rnd, out))
    }

    /// Lets `work` write over `len` zeros, and takes back what it wrote if it fails.
    fn fill(&self, out: &mut [u8], len: usize, work: Work) -> Result {
        let out = out.get_mut(..len).ok_or(Error::BufferTooShort)?;
        out.fill(0);
        let mut work = || work(&SecretKey::new(P::PARAMS, &self.0), out);
        let done = secret::wiping_stack(P::PARAMS.lambda, &mut work);
        done.ok_or(Error::Improbable).inspect_err(|_| out.fill(0))
    }
}
impl<P> zeroize::ZeroizeOnDrop for SigningKey<P> {}
