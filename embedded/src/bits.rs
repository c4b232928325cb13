//! Vectors of bits, packed least significant first (spec, section 2).
//!
//! Positions and lengths are always public. The bits themselves may be secret.

use core::ops::{Deref, DerefMut};

/// The largest set's k. The buffers below have room for that set's values.
pub const MAX_K: usize = 1307;
const MAX_SEED_LEN: usize = 32;
pub const MAX_DIGEST_LEN: usize = 2 * MAX_SEED_LEN;

/// S bytes.
pub type Seed = Bytes<MAX_SEED_LEN>;
/// D bytes.
pub type Digest = Bytes<MAX_DIGEST_LEN>;
/// k bits.
pub type Polynomial = Bytes<{ MAX_K.div_ceil(8) }>;
/// n bits.
pub type Word = Bytes<{ (2 * MAX_K).div_ceil(8) }>;

/// Up to `MAX` bytes, on the stack.
#[derive(Clone, Copy)]
pub struct Bytes<const MAX: usize> {
    room: [u8; MAX],
    len: u16,
}

impl<const MAX: usize> Bytes<MAX> {
    pub const EMPTY: Self = Self::zeros(0);

    pub const fn zeros(len: usize) -> Self {
        Self { room: [0; MAX], len: len as u16 }
    }

    pub fn copy_of(bytes: &[u8]) -> Self {
        let mut copy = Self::zeros(bytes.len());
        copy.copy_from_slice(bytes);
        copy
    }

    pub fn append(&mut self, bytes: &[u8]) {
        let start = usize::from(self.len);
        self.len += bytes.len() as u16;
        self[start..].copy_from_slice(bytes);
    }
}

impl<const MAX: usize> Deref for Bytes<MAX> {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.room[..usize::from(self.len)]
    }
}

impl<const MAX: usize> DerefMut for Bytes<MAX> {
    fn deref_mut(&mut self) -> &mut [u8] {
        &mut self.room[..usize::from(self.len)]
    }
}

/// Bit j, as 0 or 1.
pub fn get(vector: &[u8], j: usize) -> u8 {
    (vector[j / 8] >> (j % 8)) & 1
}

/// Adds `bit`, which is 0 or 1, to bit j.
pub fn add_bit(vector: &mut [u8], j: usize, bit: u8) {
    vector[j / 8] ^= bit << (j % 8);
}

/// Adds over F₂, as far as the shorter vector goes.
pub fn add(sum: &mut [u8], term: &[u8]) {
    for (sum, term) in sum.iter_mut().zip(term) {
        *sum ^= term;
    }
}

/// The most bits in a [`field`]: whole bytes that fit 32 bits wherever they start. Wider integers
/// would need library calls to shift them on a small processor.
const MAX_FIELD: usize = 24;

/// The integer in the `count` bits from position `start` on. Bits past the end are zeros.
pub fn field(vector: &[u8], start: usize, count: usize) -> u32 {
    let rest = vector.get(start / 8..).unwrap_or_default();
    let window = match rest.first_chunk() {
        Some(&four) => u32::from_le_bytes(four),
        None => rest.iter().rfold(0, |window, &byte| (window << 8) | u32::from(byte)),
    };
    (window >> (start % 8)) & ((1 << count) - 1)
}

/// Adds a [`field`] to the bits from position `start` on.
pub fn add_field(sum: &mut [u8], start: usize, field: u32) {
    add(&mut sum[start / 8..], &(field << (start % 8)).to_le_bytes());
}

/// Adds the `count` bits of `term` that start at `from` to those of `sum` that start at `to`.
pub fn add_range(sum: &mut [u8], to: usize, term: &[u8], from: usize, count: usize) {
    let mut done = 0;
    while done < count {
        let step = MAX_FIELD.min(count - done);
        add_field(sum, to + done, field(term, from + done, step));
        done += step;
    }
}

/// Clears the unused high bits of an m-bit vector's last byte.
pub fn clear_padding(vector: &mut [u8], m: usize) {
    if !m.is_multiple_of(8) {
        vector[m / 8] &= (1 << (m % 8)) - 1;
    }
}

/// Whether no bit is set from position `start` on. The vector must be public.
pub fn is_zero_from(vector: &[u8], start: usize) -> bool {
    (start..8 * vector.len()).all(|j| get(vector, j) == 0)
}

/// How many bits are set. The vector must be public.
pub fn weight(vector: &[u8]) -> usize {
    let (fours, rest) = vector.as_chunks();
    let in_fours: u32 = fours.iter().map(|&four| u32::from_le_bytes(four).count_ones()).sum();
    let in_rest: u32 = rest.iter().map(|byte| byte.count_ones()).sum();
    (in_fours + in_rest) as usize
}
