//! Section 7, part 4: the Rice code. It branches on its words, so they must be public.
//! Both functions advance the bit position `at`, and fail if it passes the end of the stream.

use crate::{Params, bits::*};

/// Writes a word into a stream of zeros.
pub fn encode(p: &Params, word: &[u8], stream: &mut [u8], at: &mut usize) -> Option<()> {
    let mut next = 0;
    for position in (0..p.n).filter(|&t| bit(word, t) == 1) {
        let gap = position - next;
        (next, *at) = (position + 1, *at + gap / 8 + 4);
        let one_and_remainder = [1 | (gap as u8 % 8) << 1];
        (*at <= 8 * stream.len()).then(|| add_range(stream, *at - 4, &one_and_remainder, 0, 4))?;
    }
    Some(())
}

/// Adds the next word to `sum`. Reading w increasing positions is the paper's weight check.
pub fn add_decoded(p: &Params, sum: &mut [u8], stream: &[u8], at: &mut usize) -> Option<()> {
    let mut position = 0;
    for _ in 0..p.w {
        let zeros = (*at..8 * stream.len()).position(|t| bit(stream, t) == 1)?;
        position += 8 * zeros + field(stream, *at + zeros + 1, 3) as usize;
        *at += zeros + 4;
        (position < p.n && *at <= 8 * stream.len()).then(|| add_bit(sum, position, 1))?;
        position += 1;
    }
    Some(())
}
