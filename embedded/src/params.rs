//! The parameter sets (spec, sections 1 and 11), and the lengths that follow from them.

use core::ops::Range;

use crate::permutation::Family;

/// s: the secret words in a key. It is the same in every set.
pub const SECRET_WORDS: usize = 20;

/// The format version, which decides the hashes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Version {
    One,
    Two,
}

/// A row of the spec's table. The scheme takes one as a value, so all sets share its machine code.
pub struct Params {
    pub version: Version,
    pub id: usize,
    /// λ: the security level, in bits.
    pub lambda: usize,
    /// The bits in a syndrome, and in half a word.
    pub k: usize,
    /// The weight of a secret word.
    pub w: usize,
    /// δ.
    pub rounds: usize,
    /// The bytes that a signature sets aside for each word of weight w.
    pub sparse_len: usize,
    pub signature_len: usize,
    /// `Perm` or `Shuffle`. A program links only the code and the wirings that its sets name.
    pub permutations: Family,
}

pub static QC_STERN_128: Params = Params {
    version: Version::One,
    id: 1,
    lambda: 128,
    k: 653,
    w: 137,
    rounds: 156,
    sparse_len: 81,
    signature_len: 23_300,
    permutations: Family::perm::<1306>(),
};

pub static QC_STERN_192: Params = Params {
    version: Version::One,
    id: 2,
    lambda: 192,
    k: 1019,
    w: 209,
    rounds: 226,
    sparse_len: 124,
    signature_len: 52_000,
    permutations: Family::perm::<2038>(),
};

pub static QC_STERN_256: Params = Params {
    version: Version::One,
    id: 3,
    lambda: 256,
    k: 1307,
    w: 276,
    rounds: 305,
    sparse_len: 163,
    signature_len: 92_000,
    permutations: Family::perm::<2614>(),
};

pub static QC_STERN_128F: Params = Params {
    version: Version::Two,
    id: 7,
    lambda: 128,
    k: 677,
    w: 140,
    rounds: 154,
    sparse_len: 83,
    signature_len: 23_500,
    permutations: Family::shuffle::<1354, 2600>(),
};

pub static QC_STERN_192F: Params = Params {
    version: Version::Two,
    id: 8,
    lambda: 192,
    k: 1019,
    w: 209,
    rounds: 226,
    sparse_len: 124,
    signature_len: 51_900,
    permutations: Family::shuffle::<2038, 3960>(),
};

pub static QC_STERN_256F: Params = Params {
    version: Version::Two,
    id: 9,
    lambda: 256,
    k: 1307,
    w: 276,
    rounds: 305,
    sparse_len: 163,
    signature_len: 91_900,
    permutations: Family::shuffle::<2614, 5040>(),
};

/// A name that ends in `_len` counts bytes.
impl Params {
    /// The bits in a word.
    pub const fn n(&self) -> usize {
        2 * self.k
    }

    /// S.
    pub const fn seed_len(&self) -> usize {
        self.lambda / 8
    }

    /// D.
    pub const fn digest_len(&self) -> usize {
        2 * self.seed_len()
    }

    pub const fn syndrome_len(&self) -> usize {
        self.k.div_ceil(8)
    }

    pub const fn word_len(&self) -> usize {
        self.n().div_ceil(8)
    }

    pub const fn public_key_len(&self) -> usize {
        self.seed_len() + SECRET_WORDS * self.syndrome_len()
    }

    /// G.
    pub const fn groups(&self) -> usize {
        self.rounds.div_ceil(2)
    }

    /// The rounds of group g: two, but for the last group when δ is odd.
    pub fn rounds_of(&self, g: usize) -> Range<usize> {
        2 * g..self.rounds.min(2 * g + 2)
    }
}
