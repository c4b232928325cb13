//! Section 11: `Shuffle`, which takes the place of `Perm` in version 2.

use crate::{Params, bits::*, perm::Move, perm::Pi};
use ctutils::{Choice, CtSelect};

const LAYERS: usize = 20;

/// Applies `Shuffle` to a word of n = `N` bits, by making its moves on the bits themselves.
pub fn permute<const N: usize>(p: &Params, pi: Pi, how: Move, word: &mut [u8]) -> Option<()> {
    // W_0 ‖ … ‖ W_(L-1) as 16-bit integers, which `build.rs` derives.
    let wirings: &[u8] = match N {
        1354 => include_bytes!(concat!(env!("OUT_DIR"), "/wirings-1354")),
        2038 => include_bytes!(concat!(env!("OUT_DIR"), "/wirings-2038")),
        _ => include_bytes!(concat!(env!("OUT_DIR"), "/wirings-2614")),
    };
    let layer_bits = 6 * (N / 64) + (0..6).filter(|log_m| N >> log_m & 1 == 1).sum::<usize>();
    let stream: Bits<630> = p.x(pi.0, pi.1, &[pi.2, pi.3]).read(LAYERS * layer_bits);
    let mut cells = [0; 4096];
    cells[..N].iter_mut().enumerate().for_each(|(t, cell)| *cell = bit(word, t));
    for layer in (0..LAYERS).map(|l| if how == Move::Inverse { l } else { LAYERS - 1 - l }) {
        let (mut wiring, mut at) = (&wirings.as_chunks().0[layer * N..][..N], layer * layer_bits);
        while let Some(log_m) = wiring.len().min(64).checked_ilog2().map(|log_m| log_m as usize) {
            let (wires, c) = (wiring.split_off(..1 << log_m)?, field(&stream, at, log_m) as usize);
            if how == Move::Revealed {
                swap_pairs(&mut cells, wires, c)
            } else {
                swap_stages(&mut cells, wires, c)
            }
            at += log_m;
        }
    }
    word.fill(0);
    cells[..N].iter().enumerate().for_each(|(t, &cell)| add_bit(word, t, cell));
    Some(())
}

/// Swaps the cells at `wires[t]` and `wires[t xor c]`, for a public c.
fn swap_pairs(cells: &mut [u8; 4096], wires: &[[u8; 2]], c: usize) {
    let wire = |t: usize| usize::from(u16::from_le_bytes(wires[t])) % 4096;
    // Each pair has one t that lacks the lowest set bit of c.
    let from_lowest = c | c.wrapping_neg();
    if let Ok(wires) = <&[[u8; 2]; 64]>::try_from(wires) {
        let wire = |t: usize| usize::from(u16::from_le_bytes(wires[t % 64])) % 4096;
        (0..32).map(|t| t + (t & from_lowest)).for_each(|t| cells.swap(wire(t), wire(t ^ c)));
        return;
    }
    (0..wires.len() / 2)
        .map(|t| t + (t & from_lowest))
        .for_each(|t| cells.swap(wire(t), wire(t ^ c)));
}

/// The same for a secret c, in stages on the bits of an integer.
fn swap_stages(cells: &mut [u8], wires: &[[u8; 2]], c: usize) {
    let wires = wires.iter().map(|&wire| usize::from(u16::from_le_bytes(wire)));
    let mut block = wires.clone().rfold(0, |block, wire| 2 * block + u64::from(cells[wire]));
    for j in 0..6 {
        // Stage j swaps bits t and t xor 2^j. `low` has the t whose bit j is clear.
        let low = u64::MAX / ((1 << (1 << j)) + 1);
        let swapped = (block & low) << (1 << j) | block >> (1 << j) & low;
        block = block.ct_select(&swapped, Choice::from_u8_lsb(c as u8 >> j));
    }
    wires.enumerate().for_each(|(t, wire)| cells[wire] = (block >> t) as u8 & 1);
}
