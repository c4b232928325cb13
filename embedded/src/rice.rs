//! The Rice code for words of weight w (spec, section 7, part 4).
//!
//! Each set position is coded by the gap before it: ⌊gap/8⌋ zeros, a one, and three bits of
//! gap mod 8. This code branches on its words, so they must be public.

use crate::bits;
use crate::error::{Improbable, Invalid};
use crate::params::Params;

const REMAINDER_BITS: usize = 3;
const DIVISOR: usize = 1 << REMAINDER_BITS;

pub struct Writer<'a> {
    stream: &'a mut [u8],
    /// The bits written so far.
    at: usize,
}

impl<'a> Writer<'a> {
    /// `stream` must be all zeros.
    pub fn new(stream: &'a mut [u8]) -> Self {
        Self { stream, at: 0 }
    }

    pub fn write_word(&mut self, params: &Params, word: &[u8]) -> Result<(), Improbable> {
        let mut gap = 0;
        for position in 0..params.n() {
            if bits::get(word, position) == 0 {
                gap += 1;
            } else {
                self.write_gap(gap)?;
                gap = 0;
            }
        }
        Ok(())
    }

    fn write_gap(&mut self, gap: usize) -> Result<(), Improbable> {
        let one = self.at + gap / DIVISOR;
        let end = one + 1 + REMAINDER_BITS;
        if end > 8 * self.stream.len() {
            return Err(Improbable);
        }
        bits::add_bit(self.stream, one, 1);
        bits::add_field(self.stream, one + 1, (gap % DIVISOR) as u32);
        self.at = end;
        Ok(())
    }
}

pub struct Reader<'a> {
    stream: &'a [u8],
    /// The bits read so far.
    at: usize,
}

impl<'a> Reader<'a> {
    pub fn new(stream: &'a [u8]) -> Self {
        Self { stream, at: 0 }
    }

    /// Adds the next word to `sum`. It has w increasing positions below n, which is the check of
    /// its weight.
    pub fn add_word(&mut self, params: &Params, sum: &mut [u8]) -> Result<(), Invalid> {
        let mut next = 0;
        for _ in 0..params.w {
            let position = next + self.read_gap()?;
            if position >= params.n() {
                return Err(Invalid);
            }
            bits::add_bit(sum, position, 1);
            next = position + 1;
        }
        Ok(())
    }

    /// Refuses a set bit after the last word.
    pub fn finish(self) -> Result<(), Invalid> {
        if bits::is_zero_from(self.stream, self.at) { Ok(()) } else { Err(Invalid) }
    }

    fn read_gap(&mut self) -> Result<usize, Invalid> {
        let stream_end = 8 * self.stream.len();
        let one = (self.at..stream_end).find(|&t| bits::get(self.stream, t) == 1).ok_or(Invalid)?;
        let end = one + 1 + REMAINDER_BITS;
        if end > stream_end {
            return Err(Invalid);
        }
        let quotient = one - self.at;
        let remainder = bits::field(self.stream, one + 1, REMAINDER_BITS) as usize;
        self.at = end;
        Ok(quotient * DIVISOR + remainder)
    }
}

#[cfg(test)]
mod tests {
    use super::{Reader, Writer};
    use crate::error::{Improbable, Invalid};

    /// No real signature ends this close to its last byte.
    #[test]
    fn a_gap_may_end_with_the_stream_but_not_after_it() {
        // Four zeros, a one and the remainder 5 fill a byte.
        assert_eq!(Reader::new(&[0b1011_0000]).read_gap(), Ok(37));
        for cut_short in [0b0010_0000, 0b0100_0000, 0b1000_0000, 0] {
            assert_eq!(Reader::new(&[cut_short]).read_gap(), Err(Invalid));
        }

        let mut stream = [0];
        assert_eq!(Writer::new(&mut stream).write_gap(40), Err(Improbable));
        assert_eq!(Writer::new(&mut stream).write_gap(37), Ok(()));
        assert_eq!(stream, [0b1011_0000]);
    }

    #[test]
    fn any_set_bit_after_the_last_gap_is_refused() {
        for extra in 4..16 {
            let stream = (1u16 | (1 << extra)).to_le_bytes();
            let mut reader = Reader::new(&stream);
            assert_eq!(reader.read_gap(), Ok(0));
            assert_eq!(reader.finish(), Err(Invalid), "bit {extra}");
        }
    }
}
