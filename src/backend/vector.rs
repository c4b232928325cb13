//! What a back end must be able to do, lane by lane. Every operation takes constant time.

use super::Product;

/// The most lanes in any [`Words`].
pub(crate) const MAX_WORD_LANES: usize = 8;
/// The most lanes in any [`Row`].
pub(crate) const MAX_ROW_LANES: usize = 16;
/// The most [`Words`] needed to have one lane for each lane of a [`Row`].
pub(crate) const MAX_WORDS_PER_ROW: usize = 4;

/// 64 bits in memory, little-endian.
pub(crate) type Limb = [u8; 8];

/// 64-bit lanes: the same word of several Keccak states, or several bit-sliced cells.
pub(crate) trait Words: Copy {
    /// The widest vector of at most 256 bits that the same processor has.
    type Narrow: Words;

    const LANES: usize;

    /// Calls `work` in a function compiled for this instruction set.
    ///
    /// The operations below are fast only when inlined there, so mark the closure, and what it
    /// calls, `#[inline(always)]`.
    fn accelerated<T>(work: impl FnOnce() -> T) -> T;

    fn splat_word(word: u64) -> Self;
    /// Lane l is `word(l)`.
    fn from_fn(word: impl FnMut(usize) -> u64) -> Self;
    fn lane(&self, lane: usize) -> u64;
    /// The first `LANES` little-endian words.
    fn load(words: &[Limb]) -> Self;
    fn store(self, words: &mut [Limb]);

    /// Lanes Ki to Ki + K − 1 are the little-endian words of `cell(i)`.
    #[inline(always)]
    fn gather<const K: usize>(cell: impl Fn(usize) -> [Limb; K]) -> Self {
        Self::from_fn(|lane| u64::from_le_bytes(cell(lane / K)[lane % K]))
    }

    /// The inverse of [`gather`](Self::gather).
    #[inline(always)]
    fn scatter<const K: usize>(self, mut put: impl FnMut(usize, [Limb; K])) {
        let mut words = [[0; 8]; MAX_WORD_LANES];
        self.store(&mut words);
        for (i, cell) in words[..Self::LANES].as_chunks().0.iter().enumerate() {
            put(i, *cell);
        }
    }

    /// The same as [`gather`](Self::gather), for cells of B bytes, which may be half a lane.
    #[inline(always)]
    fn gather_cells<const B: usize>(cell: impl Fn(usize) -> [u8; B]) -> Self {
        if B >= 8 {
            return Self::gather(|lane| [cell(8 * lane / B).as_chunks().0[8 * lane % B / 8]]);
        }
        let mut words = [[0; 8]; MAX_WORD_LANES];
        for (i, place) in
            words[..Self::LANES].as_flattened_mut().as_chunks_mut().0.iter_mut().enumerate()
        {
            *place = cell(i);
        }
        Self::load(&words)
    }

    #[inline(always)]
    fn scatter_cells<const B: usize>(self, mut put: impl FnMut(usize, [u8; B])) {
        let mut words = [[0; 8]; MAX_WORD_LANES];
        self.store(&mut words);
        for (i, cell) in words[..Self::LANES].as_flattened().as_chunks().0.iter().enumerate() {
            put(i, *cell);
        }
    }

    /// Lane l of the two vectors has the two words of `pair(l)`.
    #[inline(always)]
    fn load_pairs(pair: impl Fn(usize) -> [Limb; 2]) -> [Self; 2] {
        [Self::gather(|lane| [pair(lane)[0]]), Self::gather(|lane| [pair(lane)[1]])]
    }

    /// The inverse of [`load_pairs`](Self::load_pairs).
    #[inline(always)]
    fn store_pairs([first, second]: [Self; 2], mut put: impl FnMut(usize, [Limb; 2])) {
        for lane in 0..Self::LANES {
            put(lane, [first.lane(lane).to_le_bytes(), second.lane(lane).to_le_bytes()]);
        }
    }

    /// Swaps the bits of `other` that `low` names with the bits of `self` that are `distance` higher.
    #[inline(always)]
    fn exchange_bits(self, other: Self, low: Self, distance: u32) -> (Self, Self) {
        (low.select(self, other.shl_words(distance)), low.select(self.shr_words(distance), other))
    }

    fn xor_words(self, other: Self) -> Self;
    /// `self ^ b ^ c`.
    fn xor3(self, b: Self, c: Self) -> Self;
    /// `self ^ (!b & c)`.
    fn chi(self, b: Self, c: Self) -> Self;
    /// The bits of `ones` where `self` has a one, and elsewhere those of `zeros`.
    fn select(self, ones: Self, zeros: Self) -> Self;
    fn rotate_left(self, bits: u32) -> Self;
    fn shl_words(self, bits: u32) -> Self;
    fn shr_words(self, bits: u32) -> Self;
}

/// 32-bit lanes: the same position of several lists that are sorted side by side.
pub(crate) trait Row: Copy + 'static {
    type Words: Words;

    const LANES: usize;
    /// Whether a row is sure to be one register.
    const IS_REGISTER: bool = true;
    const WORDS_PER_ROW: usize = Self::LANES / <Self::Words as Words>::LANES;

    /// Views `lanes`, which must start on a 64-byte boundary, as whole rows.
    fn rows(lanes: &mut [u32]) -> &mut [Self];
    fn lanes(&self) -> &[u32];
    fn lanes_mut(&mut self) -> &mut [u32];

    fn splat(value: u32) -> Self;
    /// The low and the high halves of word `index` of `WORDS_PER_ROW` batches of states.
    /// Lane l comes from lane `l / WORDS_PER_ROW` of batch `l % WORDS_PER_ROW`.
    fn halves(states: &[[Self::Words; 25]; MAX_WORDS_PER_ROW], index: usize) -> (Self, Self);

    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    fn xor(self, other: Self) -> Self;
    fn add(self, other: Self) -> Self;
    fn shl(self, bits: u32) -> Self;
    fn shr(self, bits: u32) -> Self;
    /// All ones in the lanes whose top bit is set, and zero in the others.
    fn spread_top_bit(self) -> Self;

    /// The smaller and the larger value of each lane.
    fn min_max(self, other: Self) -> (Self, Self);
    /// The same for each 16-bit half of each lane. Halves must be below 2^15.
    fn min_max_halves(self, other: Self) -> (Self, Self);

    /// Multiplies two binary polynomials of equally many limbs, in time independent of `secret`.
    fn carryless_mul(public: &[u64], secret: &[u64]) -> Product;
}

/// Runs a block in a function compiled for the instruction set of the [`Row`] type given.
macro_rules! accelerated {
    ($row:ty, $body:block) => {
        <<$row as $crate::backend::vector::Row>::Words as $crate::backend::vector::Words>::accelerated(
            #[inline(always)]
            || $body,
        )
    };
}
pub(crate) use accelerated;

/// Repeats a block for each constant, so that arrays it indexes can live in registers.
macro_rules! unrolled {
    ($index:ident in [$($value:literal),*] $body:block) => {
        $({
            const $index: usize = $value;
            $body
        })*
    };
}
pub(crate) use unrolled;
