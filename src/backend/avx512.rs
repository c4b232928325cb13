//! 512-bit vectors: AVX-512F, AVX-512BW and VPCLMULQDQ, with AVX2 and its bit instructions.

use core::arch::x86_64::{
    __m512i, _MM_PERM_CDAB, _mm512_add_epi32, _mm512_alignr_epi64, _mm512_and_si512,
    _mm512_clmulepi64_epi128, _mm512_mask_shuffle_epi32, _mm512_max_epu16, _mm512_max_epu32,
    _mm512_min_epu16, _mm512_min_epu32, _mm512_or_si512, _mm512_rolv_epi64, _mm512_set1_epi32,
    _mm512_set1_epi64, _mm512_setzero_si512, _mm512_sllv_epi32, _mm512_sllv_epi64,
    _mm512_srai_epi32, _mm512_srlv_epi32, _mm512_srlv_epi64, _mm512_ternarylogic_epi64,
    _mm512_unpackhi_epi64, _mm512_unpacklo_epi64, _mm512_xor_si512,
};

use super::avx2::Ymm;
use super::vector::{Limb, MAX_WORDS_PER_ROW, Row, Words};
use super::{MAX_LIMBS, Product};

cpufeatures::new!(cpu, "avx2", "avx512f", "avx512bw", "vpclmulqdq", "bmi1", "bmi2", "popcnt");

pub(super) fn is_supported() -> bool {
    cpu::get()
}

/// One AVX-512 register. `Backend::run` uses this type only where [`is_supported`] holds.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(super) struct Zmm(__m512i);

/// Evaluates register-only intrinsics inside a method of [`Zmm`].
macro_rules! zmm {
    ($intrinsics:expr) => {
        // SAFETY: they touch no memory, and `Zmm` is used only on a CPU with AVX-512F and BW.
        Zmm(unsafe { $intrinsics })
    };
}

impl Words for Zmm {
    type Narrow = Ymm;

    const LANES: usize = 8;

    #[inline(always)]
    fn accelerated<T>(work: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx512f,avx512bw,bmi1,bmi2,popcnt")]
        fn call<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: `Zmm` is used only on a CPU with those features.
        unsafe { call(work) }
    }

    #[inline(always)]
    fn splat_word(word: u64) -> Self {
        zmm!(_mm512_set1_epi64(word.cast_signed()))
    }

    #[inline(always)]
    fn from_fn(mut word: impl FnMut(usize) -> u64) -> Self {
        Self::from_array([word(0), word(1), word(2), word(3), word(4), word(5), word(6), word(7)])
    }

    #[inline(always)]
    fn lane(&self, lane: usize) -> u64 {
        // SAFETY: the array has the size of `Zmm`, less alignment, and no invalid bit pattern.
        (unsafe { &*core::ptr::from_ref(self).cast::<[u64; 8]>() })[lane]
    }

    #[inline(always)]
    fn load(words: &[Limb]) -> Self {
        // SAFETY: the slice has the size of `Self`, which is valid for every bit pattern.
        unsafe { words[..8].as_ptr().cast::<Self>().read_unaligned() }
    }

    #[inline(always)]
    fn store(self, words: &mut [Limb]) {
        // SAFETY: the slice has the size of `Self`, which has no padding.
        unsafe { words[..8].as_mut_ptr().cast::<Self>().write_unaligned(self) }
    }

    #[inline(always)]
    fn load_pairs(pair: impl Fn(usize) -> [Limb; 2]) -> [Self; 2] {
        interleave([Self::gather(|i| pair(2 * i)), Self::gather(|i| pair(2 * i + 1))])
    }

    #[inline(always)]
    fn store_pairs(words: [Self; 2], mut put: impl FnMut(usize, [Limb; 2])) {
        let [even, odd] = interleave(words);
        even.scatter(|i, pair| put(2 * i, pair));
        odd.scatter(|i, pair| put(2 * i + 1, pair));
    }

    #[inline(always)]
    fn xor_words(self, other: Self) -> Self {
        self.xor(other)
    }

    #[inline(always)]
    fn xor3(self, b: Self, c: Self) -> Self {
        zmm!(_mm512_ternarylogic_epi64::<0x96>(self.0, b.0, c.0))
    }

    #[inline(always)]
    fn chi(self, b: Self, c: Self) -> Self {
        zmm!(_mm512_ternarylogic_epi64::<0xD2>(self.0, b.0, c.0))
    }

    #[inline(always)]
    fn select(self, ones: Self, zeros: Self) -> Self {
        zmm!(_mm512_ternarylogic_epi64::<0xCA>(self.0, ones.0, zeros.0))
    }

    #[inline(always)]
    fn rotate_left(self, bits: u32) -> Self {
        zmm!(_mm512_rolv_epi64(self.0, _mm512_set1_epi64(bits.into())))
    }

    #[inline(always)]
    fn shl_words(self, bits: u32) -> Self {
        zmm!(_mm512_sllv_epi64(self.0, _mm512_set1_epi64(bits.into())))
    }

    #[inline(always)]
    fn shr_words(self, bits: u32) -> Self {
        zmm!(_mm512_srlv_epi64(self.0, _mm512_set1_epi64(bits.into())))
    }
}

impl Zmm {
    #[inline(always)]
    fn to_array(self) -> [u64; 8] {
        // SAFETY: both types are 64 bytes, valid for every bit pattern.
        unsafe { core::mem::transmute::<Self, [u64; 8]>(self) }
    }

