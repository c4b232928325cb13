//! The verifier's check (spec, section 8). Nothing here is secret.

use alloc::vec::Vec;

use super::challenge::{Bits, Rotation};
use super::commitments::Known;
use super::prover::{FirstCommitment, Statement};
use super::wire::{self, Revealed};
use crate::primitives::hash::Digest;
use crate::primitives::secret::Table;

/// The five moves of a run.
pub(crate) struct Transcript<'a> {
    pub first: FirstCommitment,
    pub rotations: &'a [Rotation],
    pub h2: Digest,
    pub bits: &'a Bits,
    /// The response, which zeros may follow.
    pub response: &'a [u8],
}

/// The length of the response without those zeros if the verifier accepts, and `None` if not.
pub(crate) fn check(statement: Statement<'_>, transcript: &Transcript<'_>) -> Option<usize> {
    let Statement { suite, key, mu, rounds } = statement;
    let Transcript { first, rotations, h2, bits, response } = *transcript;
    let known = Known::OpenedBy(bits);
    let Revealed { mut commitments, mut words, len } =
        wire::read(suite, first.salt, bits, response)?;

    // H·u_i = H·z_i + rot(y^(j_i), r_i).
    let mut zeros: Vec<usize> = Vec::with_capacity(rounds);
    zeros.extend(bits.rounds_with(false));
    let mut syndromes = Table::zeroed(rounds, suite.params.syndrome_len());
    for &i in &zeros {
        key.syndrome(suite.backend, &words[i], &mut syndromes[i]);
        key.add_rotated_syndrome(&mut syndromes[i], rotations[i]);
    }
    if commitments.first(known, &syndromes, &mu) != first.h1 {
        return None;
    }
    drop(syndromes);

    // π_i[u_i + x_i] is π_i[z_i] where b_i = 0, and v_i + π_i[x_i] where b_i = 1.
    commitments.permutations().permute(&zeros, &mut words).ok()?;
    words.add(&commitments.masks(known));
    (commitments.second(&first.h1, &words) == h2).then_some(len)
}
