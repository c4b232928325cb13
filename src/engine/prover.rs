//! The prover's three moves (spec, section 6).
//!
//! Two answers for one commitment reveal the key. So each move consumes the state that the one
//! before it made, and no state can be cloned.

use super::challenge::Bits;
use super::commitments::{Commitments, Known};
use super::keys::PublicKey;
use super::wire;
use crate::backend::declassify;
use crate::primitives::hash::{Digest, Suite, Tag};
use crate::primitives::permutation::{OutOfAttempts, Permutations};
use crate::primitives::secret::Table;

/// What a proof is about. Both parties know all of it.
#[derive(Clone, Copy)]
pub(crate) struct Statement<'a> {
    pub suite: Suite,
    pub key: &'a PublicKey,
    /// μ, which binds the key, the context and any message.
    pub mu: Digest,
    pub rounds: usize,
}

/// The prover's first message.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct FirstCommitment {
    pub salt: Digest,
    pub h1: Digest,
}

/// A prover that awaits the first challenge.
pub(crate) struct Committed {
    pub(super) commitments: Commitments,
    h1: Digest,
    permutations: Permutations,
    pub(super) u: Table,
    pub(super) v: Table,
}

/// Move 1. All of the prover's randomness comes from `seed`, μ and `rnd`.
pub(crate) fn commit(
    statement: Statement<'_>,
    seed: &[u8],
    rnd: &[u8; 32],
) -> Result<(Committed, FirstCommitment), OutOfAttempts> {
    let Statement { suite, key, mu, rounds } = statement;
    let mut commitments = Commitments::zeroed(suite, Digest::zeroed(suite.params), rounds);
    let mut reader = suite.x(Tag::SignSeeds, suite.params.id.into(), [seed, &mu, rnd]);
    let Commitments { salt, sides: [theta, xi], .. } = &mut commitments;
    reader.read(salt);
    for (theta, xi) in theta.group_seeds.rows_mut().zip(xi.group_seeds.rows_mut()) {
        reader.read(theta);
        reader.read(xi);
    }
    declassify(&mut commitments.salt);
    commitments.expand_seeds(Known::All);

    let v = commitments.masks(Known::All);
    let mut u = v.clone();
    let permutations = commitments.permutations().unpermute(&mut u)?;

    let mut syndromes = Table::zeroed(rounds, suite.params.syndrome_len());
    for (syndrome, u) in syndromes.rows_mut().zip(u.rows()) {
        key.syndrome(suite.backend, u, syndrome);
    }
    let mut h1 = commitments.first(Known::All, &syndromes, &mu);
    declassify(&mut h1);

    let message = FirstCommitment { salt: commitments.salt, h1 };
    Ok((Committed { commitments, h1, permutations, u, v }, message))
}

impl Committed {
    /// Move 3, which gives h2. `x` holds the x_i that the first challenge asks for.
    pub fn answer(self, x: Table) -> (Answered, Digest) {
        self.answer_altered(x, |_| {})
    }

    /// Lets tests play a prover that commits to something other than π_i\[x_i\].
    pub(super) fn answer_altered(
        self,
        mut x: Table,
        alter: impl FnOnce(&mut Table),
    ) -> (Answered, Digest) {
        let Self { commitments, h1, permutations, u: mut z, v: mut masked } = self;
        z.add(&x);
        permutations.permute(&mut x);
        alter(&mut x);
        masked.add(&x);
        let mut h2 = commitments.second(&h1, &masked);
        declassify(&mut h2);
        (Answered { commitments, z, permuted_x: x }, h2)
    }
}

/// A prover that awaits the second challenge.
pub(crate) struct Answered {
    commitments: Commitments,
    z: Table,
    pub(super) permuted_x: Table,
}

impl Answered {
    /// Move 5. Writes the response over the zeros of `out` and gives its length, if it fits.
    pub fn respond(mut self, bits: &Bits, out: &mut [u8]) -> Option<usize> {
        wire::write(&mut self.commitments, &self.z, &mut self.permuted_x, bits, out)
    }

    /// Move 5, in as many bytes as it takes.
    #[cfg(feature = "getrandom")]
    pub fn respond_unpadded(self, bits: &Bits) -> alloc::vec::Vec<u8> {
        let mut out = alloc::vec![0; wire::max_len(self.commitments.suite.params, bits.0.len())];
        let len = self.respond(bits, &mut out).expect("no response is longer than `max_len`");
        out.truncate(len);
        out
    }
}
