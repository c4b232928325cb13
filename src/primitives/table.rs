//! Tables with a row for each round, and the one allocation that a proof cuts them from.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::{Index, IndexMut};

use super::bits;
use super::secret::Secret;
use crate::backend::as_rows;
use crate::backend::sponges::Rows;
use crate::backend::vector::{Limb, Row};

/// Every part of a [`Space`] starts on a cache line.
const LINE: usize = 64;

/// The bytes of an allocation that are not yet given out.
///
/// The same calls on the same allocation give the same parts. So a prover keeps only the
/// allocation from move to move, and cuts it up again each time.
pub(crate) struct Space<'a>(&'a mut [u8]);

impl<'a> Space<'a> {
    /// What `count` limbs take.
    pub fn for_limbs(count: usize) -> usize {
        (8 * count).next_multiple_of(LINE)
    }

    /// What a table takes. There is room for the partner of a lone last row.
    pub fn for_table(rows: usize, width: usize) -> usize {
        Self::for_limbs(rows.next_multiple_of(2) * width.div_ceil(8))
    }

    /// An allocation for parts that take `total` bytes.
    pub fn public_memory(total: usize) -> Vec<u8> {
        vec![0; total + LINE]
    }

    /// The same, wiped when it is dropped.
    pub fn secret_memory(total: usize) -> Secret<u8> {
        Secret::zeroed(total + LINE)
    }

    pub fn new(memory: &'a mut [u8]) -> Self {
        let skipped = memory.as_ptr().addr().wrapping_neg() % LINE;
        Self(&mut memory[skipped..])
    }

    /// All that is left, for a while. The borrower leaves whatever it likes there.
    pub fn lend(&mut self) -> Space<'_> {
        Space(self.0)
    }

    /// The next `len` bytes, which must be whole cache lines.
    pub fn part(&mut self, len: usize) -> Self {
        debug_assert!(len.is_multiple_of(LINE));
        Self(self.0.split_off_mut(..len).expect("the space was counted"))
    }

    pub fn limbs(&mut self, count: usize) -> &'a mut [Limb] {
        &mut self.part(Self::for_limbs(count)).0.as_chunks_mut().0[..count]
    }

    pub fn rows<R: Row>(&mut self, count: usize) -> &'a mut [R] {
        as_rows(self.limbs(count * size_of::<R>() / 8).as_flattened_mut())
    }

    /// A table that holds whatever was there: zeros, if the space is new.
    pub fn table(&mut self, rows: usize, width: usize) -> Table<'a> {
        Table { memory: Memory::Borrowed(self.part(Self::for_table(rows, width)).0), rows, width }
    }

    /// A [`table`](Self::table) of the same shape as `other`.
    pub fn table_like(&mut self, other: &Table<'_>) -> Table<'a> {
        self.table(other.rows, other.width)
    }
}

/// Byte strings of one length: a value for each round, group or secret word.
///
/// Each row is padded with zeros to whole limbs, so that it moves 64 bits or more at a time.
pub(crate) struct Table<'a> {
    memory: Memory<'a>,
    rows: usize,
    width: usize,
}

enum Memory<'a> {
    Borrowed(&'a mut [u8]),
    Own(Secret<u8>),
}

impl Table<'static> {
    /// A table in wiped memory of its own, for what is no part of a proof.
    pub fn zeroed(rows: usize, width: usize) -> Self {
        Self { memory: Memory::Own(Secret::zeroed(Space::for_table(rows, width))), rows, width }
    }
}

impl Clone for Table<'static> {
    fn clone(&self) -> Self {
        let mut copy = Self::zeroed(self.rows, self.width);
        copy.copy_from(self);
        copy
    }
}

impl Table<'_> {
    pub fn len(&self) -> usize {
        self.rows
    }

    /// Limbs in a row.
    pub fn stride(&self) -> usize {
        self.width.div_ceil(8)
    }

    /// All rows with their padding, joined.
    pub fn limbs(&self) -> &[Limb] {
        let bytes: &[u8] = match &self.memory {
            Memory::Borrowed(bytes) => bytes,
            Memory::Own(bytes) => bytes,
        };
        &bytes.as_chunks().0[..self.rows * self.stride()]
    }

    pub fn limbs_mut(&mut self) -> &mut [Limb] {
        let len = self.rows * self.stride();
        &mut self.all_memory().as_chunks_mut().0[..len]
    }

    fn all_memory(&mut self) -> &mut [u8] {
        match &mut self.memory {
            Memory::Borrowed(bytes) => bytes,
            Memory::Own(bytes) => bytes,
        }
    }

    /// Row i with its padding.
    #[inline]
    pub fn row(&self, i: usize) -> &[Limb] {
        &self.limbs()[i * self.stride()..][..self.stride()]
    }

    #[inline]
    pub fn row_mut(&mut self, i: usize) -> &mut [Limb] {
        let stride = self.stride();
        &mut self.limbs_mut()[i * stride..][..stride]
    }

    /// The table as a part of the messages of a batch.
    pub fn as_part(&self) -> Rows<'_> {
        Rows { limbs: self.limbs(), width: self.width }
    }

    /// Rows 2g and 2g + 1 joined, as row g. The rows must be whole limbs.
    pub fn pairs(&mut self) -> Table<'_> {
        debug_assert!(self.width.is_multiple_of(8));
        let (rows, width) = (self.rows.div_ceil(2), 2 * self.width);
        Table { memory: Memory::Borrowed(self.all_memory()), rows, width }
    }

    pub fn copy_from(&mut self, other: &Table<'_>) {
        self.limbs_mut().copy_from_slice(other.limbs());
    }

    /// Adds row i of `other` to row i, over F₂.
    #[inline]
    pub fn add_row(&mut self, i: usize, other: &Table<'_>) {
        bits::add(self.row_mut(i), other.row(i));
    }

    /// Adds `other`, row by row, over F₂.
    pub fn add(&mut self, other: &Table<'_>) {
        bits::add(self.limbs_mut(), other.limbs());
    }
}

impl Index<usize> for Table<'_> {
    type Output = [u8];

    #[inline]
    fn index(&self, i: usize) -> &[u8] {
        &self.row(i).as_flattened()[..self.width]
    }
}

impl IndexMut<usize> for Table<'_> {
    #[inline]
    fn index_mut(&mut self, i: usize) -> &mut [u8] {
        let width = self.width;
        &mut self.row_mut(i).as_flattened_mut()[..width]
    }
}
