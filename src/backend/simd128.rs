//! 128-bit vectors in WebAssembly.
//!
//! An engine without them refuses the whole module, so there is nothing to detect at run time.

use core::arch::wasm32::{
    i32x4_shr, u8x16_shuffle, u16x8_max, u16x8_min, u32x4_add, u32x4_max, u32x4_min, u32x4_shl,
    u32x4_shr, u32x4_shuffle, u32x4_splat, u64x2, u64x2_shl, u64x2_shr, u64x2_splat, v128,
    v128_and, v128_andnot, v128_bitselect, v128_or, v128_xor,
};

use super::comb::{self, Pair};
use super::vector::{Limb, MAX_WORDS_PER_ROW, Row, Words};
use super::{Kernel, Product};

/// Whether `--cfg qc_stern_backend` names this back end.
pub(super) const IS_FORCED: bool = cfg!(qc_stern_backend = "simd128");

#[derive(Clone, Copy, Debug)]
pub(super) struct Vectors;

impl Vectors {
    pub fn supported() -> impl Iterator<Item = Self> {
        core::iter::once(Self)
    }

    pub fn name(self) -> &'static str {
        "simd128"
    }

    pub fn run<K: Kernel>(self, kernel: K) -> K::Output {
        kernel.run::<v128>()
    }
}

impl Words for v128 {
    type Narrow = Self;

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
    fn load(words: &[Limb]) -> Self {
        // SAFETY: the slice has the size of `Self`, which is valid for every bit pattern.
        unsafe { words[..2].as_ptr().cast::<Self>().read_unaligned() }
    }

    #[inline(always)]
    fn store(self, words: &mut [Limb]) {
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
        comb::carryless_mul::<Self>(public, secret)
    }
}

impl Pair for v128 {
    #[inline(always)]
    fn shift_in_byte(self, below: Self) -> Self {
        u8x16_shuffle::<15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30>(below, self)
    }
}
