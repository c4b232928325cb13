//! The seeds and commitments of all rounds, and the hashes that link them (spec, section 6).
//!
//! The prover computes every value. The verifier computes those that follow from what the second
//! challenge opens, is given the rest, and so arrives at h1 by the same code.

use super::challenge::Bits;
use crate::primitives::bits;
use crate::primitives::hash::{Digest, Suite, Tag};
use crate::primitives::permutation::Family;
use crate::primitives::secret::Table;

/// The half of the first commitment that one value of the challenge bit opens.
///
/// |                 | bit 0 | bit 1 |
/// |-----------------|-------|-------|
/// | `group_seeds`   | Θ     | Ξ     |
/// | `seeds`         | θ     | ξ     |
/// | `commitments`   | c1    | c2    |
/// | `nodes`         | N1    | N2    |
pub(crate) struct Side {
    pub group_seeds: Table,
    pub seeds: Table,
    pub commitments: Table,
    pub nodes: Table,
}

/// Which seeds a party has.
#[derive(Clone, Copy)]
pub(crate) enum Known<'a> {
    All,
    OpenedBy(&'a Bits),
}

impl Known<'_> {
    /// The seed of round i, on the side of `bit`.
    fn round(self, bit: bool, i: usize) -> bool {
        match self {
            Self::All => true,
            Self::OpenedBy(bits) => bits.0[i] == bit,
        }
    }

    /// The seed of group g, on the side of `bit`.
    fn group(self, bit: bool, g: usize) -> bool {
        match self {
            Self::All => true,
            Self::OpenedBy(bits) => bits.of_group(g) == Some(bit),
        }
    }

    /// The commitments of all rounds of group g, on the side of `bit`.
    fn commitments(self, bit: bool, g: usize) -> bool {
        match self {
            Self::All => true,
            Self::OpenedBy(bits) => bits.of_group(g) != Some(!bit),
        }
    }
}

pub(crate) struct Commitments {
    pub suite: Suite,
    pub salt: Digest,
    /// Indexed by the challenge bit.
    pub sides: [Side; 2],
}

impl Commitments {
    pub fn zeroed(suite: Suite, salt: Digest, rounds: usize) -> Self {
        let (seed_len, digest_len) = (suite.params.seed_len(), suite.params.digest_len());
        let side = || Side {
            group_seeds: Table::zeroed(rounds.div_ceil(2), seed_len),
            seeds: Table::zeroed(rounds, seed_len),
            commitments: Table::zeroed(rounds, digest_len),
            nodes: Table::zeroed(rounds.div_ceil(2), digest_len),
        };
        Self { suite, salt, sides: [side(), side()] }
    }

    /// θ from Θ, and ξ from Ξ.
    pub fn expand_seeds(&mut self, known: Known<'_>) {
        let steps = [(false, Tag::Theta), (true, Tag::Xi)];
        for (side, (bit, tag)) in self.sides.iter_mut().zip(steps) {
            self.suite.hash_each(tag, &self.salt, side.seeds.pairs_mut().enumerate(), |g| {
                known.group(bit, g).then(|| [&side.group_seeds[g]])
            });
        }
    }

    /// π_i, from θ_i.
    pub fn permutations(&self) -> Family<'_> {
        Family {
            suite: self.suite,
            tag: Tag::Permutation,
            salt: &self.salt,
            seeds: &self.sides[0].seeds,
        }
    }

    /// v_i, from ξ_i. It is zero where ξ_i is not known.
    pub fn masks(&self, known: Known<'_>) -> Table {
        let (params, xi) = (self.suite.params, &self.sides[1].seeds);
        let mut masks = Table::zeroed(xi.len(), params.word_len());
        self.suite.hash_each(Tag::Mask, &self.salt, masks.rows_mut().enumerate(), |i| {
            known.round(true, i).then(|| [&xi[i]])
        });
        masks.rows_mut().for_each(|v| bits::clear_padding(v, params.n()));
        masks
    }

    /// c1, c2, the nodes and then h1, given each H·u_i whose θ_i is known.
    pub fn first(&mut self, known: Known<'_>, syndromes: &Table, mu: &Digest) -> Digest {
        let (suite, salt) = (self.suite, &self.salt[..]);
        let [theta, xi] = &mut self.sides;
        suite.hash_each(Tag::C1, salt, theta.commitments.rows_mut().enumerate(), |i| {
            known.round(false, i).then(|| [&theta.seeds[i], &syndromes[i]])
        });
        suite.hash_each(Tag::C2, salt, xi.commitments.rows_mut().enumerate(), |i| {
            known.round(true, i).then(|| [&xi.seeds[i]])
        });
        for (side, bit, tag) in [(&mut *theta, false, Tag::Node1), (&mut *xi, true, Tag::Node2)] {
            suite.hash_each(tag, &[], side.nodes.rows_mut().enumerate(), |g| {
                known.commitments(bit, g).then(|| [side.commitments.pair(g)])
            });
        }
        let nodes = theta.nodes.rows().zip(xi.nodes.rows()).flat_map(|(n1, n2)| [n1, n2]);
        suite.digest(Tag::Commit1, 0, [salt, mu].into_iter().chain(nodes))
    }

    /// c3 and then h2, given each π_i\[u_i + x_i\].
    pub fn second(&self, h1: &Digest, masked: &Table) -> Digest {
        let mut c3 = Table::zeroed(masked.len(), self.suite.params.digest_len());
        self.suite.hash_each(Tag::C3, &[], c3.rows_mut().enumerate(), |i| Some([&masked[i]]));
        self.suite.digest(Tag::Commit2, 0, [h1, c3.bytes()])
    }
}
