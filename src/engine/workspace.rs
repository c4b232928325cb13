//! The one allocation that a prover works in.
//!
//! Allocators keep one large block mapped from call to call, where they would give many smaller
//! ones back to the kernel. One wipe also ends it.

use super::commitments::Commitments;
use crate::primitives::hash::{Digest, Suite};
use crate::primitives::permutation::Needs;
use crate::primitives::secret::Secret;
use crate::primitives::table::{Space, Table};

pub(super) struct Workspace {
    pub suite: Suite,
    salt: Digest,
    rounds: usize,
    memory: Secret<u8>,
}

/// The parts of a [`Workspace`], which are in the same places at each move.
pub(super) struct Parts<'a> {
    pub commitments: Commitments<'a>,
    /// u_i, and from move 3 on z_i.
    pub u: Table<'a>,
    /// v_i, and from move 3 on π_i\[x_i\].
    pub v: Table<'a>,
    /// For the permutations, and for tables that a move needs only while it runs.
    pub room: Space<'a>,
}

impl Workspace {
    pub fn new(suite: Suite, salt: Digest, rounds: usize) -> Self {
        let params = suite.params;
        let permutations = Needs::of(suite, rounds);
        let words = Space::for_table(rounds, params.word_len());
        let syndromes = Space::for_table(rounds, params.syndrome_len());

        let room = permutations.to_keep.max(permutations.kept + syndromes);
        let total = Commitments::needs(params, rounds) + 2 * words + room;
        Self { suite, salt, rounds, memory: Space::secret_memory(total) }
    }

    pub fn parts(&mut self) -> Parts<'_> {
        let Self { suite, salt, rounds, .. } = *self;
        let mut space = Space::new(&mut self.memory);
        Parts {
            commitments: Commitments::new(suite, salt, rounds, &mut space),
            u: space.table(rounds, suite.params.word_len()),
            v: space.table(rounds, suite.params.word_len()),
            room: space,
        }
    }
}
