//! `Shuffle` bit-sliced across rounds.
//!
//! Rounds are cut into slices of 64 or 128. Within a slice, each position of the word becomes a
//! cell with one bit for each round, and so does each bit of the stream. A cell of the stream is
//! then the mask that says which rounds make a swap. [`mod@slice`] does the work on one slice, at the
//! addresses that [`plan`] lists.

mod plan;
mod slice;
#[cfg(test)]
mod tests;

use core::ops::Range;

use super::Direction;
use crate::backend::Kernel;
use crate::backend::sliced::LINES;
use crate::backend::vector::{Row, Words};
use crate::params::Params;
use crate::primitives::hash::Suite;
use crate::primitives::permutation::Family;
use crate::primitives::secret::{Aligned, Table};
use slice::{Sizes, Slice};

/// Permutations that have been drawn: space for cells, then the sliced stream of every round.
pub(crate) struct Streams {
    suite: Suite,
    space: Aligned<u8>,
}

/// See [`Family::unpermute`].
pub(crate) fn unpermute(family: Family<'_>, words: &mut Table) -> Streams {
    let suite = family.suite;
    let space = suite.backend.run(Job { suite, task: Task::DrawAndUnpermute(family), words });
    Streams { suite, space }
}

/// See [`Family::permute`].
pub(crate) fn permute(family: Family<'_>, indices: &[usize], words: &mut Table) {
    let suite = family.suite;
    suite.backend.run(Job { suite, task: Task::DrawAndPermute(family, indices), words });
}

impl Streams {
    /// Replaces each `words[i]` by π_i\[words\[i\]\].
    pub fn permute(self, words: &mut Table) {
        let Self { suite, space } = self;
        suite.backend.run(Job { suite, task: Task::Permute(space), words });
    }
}

/// Derives the wirings, on a target that can keep them.
pub(crate) fn prepare(params: &'static Params) {
    if cfg!(target_has_atomic = "ptr") {
        plan::layers(params);
    }
}

enum Task<'a> {
    DrawAndUnpermute(Family<'a>),
    DrawAndPermute(Family<'a>, &'a [usize]),
    Permute(Aligned<u8>),
}

struct Job<'a> {
    suite: Suite,
    task: Task<'a>,
    words: &'a mut Table,
}

impl Kernel for Job<'_> {
    type Output = Aligned<u8>;

    fn run<R: Row>(self) -> Aligned<u8> {
        let Self { suite, task, words } = self;
        let (direction, family, indices, drawn) = match task {
            Task::DrawAndUnpermute(family) => (Direction::Unpermute, Some(family), None, None),
            Task::DrawAndPermute(family, indices) => {
                (Direction::Permute, Some(family), Some(indices), None)
            }
            Task::Permute(space) => (Direction::Permute, None, None, Some(space)),
        };
        let (sizes, layers) = (Sizes::new(suite.params.n()), plan::layers(suite.params));
        let layers = direction.layers().map(|layer| &layers[layer]);

        // Two words to a cell halve the fetching. The verifier has few rounds and little memory,
        // and its streams are used once, so its slices take turns in the same space.
        let count = indices.map_or(words.len(), <[usize]>::len);
        let keeps_streams = indices.is_none();
        let widest = if R::Words::LANES > 1 && count > LINES { 2 } else { 1 };
        let stream_words = if keeps_streams { count.div_ceil(LINES) } else { widest };
        let mut space = drawn.unwrap_or_else(|| {
            Aligned::zeroed(widest * sizes.cells_len() + stream_words * sizes.masks_len())
        });

        let (cells, masks) = space.as_mut().split_at_mut(widest * sizes.cells_len());
        for first in (0..count).step_by(widest * LINES) {
            let slots: Range<usize> = first..count.min(first + widest * LINES);
            let is_wide = R::Words::LANES > 1 && slots.len() > LINES;
            let rounds = slots.map(|slot| indices.map_or(slot, |indices| indices[slot]));
            let masks =
                &mut masks[if keeps_streams { first / LINES * sizes.masks_len() } else { 0 }..];
            let slice = Slice { sizes, rounds, cells, masks };
            if is_wide {
                slice.run::<R::Words, 2>(family, layers.clone(), words);
            } else {
                slice.run::<R::Words, 1>(family, layers.clone(), words);
            }
        }
        space
    }
}
