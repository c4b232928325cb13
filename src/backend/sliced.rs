//! Bit-sliced cells, and the kernels that move them.
//!
//! A cell has the same bit of many rounds. Cells lie in a sheet of 64 lines.
//! Each kernel takes the 64 cells of a column through six stages of pairs. A vector holds the same
//! line of several columns, so nothing moves between lanes. Every address is public.

use alloc::vec::Vec;
use core::ops::Range;

use super::vector::{Limb, Words, unrolled};

/// Cells in a column, and rounds in a limb.
pub(crate) const LINES: usize = 64;
/// Stage j pairs line t with line t xor 2^j.
pub(crate) const STAGES: usize = 6;

/// Bit r belongs to round r. A cell has 4, 8 or 16 bytes, and no more than a vector.
pub(crate) type Cell<const B: usize> = [u8; B];

/// The sheets of masks for the first and the last 64 rounds of a cell, which may be the same.
pub(crate) type Masks<'a> = [&'a [Limb]; 2];

/// The limb at which each line starts.
pub(crate) type Starts = [usize; LINES];

/// Transposes the 64 × 64 bits of each of the first `columns` columns, from one sheet to another.
pub(crate) fn transpose<W: Words>(
    columns: usize,
    from: &[Limb],
    from_starts: &Starts,
    to: &mut [Limb],
    to_starts: &Starts,
) {
    let fits = |starts: &Starts, len: usize| {
        columns <= len && starts.iter().fold(true, |all, &start| all & (start <= len - columns))
    };
    assert!(fits(from_starts, from.len()) && fits(to_starts, to.len()));
    W::accelerated(
        #[inline(always)]
        move || {
            let exchange = |stage: usize, a: W, b: W| {
                let distance: u32 = 1 << stage;
                let low = W::splat_word(u64::MAX / ((1 << distance) + 1));
                a.exchange_bits(b, low, distance)
            };
            let mut lines = [W::splat_word(0); LINES];
            for first in vectors(columns, W::LANES) {
                let vector = |start: usize| start + first..start + first + W::LANES;
                low_stages(
                    &mut lines,
                    #[inline(always)]
                    // SAFETY: every line has room for all columns.
                    |line| W::load(unsafe { from.get_unchecked(vector(from_starts[line])) }),
                    exchange,
                );
                high_stages(
                    &lines,
                    exchange,
                    #[inline(always)]
                    // SAFETY: as above.
                    |line, words| {
                        words.store(unsafe { to.get_unchecked_mut(vector(to_starts[line])) })
                    },
                );
            }
        },
    );
}

/// The addresses that one column needs, in cells from the start of a sheet.
#[derive(Clone)]
pub(crate) struct Column {
    /// Where each of its cells is in the other sheet.
    pub cells: [u16; LINES],
    /// For each stage, the cell of the masks that says which rounds swap.
    pub masks: [u16; STAGES],
}

/// [`Routes`] keeps the addresses of cells times this. An x86 load can multiply its index by 8, but
/// not by 16.
const STEPS_IN_CELL: u16 = if cfg!(target_arch = "x86_64") { 2 } else { 1 };

/// The byte at which a cell of B bytes starts, from its address as [`Routes`] keeps it.
#[inline(always)]
fn offset<const B: usize>(address: u16) -> usize {
    usize::from(address) * (B / usize::from(STEPS_IN_CELL))
}

/// The columns of several passes from one sheet to another.
#[derive(Clone)]
pub(crate) struct Routes {
    columns: Vec<Column>,
    /// Cells from one line of a sheet to the next. Every entry of `cells` is inside such a sheet.
    stride: usize,
    /// No entry of `masks` is larger.
    last_mask: u16,
}

impl Routes {
    pub fn new(mut columns: Vec<Column>, stride: usize) -> Self {
        let last = |column: &Column| column.cells.iter().copied().fold(0, u16::max);
        assert!(LINES * stride <= usize::from(u16::MAX / STEPS_IN_CELL));
        assert!(usize::from(columns.iter().map(last).fold(0, u16::max)) < LINES * stride);
        let last_mask = columns.iter().flat_map(|column| column.masks).fold(0, u16::max);
        for address in columns.iter_mut().flat_map(|column| &mut column.cells) {
            *address *= STEPS_IN_CELL;
        }
        Self { columns, stride, last_mask }
    }

