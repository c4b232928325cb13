//! A key together with a context string.

use signature::{Keypair, KeypairRef};

use crate::Error;
use crate::engine::fiat_shamir::Context;

/// A key that signs or verifies under a context, with the same traits as the key itself.
///
/// A context names what a signature is for. A signature made under one context fails under every
/// other. A key without this view uses the empty context.
///
/// ```
/// use qc_stern::signature::{Keypair, Signer, Verifier};
/// use qc_stern::{QcStern128, SigningKey};
///
/// let key = SigningKey::<QcStern128>::from_seed(&[7; 32]);
/// let signature = key.with_context(b"invoices")?.sign(b"message");
///
/// let public = key.verifying_key();
/// assert!(public.with_context(b"invoices")?.verify(b"message", &signature).is_ok());
/// assert!(public.verify(b"message", &signature).is_err());
/// # Ok::<(), qc_stern::Error>(())
/// ```
#[derive(Debug)]
pub struct WithContext<'a, K> {
    pub(crate) key: &'a K,
    pub(crate) context: Context<'a>,
}

impl<'a, K> WithContext<'a, K> {
    pub(super) fn new(key: &'a K, context: &'a [u8]) -> Result<Self, Error> {
        let context = Context::new(context).ok_or(Error::ContextTooLong { len: context.len() })?;
        Ok(Self { key, context })
    }
}

impl<K> Clone for WithContext<'_, K> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K> Copy for WithContext<'_, K> {}

/// The verifying key keeps the context, so it accepts what this view signs.
impl<'a, K: KeypairRef<VerifyingKey: 'a>> Keypair for WithContext<'a, K> {
    type VerifyingKey = WithContext<'a, K::VerifyingKey>;

    fn verifying_key(&self) -> Self::VerifyingKey {
        WithContext { key: self.key.as_ref(), context: self.context }
    }
}