    #[inline(always)]
    fn from_array(words: [u64; 8]) -> Self {
        // SAFETY: both types are 64 bytes, valid for every bit pattern.
        unsafe { core::mem::transmute::<[u64; 8], Self>(words) }
    }
}

/// Transposes the 2 × 2 words in each 128 bits of two vectors.
#[inline(always)]
fn interleave([a, b]: [Zmm; 2]) -> [Zmm; 2] {
    [zmm!(_mm512_unpacklo_epi64(a.0, b.0)), zmm!(_mm512_unpackhi_epi64(a.0, b.0))]
}

impl Row for Zmm {
    type Words = Self;

    const LANES: usize = 16;

    fn rows(lanes: &mut [u32]) -> &mut [Self] {
        // SAFETY: a `Zmm` is sixteen `u32`s, and both are valid for every bit pattern.
        let (misaligned, rows, _) = unsafe { lanes.align_to_mut() };
        assert!(misaligned.is_empty());
        rows
    }

    #[inline(always)]
    fn lanes(&self) -> &[u32] {
        // SAFETY: the array has the size of `Zmm`, less alignment, and no invalid bit pattern.
        unsafe { &*core::ptr::from_ref(self).cast::<[u32; 16]>() }
    }

    #[inline(always)]
    fn lanes_mut(&mut self) -> &mut [u32] {
        // SAFETY: as in `lanes`; and `Zmm` has no invalid bit pattern either.
        unsafe { &mut *core::ptr::from_mut(self).cast::<[u32; 16]>() }
    }

    #[inline(always)]
    fn splat(value: u32) -> Self {
        zmm!(_mm512_set1_epi32(value.cast_signed()))
    }

    #[inline(always)]
    fn halves(states: &[[Self; 25]; MAX_WORDS_PER_ROW], index: usize) -> (Self, Self) {
        let (even, odd) = (states[0][index].0, states[1][index].0);
        (
            zmm!(_mm512_mask_shuffle_epi32::<_MM_PERM_CDAB>(even, 0xAAAA, odd)),
            zmm!(_mm512_mask_shuffle_epi32::<_MM_PERM_CDAB>(odd, 0x5555, even)),
        )
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        zmm!(_mm512_and_si512(self.0, other.0))
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        zmm!(_mm512_or_si512(self.0, other.0))
    }

    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        zmm!(_mm512_xor_si512(self.0, other.0))
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        zmm!(_mm512_add_epi32(self.0, other.0))
    }

    #[inline(always)]
    fn shl(self, bits: u32) -> Self {
        zmm!(_mm512_sllv_epi32(self.0, _mm512_set1_epi32(bits as i32 & 31)))
    }

    #[inline(always)]
    fn shr(self, bits: u32) -> Self {
        zmm!(_mm512_srlv_epi32(self.0, _mm512_set1_epi32(bits as i32 & 31)))
    }

    #[inline(always)]
    fn spread_top_bit(self) -> Self {
        zmm!(_mm512_srai_epi32::<31>(self.0))
    }

    #[inline(always)]
    fn min_max(self, other: Self) -> (Self, Self) {
        (zmm!(_mm512_min_epu32(self.0, other.0)), zmm!(_mm512_max_epu32(self.0, other.0)))
    }

    #[inline(always)]
    fn min_max_halves(self, other: Self) -> (Self, Self) {
        (zmm!(_mm512_min_epu16(self.0, other.0)), zmm!(_mm512_max_epu16(self.0, other.0)))
    }

    fn carryless_mul(public: &[u64], secret: &[u64]) -> Product {
        // SAFETY: `Zmm` is used only on a CPU with AVX-512F and VPCLMULQDQ.
        unsafe { carryless_mul(public, secret) }
    }
}

/// Schoolbook multiplication, eight limbs of the product at a time.
#[target_feature(enable = "avx512f,vpclmulqdq")]
fn carryless_mul(a: &[u64], b: &[u64]) -> Product {
    let limbs = a.len();
    // Zeros on both sides let a window of eight limbs slide over the ends of `a`.
    let mut padded = [0; 8 + MAX_LIMBS + 8];
    padded[8..8 + limbs].copy_from_slice(a);

    let mut product: Product = [0; _];
    let mut previous_odd = _mm512_setzero_si512();
    for (start, out) in (0..2 * limbs).step_by(8).zip(product.as_chunks_mut().0) {
        let (mut even, mut odd) = (_mm512_setzero_si512(), _mm512_setzero_si512());
        for j in (start + 1).saturating_sub(limbs)..limbs.min(start + 8) {
            let mut window = [0; 8];
            window.copy_from_slice(&padded[8 + start - j..][..8]);
            let (window, limb) = (Zmm::from_array(window).0, Zmm::splat_word(b[j]).0);
            even = _mm512_xor_si512(even, _mm512_clmulepi64_epi128::<0>(window, limb));
            odd = _mm512_xor_si512(odd, _mm512_clmulepi64_epi128::<1>(window, limb));
        }
        // The products of the window's odd limbs belong one limb higher.
        let raised = _mm512_alignr_epi64::<7>(odd, previous_odd);
        *out = Zmm(_mm512_xor_si512(even, raised)).to_array();
        previous_odd = odd;
    }
    product
}
