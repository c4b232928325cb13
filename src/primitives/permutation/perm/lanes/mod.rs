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
use crate::primitives::permutation::{Family, OutOfAttempts};
use crate::primitives::secret::Table;
use rows::Buffer;
use sampler::Sampler;

impl Shape {
    /// Rows in a list: whole groups of 32 bits, with room for the stream's spare fields.
    fn rows(self) -> usize {
        self.n.next_multiple_of(3).next_multiple_of(32)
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
type Slot = Option<usize>;

impl Sorting<'_> {
    /// See [`Family::unpermute`].
    pub fn unpermute(self, words: &mut Table) -> Result<Lists, OutOfAttempts> {
        self.family.suite.backend.run(Unpermute(self, words))
    }

    /// See [`Family::permute`].
    pub fn permute(self, indices: &[usize], words: &mut Table) -> Result<(), OutOfAttempts> {
        self.family.suite.backend.run(DrawAndPermute(self, indices, words))
    }
}

/// Permutations that have been drawn, as the lists p, two to a lane.
pub(crate) struct Lists {
    backend: Backend,
    shape: Shape,
    /// Blocks of lists, and what their lanes hold. Redraws nearly always find spare lanes in the
    /// first part, and a further part takes those that do not.
    parts: Vec<(Buffer, Vec<Slot>)>,
}

impl Lists {
    /// Replaces each `words[i]` by π_i\[words\[i\]\]. The sort uses the lists up.
    pub fn permute(self, words: &mut Table) {
        self.backend.run(Permute(self, words));
    }
}

struct Unpermute<'a>(Sorting<'a>, &'a mut Table);

impl Kernel for Unpermute<'_> {
    type Output = Result<Lists, OutOfAttempts>;

    fn run<R: Row>(self) -> Self::Output {
        let Self(sorting, words) = self;
        let (backend, shape) = (sorting.family.suite.backend, sorting.shape);
        let mut sampler = Sampler::<R>::new(sorting, 0..words.len());
        let mut scratch = lists::scratch::<R>(shape);
        let mut parts: Vec<(Buffer, Vec<Slot>)> = Vec::new();
        while sampler.waiting() > 0 {
            let blocks = sampler.waiting().div_ceil(2 * R::LANES);
            let mut lists = Buffer::zeroed::<R>(blocks * shape.rows());
            let mut slots: Vec<Slot> = Vec::with_capacity(blocks * 2 * R::LANES);
            for block in lists.rows::<R>().chunks_exact_mut(shape.rows()) {
                let first = slots.len();
                sampler.fill_block(block, &mut slots, Some(words))?;
                lists::read_words(shape, block, &slots[first..], words, scratch.rows());
            }
            parts.push((lists, slots));
        }
        Ok(Lists { backend, shape, parts })
    }
}

struct Permute<'a>(Lists, &'a mut Table);

impl Kernel for Permute<'_> {
    type Output = ();

    fn run<R: Row>(self) {
        let Self(Lists { shape, parts, .. }, words) = self;
        let mut scratch = lists::scratch::<R>(shape);
        for (mut lists, slots) in parts {
            let blocks = lists.rows::<R>().chunks_exact_mut(shape.rows());
            for (block, slots) in blocks.zip(slots.chunks(2 * R::LANES)) {
                lists::permute(shape, block, slots, words, scratch.rows());
            }
        }
    }
}

struct DrawAndPermute<'a>(Sorting<'a>, &'a [usize], &'a mut Table);

impl Kernel for DrawAndPermute<'_> {
    type Output = Result<(), OutOfAttempts>;

    fn run<R: Row>(self) -> Self::Output {
        let Self(sorting, indices, words) = self;
        let mut sampler = Sampler::<R>::new(sorting, indices.iter().copied());
        let mut block = Buffer::zeroed::<R>(sorting.shape.rows());
        let mut scratch = lists::scratch::<R>(sorting.shape);
        let mut slots: Vec<Slot> = Vec::with_capacity(2 * R::LANES);
        while sampler.waiting() > 0 {
            slots.clear();
            sampler.fill_block(block.rows(), &mut slots, None)?;
            lists::permute(sorting.shape, block.rows::<R>(), &slots, words, scratch.rows());
        }
        Ok(())
    }
}
