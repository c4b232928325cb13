//! Bit-sliced cells, and the way from rows into them.
//!
//! A cell has the same bit of many rounds. Cells lie in a sheet of 64 lines.
//! Transposing and [swapping](super::routes) each take the 64 cells of a column through six stages
//! of pairs. A vector holds the same line of several columns, so nothing moves between lanes.

use super::vector::{Limb, Words, unrolled};

/// Cells in a column, and rounds in a limb.
pub(crate) const LINES: usize = 64;
/// Stage j pairs line t with line t xor 2^j.
pub(crate) const STAGES: usize = 6;

/// Bit r belongs to round r. A cell has 4, 8 or 16 bytes, and no more than a vector.
pub(crate) type Cell<const B: usize> = [u8; B];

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
                    &mut lines,
                    exchange,
                    #[inline(always)]
                    |line, words| {
                        // SAFETY: as above.
                        words.store(unsafe { to.get_unchecked_mut(vector(to_starts[line])) });
                    },
                );
            }
        },
    );
}

/// The first column of each vector. The last vector may overlap the one before it, which does no
/// harm, since no kernel writes to the sheet that it reads.
#[inline(always)]
pub(super) fn vectors(columns: usize, width: usize) -> impl Iterator<Item = usize> {
    assert!(columns >= width);
    (0..columns.div_ceil(width)).map(move |vector| (vector * width).min(columns - width))
}

/// The first B bytes of two limbs.
#[inline(always)]
pub(super) fn cell_of<const B: usize>(limbs: [Limb; 2]) -> Cell<B> {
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
pub(super) fn low_stages<W: Words>(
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
pub(super) fn high_stages<W: Words>(
    lines: &mut [W; LINES],
    exchange: impl Fn(usize, W, W) -> (W, W),
    mut store: impl FnMut(usize, W),
) {
    for low in 0..8 {
        let mut held = [W::splat_word(0); 8];
        unrolled!(HIGH in [0, 1, 2, 3, 4, 5, 6, 7] { held[HIGH] = lines[8 * HIGH + low]; });
        three_stages(&mut held, 3, &exchange);
        unrolled!(HIGH in [0, 1, 2, 3, 4, 5, 6, 7] {
            if W::LANES == 1 {
                lines[8 * HIGH + low] = held[HIGH];
            } else {
                store(8 * HIGH + low, held[HIGH]);
            }
        });
    }
    // With single words, compilers can vectorise the loop above if it leaves the stores to this one.
    if W::LANES == 1 {
        for (line, &word) in lines.iter().enumerate() {
            store(line, word);
        }
    }
}

#[inline(always)]
pub(super) fn three_stages<W: Words>(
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