    /// Fetches the columns of `pass` from their addresses in `from`, makes their swaps, and lays
    /// them side by side in `to`.
    pub fn gather<W: Words, const B: usize>(
        &self,
        pass: Range<usize>,
        masks: Masks<'_>,
        from: &[Cell<B>],
        to: &mut [Cell<B>],
    ) {
        let (columns, stride) = (self.checked(pass, masks, from.len().min(to.len())), self.stride);
        W::accelerated(
            #[inline(always)]
            move || {
                let mut lines = [W::splat_word(0); LINES];
                for first in vectors(columns.len(), width::<W, B>()) {
                    let columns = &columns[first..][..width::<W, B>()];
                    // SAFETY: `checked` found every mask in bounds.
                    let exchange = unsafe { swaps::<W, B>(columns, masks) };
                    low_stages(
                        &mut lines,
                        #[inline(always)]
                        |line| {
                            let at = |i: usize| offset::<B>(columns[i].cells[line]);
                            // SAFETY: `new` found every address inside a sheet, and `from` is one.
                            W::gather_cells(|i| unsafe { *from.as_ptr().byte_add(at(i)) })
                        },
                        &exchange,
                    );
                    high_stages(
                        &lines,
                        &exchange,
                        #[inline(always)]
                        |line, words| {
                            let at = line * stride + first;
                            // SAFETY: `to` is a sheet, and its lines have room for all columns.
                            let cells = unsafe { to.get_unchecked_mut(at..at + width::<W, B>()) };
                            words.store(cells.as_flattened_mut().as_chunks_mut().0);
                        },
                    );
                }
            },
        );
    }

    /// The inverse of [`gather`](Self::gather).
    pub fn scatter<W: Words, const B: usize>(
        &self,
        pass: Range<usize>,
        masks: Masks<'_>,
        from: &[Cell<B>],
        to: &mut [Cell<B>],
    ) {
        let (columns, stride) = (self.checked(pass, masks, from.len().min(to.len())), self.stride);
        W::accelerated(
            #[inline(always)]
            move || {
                let mut lines = [W::splat_word(0); LINES];
                for first in vectors(columns.len(), width::<W, B>()) {
                    let columns = &columns[first..][..width::<W, B>()];
                    // SAFETY: `checked` found every mask in bounds.
                    let exchange = unsafe { swaps::<W, B>(columns, masks) };
                    low_stages(
                        &mut lines,
                        #[inline(always)]
                        |line| {
                            let at = line * stride + first;
                            // SAFETY: `from` is a sheet, and its lines have room for all columns.
                            let cells = unsafe { from.get_unchecked(at..at + width::<W, B>()) };
                            W::load(cells.as_flattened().as_chunks().0)
                        },
                        &exchange,
                    );
                    high_stages(
                        &lines,
                        &exchange,
                        #[inline(always)]
                        |line, words| {
                            let at = |i: usize| offset::<B>(columns[i].cells[line]);
                            // SAFETY: `new` found every address inside a sheet, and `to` is one.
                            words.scatter_cells(|i, cell| unsafe {
                                *to.as_mut_ptr().byte_add(at(i)) = cell
                            });
                        },
                    );
                }
            },
        );
    }

    /// The columns of a pass, after the checks that spare the kernels one for each address. Those
    /// would make them take half as long again.
    fn checked(&self, pass: Range<usize>, masks: Masks<'_>, cells: usize) -> &[Column] {
        assert!(usize::from(self.last_mask) < masks[0].len().min(masks[1].len()));
        assert!(pass.len() <= self.stride && self.stride <= cells / LINES);
        &self.columns[pass]
    }
}

/// The first column of each vector. The last vector may overlap the one before it, which does no
/// harm, since no kernel writes to the sheet that it reads.
#[inline(always)]
fn vectors(columns: usize, width: usize) -> impl Iterator<Item = usize> {
    assert!(columns >= width);
    (0..columns.div_ceil(width)).map(move |vector| (vector * width).min(columns - width))
}

/// Cells in a vector.
const fn width<W: Words, const B: usize>() -> usize {
    8 * W::LANES / B
}

