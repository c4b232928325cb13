//! The prover's three moves (spec, section 6).
//!
//! Two answers for one commitment reveal the key. So each move consumes the state that the one
//! before it made, and no state can be cloned.

use super::challenge::Bits;
use super::commitments::Known;
use super::keys::PublicKey;
use super::wire;
use super::workspace::{Parts, Workspace};
use crate::backend::declassify;
use crate::primitives::hash::{Digest, Suite, Tag};
use crate::primitives::permutation::{Drawn, OutOfAttempts};
use crate::primitives::table::Table;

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
    pub(super) workspace: Workspace,
    h1: Digest,
    drawn: Drawn,
}

/// Move 1. All of the prover's randomness comes from `seed`, μ and `rnd`.
pub(crate) fn commit(
    statement: Statement<'_>,
    seed: &[u8],
    rnd: &[u8; 32],
) -> Result<(Committed, FirstCommitment), OutOfAttempts> {
    let Statement { suite, key, mu, rounds } = statement;
    let mut reader = suite.x(Tag::SignSeeds, suite.params.id.into(), [seed, &mu, rnd]);
    let mut salt = Digest::zeroed(suite.params);
    reader.read(&mut salt);
    declassify(&mut salt);

    let mut workspace = Workspace::new(suite, salt, rounds);
    let (h1, drawn) = {
        let Parts { mut commitments, mut u, mut v, mut room } = workspace.parts();
        let [theta, xi] = &mut commitments.sides;
        for g in 0..rounds.div_ceil(2) {
            reader.read(&mut theta.group_seeds[g]);
            reader.read(&mut xi.group_seeds[g]);
        }
        commitments.expand_seeds(Known::All);

        // u_i = π_i⁻¹[v_i].
        commitments.masks(Known::All, &mut v);
        u.copy_from(&v);
        let drawn = commitments.permutations().unpermute(&mut u, &mut room)?;

        let mut syndromes = room.table(rounds, suite.params.syndrome_len());
        for i in 0..rounds {
            key.syndrome(suite.backend, u.row(i), syndromes.row_mut(i));
        }
        let mut h1 = commitments.first(Known::All, &syndromes, &mu);
        declassify(&mut h1);
        (h1, drawn)
    };
    Ok((Committed { workspace, h1, drawn }, FirstCommitment { salt, h1 }))
}

impl Committed {
    /// Move 3, which gives h2. `add_x` adds to each row the x_i that the first challenge asks for.
    pub fn answer(self, add_x: impl FnOnce(&mut Table<'_>)) -> (Answered, Digest) {
        self.answer_altered(add_x, |_, _| {})
    }

    /// Lets tests play a prover that commits to something other than π_i\[z_i\]. `alter` gets
    /// that and v_i.
    pub(super) fn answer_altered(
        self,
        add_x: impl FnOnce(&mut Table<'_>),
        alter: impl FnOnce(&mut Table<'_>, &Table<'_>),
    ) -> (Answered, Digest) {
        let Self { mut workspace, h1, drawn } = self;
        let mut h2 = {
            // z_i = u_i + x_i.
            let Parts { commitments, u: mut z, mut v, mut room } = workspace.parts();
            add_x(&mut z);

            let mut masked = commitments.permutations().permute_kept(drawn, &z, &mut room);
            alter(&mut masked, &v);
            // π_i[x_i] = v_i + π_i[z_i] takes the place of v_i.
            v.add(&masked);
            commitments.second(&h1, &masked)
        };
        declassify(&mut h2);
        (Answered { workspace }, h2)
    }
}

/// A prover that awaits the second challenge.
pub(crate) struct Answered {
    pub(super) workspace: Workspace,
}

impl Answered {
    /// Move 5. Writes the response over the zeros of `out` and gives its length, if it fits.
    pub fn respond(mut self, bits: &Bits, out: &mut [u8]) -> Option<usize> {
        let Parts { mut commitments, u: z, v: mut permuted_x, .. } = self.workspace.parts();
        wire::write(&mut commitments, &z, &mut permuted_x, bits, out)
    }

    /// Move 5, in as many bytes as it takes.
    #[cfg(feature = "getrandom")]
    pub fn respond_unpadded(self, bits: &Bits) -> alloc::vec::Vec<u8> {
        let mut out = alloc::vec![0; wire::max_len(self.workspace.suite.params, bits.0.len())];
        let len = self.respond(bits, &mut out).expect("no response is longer than `max_len`");
        out.truncate(len);
        out
    }
}
