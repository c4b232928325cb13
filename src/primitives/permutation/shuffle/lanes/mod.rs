//! `Shuffle` bit-sliced across rounds.
//!
//! Rounds are cut into slices of 64, 128 or 256. Within a slice, each position of the word becomes
//! a cell with one bit for each round, and so does each bit of the stream. A cell of the stream is
//! then the mask that says which rounds make a swap. [`mod@slice`] does the work on one slice, at
//! the addresses that [`plan`] lists.

mod plan;
mod slice;
#[cfg(test)]
mod tests;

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

        // A wider cell is fetched as fast as a narrow one. But the verifier has little memory, and
        // its streams are used once, so its slices are narrower and take turns in the same space.
        let count = indices.map_or(words.len(), <[usize]>::len);
        let keeps_streams = indices.is_none();
        let limit: usize = R::Words::LANES.min(if keeps_streams { 4 } else { 2 });
        let cell_words = |rounds: usize| rounds.div_ceil(LINES).next_power_of_two().min(limit);
        let widest = cell_words(count);
        let slices = (0..count)
            .step_by(widest * LINES)
            .map(|first| first..count.min(first + widest * LINES));
        let stream_words: usize = if keeps_streams {
            slices.clone().map(|slots| cell_words(slots.len())).sum()
        } else {
            widest
        };
        let mut space = drawn.unwrap_or_else(|| {
            Aligned::zeroed(widest * sizes.cells_len() + stream_words * sizes.masks_len())
        });

        let (cells, masks) = space.as_mut().split_at_mut(widest * sizes.cells_len());
        for slots in slices {
            let kept = if keeps_streams { slots.start / LINES * sizes.masks_len() } else { 0 };
            let k = cell_words(slots.len());
            let rounds = slots.map(|slot| indices.map_or(slot, |indices| indices[slot]));
            let slice = Slice { sizes, rounds, cells, masks: &mut masks[kept..] };
            // The constant tests keep cells that are wider than a vector out of the machine code.
            if R::Words::LANES >= 4 && k == 4 {
                slice.run::<R::Words, 4>(family, layers.clone(), words);
            } else if R::Words::LANES >= 2 && k == 2 {
                slice.run::<R::Words, 2>(family, layers.clone(), words);
            } else {
                slice.run::<R::Words, 1>(family, layers.clone(), words);
            }
        }
        space
    }
}
