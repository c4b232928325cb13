//! Blocks of lists p, and the words that ride on them.
//!
//! Half h of lane l of a block belongs to slot `h * LANES + l`. In row t it holds 2·p\[t\] and, as
//! its lowest bit, bit t of a word.

use super::{Shape, Slot, rows};
use crate::backend::sort::sort_halves;
use crate::backend::vector::{Row, accelerated};
use crate::primitives::bits;
use crate::primitives::table::Table;

/// Rows of scratch space for the words of one block, 32 bits to a row: first the low halves', then
/// the high.
pub(super) fn scratch_rows(shape: Shape) -> usize {
    2 * shape.groups()
}

/// For each word: its index, where its half starts in the scratch space, and its lane.
fn places<R: Row>(shape: Shape, slots: &[Slot]) -> impl Iterator<Item = (usize, usize, usize)> {
    let place = move |(slot, &index): (usize, &Slot)| {
        Some((usize::from(index?), slot / R::LANES * shape.groups(), slot % R::LANES))
    };
    slots.iter().enumerate().filter_map(place)
}

/// Permutes the words named in `slots`: sorting by p\[t\] carries bit t to position p\[t\].
pub(super) fn permute<R: Row>(
    shape: Shape,
    block: &mut [R],
    slots: &[Slot],
    words: &mut Table<'_>,
    scratch: &mut [R],
) {
    for (i, start, lane) in places::<R>(shape, slots) {
        rows::load(&mut scratch[start..][..shape.groups()], lane, words.row(i));
    }
    attach(block, scratch);
    block[shape.n..].fill(R::splat(0x7FFE_7FFE));
    sort_halves(block);
    read_words(shape, block, slots, words, scratch);
}

/// Overwrites the words named in `slots` with those that ride on `block`.
pub(super) fn read_words<R: Row>(
    shape: Shape,
    block: &[R],
    slots: &[Slot],
    words: &mut Table<'_>,
    scratch: &mut [R],
) {
    detach(block, scratch);
    for (i, start, lane) in places::<R>(shape, slots) {
        rows::store(&scratch[start..][..shape.groups()], lane, words.row_mut(i));
        bits::clear_padding(words.row_mut(i), shape.n);
    }
}

/// The lowest bit of both halves of a lane.
const PAYLOAD: u32 = 0x0001_0001;

/// Puts bit t of the two words of each lane into the two halves of `block[t]`.
fn attach<R: Row>(block: &mut [R], words: &[R]) {
    let (low, high) = words.split_at(words.len() / 2);
    accelerated!(R, {
        for ((rows, &low), &high) in block.as_chunks_mut::<32>().0.iter_mut().zip(low).zip(high) {
            for (rows, mut bits) in
                rows.as_chunks_mut::<16>().0.iter_mut().zip(transpose([low, high]))
            {
                for row in rows {
                    *row = row.and(R::splat(!PAYLOAD)).or(bits.and(R::splat(PAYLOAD)));
                    bits = bits.shr(1);
                }
            }
        }
    });
}

/// The inverse of [`attach`].
fn detach<R: Row>(block: &[R], words: &mut [R]) {
    let (low, high) = words.split_at_mut(words.len() / 2);
    accelerated!(R, {
        for ((rows, low), high) in block.as_chunks::<32>().0.iter().zip(low).zip(high) {
            let mut collected = [R::splat(0); 2];
            for (rows, bits) in rows.as_chunks::<16>().0.iter().zip(&mut collected) {
                for row in rows.iter().rev() {
                    *bits = bits.shl(1).or(row.and(R::splat(PAYLOAD)));
                }
            }
            [*low, *high] = transpose(collected);
        }
    });
}

/// In each lane, the low halves of `a` and `b`, then their high halves. It is its own inverse.
#[inline(always)]
fn transpose<R: Row>([a, b]: [R; 2]) -> [R; 2] {
    [a.and(R::splat(0xFFFF)).or(b.shl(16)), a.shr(16).or(b.and(R::splat(0xFFFF_0000)))]
}
