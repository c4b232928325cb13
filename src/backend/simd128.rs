//! 128-bit vectors in WebAssembly.
//!
//! An engine without them refuses the whole module, so there is nothing to detect at run time.

use core::arch::wasm32::*;

use super::vector::{MAX_WORDS_PER_ROW, Row, Words};
use super::{MAX_LIMBS, Product};

impl Words for v128 {
    const LANES: usize = 2;

    #[inline(always)]
    fn accelerated<T>(work: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "simd128")]
        fn call<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        call(work)
    }

    #[inline(always)]
    fn splat_word(word: u64) -> Self {
        u64x2_splat(word)
    }

    #[inline(always)]
    fn from_fn(mut word: impl FnMut(usize) -> u64) -> Self {
        u64x2(word(0), word(1))
    }

    #[inline(always)]
    fn lane(&self, lane: usize) -> u64 {
        // SAFETY: the array has the size of `v128`, less alignment, and no invalid bit pattern.
        (unsafe { &*core::ptr::from_ref(self).cast::<[u64; 2]>() })[lane]
    }

    #[inline(always)]
    fn load(words: &[[u8; 8]]) -> Self {
        // SAFETY: the slice has the size of `Self`, which is valid for every bit pattern.
        unsafe { words[..2].as_ptr().cast::<Self>().read_unaligned() }
    }

    #[inline(always)]
    fn store(self, words: &mut [[u8; 8]]) {
        // SAFETY: the slice has the size of `Self`, which has no padding.
        unsafe { words[..2].as_mut_ptr().cast::<Self>().write_unaligned(self) }
    }

    #[inline(always)]
    fn xor_words(self, other: Self) -> Self {
        v128_xor(self, other)
    }

    #[inline(always)]
    fn xor3(self, b: Self, c: Self) -> Self {
        v128_xor(self, v128_xor(b, c))
    }

    #[inline(always)]
    fn chi(self, b: Self, c: Self) -> Self {
        v128_xor(self, v128_andnot(c, b))
    }

    #[inline(always)]
    fn select(self, ones: Self, zeros: Self) -> Self {
        v128_bitselect(ones, zeros, self)
    }

    #[inline(always)]
    fn rotate_left(self, bits: u32) -> Self {
        // Shifts count modulo 64, so a rotation by zero is right too.
        v128_or(u64x2_shl(self, bits), u64x2_shr(self, 64 - bits))
    }

    #[inline(always)]
    fn shl_words(self, bits: u32) -> Self {
        u64x2_shl(self, bits)
    }

    #[inline(always)]
    fn shr_words(self, bits: u32) -> Self {
        u64x2_shr(self, bits)
    }
}

impl Row for v128 {
    type Words = Self;

    const LANES: usize = 4;

    fn rows(lanes: &mut [u32]) -> &mut [Self] {
        // SAFETY: a `v128` is four `u32`s, and both are valid for every bit pattern.
        let (misaligned, rows, _) = unsafe { lanes.align_to_mut() };
        assert!(misaligned.is_empty());
        rows
    }

    #[inline(always)]
    fn lanes(&self) -> &[u32] {
        // SAFETY: the array has the size of `v128`, less alignment, and no invalid bit pattern.
        unsafe { &*core::ptr::from_ref(self).cast::<[u32; 4]>() }
    }

    #[inline(always)]
    fn lanes_mut(&mut self) -> &mut [u32] {
        // SAFETY: as in `lanes`; and `v128` has no invalid bit pattern either.
        unsafe { &mut *core::ptr::from_mut(self).cast::<[u32; 4]>() }
    }

    #[inline(always)]
    fn splat(value: u32) -> Self {
        u32x4_splat(value)
    }

