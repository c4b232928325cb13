//! A set's wirings as addresses of cells, derived once.
//!
//! A layer leaves its cells in the order of its wiring, a full block to a column. So the next
//! layer only has to fetch each cell from there, and nothing is scattered.

use alloc::borrow::Cow;
use alloc::vec;
use alloc::vec::Vec;

use crate::backend::sliced::{LINES, Route, STAGES, WIDTH, address};
use crate::params::Params;
use crate::primitives::permutation::shuffle::{self, Direction, FULL_BLOCK};

/// One layer, as it follows the one before.
#[derive(Clone)]
pub(super) struct Step {
    /// For each tile. The short blocks share the last column, which these only fetch.
    pub routes: Vec<Route>,
    /// The swaps of the short blocks: the addresses of two cells, and of their mask.
    pub short_swaps: Vec<[u16; 3]>,
}

/// The layers in one direction.
#[derive(Clone)]
pub(super) struct Path {
    pub steps: Vec<Step>,
    /// Where each position is after the last layer.
    pub ends: Vec<u16>,
}

/// The path of a set in one direction.
#[cfg(target_has_atomic = "ptr")]
pub(super) fn path(params: &'static Params, direction: Direction) -> Cow<'static, Path> {
    use once_cell::race::OnceBox;

    // Threads that race here each derive the same paths, and all but one drop theirs.
    static PATHS: [OnceBox<[Path; 2]>; crate::params::SETS.len()] = [const { OnceBox::new() }; _];
    let paths = PATHS[usize::from(params.id) - 1].get_or_init(|| {
        let wirings = shuffle::wirings(params);
        [Direction::Unpermute, Direction::Permute].map(|way| Path::new(&wirings, way)).into()
    });
    Cow::Borrowed(&paths[direction as usize])
}

/// The path of a set in one direction. Without compare-and-swap, nothing can be kept safely.
#[cfg(not(target_has_atomic = "ptr"))]
pub(super) fn path(params: &'static Params, direction: Direction) -> Cow<'static, Path> {
    Cow::Owned(Path::new(&shuffle::wirings(params), direction))
}

impl Path {
    fn new(wirings: &[Vec<u16>], direction: Direction) -> Self {
        let n = wirings[0].len();
        let at = |position: usize| address(position) as u16;
        // The cell after the stream's last is zero, so it swaps nothing.
        let idle =
            Route { cells: [[0; _]; _], masks: [[at(shuffle::stream_bits(n)); WIDTH]; STAGES] };
        let mut places: Vec<u16> = (0..n).map(at).collect();

        let step = |layer: usize| {
            let mut routes = vec![idle.clone(); n.div_ceil(LINES * WIDTH)];
            for (column, positions) in wirings[layer].chunks(LINES).enumerate() {
                let lines = routes[column / WIDTH].cells.iter_mut();
                for ((line, &position), entry) in lines.zip(positions).zip(column * LINES..) {
                    line[column % WIDTH] =
                        core::mem::replace(&mut places[usize::from(position)], at(entry));
                }
            }
            let mut short_swaps: Vec<[u16; 3]> = Vec::new();
            for stage in shuffle::stages(n, layer) {
                if stage.size == FULL_BLOCK {
                    let (column, j) = (stage.start / LINES, stage.distance.ilog2() as usize);
                    routes[column / WIDTH].masks[j][column % WIDTH] = at(stage.bit);
                } else {
                    short_swaps.extend(stage.pairs().map(|(a, b)| [a, b, stage.bit].map(at)));
                }
            }
            Step { routes, short_swaps }
        };
        Self { steps: direction.layers().map(step).collect(), ends: places }
    }
}
