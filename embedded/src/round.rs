//! The formulas of one round and of one group, which signer and verifier share (spec, section 6).

use crate::bits::{Bytes, Digest, MAX_DIGEST_LEN, Seed, Word};
use crate::hash::{self, Tag};
use crate::params::Params;
use crate::permutation::Permutation;

/// Round i of the proof with this salt.
#[derive(Clone, Copy)]
pub struct Round<'a> {
    pub params: &'a Params,
    pub salt: &'a [u8],
    pub i: usize,
}

impl<'a> Round<'a> {
    /// θ_i, from its group's Θ_g.
    pub fn theta(&self, group_theta: &[u8]) -> Seed {
        self.seed(Tag::Theta, group_theta)
    }

    /// ξ_i, from its group's Ξ_g.
    pub fn xi(&self, group_xi: &[u8]) -> Seed {
        self.seed(Tag::Xi, group_xi)
    }

    fn seed(&self, tag: Tag, group_seed: &[u8]) -> Seed {
        let both = hash::digest(self.params, tag, self.i / 2, &[self.salt, group_seed]);
        let (first, second) = both.split_at(self.params.seed_len());
        Seed::copy_of(if self.i.is_multiple_of(2) { first } else { second })
    }

    /// π_i.
    pub fn pi(&self, theta: &Seed) -> Permutation<'a> {
        Permutation { tag: Tag::Permutation, i: self.i, salt: self.salt, seed: *theta }
    }

    /// v_i.
    pub fn v(&self, xi: &Seed) -> Word {
        hash::vector(self.params, Tag::Mask, self.i, &[self.salt, xi], self.params.n())
    }

    /// c1_i, given H·u_i.
    pub fn c1(&self, theta: &Seed, syndrome: &[u8]) -> Digest {
        hash::digest(self.params, Tag::C1, self.i, &[self.salt, theta, syndrome])
    }

    /// c2_i.
    pub fn c2(&self, xi: &Seed) -> Digest {
        hash::digest(self.params, Tag::C2, self.i, &[self.salt, xi])
    }

    /// c3_i, given π_i\[u_i + x_i\].
    pub fn c3(&self, word: &[u8]) -> Digest {
        hash::digest(self.params, Tag::C3, self.i, &[word])
    }
}

/// The c1, or the c2, of a group's rounds, joined in order.
pub type Commitments = Bytes<{ 2 * MAX_DIGEST_LEN }>;

/// N1_g.
pub fn node1(params: &Params, g: usize, c1: &Commitments) -> Digest {
    hash::digest(params, Tag::Node1, g, &[c1])
}

/// N2_g.
pub fn node2(params: &Params, g: usize, c2: &Commitments) -> Digest {
    hash::digest(params, Tag::Node2, g, &[c2])
}