    #[inline(always)]
    fn halves(states: &[[Self; 25]; MAX_WORDS_PER_ROW], index: usize) -> (Self, Self) {
        let (even, odd) = (states[0][index], states[1][index]);
        (u32x4_shuffle::<0, 4, 2, 6>(even, odd), u32x4_shuffle::<1, 5, 3, 7>(even, odd))
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        v128_and(self, other)
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        v128_or(self, other)
    }

    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        v128_xor(self, other)
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        u32x4_add(self, other)
    }

    #[inline(always)]
    fn shl(self, bits: u32) -> Self {
        u32x4_shl(self, bits)
    }

    #[inline(always)]
    fn shr(self, bits: u32) -> Self {
        u32x4_shr(self, bits)
    }

    #[inline(always)]
    fn spread_top_bit(self) -> Self {
        i32x4_shr(self, 31)
    }

    #[inline(always)]
    fn min_max(self, other: Self) -> (Self, Self) {
        (u32x4_min(self, other), u32x4_max(self, other))
    }

    #[inline(always)]
    fn min_max_halves(self, other: Self) -> (Self, Self) {
        (u16x8_min(self, other), u16x8_max(self, other))
    }

    fn carryless_mul(public: &[u64], secret: &[u64]) -> Product {
        // A copy for each length keeps the sums in registers. Multiples of `secret` need a limb more.
        match (secret.len() + 1).div_ceil(2) {
            ..=6 => comb::<6>(public, secret),
            ..=9 => comb::<9>(public, secret),
            _ => comb::<{ (MAX_LIMBS + 1).div_ceil(2) }>(public, secret),
        }
    }
}

/// The comb method, with a tooth in each vector of `public`, since WebAssembly has no carry-less
/// multiplication. Its tables hold multiples of `secret` and are indexed by `public` alone.
#[target_feature(enable = "simd128")]
fn comb<const VECTORS: usize>(public: &[u64], secret: &[u64]) -> Product {
    let pairs = |limbs: &[u64]| {
        let mut pairs = [[0; 2]; VECTORS];
        pairs.as_flattened_mut()[..limbs.len()].copy_from_slice(limbs);
        pairs
    };
    let zero = u64x2_splat(0);
    let public = pairs(public).map(|pair| pair.map(u64::to_le_bytes));

    // The multiples for the low and for the high four bits of a byte.
    let mut tables = [[[zero; VECTORS]; 16]; 2];
    let mut power = pairs(secret).map(|[low, high]| u64x2(low, high));
    for table in &mut tables {
        for bit in [1, 2, 4, 8] {
            for digit in 0..bit {
                table[bit + digit] = core::array::from_fn(|i| v128_xor(table[digit][i], power[i]));
            }
            carry_up(&mut power, |below, vector| {
                let carries = u64x2_shr(u64x2_shuffle::<1, 2>(below, vector), 63);
                v128_or(u64x2_shl(vector, 1), carries)
            });
        }
    }

    let mut sums = [[zero; VECTORS]; 2];
    let sums = sums.as_flattened_mut();
    for position in (0..16).rev() {
        carry_up(sums, |below, vector| {
            u8x16_shuffle::<15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30>(
                below, vector,
            )
        });
        for (i, tooth) in public.iter().enumerate() {
            let byte = usize::from(tooth.as_flattened()[position]);
            let (low, high) = (&tables[0][byte & 15], &tables[1][byte >> 4]);
            for j in 0..VECTORS {
                sums[i + j] = sums[i + j].xor3(low[j], high[j]);
            }
        }
    }

    let mut product: Product = [0; _];
    for (out, sum) in product.as_chunks_mut().0.iter_mut().zip(sums) {
        *out = [sum.lane(0), sum.lane(1)];
    }
    product
}

/// Replaces each vector with `shifted` of the one below it, or of zero, and itself.
#[inline(always)]
fn carry_up(vectors: &mut [v128], shifted: impl Fn(v128, v128) -> v128) {
    let mut below = u64x2_splat(0);
    for vector in vectors {
        (*vector, below) = (shifted(below, *vector), *vector);
    }
}
