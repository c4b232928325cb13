//! The verifier's one departure from the spec's order: it takes rounds with b_i = 0 in batches.
//!
//! `Shuffle` moves eight words as fast as one. So when the verifier asks for such a round's c3, the
//! next seven are computed with it, and kept until their turn.

use crate::bits::{Digest, Seed};
use crate::error::Improbable;
use crate::hash::Tag;
use crate::params::Params;
use crate::permutation::{BATCH, Permutation, Revealed};
use crate::round::Round;

/// Fills the places of a batch that no round has taken. It is never moved.
const VACANT: Revealed = Revealed {
    pi: Permutation { tag: Tag::Permutation, i: 0, salt: &[], seed: Seed::EMPTY },
    z: &[],
};

pub struct Batch {
    c3: [Digest; BATCH],
    /// How many of those have been handed out.
    used: usize,
}

impl Batch {
    pub const EMPTY: Self = Self { c3: [Digest::EMPTY; BATCH], used: BATCH };

    /// c3_i = X(C3, i, π_i\[z_i\]) for the next round with b_i = 0. `rounds` lists all such rounds,
    /// and is the same iterator at each call.
    pub fn next_c3<'a>(
        &mut self,
        params: &Params,
        rounds: &mut impl Iterator<Item = Revealed<'a>>,
    ) -> Result<&[u8], Improbable> {
        if self.used == BATCH {
            self.refill(params, rounds)?;
        }
        self.used += 1;
        Ok(&self.c3[self.used - 1])
    }

    fn refill<'a>(
        &mut self,
        params: &Params,
        rounds: &mut impl Iterator<Item = Revealed<'a>>,
    ) -> Result<(), Improbable> {
        let mut batch = [VACANT; BATCH];
        let mut len = 0;
        for round in rounds.take(BATCH) {
            batch[len] = round;
            len += 1;
        }

        self.used = 0;
        (params.permutations.move_public)(params, &batch[..len], &mut |place, moved| {
            let Permutation { salt, i, .. } = batch[place].pi;
            self.c3[place] = Round { params, salt, i }.c3(moved);
        })
    }
}
