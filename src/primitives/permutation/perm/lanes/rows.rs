//! Rows of lanes in wiped memory, and the moves of bit vectors into and out of a lane.

use crate::backend::vector::Row;
use crate::primitives::secret::Aligned;

/// Wiped space for the rows of one back end.
pub(super) struct Buffer(Aligned<u32>);

impl Buffer {
    pub fn zeroed<R: Row>(rows: usize) -> Self {
        Self(Aligned::zeroed(rows * R::LANES))
    }

    pub fn rows<R: Row>(&mut self) -> &mut [R] {
        R::rows(self.0.as_mut())
    }
}

/// Writes `word` down one lane, 32 bits to a row.
pub(super) fn load<R: Row>(groups: &mut [R], lane: usize, word: &[u8]) {
    let (whole, tail) = word.as_chunks();
    for (group, bytes) in groups.iter_mut().zip(whole) {
        group.lanes_mut()[lane] = u32::from_le_bytes(*bytes);
    }
    if !tail.is_empty() {
        groups[whole.len()].lanes_mut()[lane] = crate::primitives::bits::limb_at(tail, 0) as u32;
    }
}

/// The inverse of [`load`].
pub(super) fn store<R: Row>(groups: &[R], lane: usize, word: &mut [u8]) {
    let (whole, tail) = word.as_chunks_mut();
    for (bytes, group) in whole.iter_mut().zip(groups) {
        *bytes = group.lanes()[lane].to_le_bytes();
    }
    for (i, byte) in tail.iter_mut().enumerate() {
        *byte = (groups[whole.len()].lanes()[lane] >> (8 * i)) as u8;
    }
}
