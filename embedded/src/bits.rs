//! Section 2: vectors of bits, packed least significant first. Positions are always public.

/// The bytes of a vector, in room for `MAX`. The aliases have room for the largest set's.
#[derive(Clone, Copy)]
pub struct Bits<const MAX: usize>([u8; MAX], usize);
pub type Short = Bits<64>; // A seed, a digest or the δ bits b.
pub type Polynomial = Bits<164>; // k bits.
pub type Word = Bits<327>; // n bits.

impl<const MAX: usize> Bits<MAX> {
    pub fn zero(m: usize) -> Self {
        Self([0; MAX], m.div_ceil(8))
    }

    pub fn copy_of(bytes: &[u8]) -> Self {
        Self(core::array::from_fn(|j| bytes.get(j).copied().unwrap_or(0)), bytes.len())
    }
}

impl<const MAX: usize> core::ops::Deref for Bits<MAX> {
    type Target = [u8];
    fn deref(&self) -> &[u8] {
        &self.0[..self.1]
    }
}

impl<const MAX: usize> core::ops::DerefMut for Bits<MAX> {
    fn deref_mut(&mut self) -> &mut [u8] {
        &mut self.0[..self.1]
    }
}

pub fn bit(vector: &[u8], j: usize) -> u8 {
    vector[j / 8] >> (j % 8) & 1
}

pub fn add_bit(vector: &mut [u8], j: usize, bit: u8) {
    vector[j / 8] ^= bit << (j % 8);
}

/// The integer in the `len` bits from `at`, which span at most 8 bytes. Past the end are zeros.
pub fn field(vector: &[u8], at: usize, len: usize) -> u64 {
    let rest = vector.get(at / 8..).unwrap_or_default();
    let window = match rest.first_chunk() {
        Some(&eight) => u64::from_le_bytes(eight),
        None => rest.iter().rfold(0, |window, &byte| window << 8 | u64::from(byte)),
    };
    window >> (at % 8) & ((1 << len) - 1)
}

/// Whether no bit is set from position `at` on, as decoding asks of padding.
pub fn is_zero_from(vector: &[u8], at: usize) -> bool {
    (at..8 * vector.len()).all(|j| bit(vector, j) == 0)
}

/// Adds over F₂, as far as the shorter vector goes.
pub fn add(sum: &mut [u8], term: &[u8]) {
    sum.iter_mut().zip(term).for_each(|(sum, term)| *sum ^= term);
}

/// Adds the `len` bits of `term` that start at `from` to those of `sum` that start at `to`.
pub fn add_range(sum: &mut [u8], to: usize, term: &[u8], from: usize, len: usize) {
    for j in (0..len).step_by(56) {
        let piece = field(term, from + j, (len - j).min(56)) << (to % 8);
        add(&mut sum[(to + j) / 8..], &piece.to_le_bytes());
    }
}
