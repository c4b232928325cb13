//! One slice of rounds: into cells of K words, through the layers, and out again.

use super::plan::Layer;
use crate::backend::sliced::{self, Cell, LINES, Tile, WIDTH};
use crate::backend::vector::Words;
use crate::primitives::bits;
use crate::primitives::permutation::{Family, shuffle};
use crate::primitives::secret::Table;

/// The sizes of a set's words and streams.
#[derive(Clone, Copy)]
pub(super) struct Sizes {
    n: usize,
    stream_bits: usize,
}

impl Sizes {
    pub fn new(n: usize) -> Self {
        Self { n, stream_bits: shuffle::stream_bits(n) }
    }

    /// Bytes for the masks of 64 rounds.
    pub fn masks_len(self) -> usize {
        tiles_len(self.stream_bits)
    }

    /// Bytes for the words of 64 rounds, and a spare cell.
    pub fn cells_len(self) -> usize {
        tiles_len(self.n + 1)
    }
}

fn tiles_len(cells: usize) -> usize {
    cells.div_ceil(LINES * WIDTH) * size_of::<Tile<Cell<1>>>()
}

pub(super) struct Slice<'a, I> {
    pub sizes: Sizes,
    /// The index of each round.
    pub rounds: I,
    pub cells: &'a mut [u8],
    pub masks: &'a mut [u8],
}

impl<I: Iterator<Item = usize> + Clone> Slice<'_, I> {
    /// Takes the rounds' words through `layers`. The masks are drawn from `family`, or are there.
    pub fn run<'l, W: Words, const K: usize>(
        self,
        family: Option<Family<'_>>,
        layers: impl Iterator<Item = &'l Layer>,
        words: &mut Table,
    ) {
        let Self { sizes: sizes @ Sizes { n, stream_bits }, rounds, cells, masks } = self;
        let (cells, masks) =
            (&mut cells[..K * sizes.cells_len()], tiles::<K>(&mut masks[..K * sizes.masks_len()]));

        if let Some(Family { suite, tag, salt, seeds }) = family {
            // The space for cells is free yet, and holds the streams of half the rounds.
            let (len, mut slots) = (stream_bits.div_ceil(64) * 8, rounds.clone().enumerate());
            for _ in 0..2 {
                let half = slots.clone().take(K * LINES / 2);
                let streams = half.map(|(_, i)| i).zip(cells.chunks_exact_mut(len));
                suite.hash_each(tag, salt, streams, |i| Some([&seeds[i]]));
                for ((slot, _), stream) in slots.by_ref().take(K * LINES / 2).zip(cells.chunks(len))
                {
                    write_row(masks, slot, stream);
                }
            }
            sliced::transpose::<W, K>(masks, stream_bits.div_ceil(LINES));
        }

        let (cells, masks, columns) = (tiles::<K>(cells), &*flat(masks), n.div_ceil(LINES));
        rounds.clone().enumerate().for_each(|(slot, i)| write_row(cells, slot, &words[i]));
        sliced::transpose::<W, K>(cells, columns);
        for layer in layers {
            layer.columns.swap::<W, K>(masks, flat(cells));
            swap_each(&layer.short_swaps, masks, flat(cells));
        }
        sliced::transpose::<W, K>(cells, columns);
        for (slot, i) in rounds.enumerate() {
            read_row(cells, slot, &mut words[i]);
        }
    }
}

fn tiles<const K: usize>(bytes: &mut [u8]) -> &mut [Tile<Cell<K>>] {
    bytes.as_chunks_mut().0.as_chunks_mut().0.as_chunks_mut().0.as_chunks_mut().0
}

fn flat<const K: usize>(tiles: &mut [Tile<Cell<K>>]) -> &mut [Cell<K>] {
    tiles.as_flattened_mut().as_flattened_mut()
}

/// Lays a vector along a line, 64 bits to a column. Transposing turns that line into bit `slot`.
fn write_row<const K: usize>(tiles: &mut [Tile<Cell<K>>], slot: usize, vector: &[u8]) {
    let (line, k) = (slot % LINES, slot / LINES % K);
    let (whole, _) = vector.as_chunks::<8>();
    for (tile, words) in tiles.iter_mut().zip(whole.chunks(WIDTH)) {
        tile[line].iter_mut().zip(words).for_each(|(cell, word)| cell[k] = *word);
    }
    let last = whole.len();
    if 8 * last < vector.len() {
        tiles[last / WIDTH][line][last % WIDTH][k] = bits::limb_at(vector, 8 * last).to_le_bytes();
    }
}

/// The inverse of [`write_row`].
fn read_row<const K: usize>(tiles: &[Tile<Cell<K>>], slot: usize, vector: &mut [u8]) {
    let (line, k) = (slot % LINES, slot / LINES % K);
    let (whole, tail) = vector.as_chunks_mut::<8>();
    for (tile, words) in tiles.iter().zip(whole.chunks_mut(WIDTH)) {
        words.iter_mut().zip(&tile[line]).for_each(|(word, cell)| *word = cell[k]);
    }
    let last = whole.len();
    for (i, byte) in tail.iter_mut().enumerate() {
        *byte = tiles[last / WIDTH][line][last % WIDTH][k][i];
    }
}

/// Swaps each pair of cells in the rounds that their mask names.
fn swap_each<const K: usize>(swaps: &[[u16; 3]], masks: &[Cell<K>], cells: &mut [Cell<K>]) {
    for swap in swaps {
        let [a, b, mask] = swap.map(usize::from);
        for k in 0..K {
            let [x, y, mask] = [cells[a][k], cells[b][k], masks[mask][k]].map(u64::from_ne_bytes);
            (cells[a][k], cells[b][k]) =
                (mask.select(y, x).to_ne_bytes(), mask.select(x, y).to_ne_bytes());
        }
    }
}
