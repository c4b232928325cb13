//! 128-bit vectors on aarch64: NEON, with the SHA-3 and PMULL instructions where the CPU has them.

use core::arch::aarch64::{
    uint16x8_t, uint32x4_t, uint64x2_t, vaddq_u32, vandq_u64, vbicq_u64, vbslq_u64, vcltzq_s32,
    vcombine_u64, vcreate_u64, vdupq_n_s32, vdupq_n_s64, vdupq_n_u32, vdupq_n_u64, veorq_u64,
    vextq_u8, vextq_u64, vgetq_lane_u64, vmaxq_u16, vmaxq_u32, vminq_u16, vminq_u32,
    vmull_high_p64, vmull_p64, vorrq_u64, vreinterpretq_p64_u64, vreinterpretq_s32_u64,
    vreinterpretq_u8_u64, vreinterpretq_u16_u64, vreinterpretq_u32_u64, vreinterpretq_u64_p128,
    vreinterpretq_u64_u8, vreinterpretq_u64_u16, vreinterpretq_u64_u32, vshlq_u32, vshlq_u64,
    vtrn1q_u32, vtrn2q_u32,
};

use super::comb::{self, Pair};
use super::vector::{Limb, MAX_WORDS_PER_ROW, Row, Words};
use super::{Kernel, MAX_LIMBS, Product};

cpufeatures::new!(sha3, "sha3");
// Rust counts PMULL as part of this feature.
cpufeatures::new!(pmull, "aes");

/// Whether `--cfg qc_stern_backend` names this back end.
pub(super) const IS_FORCED: bool = cfg!(qc_stern_backend = "neon");

#[derive(Clone, Copy, Debug)]
pub(super) enum Vectors {
    NeonWithSha3,
    Neon,
}

impl Vectors {
    /// Those that this CPU has, fastest first.
    pub fn supported() -> impl Iterator<Item = Self> {
        sha3::get().then_some(Self::NeonWithSha3).into_iter().chain([Self::Neon])
    }

    pub fn name(self) -> &'static str {
        "neon"
    }

    pub fn run<K: Kernel>(self, kernel: K) -> K::Output {
        match self {
            Self::NeonWithSha3 => kernel.run::<Neon<true>>(),
            Self::Neon => kernel.run::<Neon<false>>(),
        }
    }
}

/// One NEON register. `Backend::run` sets `SHA3` only on a CPU that has it.
///
/// The operations are the same either way. With `SHA3`, the compiler joins them into EOR3, RAX1,
/// XAR and BCAX.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(super) struct Neon<const SHA3: bool>(uint64x2_t);

/// Evaluates register-only intrinsics of plain NEON, on lanes of 64, 32 or 16 bits.
macro_rules! neon {
    (u32: $intrinsics:expr) => {
        neon!(vreinterpretq_u64_u32($intrinsics))
    };
    (u16: $intrinsics:expr) => {
        neon!(vreinterpretq_u64_u16($intrinsics))
    };
    ($intrinsics:expr) => {
        // SAFETY: they touch no memory, and this module is built only for targets with NEON.
        Self(unsafe { $intrinsics })
    };
}

impl<const SHA3: bool> Neon<SHA3> {
    #[inline(always)]
    fn u32s(self) -> uint32x4_t {
        // SAFETY: this module is built only for targets with NEON.
        unsafe { vreinterpretq_u32_u64(self.0) }
    }

    #[inline(always)]
    fn u16s(self) -> uint16x8_t {
        // SAFETY: as in `u32s`.
        unsafe { vreinterpretq_u16_u64(self.0) }
    }
}

impl<const SHA3: bool> Words for Neon<SHA3> {
    type Narrow = Self;

    const LANES: usize = 2;

