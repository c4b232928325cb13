//! MessageDigest: the SHA-3 whose output is D bytes (spec, section 2).

use alloc::boxed::Box;
use core::fmt;

use sha3::{Digest as _, Sha3_256, Sha3_384, Sha3_512};

use crate::Set;
use crate::primitives::hash::Digest;

/// Hashes a message in pieces, with the SHA-3 of a set chosen at run time.
///
/// Only this digest of a message is signed. So the [prehash traits](signature::hazmat), given it,
/// make and accept the same signatures as `sign` and `verify`. With the feature `std` this type
/// is also an `io::Write`.
///
/// ```
/// use qc_stern::signature::{Signer, hazmat::PrehashSigner};
/// use qc_stern::{AnySigningKey, MessageHasher, Set};
///
/// let key = AnySigningKey::from_seed(Set::QcStern192, &[7; 32]);
/// let mut hasher = MessageHasher::new(key.set());
/// hasher.update(b"a long ");
/// hasher.update(b"message");
/// assert_eq!(key.sign_prehash(&hasher.finalize())?, key.sign(b"a long message"));
/// # Ok::<(), qc_stern::signature::Error>(())
/// ```
#[derive(Clone)]
pub struct MessageHasher(Sha3);

#[derive(Clone)]
enum Sha3 {
    Bits256(Sha3_256),
    Bits384(Sha3_384),
    Bits512(Sha3_512),
}

impl MessageHasher {
    /// Starts an empty message.
    pub fn new(set: Set) -> Self {
        Self(match set.digest_len() {
            32 => Sha3::Bits256(Sha3_256::new()),
            48 => Sha3::Bits384(Sha3_384::new()),
            _ => Sha3::Bits512(Sha3_512::new()),
        })
    }

    /// Appends `bytes` to the message.
    pub fn update(&mut self, bytes: &[u8]) {
        match &mut self.0 {
            Sha3::Bits256(hasher) => hasher.update(bytes),
            Sha3::Bits384(hasher) => hasher.update(bytes),
            Sha3::Bits512(hasher) => hasher.update(bytes),
        }
    }

    /// The digest, of [`Set::digest_len`] bytes.
    pub fn finalize(self) -> Box<[u8]> {
        self.into_digest()[..].into()
    }

    /// The digest of `parts`, joined.
    pub(crate) fn digest(set: Set, parts: &[&[u8]]) -> Digest {
        let mut hasher = Self::new(set);
        parts.iter().for_each(|part| hasher.update(part));
        hasher.into_digest()
    }

    fn into_digest(self) -> Digest {
        match self.0 {
            Sha3::Bits256(hasher) => Digest::copy_of(&hasher.finalize()),
            Sha3::Bits384(hasher) => Digest::copy_of(&hasher.finalize()),
            Sha3::Bits512(hasher) => Digest::copy_of(&hasher.finalize()),
        }
    }
}

impl fmt::Debug for MessageHasher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("MessageHasher").finish_non_exhaustive()
    }
}

#[cfg(feature = "std")]
impl std::io::Write for MessageHasher {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.update(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}
