//! The permutation π of each round, drawn and applied in constant time.
//!
//! A set uses either [`perm`] or [`shuffle`]. Each of those modules says its algorithm, and has a
//! module `lanes` that lays many rounds out side by side.

mod perm;
pub(crate) mod shuffle;

use super::hash::{Suite, Tag};
use super::secret::Table;
use crate::params::Permutation;

/// All 256 attempts at one permutation failed. For every set, the odds are below 2⁻¹⁶⁰⁰.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct OutOfAttempts;

/// The permutations π_i that the set draws from (tag, i, salt, seeds\[i\]).
#[derive(Clone, Copy)]
pub(crate) struct Family<'a> {
    pub suite: Suite,
    pub tag: Tag,
    pub salt: &'a [u8],
    pub seeds: &'a Table,
}

/// Permutations that have been drawn.
pub(crate) enum Permutations {
    Perm(perm::lanes::Lists),
    Shuffle(shuffle::lanes::Streams),
}

impl Family<'_> {
    /// Replaces each `words[i]` by π_i⁻¹\[words\[i\]\], and keeps the permutations.
    pub fn unpermute(self, words: &mut Table) -> Result<Permutations, OutOfAttempts> {
        Ok(match self.suite.params.format.permutation {
            Permutation::Perm => {
                Permutations::Perm(perm::lanes::Sorting::from(self).unpermute(words)?)
            }
            Permutation::Shuffle => Permutations::Shuffle(shuffle::lanes::unpermute(self, words)),
        })
    }

    /// Replaces `words[i]` by π_i\[words\[i\]\] for each i given, holding few permutations at once.
    pub fn permute(self, indices: &[usize], words: &mut Table) -> Result<(), OutOfAttempts> {
        match self.suite.params.format.permutation {
            Permutation::Perm => perm::lanes::Sorting::from(self).permute(indices, words)?,
            Permutation::Shuffle => shuffle::lanes::permute(self, indices, words),
        }
        Ok(())
    }
}

impl Permutations {
    /// Replaces each `words[i]` by π_i\[words\[i\]\].
    pub fn permute(self, words: &mut Table) {
        match self {
            Self::Perm(lists) => lists.permute(words),
            Self::Shuffle(streams) => streams.permute(words),
        }
    }
}

/// Derives what all of a set's permutations share, so that no later call has to.
pub(crate) fn prepare(suite: Suite) {
    if suite.params.format.permutation == Permutation::Shuffle {
        shuffle::lanes::prepare(suite.params);
    }
}
