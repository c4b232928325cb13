//! The Rice code for words of weight w (spec, section 7, part 4).
//!
//! It takes time that depends on the word, so it is only for words that a proof reveals.

use super::bits;

/// Low bits of each gap that are written in binary. The rest of the gap is written in unary.
const LOW_BITS: usize = 3;

/// The most bits that a word of `n` bits and weight `w` can take.
#[cfg(any(test, feature = "getrandom", feature = "research"))]
pub(crate) const fn max_bits(n: usize, w: usize) -> usize {
    w * (1 + LOW_BITS) + ((n - w) >> LOW_BITS)
}

/// Appends words to a stream that starts as zeros.
pub(crate) struct Writer<'a> {
    stream: &'a mut [u8],
    /// Bytes of `stream` that are final.
    flushed: usize,
    /// The bits after those, and how many there are.
    pending: u64,
    pending_len: usize,
}

impl<'a> Writer<'a> {
    pub fn new(stream: &'a mut [u8]) -> Self {
        Self { stream, flushed: 0, pending: 0, pending_len: 0 }
    }

    pub fn write(&mut self, word: &[u8]) {
        let mut next = 0;
        for offset in (0..word.len()).step_by(8) {
            let mut limb = bits::limb_at(word, offset);
            while limb != 0 {
                let position = 8 * offset + limb.trailing_zeros() as usize;
                self.write_gap(position - next);
                next = position + 1;
                limb &= limb - 1;
            }
        }
    }

    #[inline]
    fn write_gap(&mut self, gap: usize) {
        self.pending_len += gap >> LOW_BITS;
        while self.pending_len > 64 - (1 + LOW_BITS) {
            self.flush(7);
        }
        let low = (gap % (1 << LOW_BITS)) as u64;
        self.pending |= (low << 1 | 1) << self.pending_len;
        self.pending_len += 1 + LOW_BITS;
    }

    /// Moves `len` bytes to the stream. What does not fit is dropped, and `finish` reports it.
    #[inline]
    fn flush(&mut self, len: usize) {
        let (bytes, rest) = (self.pending.to_le_bytes(), self.stream.get_mut(self.flushed..));
        match rest.unwrap_or_default() {
            rest @ [_, _, _, _, _, _, _, _, ..] => rest[..8].copy_from_slice(&bytes),
            rest => rest.copy_from_slice(&bytes[..rest.len()]),
        }
        self.flushed += len;
        self.pending >>= 8 * len;
        self.pending_len -= 8 * len;
    }

    /// The bytes used, or `None` if the stream is too short.
    pub fn finish(mut self) -> Option<usize> {
        self.flush(0);
        Some(self.flushed + self.pending_len.div_ceil(8)).filter(|&len| len <= self.stream.len())
    }
}

/// Takes words from a stream.
pub(crate) struct Reader<'a> {
    stream: &'a [u8],
    /// Bits read so far. Reading goes on past the end, as zeros, and `finish` reports it.
    offset: usize,
}

impl<'a> Reader<'a> {
    /// Bits of the stream that one unaligned load is sure to hold.
    const WINDOW: usize = 56;

    pub fn new(stream: &'a [u8]) -> Self {
        Self { stream, offset: 0 }
    }

    /// Sets exactly `w` of the `n` bits of `word`, which starts as zeros, or fails.
    pub fn read(&mut self, n: usize, w: usize, word: &mut [u8]) -> Option<()> {
        let (mut next, mut missing) = (0, w);
        while missing > 0 {
            let mut window = bits::limb_at(self.stream, self.offset / 8) >> (self.offset % 8);
            let mut left = Self::WINDOW;
            while missing > 0 {
                let zeros = window.trailing_zeros() as usize;
                if zeros + 1 + LOW_BITS > left {
                    // The gap ends in a later window. Take its zeros from this one.
                    let zeros = zeros.min(left);
                    next += zeros << LOW_BITS;
                    left -= zeros;
                    break;
                }
                window >>= zeros;
                next += (zeros << LOW_BITS) + (window >> 1) as usize % (1 << LOW_BITS);
                if next >= n {
                    return None;
                }
                bits::set(word, next);
                window >>= 1 + LOW_BITS;
                left -= zeros + 1 + LOW_BITS;
                next += 1;
                missing -= 1;
            }
            self.offset += Self::WINDOW - left;
            // No room for the positions still missing. This also ends any run of zeros.
            if next + missing > n {
                return None;
            }
        }
        Some(())
    }

