//! Section 4: permutations, and `Perm`, which draws and applies one by sorting in constant time.

use crate::{Params, bits::*, hash::*, secret::declassify, sponge::Sponge};
use ctutils::{Choice, CtSelect};

#[derive(Clone, Copy, PartialEq)]
pub enum Move {
    Inverse,  // π⁻¹[v], whose bit t is v[p[t]].
    Forward,  // π[z], whose bit p[t] is z[t].
    Revealed, // π[z] for the verifier, whose π is public and so may steer branches and addresses.
}

/// `Perm` or `Shuffle`. The verifier hands over a batch of rounds, which only `Shuffle` gains from.
pub type Permute = fn(&Params, Pi, Batch, Emit) -> Option<()>;
pub type Pi<'a> = (Move, Tag, &'a [u8]); // The last is the salt.
pub type Batch<'a, 'w> = &'a mut dyn Iterator<Item = (usize, Short, &'w [u8])>; // i, seed and word.
pub type Emit<'a> = &'a mut dyn FnMut(usize, usize, &Word); // The place in the batch, i and result.
pub const BATCH: usize = 8;

/// Draws one π and moves one word by it.
pub fn apply(p: &Params, pi: Pi, i: usize, seed: Short, word: &[u8]) -> Option<Word> {
    let (mut one, mut out) = (core::iter::once((i, seed, word)), None);
    (p.permute)(p, pi, &mut one, &mut |_, _, word| out = Some(*word)).and(out)
}

/// Applies `Perm` to words of n = `N` bits.
pub fn permute<const N: usize>(p: &Params, pi: Pi, batch: Batch, emit: Emit) -> Option<()> {
    let ((how, tag, salt), mut list) = (pi, [0; N]);
    let sort = if how == Move::Revealed { sort_public } else { sort };
    for (lane, (i, seed, word)) in batch.enumerate() {
        let t = |a| end(&mut Sponge::shake(p.lambda, true), tag, i, &[salt, &seed, &[a]]).clone();
        (0..=255).find(|&attempt| draw(&mut t(attempt), sort, word, &mut list))?;
        let (index, mut out) = (|e: u32| e as usize / 2 % N.next_power_of_two(), Word::zero(N));
        if how == Move::Forward {
            // Sorting the pairs (p[t], z[t]) takes z[t] to p[t].
            (0..N).for_each(|t| list[t] = 2 * index(list[t]) as u32 + u32::from(bit(word, t)));
            sort(&mut list);
        }
        match how {
            Move::Revealed => (0..N).for_each(|t| add_bit(&mut out, index(list[t]), bit(word, t))),
            _ => (0..N).for_each(|t| add_bit(&mut out, t, list[t] as u8 & 1)),
        }
        emit(lane, i, &out);
    }
    Some(())
}

/// One attempt. On success entry t is (key\[j\], j, word\[j\]) for j = p\[t\], from the top bit down.
fn draw(stream: &mut Sponge, sort: fn(&mut [u32]), word: &[u8], list: &mut [u32]) -> bool {
    // Step 1. Shifting a field up by 32 − B keeps its low B bits.
    let (n, mut coin) = (list.len(), Word::zero(list.len()));
    let (below_key, mut fields) = (n.next_power_of_two().ilog2() + 1, 0);
    for (j, entry) in list.iter_mut().enumerate() {
        fields = if j % 3 == 0 { field(&stream.read::<8>(64), 0, 63) } else { fields >> 21 };
        *entry = (fields as u32) << below_key | (j as u32) << 1 | u32::from(bit(word, j));
        add_bit(&mut coin, j, (fields >> 20) as u8 & 1);
    }
    // Steps 2, 3 and 4. Two ties in a row are three equal keys.
    sort(list);
    let (mut last_tie, mut triple) = (Choice::FALSE, Choice::FALSE);
    for t in 0..n - 1 {
        let differing = list[t] ^ list[t + 1];
        let tie = Choice::from_u32_eq(differing >> below_key, 0);
        let swap = 0.ct_select(&differing, tie & Choice::from_u8_lsb(bit(&coin, t)));
        (list[t], list[t + 1]) = (list[t] ^ swap, list[t + 1] ^ swap);
        (last_tie, triple) = (tie, triple | (last_tie & tie));
    }
    declassify(&mut [triple.to_u8()][..]) == [0]
}

/// Batcher's merge exchange (Knuth, algorithm 5.2.2M). The length alone decides which entries meet.
fn sort(list: &mut [u32]) {
    let powers = (0..list.len().next_power_of_two().ilog2()).rev().map(|bits| 1 << bits);
    for p in powers.clone() {
        let merges = powers.clone().take_while(|&q| q > p).map(|q| (p, q - p));
        for (r, d) in [(0, p)].into_iter().chain(merges) {
            let mut i = r; // Entries i and i + d meet for each i whose bit p is r.
            while i + d < list.len() {
                // The first is the greater if it owns more than half the value of the bits that
                // differ. A plain comparison is something that a compiler might turn into a branch.
                let differing = list[i] ^ list[i + d];
                let greater = (differing >> 1).wrapping_sub(differing & list[i]) as i32 >> 31;
                list[i] ^= differing & greater as u32;
                list[i + d] = list[i] ^ differing;
                i = ((i - r + p + 1) & !p) + r;
            }
        }
    }
}

/// Sorts public entries. Splitting them by their top bits first keeps the recursion shallow.
fn sort_public(list: &mut [u32]) {
    for bit in (26..32).rev() {
        for run in list.chunk_by_mut(|a, b| (a ^ b) >> bit <= 1) {
            let mut low = 0; // The entries before this one have a zero there.
            for t in 0..run.len() {
                (run[t], run[low], low) = (run[low], run[t], low + (!run[t] >> bit & 1) as usize);
            }
        }
    }
    list.chunk_by_mut(|a, b| a >> 26 == b >> 26).for_each(<[u32]>::sort_unstable);
}
