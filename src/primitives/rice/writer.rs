//! From words to the stream.

use core::hint::select_unpredictable;

use super::LOW_BITS;
use crate::backend::Backend;
use crate::backend::vector::{Limb, unrolled};
use crate::primitives::bits;

/// What a byte of a word adds to the stream.
///
/// Every eighth zero of a gap is written at once, so all that carries over from byte to byte is
/// the number of zeros since.
#[derive(Clone, Copy)]
struct Step {
    code: u32,
    len: u32,
}

/// The step for each byte, after some number of zeros.
type Steps = [Step; 256];

static STEPS: [Steps; 1 << LOW_BITS] = {
    let mut steps = [[Step::new(0, 0); _]; _];
    let mut entry: usize = 0;
    while entry < 256 << LOW_BITS {
        steps[entry / 256][entry % 256] = Step::new(entry as u32 / 256, entry as u8);
        entry += 1;
    }
    steps
};

/// The steps that follow each byte but zero, which passes on those that it found.
static NEXT: [&Steps; 256] = {
    let mut next = [&STEPS[0]; _];
    let mut byte: usize = 1;
    while byte < 256 {
        next[byte] = &STEPS[(byte as u8).leading_zeros() as usize];
        byte += 1;
    }
    next
};

impl Step {
    const fn new(mut zeros: u32, byte: u8) -> Self {
        let (mut code, mut len, mut j): (u32, u32, u32) = (0, 0, 0);
        while j < 8 {
            if (byte >> j) & 1 == 1 {
                code |= (zeros << 1 | 1) << len;
                len += 1 + LOW_BITS as u32;
                zeros = 0;
            } else if zeros + 1 == 1 << LOW_BITS {
                len += 1;
                zeros = 0;
            } else {
                zeros += 1;
            }
            j += 1;
        }
        Self { code, len }
    }
}

/// The step for `byte`. It moves `steps` on without waiting for that, so that bytes overlap.
#[inline(always)]
fn step(steps: &mut &'static Steps, byte: u8) -> Step {
    let step = steps[usize::from(byte)];
    *steps = select_unpredictable(byte == 0, *steps, NEXT[usize::from(byte)]);
    step
}

/// The steps of eight bytes as one: the code, which must fit, and its length.
#[inline(always)]
fn joined_steps(steps: &mut &'static Steps, bytes: &Limb) -> (u64, usize) {
    let (mut code, mut len): (u64, u32) = (0, 0);
    unrolled!(J in [0, 1, 2, 3, 4, 5, 6, 7] {
        let step = step(steps, bytes[J]);
        code |= u64::from(step.code) << len;
        len += step.len;
    });
    (code, len as usize)
}

/// Appends words to a stream that starts as zeros.
pub(crate) struct Writer<'a> {
    backend: Backend,
    stream: &'a mut [u8],
    /// Bits written so far. What does not fit is dropped, and `finish` reports it.
    offset: usize,
    /// The stream from byte `offset / 8` on.
    pending: u64,
}

impl<'a> Writer<'a> {
    /// The most bits that [`push`](Self::push) takes.
    const WINDOW: usize = 56;

    pub fn new(backend: Backend, stream: &'a mut [u8]) -> Self {
        Self { backend, stream, offset: 0, pending: 0 }
    }

    pub fn write(&mut self, word: &[Limb]) {
        self.backend.accelerated(
            #[inline(always)]
            move || {
                // A copy stays in registers.
                let mut copy = Writer { stream: &mut *self.stream, ..*self };
                copy.write_gaps(word);
                (self.offset, self.pending) = (copy.offset, copy.pending);
            },
        );
    }

    #[inline(always)]
    fn write_gaps(&mut self, word: &[Limb]) {
        // The zeros after the last one belong to no gap.
        let Some(last) = word.iter().rposition(|&limb| limb != [0; 8]) else { return };
        let empty_bytes = u64::from_le_bytes(word[last]).leading_zeros() as usize / 8;
        let mut steps: &Steps = &STEPS[0];
        for limb in &word[..last] {
            self.write_limb(&mut steps, limb, 0);
        }
        self.write_limb(&mut steps, &word[last], empty_bytes);
    }

    /// Writes all but the last `surplus` bytes, which must be zeros.
    #[inline(always)]
    fn write_limb(&mut self, steps: &mut &'static Steps, limb: &Limb, surplus: usize) {
        // A one takes four bits, and each byte at most one more.
        if (1 + LOW_BITS) * u64::from_ne_bytes(*limb).count_ones() as usize + 8 <= Self::WINDOW {
            let (code, len) = joined_steps(steps, limb);
            // Each surplus byte has added one 0 to the code.
            self.push(code, len - surplus);
        } else {
            for &byte in &limb[..8 - surplus] {
                let Step { code, len } = step(steps, byte);
                self.push(code.into(), len as usize);
            }
        }
    }

    #[inline(always)]
    fn push(&mut self, code: u64, len: usize) {
        self.pending |= code << (self.offset % 8);
        bits::put_limb_at(self.stream, self.offset / 8, self.pending);
        self.pending >>= (self.offset % 8 + len) / 8 * 8;
        self.offset += len;
    }

    /// The bytes used, or `None` if the stream is too short.
    pub fn finish(self) -> Option<usize> {
        Some(self.offset.div_ceil(8)).filter(|&len| len <= self.stream.len())
    }
}
