//! From the stream to words.

use super::LOW_BITS;
use crate::primitives::bits;

/// A bit of the stream is in the unary part of a gap (phase 0), or is its low bit j (phase j + 1).
const PHASES: usize = 1 + LOW_BITS;

/// Consecutive bits of a word: at most 64, with at most two ones, which are among the first 48.
///
/// From the top it holds the bits, their weight (a byte) and their number (a byte).
#[derive(Clone, Copy)]
struct Run(u64);

/// The run that each byte of the stream stands for in each phase; and for each byte the phases
/// after it, in two bits each. Each part of a gap adds its zeros at once, so the phase is all that
/// carries over from byte to byte.
static AUTOMATON: ([[Run; PHASES]; 256], [u8; 256]) = {
    let (mut runs, mut phases) = ([[Run(0); PHASES]; 256], [0; 256]);
    let mut entry: usize = 0;
    while entry < 256 * PHASES {
        let (byte, phase) = (entry / PHASES, entry % PHASES);
        let (run, next) = Run::of(byte, phase);
        runs[byte][phase] = run;
        phases[byte] |= (next as u8) << (2 * phase);
        entry += 1;
    }
    (runs, phases)
};

impl Run {
    const fn new(bits: u64, len: usize) -> Self {
        assert!(bits >> 48 == 0);
        Self(bits << 16 | (bits.count_ones() as u64) << 8 | len as u64)
    }

    /// The run that `byte` stands for, and the phase after it.
    const fn of(byte: usize, mut phase: usize) -> (Self, usize) {
        let (mut bits, mut len, mut j): (u64, usize, u32) = (0, 0, 0);
        while j < 8 {
            let bit: usize = (byte >> j) & 1;
            if phase == 0 {
                (len, phase) = (len + ((1 - bit) << LOW_BITS), bit);
            } else {
                len += bit << (phase - 1);
                if phase == LOW_BITS {
                    (bits, len) = (bits | 1 << len, len + 1);
                }
                phase = (phase + 1) % PHASES;
            }
            j += 1;
        }
        (Self::new(bits, len), phase)
    }

    fn bits(self) -> u64 {
        self.0 >> 16
    }

    fn weight(self) -> usize {
        usize::from((self.0 >> 8) as u8)
    }

    fn len(self) -> usize {
        usize::from(self.0 as u8)
    }

    /// Cuts the run after its first or its second one.
    fn split(self, ones: usize) -> (Self, Self) {
        let bits: u64 = self.bits();
        let len = 1 + if ones == 1 { bits.trailing_zeros() } else { bits.ilog2() } as usize;
        (Self::new(bits & !(u64::MAX << len), len), Self::new(bits >> len, self.len() - len))
    }
}

/// Takes words from a stream.
pub(crate) struct Reader<'a> {
    stream: &'a [u8],
    /// Bytes read so far.
    used: usize,
    phase: usize,
    /// What the last of those bytes stands for beyond the end of the last word.
    rest: Run,
}

impl<'a> Reader<'a> {
    pub fn new(stream: &'a [u8]) -> Self {
        Self { stream, used: 0, phase: 0, rest: Run(0) }
    }

    /// Sets exactly `w` of the `n` bits of `word`, which starts as zeros, or fails.
    #[inline(always)]
    pub fn read(&mut self, n: usize, w: usize, word: &mut [u8]) -> Option<()> {
        if w == 0 {
            return Some(());
        }
        let (runs, phases) = &AUTOMATON;
        let (mut run, mut phase, mut missing) = (self.rest, self.phase, w);
        let (mut bytes, mut word) =
            (self.stream[self.used..].iter(), Word { bytes: word, len: 0, limb: 0 });
        while run.weight() < missing {
            missing -= run.weight();
            word.append(run)?;
            let byte = usize::from(*bytes.next()?);
            run = runs[byte][phase % PHASES];
            phase = (usize::from(phases[byte]) >> (2 * phase)) % PHASES;
        }
        (run, self.rest) = run.split(missing);
        (self.used, self.phase) = (self.stream.len() - bytes.len(), phase);
        word.append(run)?;
        bits::put_limb_at(word.bytes, word.len / 64 * 8, word.limb);
        (word.len <= n).then_some(())
    }

    /// The bytes used, or `None` if a later bit is set.
    pub fn finish(self) -> Option<usize> {
        let later: u8 = self.stream[self.used..].iter().fold(0, |any, byte| any | byte);
        (self.phase == 0 && self.rest.weight() == 0 && later == 0).then_some(self.used)
    }
}

/// A word of `len` bits so far, whose last, unfinished limb is `limb`.
struct Word<'a> {
    bytes: &'a mut [u8],
    len: usize,
    limb: u64,
}

impl Word<'_> {
    /// Fails once the word is far too long, which ends any run of zeros in the stream.
    #[inline(always)]
    fn append(&mut self, run: Run) -> Option<()> {
        let (index, shift) = (self.len / 64, self.len % 64);
        let low: u64 = self.limb | run.bits() << shift;
        if let Some(limb) = self.bytes.as_chunks_mut().0.get_mut(index) {
            *limb = low.to_le_bytes();
        } else {
            self.bytes.get(8 * index)?;
            bits::put_limb_at(self.bytes, 8 * index, low);
        }
        let high: u64 = run.bits() >> 1 >> (63 - shift);
        self.limb = core::hint::select_unpredictable(shift + run.len() < 64, low, high);
        self.len += run.len();
        Some(())
    }
}
