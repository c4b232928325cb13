//! Bit-sliced cells, which hold one position of many rounds, and the two kernels that move them.
//!
//! Both kernels take 64 cells, a column, through six stages of pairs. A vector holds the same line
//! of several columns, so neither moves anything between lanes. Every address is public.

use alloc::vec::Vec;

use super::vector::{MAX_WORD_LANES, Words, unrolled};

/// Cells in a column, and rounds in a word of a cell.
pub(crate) const LINES: usize = 64;
/// Stage j pairs line t with line t xor 2^j.
pub(crate) const STAGES: usize = 6;
/// Columns in a tile.
pub(crate) const WIDTH: usize = MAX_WORD_LANES;

/// K little-endian words. Bit r of word k belongs to round 64k + r.
pub(crate) type Cell<const K: usize> = [[u8; 8]; K];
pub(crate) type Tile<T> = [[T; WIDTH]; LINES];

/// Where line `position % 64` of column `position / 64` is, in cells from the first tile's start.
pub(crate) const fn address(position: usize) -> usize {
    let (column, line) = (position / LINES, position % LINES);
    (column / WIDTH * LINES + line) * WIDTH + column % WIDTH
}

/// Transposes the 64 × 64 bits in each word of the first `columns` columns.
pub(crate) fn transpose<W: Words, const K: usize>(tiles: &mut [Tile<Cell<K>>], columns: usize) {
    W::accelerated(
        #[inline(always)]
        || {
            let exchange = |stage: usize, a: W, b: W| {
                let distance: u32 = 1 << stage;
                let low = W::splat_word(u64::MAX / ((1 << distance) + 1));
                (low.select(a, b.shl_words(distance)), low.select(a.shr_words(distance), b))
            };
            let mut lines = [W::splat_word(0); LINES];
            for column in (0..columns).step_by(W::LANES / K) {
                let (tile, first) = (&mut tiles[column / WIDTH], first_of_vector::<W, K>(column));
                low_stages(
                    &mut lines,
                    |line| W::load(tile[line][first..].as_flattened()),
                    exchange,
                );
                high_stages(&lines, exchange, |line, words| {
                    words.store(tile[line][first..].as_flattened_mut());
                });
            }
        },
    );
}

/// The addresses of one tile's worth of columns.
#[derive(Clone)]
pub(crate) struct Route {
    pub cells: Tile<u16>,
    /// For each stage and column, the cell that says which rounds swap.
    pub masks: [[u16; WIDTH]; STAGES],
}

/// Columns of scattered cells, and the mask of each stage.
#[derive(Clone)]
pub(crate) struct Columns {
    routes: Vec<Route>,
    count: usize,
    /// No entry of a route's `cells` is larger.
    last_cell: u16,
}

impl Columns {
    /// The first `count` columns of `routes`. Wide vectors also run the others.
    pub fn new(routes: Vec<Route>, count: usize) -> Self {
        let last = |route: &Route| route.cells.as_flattened().iter().copied().fold(0, u16::max);
        Self { last_cell: routes.iter().map(last).fold(0, u16::max), routes, count }
    }

    /// Makes the swaps of every stage of every column, in place.
    pub fn swap<W: Words, const K: usize>(&self, masks: &[Cell<K>], cells: &mut [Cell<K>]) {
        // Checking each address by itself makes this take half as long again.
        assert!(usize::from(self.last_cell) < cells.len());
        W::accelerated(
            #[inline(always)]
            || {
                let mut lines = [W::splat_word(0); LINES];
                for column in (0..self.count).step_by(W::LANES / K) {
                    let route = &self.routes[column / WIDTH];
                    let first = first_of_vector::<W, K>(column);
                    let mut stage_masks = [W::splat_word(0); STAGES];
                    for (mask, addresses) in stage_masks.iter_mut().zip(&route.masks) {
                        *mask = W::gather(|i| masks[usize::from(addresses[first + i])]);
                    }
                    let exchange = |stage: usize, a: W, b: W| {
                        (stage_masks[stage].select(b, a), stage_masks[stage].select(a, b))
                    };
                    let at = |line: usize, i: usize| usize::from(route.cells[line][first + i]);
                    low_stages(
                        &mut lines,
                        #[inline(always)]
                        // SAFETY: no address exceeds `last_cell`, which is in bounds.
                        |line| W::gather(|i| unsafe { *cells.get_unchecked(at(line, i)) }),
                        exchange,
                    );
                    high_stages(
                        &lines,
                        exchange,
                        #[inline(always)]
                        |line, words| {
                            // SAFETY: as above.
                            words.scatter(|i, cell| unsafe {
                                *cells.get_unchecked_mut(at(line, i)) = cell;
                            });
                        },
                    );
                }
            },
        );
    }
}

/// Where in its tile the vector with `column` starts.
#[inline(always)]
fn first_of_vector<W: Words, const K: usize>(column: usize) -> usize {
    column % WIDTH / (W::LANES / K) * (W::LANES / K)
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
