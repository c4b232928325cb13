//! A set's layers as addresses of cells, derived once.
//!
//! A layer does not put its cells back. It leaves each block in a column, where the next layer
//! fetches them. So π is a pass for each layer, and a last pass that restores the word's order.

use alloc::borrow::Cow;
use alloc::vec;
use alloc::vec::Vec;

use crate::backend::routes::{Column, Routes};
use crate::backend::sliced::{LINES, Starts};
use crate::params::Params;
use crate::primitives::permutation::shuffle::{self, LAYERS};

/// The shape of 64 lines of cells.
#[derive(Clone, Copy)]
pub(super) struct Sheet {
    /// Cells in a line.
    pub stride: usize,
}

impl Sheet {
    /// For words: a column for each block, and a few more that align the lines.
    pub fn of_words(n: usize) -> Self {
        Self { stride: shuffle::blocks(n).count().next_multiple_of(4) }
    }

    /// For streams: a cell for each bit, and one of zeros after them.
    pub fn of_masks(n: usize) -> Self {
        Self { stride: (shuffle::stream_bits(n) + 1).div_ceil(LINES) }
    }

    /// Cells in the sheet.
    pub fn len(self) -> usize {
        LINES * self.stride
    }

    pub fn starts(self) -> Starts {
        core::array::from_fn(|line| line * self.stride)
    }

    /// Where transposing puts bit j of the vectors.
    pub fn address(self, j: usize) -> u16 {
        (j % LINES * self.stride + j / LINES) as u16
    }
}

/// The passes of π.
#[cfg(target_has_atomic = "ptr")]
pub(super) fn of(params: &'static Params) -> Cow<'static, Routes> {
    use once_cell::race::OnceBox;

    // Threads that race here each derive the same plan, and all but one drop theirs.
    static PLANS: [OnceBox<Routes>; crate::params::SETS.len()] = [const { OnceBox::new() }; _];
    Cow::Borrowed(PLANS[usize::from(params.id) - 1].get_or_init(|| derive(params).into()))
}

/// Without compare-and-swap, nothing can be kept safely.
#[cfg(not(target_has_atomic = "ptr"))]
pub(super) fn of(params: &'static Params) -> Cow<'static, Routes> {
    Cow::Owned(derive(params))
}

fn derive(params: &'static Params) -> Routes {
    let n = params.n();
    let (words, masks) = (Sheet::of_words(n), Sheet::of_masks(n));
    let blocks = shuffle::blocks(n).count();
    // A short block leaves lines and stages over. Those lines use a cell that holds no position,
    // and those stages swap nothing.
    assert!(!n.is_multiple_of(LINES));
    let idle = Column {
        cells: [words.address(blocks * LINES - 1); _],
        masks: [masks.address(shuffle::stream_bits(n)); _],
    };

    let total = LAYERS * blocks + n.div_ceil(LINES);
    let mut columns: Vec<Column> = vec![idle; total];
    let (layers, last_pass) = columns.split_at_mut(LAYERS * blocks);
    // The cell that holds each position.
    let mut places: Vec<u16> = (0..n).map(|position| words.address(position)).collect();

    // Each layer is its own inverse, so π is the layers of π⁻¹ from the last to the first.
    let wirings = shuffle::wirings(params);
    for ((layer, wiring), pass) in wirings.iter().enumerate().rev().zip(layers.chunks_mut(blocks)) {
        let mut bit = layer * shuffle::layer_bits(n);
        for (block, (start, size)) in shuffle::blocks(n).enumerate() {
            let column = &mut pass[block];
            for (line, &position) in wiring[start..start + size].iter().enumerate() {
                let place = &mut places[usize::from(position)];
                column.cells[line] = *place;
                *place = words.address(block * LINES + line);
            }
            for mask in &mut column.masks[..size.ilog2() as usize] {
                *mask = masks.address(bit);
                bit += 1;
            }
        }
    }
    for (column, places) in last_pass.iter_mut().zip(places.chunks(LINES)) {
        column.cells[..places.len()].copy_from_slice(places);
    }
    Routes::new(columns, blocks, words.stride)
}
