//! Bit-sliced cells, which hold one position of many rounds, and the two kernels that move them.
//!
//! Cells stand in columns of 64, and eight columns make a tile. A vector holds the same line of
//! neighbouring columns. Both kernels pair up the lines of a column in six stages, so neither
//! moves anything between lanes. Every address is public.

#![forbid(unsafe_code)]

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

/// The addresses from which one tile of a layer is made.
#[derive(Clone)]
pub(crate) struct Route {
    pub cells: Tile<u16>,
    /// For each stage and column, the cell that says which rounds swap.
    pub masks: [[u16; WIDTH]; STAGES],
}

/// Transposes the 64 × 64 bits in each word of the first `columns` columns.
pub(crate) fn transpose<W: Words, const K: usize>(tiles: &mut [Tile<Cell<K>>], columns: usize) {
    W::accelerated(
        #[inline(always)]
        || {
            for column in (0..columns).step_by(W::LANES / K) {
                let (tile, first) = (&mut tiles[column / WIDTH], first_of_vector::<W, K>(column));
                let exchange = |stage: usize, a: W, b: W| {
                    let distance: u32 = 1 << stage;
                    let low = W::splat_word(u64::MAX / ((1 << distance) + 1));
                    (low.select(a, b.shl_words(distance)), low.select(a.shr_words(distance), b))
                };
                let load =
                    |tile: &Tile<Cell<K>>, line: usize| W::load(tile[line][first..].as_flattened());
                six_stages(tile, first, load, exchange);
            }
        },
    );
}

/// Gathers `columns` columns of `to` from the cells `from`, and makes each column's swaps.
pub(crate) fn layer<W: Words, const K: usize>(
    routes: &[Route],
    masks: &[Cell<K>],
    from: &[Cell<K>],
    to: &mut [Tile<Cell<K>>],
    columns: usize,
) {
    W::accelerated(
        #[inline(always)]
        || {
            for column in (0..columns).step_by(W::LANES / K) {
                let (route, first) = (&routes[column / WIDTH], first_of_vector::<W, K>(column));
                let mut stage_masks = [W::splat_word(0); STAGES];
                for (mask, addresses) in stage_masks.iter_mut().zip(&route.masks) {
                    *mask = gather(masks, &addresses[first..]);
                }
                six_stages(
                    &mut to[column / WIDTH],
                    first,
                    #[inline(always)]
                    |_, line| gather(from, &route.cells[line][first..]),
                    #[inline(always)]
                    |stage, a, b| {
                        (stage_masks[stage].select(b, a), stage_masks[stage].select(a, b))
                    },
                );
            }
        },
    );
}

/// Where in its tile the vector with `column` starts.
#[inline(always)]
fn first_of_vector<W: Words, const K: usize>(column: usize) -> usize {
    column % WIDTH / (W::LANES / K) * (W::LANES / K)
}

#[inline(always)]
fn gather<W: Words, const K: usize>(cells: &[Cell<K>], addresses: &[u16]) -> W {
    W::from_fn(
        #[inline(always)]
        |lane| u64::from_le_bytes(cells[usize::from(addresses[lane / K])][lane % K]),
    )
}

/// Takes the lines that `load` gives through all stages, and stores them from column `first` on.
/// Stages commute, and three at a time fit eight registers.
#[inline(always)]
fn six_stages<W: Words, const K: usize>(
    tile: &mut Tile<Cell<K>>,
    first: usize,
    load: impl Fn(&Tile<Cell<K>>, usize) -> W,
    exchange: impl Fn(usize, W, W) -> (W, W),
) {
    let mut held = [W::splat_word(0); 8];
    for high in 0..8 {
        unrolled!(LOW in [0, 1, 2, 3, 4, 5, 6, 7] { held[LOW] = load(tile, 8 * high + LOW); });
        three_stages(&mut held, 0, &exchange);
        for (low, line) in held.iter().enumerate() {
            line.store(tile[8 * high + low][first..].as_flattened_mut());
        }
    }
    for low in 0..8 {
        for (high, line) in held.iter_mut().enumerate() {
            *line = W::load(tile[8 * high + low][first..].as_flattened());
        }
        three_stages(&mut held, 3, &exchange);
        for (high, line) in held.iter().enumerate() {
            line.store(tile[8 * high + low][first..].as_flattened_mut());
        }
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
