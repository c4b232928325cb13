//! `Shuffle` (spec, section 11), which takes the place of `Perm` in version 2.
//!
//! Its moves are made on the bits of the word, as conditional swaps at public addresses. Each bit
//! is held in a byte, its *cell*. Bit l of every cell is *lane* l, which belongs to one word and one
//! permutation. So the verifier moves eight words for the price of one. The signer uses one lane.

use super::{Direction, Permutation, Receiver, Revealed};
use crate::bits::Word;
use crate::error::Improbable;
use crate::hash::Hash;
use crate::params::Params;

/// L.
const LAYERS: usize = 20;

/// A whole block has 64 cells, and is moved in six stages.
const STAGES: usize = 6;
const BLOCK: usize = 1 << STAGES;

/// An entry of a wiring: a position, as two little-endian bytes.
type Wire = [u8; 2];

/// π\[word\] or π⁻¹\[word\], in constant time.
pub fn move_secret<const N: usize, const STREAM: usize>(
    params: &Params,
    pi: &Permutation,
    direction: Direction,
    word: &[u8],
) -> Result<Word, Improbable> {
    let mut lanes = Lanes::<N, STREAM>::EMPTY;
    lanes.load(params, 0, pi, word);
    lanes.shuffle(direction);
    Ok(lanes.word(0))
}

/// π\[z\] for all words at once.
pub fn move_public<const N: usize, const STREAM: usize>(
    params: &Params,
    batch: &[Revealed],
    receive: Receiver,
) -> Result<(), Improbable> {
    let mut lanes = Lanes::<N, STREAM>::EMPTY;
    for (lane, Revealed { pi, z }) in batch.iter().enumerate() {
        lanes.load(params, lane, pi, z);
    }
    lanes.shuffle(Direction::Forward);
    for lane in 0..batch.len() {
        receive(lane, &lanes.word(lane));
    }
    Ok(())
}

/// Up to eight words of `N` bits, and the stream of each one's permutation, in cells.
struct Lanes<const N: usize, const STREAM: usize> {
    words: [u8; N],
    streams: [u8; STREAM],
}

impl<const N: usize, const STREAM: usize> Lanes<N, STREAM> {
    const EMPTY: Self = Self { words: [0; N], streams: [0; STREAM] };

    /// W_0 ‖ … ‖ W_(L−1), which `build.rs` derives.
    const WIRINGS: &[u8] = match N {
        1354 => include_bytes!(concat!(env!("OUT_DIR"), "/wirings-1354")),
        2038 => include_bytes!(concat!(env!("OUT_DIR"), "/wirings-2038")),
        2614 => include_bytes!(concat!(env!("OUT_DIR"), "/wirings-2614")),
        _ => panic!("build.rs derives no wirings for this n"),
    };

    /// Fills an empty lane.
    #[inline(never)] // So that its hash is in no caller's frame.
    fn load(&mut self, params: &Params, lane: usize, pi: &Permutation, word: &[u8]) {
        spread(&mut self.words, lane, word);

        let mut stream = Hash::x(params);
        stream.absorb(&[pi.salt, &pi.seed]);
        stream.end(pi.tag, pi.i);
        for cells in self.streams.chunks_mut(8 * 32) {
            spread(cells, lane, &stream.read_array::<32>());
        }
    }

    /// The layers in order give π⁻¹. Each is its own inverse, so in reverse order they give π.
    fn shuffle(&mut self, direction: Direction) {
        let (wirings, _) = Self::WIRINGS.as_chunks();
        let bits_per_layer = STREAM / LAYERS;
        for step in 0..LAYERS {
            let layer = match direction {
                Direction::Inverse => step,
                Direction::Forward => LAYERS - 1 - step,
            };
            let wiring = &wirings[layer * N..][..N];
            let stream = &self.streams[layer * bits_per_layer..][..bits_per_layer];
            move_layer(&mut self.words, wiring, stream);
        }
    }

    /// The word in a lane.
    fn word(&self, lane: usize) -> Word {
        let mut word = Word::zeros(N.div_ceil(8));
        for (byte, cells) in word.iter_mut().zip(self.words.chunks(8)) {
            for cell in cells.iter().rev() {
                *byte = (*byte << 1) | ((cell >> lane) & 1);
            }
        }
        word
    }
}

/// Puts bit t of `vector` into cell t, in a lane that is empty.
fn spread(cells: &mut [u8], lane: usize, vector: &[u8]) {
    for (cells, byte) in cells.chunks_mut(8).zip(vector) {
        for (j, cell) in cells.iter_mut().enumerate() {
            *cell |= ((byte >> j) & 1) << lane;
        }
    }
}

/// Cuts the wiring into blocks, each the largest that fits, and moves each by its c.
fn move_layer(cells: &mut [u8], mut wiring: &[Wire], mut stream: &[u8]) {
    while !wiring.is_empty() {
        let stages = wiring.len().min(BLOCK).ilog2() as usize;
        let (wires, later_wires) = wiring.split_at(1 << stages);
        let (c, later_stream) = stream.split_at(stages);
        move_block(cells, wires, c);
        wiring = later_wires;
        stream = later_stream;
    }
}

/// Moves the cells at `wires` by c, whose bits are cells too. Stage j swaps the block's cells t and
/// t xor 2^j, in the lanes where bit j of c is set.
fn move_block(cells: &mut [u8], wires: &[Wire], c: &[u8]) {
    let mut block = [[0; 4]; BLOCK / 4];
    for (cell, &wire) in block.as_flattened_mut().iter_mut().zip(wires) {
        *cell = cells[usize::from(u16::from_le_bytes(wire))];
    }

    // A row is four cells. A short block has no later stages, so their masks are empty.
    let mask = |j: usize| u32::from_le_bytes([c.get(j).copied().unwrap_or(0); 4]);
    let mut rows = block.map(u32::from_le_bytes);
    swap_within_rows(&mut rows, 8, mask(0) & 0x00FF_00FF);
    swap_within_rows(&mut rows, 16, mask(1) & 0x0000_FFFF);
    swap_between_rows(&mut rows, 1, mask(2));
    swap_between_rows(&mut rows, 2, mask(3));
    swap_between_rows(&mut rows, 4, mask(4));
    swap_between_rows(&mut rows, 8, mask(5));
    let block = rows.map(u32::to_le_bytes);

    for (&cell, &wire) in block.as_flattened().iter().zip(wires) {
        cells[usize::from(u16::from_le_bytes(wire))] = cell;
    }
}

/// In each row, swaps the bits of `mask` with those `distance` bits higher.
fn swap_within_rows(rows: &mut [u32; BLOCK / 4], distance: u32, mask: u32) {
    for row in rows {
        let swap = (*row ^ (*row >> distance)) & mask;
        *row ^= swap | (swap << distance);
    }
}

/// Swaps the bits of `mask` between each two rows r and r xor `distance`.
fn swap_between_rows(rows: &mut [u32; BLOCK / 4], distance: usize, mask: u32) {
    for r in 0..rows.len() {
        if r & distance == 0 {
            let swap = (rows[r] ^ rows[r + distance]) & mask;
            rows[r] ^= swap;
            rows[r + distance] ^= swap;
        }
    }
}