/// What each stage does to a pair of lines of `columns`.
///
/// # Safety
/// The columns' masks must be inside both sheets.
#[inline(always)]
unsafe fn swaps<W: Words, const B: usize>(
    columns: &[Column],
    masks: Masks<'_>,
) -> impl Fn(usize, W, W) -> (W, W) {
    let mut stage_masks = [W::splat_word(0); STAGES];
    for (stage, mask) in stage_masks.iter_mut().enumerate() {
        *mask = W::gather_cells(|i| {
            let at = usize::from(columns[i].masks[stage]);
            // SAFETY: the caller upholds the contract.
            let limbs = unsafe { [*masks[0].get_unchecked(at), *masks[1].get_unchecked(at)] };
            cell_of::<B>(limbs)
        });
    }
    #[inline(always)]
    move |stage, a, b| (stage_masks[stage].select(b, a), stage_masks[stage].select(a, b))
}

/// The first B bytes of two limbs.
#[inline(always)]
fn cell_of<const B: usize>(limbs: [Limb; 2]) -> Cell<B> {
    *limbs.as_flattened().first_chunk().expect("a cell has at most two limbs")
}

/// Makes a sheet of cells from the sheets of limbs of their first and their last 64 rounds.
pub(crate) fn join<W: Words, const B: usize>(planes: [&[Limb]; 2], cells: &mut [Cell<B>]) {
    W::accelerated(
        #[inline(always)]
        move || {
            for ((cell, &first), &last) in cells.iter_mut().zip(planes[0]).zip(planes[1]) {
                *cell = cell_of([first, last]);
            }
        },
    );
}

/// The inverse of [`join`]. A cell of half a limb fills both halves.
pub(crate) fn split<W: Words, const B: usize>(cells: &[Cell<B>], planes: &mut [Limb]) {
    W::accelerated(
        #[inline(always)]
        move || {
            if B == 16 {
                let (first, last) = planes.split_at_mut(cells.len());
                for ((cell, first), last) in cells.iter().zip(first).zip(last) {
                    first.copy_from_slice(&cell[..8]);
                    last.copy_from_slice(&cell[8..]);
                }
            } else {
                for (cell, limb) in cells.iter().zip(planes) {
                    limb[..B].copy_from_slice(cell);
                    limb[8 - B..].copy_from_slice(cell);
                }
            }
        },
    );
}

/// Loads the lines through stages 0 to 2. Stages commute, and three fit eight registers.
#[inline(always)]
fn low_stages<W: Words>(
    lines: &mut [W; LINES],
    load: impl Fn(usize) -> W,
    exchange: impl Fn(usize, W, W) -> (W, W),
) {
    for (high, lines) in lines.as_chunks_mut().0.iter_mut().enumerate() {
        let mut held = [W::splat_word(0); 8];
        unrolled!(LOW in [0, 1, 2, 3, 4, 5, 6, 7] { held[LOW] = load(8 * high + LOW); });
        three_stages(&mut held, 0, &exchange);
        *lines = held;
    }
}

/// Stores the lines through stages 3 to 5.
#[inline(always)]
fn high_stages<W: Words>(
    lines: &[W; LINES],
    exchange: impl Fn(usize, W, W) -> (W, W),
    mut store: impl FnMut(usize, W),
) {
    for low in 0..8 {
        let mut held = [W::splat_word(0); 8];
        unrolled!(HIGH in [0, 1, 2, 3, 4, 5, 6, 7] { held[HIGH] = lines[8 * HIGH + low]; });
        three_stages(&mut held, 3, &exchange);
        unrolled!(HIGH in [0, 1, 2, 3, 4, 5, 6, 7] { store(8 * HIGH + low, held[HIGH]); });
    }
}

#[inline(always)]
fn three_stages<W: Words>(
    held: &mut [W; 8],
    first: usize,
    exchange: &impl Fn(usize, W, W) -> (W, W),
) {
    unrolled!(STAGE in [0, 1, 2] {
        for pair in 0..4 {
            let a = pair + (pair >> STAGE << STAGE);
            let b = a + (1 << STAGE);
            (held[a], held[b]) = exchange(first + STAGE, held[a], held[b]);
        }
    });
}
