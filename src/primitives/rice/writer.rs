//! From words to the stream.

use core::hint::select_unpredictable;

use super::LOW_BITS;
use crate::backend::vector::unrolled;
use crate::primitives::bits;

/// What a byte of a word adds to the stream.
///
/// Every eighth zero of a gap is written at once, so all that carries over from byte to byte is
/// the number of zeros since.
#[derive(Clone, Copy)]
struct Step {
    code: u32,
    len: u16,
    /// The zeros that carry over, times 256.
    carry: u16,
}

/// Indexed by the carry plus the byte.
static STEPS: [Step; 256 << LOW_BITS] = {
    let mut steps = [Step::new(0, 0); _];
    let mut entry: usize = 0;
    while entry < 256 << LOW_BITS {
        steps[entry] = Step::new(entry as u32 / 256, entry as u8);
        entry += 1;
    }
    steps
};

impl Step {
    const fn new(mut zeros: u32, byte: u8) -> Self {
        let (mut code, mut len, mut j): (u32, usize, u32) = (0, 0, 0);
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
        Self { code, len: len as u16, carry: zeros as u16 * 256 }
    }
}

/// The steps of eight bytes as one: the code, which is wrong if it is too long, its length, and
/// the carry.
#[inline(always)]
fn joined_steps(mut carry: usize, bytes: &[u8; 8]) -> (u64, usize, usize) {
    let (mut code, mut len): (u64, usize) = (0, 0);
    unrolled!(J in [0, 1, 2, 3, 4, 5, 6, 7] {
        let byte = usize::from(bytes[J]);
        let step: &Step = &STEPS[(carry + byte) % STEPS.len()];
        code |= u64::from(step.code).wrapping_shl(len as u32);
        len += usize::from(step.len);
        // Only a zero byte passes the carry on. Not waiting for `step` lets the bytes overlap.
        carry = select_unpredictable(byte == 0, carry, STEPS[byte].carry.into());
    });
    (code, len, carry)
}

/// Appends words to a stream that starts as zeros.
pub(crate) struct Writer<'a> {
    stream: &'a mut [u8],
    /// Bits written so far. What does not fit is dropped, and `finish` reports it.
    offset: usize,
    /// The stream from byte `offset / 8` on.
    pending: u64,
}

impl<'a> Writer<'a> {
    /// The most bits that [`push`](Self::push) takes.
    const WINDOW: usize = 56;

    pub fn new(stream: &'a mut [u8]) -> Self {
        Self { stream, offset: 0, pending: 0 }
    }

    #[inline(always)]
    pub fn write(&mut self, word: &[u8]) {
        // The zeros after the last one belong to no gap.
        let end: usize = word.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1);
        let (whole, tail) = word[..end].as_chunks::<8>();
        let mut carry: usize = 0;
        for bytes in whole {
            let (code, len, after) = joined_steps(carry, bytes);
            if len <= Self::WINDOW {
                self.push(code, len);
            } else {
                self.write_singly(carry, bytes);
            }
            carry = after;
        }
        self.write_singly(carry, tail);
    }

    #[inline(always)]
    fn write_singly(&mut self, mut carry: usize, bytes: &[u8]) {
        for &byte in bytes {
            let step: &Step = &STEPS[carry + usize::from(byte)];
            self.push(step.code.into(), step.len.into());
            carry = step.carry.into();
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
