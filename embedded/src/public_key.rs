//! The public key, pk = φ₂ ‖ y^0 ‖ … ‖ y^(s−1) (spec, section 5).

use crate::bits::{self, Digest, Polynomial};
use crate::error::Error;
use crate::hash::{self, Tag};
use crate::params::{Params, SECRET_WORDS};

/// The polynomial a, which defines H.
pub fn expand_matrix(params: &Params, phi2: &[u8]) -> Polynomial {
    hash::vector(params, Tag::Matrix, 0, &[phi2], params.k)
}

#[derive(Clone, Copy)]
pub struct PublicKey<'a> {
    pub params: &'a Params,
    /// It has the set's length.
    pub bytes: &'a [u8],
}

impl PublicKey<'_> {
    /// Refuses a key with a padding bit set, or a blank one.
    pub fn check(&self) -> Result<(), Error> {
        for j in 0..SECRET_WORDS {
            if !bits::is_zero_from(self.y(j), self.params.k) {
                return Err(Error::PublicKeyPadding);
            }
        }
        for j in 0..SECRET_WORDS {
            if self.is_lopsided(j) || self.is_repeated(j) {
                return Err(Error::BlankPublicKey);
            }
        }
        Ok(())
    }

    /// Whether the weight of y^j is below k/4 or above 3k/4.
    fn is_lopsided(&self, j: usize) -> bool {
        let k = self.params.k;
        let weight = bits::weight(self.y(j));
        4 * weight < k || 4 * weight > 3 * k
    }

    /// Whether y^j equals an earlier syndrome.
    fn is_repeated(&self, j: usize) -> bool {
        // Byte by byte, since two syndromes nearly always differ in their first.
        (0..j).any(|earlier| self.y(earlier).iter().eq(self.y(j)))
    }

    /// X(PUBLIC_KEY, id, pk).
    pub fn hash(&self) -> Digest {
        hash::digest(self.params, Tag::PublicKey, self.params.id, &[self.bytes])
    }

    pub fn a(&self) -> Polynomial {
        expand_matrix(self.params, &self.bytes[..self.params.seed_len()])
    }

    /// The syndrome y^j.
    pub fn y(&self, j: usize) -> &[u8] {
        let len = self.params.syndrome_len();
        &self.bytes[self.params.seed_len() + j * len..][..len]
    }
}
