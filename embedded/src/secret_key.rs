//! The secret key, and the public key that it gives (spec, section 5).

use crate::bits::{self, Digest, Polynomial, Seed, Word};
use crate::code;
use crate::error::Improbable;
use crate::hash::{self, Hash, Tag};
use crate::params::{Params, SECRET_WORDS};
use crate::permutation::Permutation;
use crate::public_key::expand_matrix;
use crate::secret::declassify;

pub struct SecretKey<'a> {
    pub params: &'a Params,
    pub seed: &'a [u8; 32],
    phi1: Seed,
    phi2: Seed,
    a: Polynomial,
}

impl<'a> SecretKey<'a> {
    pub fn expand(params: &'a Params, seed: &'a [u8; 32]) -> Self {
        let both = hash::digest(params, Tag::KeySeeds, params.id, &[seed]);
        let phi1 = Seed::copy_of(&both[..params.seed_len()]);
        let mut phi2 = Seed::copy_of(&both[params.seed_len()..]);
        // φ₂ is the start of the public key.
        declassify(&mut phi2);
        Self::from_parts(params, seed, phi1, phi2)
    }

    pub fn from_parts(params: &'a Params, seed: &'a [u8; 32], phi1: Seed, phi2: Seed) -> Self {
        let a = expand_matrix(params, &phi2);
        Self { params, seed, phi1, phi2, a }
    }

    /// The secret word x^j, for a public j. It is derived at each use, since keeping all s words
    /// would take up to 6.5 kB.
    pub fn x(&self, j: usize) -> Result<Word, Improbable> {
        let mut e = Word::zeros(self.params.word_len());
        for t in 0..self.params.w {
            bits::add_bit(&mut e, t, 1);
        }
        let pi = Permutation { tag: Tag::Secret, i: j, salt: &self.phi2, seed: self.phi1 };
        pi.inverse(self.params, &e)
    }

    /// H·word.
    pub fn syndrome(&self, word: &[u8]) -> Polynomial {
        code::syndrome(self.params, &self.a, word)
    }

    /// Writes pk to `out`, which has its length.
    pub fn write_public_key(&self, out: &mut [u8]) -> Result<(), Improbable> {
        let (phi2, syndromes) = out.split_at_mut(self.params.seed_len());
        phi2.copy_from_slice(&self.phi2);
        for (j, y) in syndromes.chunks_mut(self.params.syndrome_len()).enumerate() {
            y.copy_from_slice(&self.syndrome(&self.x(j)?));
        }
        Ok(())
    }

    /// X(PUBLIC_KEY, id, pk), without room for pk.
    #[inline(never)] // So that its hash leaves the stack before the proof needs it.
    pub fn public_key_hash(&self) -> Result<Digest, Improbable> {
        let mut hash = Hash::x(self.params);
        hash.absorb(&[&self.phi2]);
        for j in 0..SECRET_WORDS {
            let y = self.syndrome(&self.x(j)?);
            hash.absorb(&[&y]);
        }
        hash.end(Tag::PublicKey, self.params.id);
        Ok(hash.read(self.params.digest_len()))
    }
}