    #[inline(always)]
    fn accelerated<T>(work: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "sha3")]
        fn with_sha3<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        if SHA3 {
            // SAFETY: `SHA3` is set only on a CPU with that feature.
            unsafe { with_sha3(work) }
        } else {
            work()
        }
    }

    #[inline(always)]
    fn splat_word(word: u64) -> Self {
        neon!(vdupq_n_u64(word))
    }

    #[inline(always)]
    fn from_fn(mut word: impl FnMut(usize) -> u64) -> Self {
        let (low, high) = (word(0), word(1));
        neon!(vcombine_u64(vcreate_u64(low), vcreate_u64(high)))
    }

    #[inline(always)]
    fn lane(&self, lane: usize) -> u64 {
        // SAFETY: the array has the size of `Neon`, less alignment, and no invalid bit pattern.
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
        neon!(veorq_u64(self.0, other.0))
    }

    #[inline(always)]
    fn xor3(self, b: Self, c: Self) -> Self {
        self.xor(b.xor(c))
    }

    #[inline(always)]
    fn chi(self, b: Self, c: Self) -> Self {
        self.xor(neon!(vbicq_u64(c.0, b.0)))
    }

    #[inline(always)]
    fn select(self, ones: Self, zeros: Self) -> Self {
        neon!(vbslq_u64(self.0, ones.0, zeros.0))
    }

    #[inline(always)]
    fn rotate_left(self, bits: u32) -> Self {
        self.shl_words(bits).or(self.shr_words(64 - bits))
    }

    #[inline(always)]
    fn shl_words(self, bits: u32) -> Self {
        neon!(vshlq_u64(self.0, vdupq_n_s64(i64::from(bits))))
    }

    #[inline(always)]
    fn shr_words(self, bits: u32) -> Self {
        neon!(vshlq_u64(self.0, vdupq_n_s64(-i64::from(bits))))
    }
}

impl<const SHA3: bool> Row for Neon<SHA3> {
    type Words = Self;

    const LANES: usize = 4;

    fn rows(lanes: &mut [u32]) -> &mut [Self] {
        // SAFETY: a `Neon` is four `u32`s, and both are valid for every bit pattern.
        let (misaligned, rows, _) = unsafe { lanes.align_to_mut() };
        assert!(misaligned.is_empty());
        rows
    }

    #[inline(always)]
    fn lanes(&self) -> &[u32] {
        // SAFETY: the array has the size of `Neon`, less alignment, and no invalid bit pattern.
        unsafe { &*core::ptr::from_ref(self).cast::<[u32; 4]>() }
    }

    #[inline(always)]
    fn lanes_mut(&mut self) -> &mut [u32] {
        // SAFETY: as in `lanes`; and `Neon` has no invalid bit pattern either.
        unsafe { &mut *core::ptr::from_mut(self).cast::<[u32; 4]>() }
    }

    #[inline(always)]
    fn splat(value: u32) -> Self {
        neon!(u32: vdupq_n_u32(value))
    }

    #[inline(always)]
    fn halves(states: &[[Self; 25]; MAX_WORDS_PER_ROW], index: usize) -> (Self, Self) {
        let (even, odd) = (states[0][index].u32s(), states[1][index].u32s());
        (neon!(u32: vtrn1q_u32(even, odd)), neon!(u32: vtrn2q_u32(even, odd)))
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        neon!(vandq_u64(self.0, other.0))
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        neon!(vorrq_u64(self.0, other.0))
    }

    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        self.xor_words(other)
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        neon!(u32: vaddq_u32(self.u32s(), other.u32s()))
    }

    #[inline(always)]
    fn shl(self, bits: u32) -> Self {
        neon!(u32: vshlq_u32(self.u32s(), vdupq_n_s32(bits.cast_signed())))
    }

    #[inline(always)]
    fn shr(self, bits: u32) -> Self {
        neon!(u32: vshlq_u32(self.u32s(), vdupq_n_s32(-bits.cast_signed())))
    }

    #[inline(always)]
    fn spread_top_bit(self) -> Self {
        neon!(u32: vcltzq_s32(vreinterpretq_s32_u64(self.0)))
    }

    #[inline(always)]
    fn min_max(self, other: Self) -> (Self, Self) {
        let (a, b) = (self.u32s(), other.u32s());
        (neon!(u32: vminq_u32(a, b)), neon!(u32: vmaxq_u32(a, b)))
    }

    #[inline(always)]
    fn min_max_halves(self, other: Self) -> (Self, Self) {
        let (a, b) = (self.u16s(), other.u16s());
        (neon!(u16: vminq_u16(a, b)), neon!(u16: vmaxq_u16(a, b)))
    }

    fn carryless_mul(public: &[u64], secret: &[u64]) -> Product {
        if pmull::get() {
            // SAFETY: the CPU has PMULL.
            unsafe { carryless_mul(public, secret) }
        } else {
            comb::carryless_mul::<Neon<false>>(public, secret)
        }
    }
}

