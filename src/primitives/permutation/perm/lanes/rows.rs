//! The moves of bit vectors into and out of a lane.

use crate::backend::vector::{Limb, Row};

/// Writes `word` down one lane, 32 bits to a row.
pub(super) fn load<R: Row>(groups: &mut [R], lane: usize, word: &[Limb]) {
    for (group, bytes) in groups.iter_mut().zip(word.as_flattened().as_chunks().0) {
        group.lanes_mut()[lane] = u32::from_le_bytes(*bytes);
    }
}

/// The inverse of [`load`].
pub(super) fn store<R: Row>(groups: &[R], lane: usize, word: &mut [Limb]) {
    for (bytes, group) in word.as_flattened_mut().as_chunks_mut().0.iter_mut().zip(groups) {
        *bytes = group.lanes()[lane].to_le_bytes();
    }
}
