//! `Perm` (spec, section 4), which draws a permutation by sorting random keys.
//!
//! The list that is sorted has an *entry* of 32 bits for each position j. From the top down, that
//! holds key\[j\], j and one *payload* bit. A payload travels with its entry, so the sort moves a
//! word without any secret address.

use ctutils::{Choice, CtSelect};

use super::{Direction, Permutation, Receiver, Revealed, sort};
use crate::bits::{self, Word};
use crate::error::Improbable;
use crate::hash::Hash;
use crate::params::Params;
use crate::secret::declassify;

/// A word of the stream holds three fields. A field's top bit is its coin.
const FIELD_BITS: u32 = 21;

type Sort = fn(&mut [u32]);

/// π\[word\] or π⁻¹\[word\], in constant time.
pub fn move_secret<const N: usize>(
    params: &Params,
    pi: &Permutation,
    direction: Direction,
    word: &[u8],
) -> Result<Word, Improbable> {
    // With the word as payload, entry t ends with word[p[t]], which is bit t of π⁻¹[word].
    let mut list = [0; N];
    draw(params, pi, sort::secret, word, &mut list)?;

    if let Direction::Forward = direction {
        // Sorting the pairs (p[t], word[t]) takes word[t] to place p[t].
        for (t, entry) in list.iter_mut().enumerate() {
            *entry = without_key(position(*entry, N), bits::get(word, t));
        }
        sort::secret(&mut list);
    }

    let mut moved = Word::zeros(params.word_len());
    for (t, &entry) in list.iter().enumerate() {
        bits::add_bit(&mut moved, t, entry as u8 & 1);
    }
    Ok(moved)
}

/// π\[z\] for each word in turn. Since π is public, it may steer branches and addresses.
pub fn move_public<const N: usize>(
    params: &Params,
    batch: &[Revealed],
    receive: Receiver,
) -> Result<(), Improbable> {
    let mut list = [0; N];
    for (place, Revealed { pi, z }) in batch.iter().enumerate() {
        draw(params, pi, sort::public, z, &mut list)?;
        let mut moved = Word::zeros(params.word_len());
        for (t, &entry) in list.iter().enumerate() {
            bits::add_bit(&mut moved, position(entry, N), bits::get(z, t));
        }
        receive(place, &moved);
    }
    Ok(())
}

/// Fills `list` so that entry t is that of position p\[t\], with that bit of `payload`.
#[inline(never)] // So that its stream and coins leave the stack before the word is read out.
fn draw(
    params: &Params,
    pi: &Permutation,
    sort: Sort,
    payload: &[u8],
    list: &mut [u32],
) -> Result<(), Improbable> {
    for attempt in 0..=u8::MAX {
        let mut stream = Hash::t(params);
        stream.absorb(&[pi.salt, &pi.seed, &[attempt]]);
        stream.end(pi.tag, pi.i);

        let mut coins = Word::zeros(params.word_len());
        read_fields(&mut stream, payload, list, &mut coins);
        sort(list);
        let three_equal = break_ties(list, &coins);

        // Whether an attempt failed says nothing of the permutation that is returned.
        let mut failed = [three_equal.to_u8()];
        declassify(&mut failed);
        if failed == [0] {
            return Ok(());
        }
    }
    Err(Improbable)
}

/// Step 1: makes each position's entry, and adds its coin to `coins`.
fn read_fields(stream: &mut Hash, payload: &[u8], list: &mut [u32], coins: &mut [u8]) {
    let key_shift = key_shift(list.len());
    let mut j = 0;
    for entries in list.chunks_mut(3) {
        let mut fields = u64::from_le_bytes(stream.read_array());
        for entry in entries {
            // Shifting a field into the key's place keeps its low B bits.
            let field = fields as u32;
            *entry = (field << key_shift) | without_key(j, bits::get(payload, j));
            bits::add_bit(coins, j, (field >> (FIELD_BITS - 1)) as u8 & 1);
            fields >>= FIELD_BITS;
            j += 1;
        }
    }
}

/// Steps 3 and 4, on the sorted list: swaps two equal keys if their coin is set, and tells whether
/// any three keys are equal. Where the ties are is secret.
fn break_ties(list: &mut [u32], coins: &[u8]) -> Choice {
    let key_shift = key_shift(list.len());
    let mut three_equal = Choice::FALSE;
    let mut previous_tie = Choice::FALSE;
    for t in 0..list.len() - 1 {
        let difference = list[t] ^ list[t + 1];
        let tie = Choice::from_u32_eq(difference >> key_shift, 0);
        let coin = Choice::from_u8_lsb(bits::get(coins, t));
        let swap = 0.ct_select(&difference, tie & coin);
        list[t] ^= swap;
        list[t + 1] ^= swap;

        three_equal |= previous_tie & tie;
        previous_tie = tie;
    }
    three_equal
}

/// The bits of an entry below its key, 32 − B: those of a position below n, and the payload.
fn key_shift(n: usize) -> u32 {
    n.next_power_of_two().ilog2() + 1
}

fn without_key(position: usize, payload: u8) -> u32 {
    ((position as u32) << 1) | u32::from(payload)
}

fn position(entry: u32, n: usize) -> usize {
    (entry >> 1) as usize & (n.next_power_of_two() - 1)
}