impl Pair for Neon<false> {
    #[inline(always)]
    fn shift_in_byte(self, below: Self) -> Self {
        neon!(vreinterpretq_u64_u8(vextq_u8::<15>(
            vreinterpretq_u8_u64(below.0),
            vreinterpretq_u8_u64(self.0),
        )))
    }
}

/// Schoolbook multiplication on pairs of limbs, with a copy for each length so that both factors
/// stay in registers.
#[target_feature(enable = "aes")]
fn carryless_mul(a: &[u64], b: &[u64]) -> Product {
    match a.len().div_ceil(2) {
        ..=6 => multiply_pairs::<6>(a, b),
        ..=8 => multiply_pairs::<8>(a, b),
        _ => multiply_pairs::<{ MAX_LIMBS.div_ceil(2) }>(a, b),
    }
}

#[target_feature(enable = "aes")]
fn multiply_pairs<const PAIRS: usize>(a: &[u64], b: &[u64]) -> Product {
    let pairs = |limbs: &[u64]| {
        let mut pairs = [[0; 2]; PAIRS];
        pairs.as_flattened_mut()[..limbs.len()].copy_from_slice(limbs);
        pairs.map(|[low, high]| vcombine_u64(vcreate_u64(low), vcreate_u64(high)))
    };
    let lows = |a: uint64x2_t, b: uint64x2_t| {
        vreinterpretq_u64_p128(vmull_p64(vgetq_lane_u64::<0>(a), vgetq_lane_u64::<0>(b)))
    };
    let highs = |a: uint64x2_t, b: uint64x2_t| {
        vreinterpretq_u64_p128(vmull_high_p64(vreinterpretq_p64_u64(a), vreinterpretq_p64_u64(b)))
    };
    let (a, b, zero) = (pairs(a), pairs(b), vdupq_n_u64(0));

    // `middle[i]` stands one limb above `whole[i]`.
    let (mut whole, mut middle) = ([[zero; PAIRS]; 2], [[zero; PAIRS]; 2]);
    let (whole, middle) = (whole.as_flattened_mut(), middle.as_flattened_mut());
    for (i, &a) in a.iter().enumerate() {
        let swapped = vextq_u64::<1>(a, a);
        for (j, &b) in b.iter().enumerate() {
            whole[i + j] = veorq_u64(whole[i + j], lows(a, b));
            whole[i + j + 1] = veorq_u64(whole[i + j + 1], highs(a, b));
            let crossed = veorq_u64(lows(swapped, b), highs(swapped, b));
            middle[i + j] = veorq_u64(middle[i + j], crossed);
        }
    }

    let mut product: Product = [0; _];
    let mut below = zero;
    for ((out, &whole), &middle) in product.as_chunks_mut().0.iter_mut().zip(&*whole).zip(&*middle)
    {
        let pair = veorq_u64(whole, vextq_u64::<1>(below, middle));
        *out = [vgetq_lane_u64::<0>(pair), vgetq_lane_u64::<1>(pair)];
        below = middle;
    }
    product
}
