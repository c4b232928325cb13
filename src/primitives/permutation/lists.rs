//! π\[z\] from the list p: sorting by p\[t\] carries bit t of z to position p\[t\].

use super::lanes::{self, Buffer};
use super::{Shape, Slot};
use crate::backend::sort::sort_halves;
use crate::backend::vector::{Row, accelerated};
use crate::primitives::secret::Table;

/// Space for the words of one block.
pub(super) fn scratch<R: Row>(shape: Shape) -> Buffer {
    Buffer::zeroed::<R>(2 * shape.rows() / 32)
}

/// Permutes the words named in `slots`. Half h of lane l of `block[t]` holds 2·p\[t\] for slot
/// `h * LANES + l`.
pub(super) fn permute<R: Row>(
    shape: Shape,
    block: &mut [R],
    slots: &[Slot],
    words: &mut Table,
    scratch: &mut [R],
) {
    let groups = shape.rows() / 32;
    // For each word: its index, where its half's bits start in `scratch`, and its lane.
    let places = slots
        .iter()
        .enumerate()
        .filter_map(|(slot, &index)| Some((index?, slot / R::LANES * groups, slot % R::LANES)));
    for (i, start, lane) in places.clone() {
        lanes::load(&mut scratch[start..], lane, &words[i]);
    }

    let (low, high) = scratch.split_at_mut(groups);
    attach(block, low, high);
    block[shape.n..].fill(R::splat(0x7FFE_7FFE));
    sort_halves(block);
    detach(block, low, high);

    for (i, start, lane) in places {
        lanes::store(&scratch[start..], lane, &mut words[i]);
    }
}

/// The lowest bit of both halves of a lane.
const PAYLOAD: u32 = 0x0001_0001;

/// Puts bit t of the two words of each lane into the two halves of `block[t]`.
fn attach<R: Row>(block: &mut [R], low: &[R], high: &[R]) {
    accelerated!(R, {
        for ((rows, &low), &high) in block.as_chunks_mut::<32>().0.iter_mut().zip(low).zip(high) {
            for (rows, mut bits) in
                rows.as_chunks_mut::<16>().0.iter_mut().zip(transpose([low, high]))
            {
                for row in rows {
                    *row = row.or(bits.and(R::splat(PAYLOAD)));
                    bits = bits.shr(1);
                }
            }
        }
    });
}

/// The inverse of [`attach`].
fn detach<R: Row>(block: &[R], low: &mut [R], high: &mut [R]) {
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