    /// The bytes used, or `None` if reading ran past the end or a later bit is set.
    pub fn finish(self) -> Option<usize> {
        let len = self.offset.div_ceil(8);
        let clean = self.stream.get(len..)?.iter().all(|&byte| byte == 0)
            && (len == 0 || !bits::has_padding(self.stream, self.offset));
        clean.then_some(len)
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::{btree_set, vec};
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{pack, seeded, word_with};

    const N: usize = 1306;

    fn plain_encoding(positions: &[usize]) -> Vec<bool> {
        let mut stream = Vec::new();
        for (i, position) in positions.iter().enumerate() {
            let gap = if i == 0 { *position } else { position - positions[i - 1] - 1 };
            stream.extend(vec![false; gap / 8]);
            stream.extend([true, gap & 1 != 0, gap & 2 != 0, gap & 4 != 0]);
        }
        stream
    }

    fn decode(stream: &[u8], n: usize, w: usize) -> Option<Vec<u8>> {
        let (mut reader, mut word) = (Reader::new(stream), vec![0; n.div_ceil(8)]);
        reader.read(n, w, &mut word)?;
        reader.finish().map(|_| word)
    }

    proptest! {
        #![proptest_config(seeded(512))]

        #[test]
        fn words_round_trip_in_the_plain_encoding(
            words in vec(prop_oneof![btree_set(0..N, 1..4), btree_set(0..N, 1..300)], 1..4),
            slack in 0..12usize,
        ) {
            let words: Vec<Vec<usize>> = words.into_iter().map(Vec::from_iter).collect();
            let expected = pack(&words.iter().flat_map(|word| plain_encoding(word)).collect::<Vec<_>>());
            let encode = |stream: &mut [u8]| {
                let mut writer = Writer::new(stream);
                words.iter().for_each(|word| writer.write(&word_with(N, word)));
                writer.finish()
            };
            let mut stream = vec![0; expected.len() + slack];
            prop_assert_eq!(encode(&mut stream), Some(expected.len()));
            prop_assert_eq!(&stream, &[expected.clone(), vec![0; slack]].concat());
            prop_assert_eq!(encode(&mut vec![0; expected.len().saturating_sub(1 + slack)]), None);

            let mut reader = Reader::new(&stream);
            for positions in &words {
                prop_assert!(plain_encoding(positions).len() <= max_bits(N, positions.len()));
                let mut word = vec![0; N.div_ceil(8)];
                prop_assert!(reader.read(N, positions.len(), &mut word).is_some());
                prop_assert_eq!(word, word_with(N, positions));
            }
            prop_assert_eq!(reader.finish(), Some(expected.len()));
        }
    }

    #[test]
    fn each_word_has_exactly_one_stream() {
        let (n, w) = (20, 3);
        let mut words = std::collections::BTreeSet::new();
        for stream in 0..=u16::MAX {
            if let Some(word) = decode(&stream.to_le_bytes(), n, w) {
                assert_eq!(bits::limb_at(&word, 0).count_ones() as usize, w);
                assert!(!bits::has_padding(&word, n));
                assert!(words.insert(word));
            }
        }
        assert_eq!(words.len(), 20 * 19 * 18 / 6);
    }

    #[test]
    fn the_last_position_is_n_minus_one() {
        let stream = |last| pack(&plain_encoding(&[3, last]));
        assert_eq!(decode(&stream(N - 1), N, 2), Some(word_with(N, &[3, N - 1])));
        assert_eq!(decode(&stream(N), N, 2), None);
    }

    #[test]
    fn a_stream_must_end_inside_its_bytes() {
        assert_eq!(decode(&[0; 100_000], N, 1), None);
        assert_eq!(decode(&[], N, 1), None);
        // The three low bits of this gap would lie past the end.
        assert_eq!(decode(&[0x80], N, 1), None);
        assert_eq!(decode(&[0x80, 0], N, 1), Some(word_with(N, &[56])));
    }
}
