//! The permutations π: `Perm` in version 1 and `Shuffle` in version 2, behind one interface.
//!
//! A permutation is never kept. It is drawn from its seed each time that it moves a word.

mod perm;
mod shuffle;
mod sort;

use crate::bits::{Seed, Word};
use crate::error::Improbable;
use crate::hash::Tag;
use crate::params::Params;

/// The most words that [`Family::move_public`] takes at once: one for each bit of a byte.
pub const BATCH: usize = 8;

/// The arguments of `Perm(tag, i, salt, seed)` or `Shuffle(tag, i, salt, seed)`, which fix a π.
#[derive(Clone, Copy)]
pub struct Permutation<'a> {
    pub tag: Tag,
    pub i: usize,
    pub salt: &'a [u8],
    pub seed: Seed,
}

impl Permutation<'_> {
    /// π\[z\], in constant time.
    pub fn forward(&self, params: &Params, z: &[u8]) -> Result<Word, Improbable> {
        (params.permutations.move_secret)(params, self, Direction::Forward, z)
    }

    /// π⁻¹\[v\], in constant time.
    pub fn inverse(&self, params: &Params, v: &[u8]) -> Result<Word, Improbable> {
        (params.permutations.move_secret)(params, self, Direction::Inverse, v)
    }
}

#[derive(Clone, Copy)]
enum Direction {
    /// π\[z\], whose bit p\[t\] is z\[t\].
    Forward,
    /// π⁻¹\[v\], whose bit t is v\[p\[t\]\].
    Inverse,
}

/// A permutation and a word that a signature has revealed.
#[derive(Clone, Copy)]
pub struct Revealed<'a> {
    pub pi: Permutation<'a>,
    pub z: &'a [u8],
}

/// Takes the place of a word in its batch, and the word π\[z\].
pub type Receiver<'a> = &'a mut dyn FnMut(usize, &Word);

/// `Perm` or `Shuffle`, for words of one length. That length is a constant in each function, so
/// that a small set takes a small stack.
#[derive(Clone, Copy)]
pub struct Family {
    move_secret: fn(&Params, &Permutation, Direction, &[u8]) -> Result<Word, Improbable>,
    /// Hands over π\[z\] for each of up to [`BATCH`] words. It does not run in constant time.
    pub move_public: fn(&Params, &[Revealed], Receiver) -> Result<(), Improbable>,
}

impl Family {
    /// `Perm` on n = `N` bits.
    pub const fn perm<const N: usize>() -> Self {
        Self { move_secret: perm::move_secret::<N>, move_public: perm::move_public::<N> }
    }

    /// `Shuffle` on n = `N` bits, which reads `STREAM` bits from its hash.
    pub const fn shuffle<const N: usize, const STREAM: usize>() -> Self {
        Self {
            move_secret: shuffle::move_secret::<N, STREAM>,
            move_public: shuffle::move_public::<N, STREAM>,
        }
    }
}
