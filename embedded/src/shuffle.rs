//! Section 11: `Shuffle`, which takes the place of `Perm` in version 2.

use crate::{Params, bits::*, perm::*};

const LAYERS: usize = 20;

/// Applies `Shuffle` to words of n = `N` bits, by making its moves on the bits themselves. Each
/// position of the word or the stream is a byte, its *cell*, with a bit for each round of a batch.
pub fn permute<const N: usize>(p: &Params, pi: Pi, batch: Batch, emit: Emit) -> Option<()> {
    // W_0 ‖ … ‖ W_(L-1) as 16-bit integers, which `build.rs` derives.
    let wirings: &[u8] = match N {
        1354 => include_bytes!(concat!(env!("OUT_DIR"), "/wirings-1354")),
        2038 => include_bytes!(concat!(env!("OUT_DIR"), "/wirings-2038")),
        _ => include_bytes!(concat!(env!("OUT_DIR"), "/wirings-2614")),
    };
    let layer_bits = 6 * (N / 64) + (0..6).filter(|log_m| N >> log_m & 1 == 1).sum::<usize>();
    let (mut cells, mut stream, mut rounds) = ([0; N], [[0; 2]; N], [None; BATCH]);
    let stream = &mut stream.as_flattened_mut()[..LAYERS * layer_bits];
    for (lane, (i, seed, word)) in batch.enumerate() {
        spread(stream, lane, &p.bits::<630>(pi.1, i, &[pi.2, &seed], stream.len()));
        spread(&mut cells, lane, word);
        rounds[lane] = Some(i);
    }
    for layer in (0..LAYERS).map(|l| if pi.0 == Move::Inverse { l } else { LAYERS - 1 - l }) {
        let mut wiring = &wirings.as_chunks().0[layer * N..][..N];
        let mut stream = &stream[layer * layer_bits..];
        while let Some(log_m) = wiring.len().min(64).checked_ilog2().map(|log_m| log_m as usize) {
            move_block(&mut cells, wiring.split_off(..1 << log_m)?, stream.split_off(..log_m)?);
        }
    }
    for (lane, i) in rounds.into_iter().flatten().enumerate() {
        let (mut word, push) = (Word::zero(N), |byte: u8, cell: &u8| byte << 1 | cell >> lane & 1);
        word.iter_mut().zip(cells.chunks(8)).for_each(|(to, of)| *to = of.iter().rfold(0, push));
        emit(lane, i, &word);
    }
    Some(())
}

/// Adds bit t of `vector` to cell t, as bit `lane`.
fn spread(cells: &mut [u8], lane: usize, vector: &[u8]) {
    for (eight, byte) in cells.chunks_mut(8).zip(vector) {
        eight.iter_mut().zip(0..8).for_each(|(cell, j)| *cell |= (byte >> j & 1) << lane);
    }
}

/// Moves the cells at `wires` by c. Stage j swaps cells t and t xor 2^j in the rounds that `c[j]`
/// has set. The block lies in eight integers, so the first three stages swap within each.
fn move_block(cells: &mut [u8], wires: &[[u8; 2]], c: &[u8]) {
    let (wires, mut block) = (wires.iter().map(|&w| u16::from_le_bytes(w) as usize), [[0; 8]; 8]);
    block.as_flattened_mut().iter_mut().zip(wires.clone()).for_each(|(cell, w)| *cell = cells[w]);
    let mut rows = block.map(u64::from_le_bytes);
    for j in 0..6 {
        let mask = u64::from_le_bytes([c.get(j).copied().unwrap_or(0); 8]);
        let (shift, low) = (8 << (j % 3), u64::MAX / ((1 << (8 << (j % 3))) + 1));
        let swapped = |r: usize| match j {
            0..3 => (rows[r] & low) << shift | rows[r] >> shift & low,
            _ => rows[r ^ 1 << (j - 3)],
        };
        rows = core::array::from_fn(|r| rows[r] ^ (rows[r] ^ swapped(r)) & mask);
    }
    wires.zip(rows.map(u64::to_le_bytes).as_flattened()).for_each(|(w, &cell)| cells[w] = cell);
}
