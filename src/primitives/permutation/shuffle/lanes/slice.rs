//! One slice of rounds: into cells of B bytes, through the layers, and out again.
//!
//! Bits of a limb that the slice has no round for repeat another round, and so change nothing.

use super::plan::Sheet;
use crate::backend::routes::{Masks, Routes};
use crate::backend::sliced::{self, Cell, LINES, Starts};
use crate::backend::vector::{Limb, Words};
use crate::primitives::bits;
use crate::primitives::permutation::{Family, shuffle};
use crate::primitives::table::{Space, Table};

#[derive(Clone, Copy)]
pub(super) enum Direction {
    /// From v to π⁻¹\[v\].
    Unpermute,
    /// From z to π\[z\].
    Permute,
}

pub(super) struct Slice<'a> {
    pub family: Family<'a>,
    pub plan: &'a Routes,
    /// The index of each round. There are at most 128.
    pub rounds: &'a [usize],
}

/// The words of a slice: a sheet of limbs for each 64 rounds.
pub(super) struct Planes<'a>(&'a [Limb]);

impl Slice<'_> {
    fn n(&self) -> usize {
        self.family.suite.params.n()
    }

    /// Limbs in the slice's masks, which are a sheet for each 64 rounds.
    pub fn masks_len(&self) -> usize {
        self.rounds.len().div_ceil(LINES) * Sheet::of_masks(self.n()).len()
    }

    /// Fills `masks` from the rounds' streams.
    pub fn draw<W: Words>(&self, masks: &mut [Limb], mut spare: Space<'_>) {
        let Family { suite, tag, salt, seeds } = self.family;
        let sheet = Sheet::of_masks(self.n());
        let streams = spare.limbs(sheet.len());
        for (rounds, masks) in self.rounds.chunks(LINES).zip(masks.chunks_mut(sheet.len())) {
            suite.hash_in_order(tag, rounds.iter().copied(), salt, seeds, streams, sheet.stride);
            let rows: Starts =
                core::array::from_fn(|line| row_of(line, rounds.len()) * sheet.stride);
            sliced::transpose::<W>(sheet.stride, streams, &rows, masks, &sheet.starts());
            masks[usize::from(sheet.address(shuffle::stream_bits(self.n())))] = [0; 8];
        }
    }

    /// Takes the rounds' words through all layers, in the narrowest cells that hold them.
    pub fn apply<'s, W: Words>(
        &self,
        direction: Direction,
        masks: &[Limb],
        words: &Table<'_>,
        spare: Space<'s>,
    ) -> Planes<'s> {
        let masks = first_and_last(masks, Sheet::of_masks(self.n()));
        // The constant test keeps cells that are wider than a vector out of the machine code.
        if W::LANES >= 2 && self.rounds.len() > LINES {
            self.apply_in_cells::<W, 16>(direction, masks, words, spare)
        } else if self.rounds.len() > LINES / 2 {
            self.apply_in_cells::<W, 8>(direction, masks, words, spare)
        } else {
            // With sixteen cells to a vector, most of a pass's last vector would repeat columns.
            self.apply_in_cells::<W::Narrow, 4>(direction, masks, words, spare)
        }
    }

    fn apply_in_cells<'s, W: Words, const B: usize>(
        &self,
        direction: Direction,
        masks: Masks<'_>,
        words: &Table<'_>,
        mut spare: Space<'s>,
    ) -> Planes<'s> {
        let sheet = Sheet::of_words(self.n());
        let from = spare.limbs(B.div_ceil(8) * sheet.len());
        let to = spare.limbs(B.div_ceil(8) * sheet.len());

        for (rounds, plane) in self.rounds.chunks(LINES).zip(to.chunks_mut(sheet.len())) {
            let rows = rows(rounds, words);
            sliced::transpose::<W>(words.stride(), words.limbs(), &rows, plane, &sheet.starts());
        }
        sliced::join::<W, B>(first_and_last(to, sheet), cells(from));

        const { assert!((shuffle::LAYERS + 1) % 2 == 1, "the last pass ends in `to`") };
        match direction {
            Direction::Permute => self.plan.run::<W, B, false>(masks, cells(from), cells(to)),
            Direction::Unpermute => self.plan.run::<W, B, true>(masks, cells(from), cells(to)),
        }

        sliced::split::<W, B>(cells(to), from);
        Planes(from)
    }

    /// Writes what [`apply`](Self::apply) gave over the rounds' words.
    pub fn store<W: Words>(&self, Planes(planes): Planes<'_>, words: &mut Table<'_>) {
        let sheet = Sheet::of_words(self.n());
        for (rounds, plane) in self.rounds.chunks(LINES).zip(planes.chunks(sheet.len())) {
            let rows = rows(rounds, words);
            sliced::transpose::<W>(
                words.stride(),
                plane,
                &sheet.starts(),
                words.limbs_mut(),
                &rows,
            );
        }
        for &i in self.rounds {
            bits::clear_padding(words.row_mut(i), self.n());
        }
    }
}

fn cells<const B: usize>(limbs: &mut [Limb]) -> &mut [Cell<B>] {
    limbs.as_flattened_mut().as_chunks_mut().0
}

fn first_and_last(sheets: &[Limb], sheet: Sheet) -> [&[Limb]; 2] {
    [&sheets[..sheet.len()], &sheets[sheets.len() - sheet.len()..]]
}

/// Where the words of up to 64 rounds start.
fn rows(rounds: &[usize], words: &Table<'_>) -> Starts {
    core::array::from_fn(|line| rounds[row_of(line, rounds.len())] * words.stride())
}

/// Which of `count` rounds a line holds. Up to 32 rounds are the same in both halves of a limb.
fn row_of(line: usize, count: usize) -> usize {
    let line = if count <= LINES / 2 { line % (LINES / 2) } else { line };
    line.min(count - 1)
}
