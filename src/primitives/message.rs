//! MessageDigest: the SHA-3 whose output is D bytes (spec, section 2).

use sha3::{Digest as _, Sha3_256, Sha3_384, Sha3_512};

use super::hash::Digest;
use crate::params::Params;

#[derive(Clone)]
pub(crate) enum MessageHasher {
    Sha3_256(Sha3_256),
    Sha3_384(Sha3_384),
    Sha3_512(Sha3_512),
}

impl MessageHasher {
    pub fn new(params: &Params) -> Self {
        match params.lambda {
            128 => Self::Sha3_256(Sha3_256::new()),
            192 => Self::Sha3_384(Sha3_384::new()),
            _ => Self::Sha3_512(Sha3_512::new()),
        }
    }

    /// The digest of `parts`, joined.
    pub fn digest(params: &Params, parts: &[&[u8]]) -> Digest {
        let mut hasher = Self::new(params);
        parts.iter().for_each(|part| hasher.update(part));
        hasher.finalize()
    }

    pub fn update(&mut self, bytes: &[u8]) {
        match self {
            Self::Sha3_256(hasher) => hasher.update(bytes),
            Self::Sha3_384(hasher) => hasher.update(bytes),
            Self::Sha3_512(hasher) => hasher.update(bytes),
        }
    }

    pub fn finalize(self) -> Digest {
        match self {
            Self::Sha3_256(hasher) => Digest::copy_of(&hasher.finalize()),
            Self::Sha3_384(hasher) => Digest::copy_of(&hasher.finalize()),
            Self::Sha3_512(hasher) => Digest::copy_of(&hasher.finalize()),
        }
    }
}
