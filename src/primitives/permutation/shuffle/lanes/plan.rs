//! A set's layers as addresses of cells, derived once.

use alloc::borrow::Cow;
use alloc::vec;
use alloc::vec::Vec;

use crate::backend::sliced::{Columns, LINES, Route, WIDTH, address};
use crate::params::Params;
use crate::primitives::permutation::shuffle::{self, FULL_BLOCK};

#[derive(Clone)]
pub(super) struct Layer {
    /// A column for each full block.
    pub columns: Columns,
    /// The swaps of the short blocks: the addresses of two cells, and of their mask.
    pub short_swaps: Vec<[u16; 3]>,
}

#[cfg(target_has_atomic = "ptr")]
pub(super) fn layers(params: &'static Params) -> Cow<'static, [Layer]> {
    use once_cell::race::OnceBox;

    // Threads that race here each derive the same layers, and all but one drop theirs.
    static LAYERS: [OnceBox<Vec<Layer>>; crate::params::SETS.len()] = [const { OnceBox::new() }; _];
    Cow::Borrowed(LAYERS[usize::from(params.id) - 1].get_or_init(|| derive(params).into()))
}

/// Without compare-and-swap, nothing can be kept safely.
#[cfg(not(target_has_atomic = "ptr"))]
pub(super) fn layers(params: &'static Params) -> Cow<'static, [Layer]> {
    Cow::Owned(derive(params))
}

fn derive(params: &'static Params) -> Vec<Layer> {
    shuffle::wirings(params)
        .into_iter()
        .enumerate()
        .map(|(layer, wiring)| Layer::new(layer, &wiring))
        .collect()
}

impl Layer {
    fn new(layer: usize, wiring: &[u16]) -> Self {
        let (n, blocks) = (wiring.len(), wiring.as_chunks::<FULL_BLOCK>().0);
        let cell = |position: u16| address(position.into()) as u16;
        // A column without a block swaps the spare cell n with itself.
        let idle = Route { cells: [[cell(n as u16); _]; _], masks: [[0; _]; _] };

        let mut routes = vec![idle; blocks.len().div_ceil(WIDTH)];
        for (column, block) in blocks.iter().enumerate() {
            for (line, &position) in routes[column / WIDTH].cells.iter_mut().zip(block) {
                line[column % WIDTH] = cell(position);
            }
        }
        let mut short_swaps: Vec<[u16; 3]> = Vec::new();
        for stage in shuffle::stages(n, layer) {
            let mask = cell(stage.bit as u16);
            if stage.size == FULL_BLOCK {
                let (column, j) = (stage.start / LINES, stage.distance.ilog2() as usize);
                routes[column / WIDTH].masks[j][column % WIDTH] = mask;
            } else {
                let swap = |(a, b): (usize, usize)| [cell(wiring[a]), cell(wiring[b]), mask];
                short_swaps.extend(stage.pairs().map(swap));
            }
        }
        Self { columns: Columns::new(routes, blocks.len()), short_swaps }
    }
}
