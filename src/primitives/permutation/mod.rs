//! Uniform permutations, drawn and applied in constant time (spec, section 4).
//!
//! Each lane of a vector works on the permutation of one round. Sorting `key ‖ j ‖ bit j of v`
//! gives the list p and π⁻¹\[v\] together ([`sampler`]). Sorting `p[t] ‖ bit t of z`, which fits
//! 16 bits and so runs on twice as many rounds at once, gives π\[z\] ([`lists`]).

mod lanes;
mod lists;
mod sampler;
#[cfg(test)]
mod tests;

use alloc::vec::Vec;

use super::hash::{Suite, Tag};
use super::secret::Table;
use crate::backend::vector::Row;
use crate::backend::{Backend, Kernel};
use lanes::Buffer;
use sampler::Sampler;

/// The length of a permutation, and the spec's B.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape {
    n: usize,
    key_bits: u32,
}

impl Shape {
    pub fn new(n: usize) -> Self {
        Self { n, key_bits: 31 - n.next_power_of_two().ilog2() }
    }

    /// Rows in a list: whole groups of 32 bits, with room for the stream's spare fields.
    fn rows(self) -> usize {
        self.n.next_multiple_of(3).next_multiple_of(32)
    }
}

/// All 256 attempts at one permutation failed. For every set, the odds are below 2⁻¹⁶⁰⁰.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct OutOfAttempts;

/// The permutations π_i = Perm(tag, i, salt, seeds\[i\]).
#[derive(Clone, Copy)]
pub(crate) struct Family<'a> {
    pub suite: Suite,
    pub shape: Shape,
    pub tag: Tag,
    pub salt: &'a [u8],
    pub seeds: &'a Table,
}

/// What a lane holds: the index i of a finished permutation, or nothing of use.
type Slot = Option<usize>;

impl Family<'_> {
    /// Replaces each `words[i]` by π_i⁻¹\[words\[i\]\], and keeps the permutations.
    pub fn unpermute(self, words: &mut Table) -> Result<Permutations, OutOfAttempts> {
        self.suite.backend.run(Unpermute(self, words))
    }

    /// Replaces `words[i]` by π_i\[words\[i\]\] for each i given, holding few permutations at once.
    pub fn permute(self, indices: &[usize], words: &mut Table) -> Result<(), OutOfAttempts> {
        self.suite.backend.run(DrawAndPermute(self, indices, words))
    }
}

/// Permutations that have been drawn, as the lists p, two to a lane.
pub(crate) struct Permutations {
    backend: Backend,
    shape: Shape,
    /// Blocks of lists, and what their lanes hold. Redraws nearly always find spare lanes in the
    /// first part, and a further part takes those that do not.
    parts: Vec<(Buffer, Vec<Slot>)>,
}

impl Permutations {
    /// Replaces each `words[i]` by π_i\[words\[i\]\]. The sort uses the lists up.
    pub fn permute(self, words: &mut Table) {
        self.backend.run(Permute(self, words));
    }
}

struct Unpermute<'a>(Family<'a>, &'a mut Table);

impl Kernel for Unpermute<'_> {
    type Output = Result<Permutations, OutOfAttempts>;

    fn run<R: Row>(self) -> Self::Output {
        let Self(family, words) = self;
        let (backend, shape) = (family.suite.backend, family.shape);
        let mut sampler = Sampler::<R>::new(family, 0..words.len());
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
        Ok(Permutations { backend, shape, parts })
    }
}

struct Permute<'a>(Permutations, &'a mut Table);

impl Kernel for Permute<'_> {
    type Output = ();

    fn run<R: Row>(self) {
        let Self(Permutations { shape, parts, .. }, words) = self;
        let mut scratch = lists::scratch::<R>(shape);
        for (mut lists, slots) in parts {
            let blocks = lists.rows::<R>().chunks_exact_mut(shape.rows());
            for (block, slots) in blocks.zip(slots.chunks(2 * R::LANES)) {
                lists::permute(shape, block, slots, words, scratch.rows());
            }
        }
    }
}

struct DrawAndPermute<'a>(Family<'a>, &'a [usize], &'a mut Table);

impl Kernel for DrawAndPermute<'_> {
    type Output = Result<(), OutOfAttempts>;

    fn run<R: Row>(self) -> Self::Output {
        let Self(family, indices, words) = self;
        let mut sampler = Sampler::<R>::new(family, indices.iter().copied());
        let mut block = Buffer::zeroed::<R>(family.shape.rows());
        let mut scratch = lists::scratch::<R>(family.shape);
        let mut slots: Vec<Slot> = Vec::with_capacity(2 * R::LANES);
        while sampler.waiting() > 0 {
            slots.clear();
            sampler.fill_block(block.rows(), &mut slots, None)?;
            lists::permute(family.shape, block.rows::<R>(), &slots, words, scratch.rows());
        }
        Ok(())
    }
}
