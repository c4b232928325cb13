//! The Rice code for words of weight w (spec, section 7, part 4).
//!
//! It takes time that depends on the word, so it is only for words that a proof reveals.

use super::bits;

/// Low bits of each gap that are written in binary. The rest of the gap is written in unary.
const LOW_BITS: usize = 3;

/// The most bits that a word of `n` bits and weight `w` can take.
#[cfg(feature = "getrandom")]
pub(crate) const fn max_bits(n: usize, w: usize) -> usize {
    w * (1 + LOW_BITS) + ((n - w) >> LOW_BITS)
}

/// What each byte of a word adds to the stream, packed by [`Step::new`].
///
/// Every eighth zero of a gap is written at once, so all that carries over from byte to byte is
/// the number of zeros since. That is the first index.
static STEPS: [[Step; 256]; 1 << LOW_BITS] = {
    let mut steps = [[Step(0); 256]; _];
    let mut entry = 0;
    while entry < 256 << LOW_BITS {
        steps[entry / 256][entry % 256] = Step::new(entry as u64 / 256, entry as u8);
        entry += 1;
    }
    steps
};

/// From the top: the bits to write, the zeros that carry over (a byte), and how many bits (a byte).
#[derive(Clone, Copy)]
struct Step(u64);

impl Step {
    const fn new(mut zeros: u64, byte: u8) -> Self {
        let (mut code, mut len, mut j) = (0, 0, 0);
        while j < 8 {
            if (byte >> j) & 1 == 1 {
                (code, len, zeros) = (code | (zeros << 1 | 1) << len, len + 1 + LOW_BITS, 0);
            } else if zeros + 1 == 1 << LOW_BITS {
                (len, zeros) = (len + 1, 0);
            } else {
                zeros += 1;
            }
            j += 1;
        }
        Self(code << 16 | zeros << 8 | len as u64)
    }
}

/// Appends words to a stream that starts as zeros.
pub(crate) struct Writer<'a> {
    stream: &'a mut [u8],
    /// Bits written so far. What does not fit is dropped, and `finish` reports it.
    offset: usize,
}

impl<'a> Writer<'a> {
    pub fn new(stream: &'a mut [u8]) -> Self {
        Self { stream, offset: 0 }
    }

    pub fn write(&mut self, word: &[u8]) {
        // The zeros after the last set bit belong to no gap.
        let end = word.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1);
        let (stream, mut offset, mut zeros) = (&mut *self.stream, self.offset, 0);
        // The stream from byte `offset / 8` on.
        let mut pending = bits::limb_at(stream, offset / 8);
        for &byte in &word[..end] {
            let Step(step) = STEPS[zeros][usize::from(byte)];
            // Only a zero byte passes the count on. Not waiting for `step` lets bytes overlap.
            let fresh = (STEPS[0][usize::from(byte)].0 >> 8) as usize % STEPS.len();
            zeros = core::hint::select_unpredictable(byte == 0, zeros, fresh);
            pending |= step >> 16 << (offset % 8);
            bits::put_limb_at(stream, offset / 8, pending);
            let len = usize::from(step as u8);
            pending >>= (offset % 8 + len) / 8 * 8;
            offset += len;
        }
        self.offset = offset;
    }

    /// The bytes used, or `None` if the stream is too short.
    pub fn finish(self) -> Option<usize> {
        Some(self.offset.div_ceil(8)).filter(|&len| len <= self.stream.len())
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
        let (mut offset, mut next, mut missing) = (self.offset, 0, w);
        while missing > 0 {
            let mut window = bits::limb_at(self.stream, offset / 8) >> (offset % 8);
            let end = offset + Self::WINDOW;
            // Eight gaps nearly always fit a window, which makes this loop predictable.
            for _ in 0..missing.min(8) {
                let zeros = (window | 1 << Self::WINDOW).trailing_zeros() as usize;
                if offset + zeros + 1 + LOW_BITS > end {
                    // The gap ends in a later window. Take its zeros from this one.
                    let zeros = zeros.min(end - offset);
                    next += zeros << LOW_BITS;
                    offset += zeros;
                    break;
                }
                next += (zeros << LOW_BITS) + (window >> zeros >> 1) as usize % (1 << LOW_BITS);
                if next >= n {
                    return None;
                }
                bits::set(word, next);
                window = window >> (1 + LOW_BITS) >> zeros;
                offset += zeros + 1 + LOW_BITS;
                next += 1;
                missing -= 1;
            }
            // No room for the positions still missing. This also ends any run of zeros.
            if next + missing > n {
                return None;
            }
        }
        self.offset = offset;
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
