//! The permutation π of each round, drawn and applied in constant time.
//!
//! A set uses either [`perm`] or [`shuffle`]. Each of those modules says its algorithm, and has a
//! module `lanes` that lays many rounds out side by side.

mod perm;
pub(crate) mod shuffle;

use super::hash::{Suite, Tag};
use super::table::{Space, Table};
use crate::params::Permutation;
use perm::lanes::{Lists, Sorting};
use shuffle::lanes::Task;

/// All 256 attempts at one permutation failed. For every set, the odds are below 2⁻¹⁶⁰⁰.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct OutOfAttempts;

/// The permutations π_i that the set draws from (tag, i, salt, seeds\[i\]).
#[derive(Clone, Copy)]
pub(crate) struct Family<'a> {
    pub suite: Suite,
    pub tag: Tag,
    pub salt: &'a [u8],
    pub seeds: &'a Table<'a>,
}

/// The bytes of room that the operations of a [`Family`] take.
#[derive(Clone, Copy)]
pub(crate) struct Needs {
    /// For `unpermute`, and then `permute_kept`.
    pub to_keep: usize,
    /// The start of that room, which must be left alone between the two.
    pub kept: usize,
    /// For `permute`.
    pub to_permute: usize,
}

impl Needs {
    pub fn of(suite: Suite, rounds: usize) -> Self {
        match suite.params.format.permutation {
            Permutation::Perm => perm::lanes::needs(suite, rounds),
            Permutation::Shuffle => shuffle::lanes::needs(suite.params.n(), rounds),
        }
    }
}

/// Permutations that have been drawn.
pub(crate) enum Drawn {
    /// The lists have memory of their own, since redraws make their size vary. It is freed before
    /// a signature's is allocated.
    Perm(Lists),
    /// The masks are at the start of the room.
    Shuffle,
}

impl Family<'_> {
    /// Replaces each `words[i]` by π_i⁻¹\[words\[i\]\], and keeps the permutations. What is left
    /// of `room` is free again.
    pub fn unpermute(
        self,
        words: &mut Table<'_>,
        room: &mut Space<'_>,
    ) -> Result<Drawn, OutOfAttempts> {
        match self.suite.params.format.permutation {
            Permutation::Perm => Sorting::from(self).unpermute(words, room.lend()).map(Drawn::Perm),
            Permutation::Shuffle => {
                let kept = Needs::of(self.suite, words.len()).kept;
                shuffle::lanes::run(self, Task::Unpermute { words }, room.lend());
                room.part(kept);
                Ok(Drawn::Shuffle)
            }
        }
    }

    /// Each π_i\[words\[i\]\], in a table taken from the same room that `unpermute` was given.
    pub fn permute_kept<'r>(
        self,
        drawn: Drawn,
        words: &Table<'_>,
        room: &mut Space<'r>,
    ) -> Table<'r> {
        match drawn {
            Drawn::Perm(lists) => {
                let mut images = room.table_like(words);
                images.copy_from(words);
                lists.permute(&mut images, room.lend());
                images
            }
            Drawn::Shuffle => {
                shuffle::lanes::run(self, Task::PermuteKept { words }, room.lend());
                room.table_like(words)
            }
        }
    }

    /// Replaces `words[i]` by π_i\[words\[i\]\] for each i given, holding few permutations at once.
    pub fn permute(
        self,
        rounds: &[usize],
        words: &mut Table<'_>,
        room: Space<'_>,
    ) -> Result<(), OutOfAttempts> {
        match self.suite.params.format.permutation {
            Permutation::Perm => Sorting::from(self).permute(rounds, words, room)?,
            Permutation::Shuffle => {
                shuffle::lanes::run(self, Task::Permute { rounds, words }, room)
            }
        }
        Ok(())
    }

    /// [`unpermute`](Self::unpermute) in memory of its own, for what is no part of a proof.
    pub fn unpermute_once(self, words: &mut Table<'_>) -> Result<(), OutOfAttempts> {
        let mut memory = Space::secret_memory(Needs::of(self.suite, words.len()).to_keep);
        self.unpermute(words, &mut Space::new(&mut memory)).map(drop)
    }

    /// Unpermutes `inverses`, and then permutes `images` with what that kept, as a prover does.
    #[cfg(any(test, qc_stern_internals))]
    pub fn there_and_back(self, inverses: &mut Table<'_>, images: &mut Table<'_>) {
        let mut memory = Space::secret_memory(Needs::of(self.suite, inverses.len()).to_keep);
        let mut room = Space::new(&mut memory);
        let drawn = self.unpermute(inverses, &mut room.lend()).expect("a permutation is found");
        images.copy_from(&self.permute_kept(drawn, images, &mut room));
    }
}

/// Derives what all of a set's permutations share, so that no later call has to.
pub(crate) fn prepare(suite: Suite) {
    if suite.params.format.permutation == Permutation::Shuffle {
        shuffle::lanes::prepare(suite.params);
    }
}
