//! `Shuffle`: permutations from layers of conditional swaps (spec, section 11).
//!
//! A layer lists the positions in a fixed, public order, its wiring W, and cuts that list into
//! blocks. In the block of m positions from o on, log₂ m secret bits c move what is at
//! W\[o + (t xor c)\] to W\[o + t\]. That is one stage of swaps for each bit of c, so no address is
//! secret:
//!
//! ```text
//! for layer in direction.layers():
//!     for stage in stages(n, layer):
//!         for (a, b) in stage.pairs():
//!             if stream[stage.bit]: swap word[W[layer][a]] and word[W[layer][b]]
//! ```
//!
//! [`lanes`] makes each swap for many rounds at once.

pub(super) mod lanes;

use alloc::vec::Vec;

use super::perm::{self, Shape};
use crate::params::Params;
use crate::primitives::hash::{Suite, Tag};

/// L.
pub(crate) const LAYERS: usize = 20;
/// The size of all blocks but the last few.
const FULL_BLOCK: usize = 64;

/// The start and size of each block: 64 while that fits, then the largest power of two that does.
pub(crate) fn blocks(n: usize) -> impl Iterator<Item = (usize, usize)> {
    let at = move |start: usize| Some((start, FULL_BLOCK.min(1 << (n - start).checked_ilog2()?)));
    core::iter::successors(at(0), move |(start, size)| at(start + size))
}

/// W_ℓ for each layer, in every domain the same.
pub(crate) fn wirings(params: &'static Params) -> Vec<Vec<u16>> {
    let (suite, shape) = (Suite::new(params), Shape::new(params.n()));
    let wiring = |layer: usize| perm::public_list(suite, shape, (Tag::Wiring, layer), &[], &[]);
    (0..LAYERS).map(|layer| wiring(layer).expect("attempt 0 succeeds for every set")).collect()
}

/// The bits of the stream that one layer takes.
fn layer_bits(n: usize) -> usize {
    blocks(n).map(|(_, size)| size.ilog2() as usize).sum()
}

/// The bits of X(tag, i, salt ‖ seed) that one permutation takes.
fn stream_bits(n: usize) -> usize {
    LAYERS * layer_bits(n)
}

/// A stage of one block: if the stream has `bit` set, each entry t of the block changes places
/// with entry t xor `distance`.
#[derive(Clone, Copy)]
struct Stage {
    start: usize,
    size: usize,
    distance: usize,
    bit: usize,
}

impl Stage {
    /// The pairs of entries of the wiring whose positions are swapped.
    fn pairs(self) -> impl Iterator<Item = (usize, usize)> {
        let lower = (0..self.size).filter(move |t| t & self.distance == 0);
        lower.map(move |t| (self.start + t, self.start + t + self.distance))
    }
}

/// The stages of a layer, in the order of the stream. They commute.
fn stages(n: usize, layer: usize) -> impl Iterator<Item = Stage> {
    let stages =
        blocks(n).flat_map(|(start, size)| (0..size.ilog2()).map(move |j| (start, size, 1 << j)));
    let bits = layer * layer_bits(n)..;
    stages.zip(bits).map(|((start, size, distance), bit)| Stage { start, size, distance, bit })
}

#[derive(Clone, Copy)]
enum Direction {
    /// From v to π⁻¹\[v\].
    Unpermute,
    /// From z to π\[z\].
    Permute,
}

impl Direction {
    /// Each layer is its own inverse, so the directions differ only in their order.
    fn layers(self) -> impl Iterator<Item = usize> + Clone {
        (0..LAYERS).map(move |step| match self {
            Self::Unpermute => step,
            Self::Permute => LAYERS - 1 - step,
        })
    }
}
