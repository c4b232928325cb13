//! `Perm` in constant time, by sorting networks.
//!
//! Each lane of a vector works on the permutation of one round. Sorting `key ‖ j ‖ bit j of v`
//! gives the list p and π⁻¹\[v\] together ([`sampler`]). Sorting `p[t] ‖ bit t of z`, which fits
//! 16 bits and so runs on twice as many rounds at once, gives π\[z\] ([`lists`]).

mod lists;
mod rows;
mod sampler;
#[cfg(test)]
mod tests;

use alloc::vec::Vec;

use super::Shape;
use crate::backend::vector::Row;
use crate::backend::{Backend, Kernel};
use crate::primitives::hash::Suite;
use crate::primitives::permutation::{Family, Needs, OutOfAttempts};
use crate::primitives::secret::Secret;
use crate::primitives::table::{Space, Table};
use sampler::Sampler;

impl Shape {
    /// Rows in a list: whole groups of 32 bits, with room for the stream's spare fields.
    fn rows(self) -> usize {
        self.n.next_multiple_of(3).next_multiple_of(32)
    }

    /// Rows in a vector that has 32 bits to a row.
    fn groups(self) -> usize {
        self.rows() / 32
    }

    /// Bytes in a block of lists.
    fn block_len(self, backend: Backend) -> usize {
        self.rows() * backend.row_len()
    }
}

/// The lists take no kept room, since they have memory of their own.
pub(crate) fn needs(suite: Suite, rounds: usize) -> Needs {
    let (backend, shape) = (suite.backend, Shape::new(suite.params.n()));
    let images = Space::for_table(rounds, suite.params.word_len());
    let for_rows = |count: usize| Space::for_limbs(count * backend.row_len() / 8);
    let sampler = for_rows(sampler::space_rows(shape));
    let scratch = for_rows(lists::scratch_rows(shape));
    Needs {
        kept: 0,
        to_keep: sampler.max(images) + scratch,
        to_permute: sampler + scratch + shape.block_len(backend),
    }
}

/// A family of permutations, and their shape.
#[derive(Clone, Copy)]
pub(crate) struct Sorting<'a> {
    family: Family<'a>,
    shape: Shape,
}

impl<'a> From<Family<'a>> for Sorting<'a> {
    fn from(family: Family<'a>) -> Self {
        Self { family, shape: Shape::new(family.suite.params.n()) }
    }
}

/// What a lane holds: the index i of a finished permutation, or nothing of use.
type Slot = Option<u16>;

impl Sorting<'_> {
    /// See [`Family::unpermute`].
    pub fn unpermute(self, words: &mut Table<'_>, room: Space<'_>) -> Result<Lists, OutOfAttempts> {
        self.family.suite.backend.run(Unpermute { sorting: self, words, room })
    }

    /// See [`Family::permute`].
    pub fn permute(
        self,
        rounds: &[usize],
        words: &mut Table<'_>,
        room: Space<'_>,
    ) -> Result<(), OutOfAttempts> {
        self.family.suite.backend.run(Permute { sorting: self, rounds, words, room })
    }
}

/// Permutations that have been drawn, as the lists p, two to a lane.
pub(crate) struct Lists {
    backend: Backend,
    shape: Shape,
    /// Redraws nearly always find spare lanes in the first part, and a further part takes those
    /// that do not.
    parts: Vec<Part>,
}

/// Blocks of lists, and what their lanes hold.
struct Part {
    memory: Secret<u8>,
    slots: Vec<Slot>,
}

impl Lists {
    /// Replaces each `words[i]` by π_i\[words\[i\]\]. The sort uses the lists up.
    pub fn permute(self, words: &mut Table<'_>, room: Space<'_>) {
        self.backend.run(PermuteKept { lists: self, words, room });
    }
}

struct Unpermute<'a, 'b> {
    sorting: Sorting<'a>,
    words: &'a mut Table<'b>,
    room: Space<'a>,
}

impl Kernel for Unpermute<'_, '_> {
    type Output = Result<Lists, OutOfAttempts>;

    fn run<R: Row>(self) -> Self::Output {
        let Self { sorting, words, mut room } = self;
        let (backend, shape) = (sorting.family.suite.backend, sorting.shape);
        let mut sampler = Sampler::<R>::new(sorting, 0..words.len(), &mut room);
        let scratch = room.rows::<R>(lists::scratch_rows(shape));
        let mut parts: Vec<Part> = Vec::new();
        while sampler.waiting() > 0 {
            let blocks = sampler.waiting().div_ceil(2 * R::LANES);
            let mut memory = Space::secret_memory(blocks * shape.block_len(backend));
            let mut space = Space::new(&mut memory);
            let mut slots: Vec<Slot> = Vec::with_capacity(blocks * 2 * R::LANES);
            for _ in 0..blocks {
                let block = space.rows::<R>(shape.rows());
                let first = slots.len();
                sampler.fill_block(block, &mut slots, Some(words))?;
                lists::read_words(shape, block, &slots[first..], words, scratch);
            }
            parts.push(Part { memory, slots });
        }
        Ok(Lists { backend, shape, parts })
    }
}

struct PermuteKept<'a, 'b> {
    lists: Lists,
    words: &'a mut Table<'b>,
    room: Space<'a>,
}

impl Kernel for PermuteKept<'_, '_> {
    type Output = ();

    fn run<R: Row>(self) {
        let Self { lists: Lists { shape, parts, .. }, words, mut room } = self;
        let scratch = room.rows::<R>(lists::scratch_rows(shape));
        for Part { mut memory, slots } in parts {
            let mut space = Space::new(&mut memory);
            for slots in slots.chunks(2 * R::LANES) {
                lists::permute(shape, space.rows::<R>(shape.rows()), slots, words, scratch);
            }
        }
    }
}

struct Permute<'a, 'b> {
    sorting: Sorting<'a>,
    rounds: &'a [usize],
    words: &'a mut Table<'b>,
    room: Space<'a>,
}

impl Kernel for Permute<'_, '_> {
    type Output = Result<(), OutOfAttempts>;

    fn run<R: Row>(self) -> Self::Output {
        let Self { sorting, rounds, words, mut room } = self;
        let shape = sorting.shape;
        let mut sampler = Sampler::<R>::new(sorting, rounds.iter().copied(), &mut room);
        let block = room.rows::<R>(shape.rows());
        let scratch = room.rows::<R>(lists::scratch_rows(shape));
        let mut slots: Vec<Slot> = Vec::with_capacity(2 * R::LANES);
        while sampler.waiting() > 0 {
            slots.clear();
            sampler.fill_block(block, &mut slots, None)?;
            lists::permute(shape, block, &slots, words, scratch);
        }
        Ok(())
    }
}
