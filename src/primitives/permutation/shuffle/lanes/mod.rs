//! `Shuffle` bit-sliced across rounds.
//!
//! Rounds are cut into slices of up to 128. Within a slice, each position of the word becomes a
//! cell with one bit for each round, and so does each bit of the stream. A cell of the stream is
//! then the mask that says which rounds make a swap. [`mod@slice`] does the work on one slice, at
//! the addresses that [`plan`] lists.

mod plan;
mod slice;
#[cfg(test)]
mod tests;

use alloc::vec::Vec;

use crate::backend::Kernel;
use crate::backend::routes::Routes;
use crate::backend::sliced::LINES;
use crate::backend::vector::{Row, Words};
use crate::params::Params;
use crate::primitives::permutation::{Family, Needs};
use crate::primitives::table::{Space, Table};
use plan::Sheet;
use slice::{Direction, Slice};

/// The masks of all rounds are kept, and the work takes two sheets of cells.
///
/// A wider cell is fetched as fast as a narrow one. But the verifier has little memory, and uses
/// each mask once, so its slices are narrow and take turns in the same space.
pub(crate) fn needs(n: usize, rounds: usize) -> Needs {
    let masks = Space::for_limbs(Sheet::of_masks(n).len());
    let narrow_sheets = 2 * Space::for_limbs(Sheet::of_words(n).len());
    let planes = rounds.div_ceil(LINES);
    let kept = planes * masks;
    Needs { kept, to_keep: kept + planes.min(2) * narrow_sheets, to_permute: masks + narrow_sheets }
}

/// Derives the wirings, on a target that can keep them.
pub(crate) fn prepare(params: &'static Params) {
    if cfg!(target_has_atomic = "ptr") {
        plan::of(params);
    }
}

/// Which of the operations of [`Family`] to do.
pub(crate) enum Task<'a, 'b> {
    Unpermute { words: &'a mut Table<'b> },
    PermuteKept { words: &'a Table<'b> },
    Permute { rounds: &'a [usize], words: &'a mut Table<'b> },
}

pub(crate) fn run(family: Family<'_>, task: Task<'_, '_>, room: Space<'_>) {
    family.suite.backend.run(Job { family, task, room });
}

struct Job<'a, 'b> {
    family: Family<'a>,
    task: Task<'a, 'b>,
    room: Space<'a>,
}

impl Kernel for Job<'_, '_> {
    type Output = ();

    fn run<R: Row>(self) {
        let Self { family, task, room } = self;
        let plan = &*plan::of(family.suite.params);
        match task {
            Task::Unpermute { words } => unpermute::<R::Words>(family, plan, words, room),
            Task::PermuteKept { words } => permute_kept::<R::Words>(family, plan, words, room),
            Task::Permute { rounds, words } => {
                permute::<R::Words>(family, plan, rounds, words, room)
            }
        }
    }
}

/// Rounds in the widest cell.
fn widest<W: Words>() -> usize {
    LINES * W::LANES.min(2)
}

fn unpermute<W: Words>(
    family: Family<'_>,
    plan: &Routes,
    words: &mut Table<'_>,
    mut room: Space<'_>,
) {
    let mut kept = room.part(Needs::of(family.suite, words.len()).kept);
    for rounds in Vec::from_iter(0..words.len()).chunks(widest::<W>()) {
        let slice = Slice { family, plan, rounds };
        let masks = kept.limbs(slice.masks_len());
        slice.draw::<W>(masks, room.lend());
        let planes = slice.apply::<W>(Direction::Unpermute, masks, words, room.lend());
        slice.store::<W>(planes, words);
    }
}

/// The images overwrite the masks. A round's word is shorter than its stream, so a slice reaches
/// no masks but its own and earlier ones, and those have been used by then.
fn permute_kept<W: Words>(
    family: Family<'_>,
    plan: &Routes,
    words: &Table<'_>,
    mut room: Space<'_>,
) {
    let mut kept = room.part(Needs::of(family.suite, words.len()).kept);
    let mut used: usize = 0;
    for rounds in Vec::from_iter(0..words.len()).chunks(widest::<W>()) {
        let slice = Slice { family, plan, rounds };
        let masks = &kept.lend().limbs(used + slice.masks_len())[used..];
        let planes = slice.apply::<W>(Direction::Permute, masks, words, room.lend());
        slice.store::<W>(planes, &mut kept.lend().table_like(words));
        used += slice.masks_len();
    }
}

fn permute<W: Words>(
    family: Family<'_>,
    plan: &Routes,
    rounds: &[usize],
    words: &mut Table<'_>,
    mut room: Space<'_>,
) {
    let masks = room.limbs(Sheet::of_masks(family.suite.params.n()).len());
    for rounds in rounds.chunks(LINES) {
        let slice = Slice { family, plan, rounds };
        slice.draw::<W>(masks, room.lend());
        let planes = slice.apply::<W>(Direction::Permute, masks, words, room.lend());
        slice.store::<W>(planes, words);
    }
}
