//! Section 4: permutations, and `Perm`, which draws and applies one by sorting in constant time.

use crate::bits::{Word, add_bit, bit, field};
use crate::{hash::Tag, params::Params, secret::declassify, sponge::Sponge};
use ctutils::{Choice, CtSelect};

/// π, as the arguments (tag, i, salt, seed) of `Perm` or `Shuffle`. It is drawn anew for each use.
pub type Pi<'a> = (Tag, usize, &'a [u8], &'a [u8]);
pub type Permute = fn(&Params, Pi, Move, &mut [u8]) -> Option<()>;

#[derive(Clone, Copy, PartialEq)]
pub enum Move {
    Inverse,  // π⁻¹[v], whose bit t is v[p[t]].
    Forward,  // π[z], whose bit p[t] is z[t].
    Revealed, // π[z] for the verifier, whose π is public and so may steer addresses.
}

/// Applies `Perm` to a word of n = `N` bits.
pub fn permute<const N: usize>(p: &Params, pi: Pi, how: Move, word: &mut [u8]) -> Option<()> {
    let mut list = [0; N];
    (0..=255).find(|&attempt| draw(p, pi, attempt, word, &mut list))?;
    if how != Move::Inverse {
        for (t, entry) in list.iter_mut().enumerate() {
            *entry = *entry & (2 * N.next_power_of_two() as u32 - 2) | u32::from(bit(word, t));
        }
    }
    if how == Move::Forward {
        sort(&mut list); // Sorting the pairs (p[t], z[t]) takes z[t] to p[t].
    }
    word.fill(0);
    for (t, &entry) in list.iter().enumerate() {
        add_bit(word, if how == Move::Revealed { entry as usize >> 1 } else { t }, entry as u8 & 1);
    }
    Some(())
}

/// One attempt. On success entry t is (key\[j\], j, word\[j\]) for j = p\[t\], from the top bit down.
fn draw(p: &Params, (tag, i, salt, seed): Pi, attempt: u8, word: &[u8], list: &mut [u32]) -> bool {
    let (mut stream, mut coin) = (Sponge::shake(p.lambda, true), Word::zero(p.n));
    stream.end(tag, i, &[salt, seed, &[attempt]]);
    // Step 1. Shifting a field up by 32 − B keeps its low B bits.
    let (below_key, mut fields) = (p.n.next_power_of_two().ilog2() + 1, 0);
    for (j, entry) in list.iter_mut().enumerate() {
        fields = if j % 3 == 0 { field(&stream.read::<8>(64), 0, 63) } else { fields >> 21 };
        *entry = (fields as u32) << below_key | (j as u32) << 1 | u32::from(bit(word, j));
        add_bit(&mut coin, j, (fields >> 20) as u8 & 1);
    }
    // Steps 2, 3 and 4. Two ties in a row are three equal keys.
    sort(list);
    let (mut last_tie, mut triple) = (Choice::FALSE, Choice::FALSE);
    for t in 0..p.n - 1 {
        let differing = list[t] ^ list[t + 1];
        let tie = Choice::from_u32_eq(differing >> below_key, 0);
        let swap = 0.ct_select(&differing, tie & Choice::from_u8_lsb(bit(&coin, t)));
        (list[t], list[t + 1]) = (list[t] ^ swap, list[t + 1] ^ swap);
        (last_tie, triple) = (tie, triple | (last_tie & tie));
    }
    *declassify(&mut [triple.to_u8()]) == [0]
}

/// Batcher's merge exchange (Knuth, algorithm 5.2.2M). The length alone decides which entries meet.
fn sort(list: &mut [u32]) {
    let powers = (0..list.len().next_power_of_two().ilog2()).rev().map(|bits| 1 << bits);
    for p in powers.clone() {
        let merges = powers.clone().take_while(|&q| q > p).map(|q| (p, q - p));
        for (r, d) in [(0, p)].into_iter().chain(merges) {
            match p {
                1 | 2 => exchange::<1>(&mut list[r..], p, d),
                _ => exchange::<4>(&mut list[r..], p, d),
            }
        }
    }
}

/// Orders entries i and i + d for each i whose bit p is clear, `RUN` at a time so as to vectorise.
fn exchange<const RUN: usize>(list: &mut [u32], p: usize, d: usize) {
    let mut i = 0;
    while i + d + RUN <= list.len() {
        let (low, high) = list[i..].split_at_mut(d);
        order(&mut low[..RUN], &mut high[..RUN]);
        i = (i + RUN + p) & !p;
    }
    if let Some((low, high)) = list.split_at_mut_checked(i + d) {
        order(&mut low[i..], high);
    }
}

/// Swaps a and b if a > b. It makes no comparison, which a compiler might turn into a branch.
fn order(low: &mut [u32], high: &mut [u32]) {
    for (a, b) in low.iter_mut().zip(high) {
        // a is the greater if it owns more than half the value of the bits that differ.
        let differing = *a ^ *b;
        let swap = differing & ((differing >> 1).wrapping_sub(differing & *a) as i32 >> 31) as u32;
        (*a, *b) = (*a ^ swap, *b ^ swap);
    }
}
