//! Steps 1 to 4 of `Perm`, for one permutation in each lane.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::{Family, OutOfAttempts, Shape, Slot, Sorting, rows};
use crate::backend::declassify;
use crate::backend::keccak::{self, State};
use crate::backend::sort::sort_lanes;
use crate::backend::sponges::{Batch, Message};
use crate::backend::vector::{
    MAX_ROW_LANES, MAX_WORD_LANES, MAX_WORDS_PER_ROW, Row, Words, accelerated,
};
use crate::primitives::permutation::perm::{COIN_BIT, FIELD_BITS};
use crate::primitives::table::{Space, Table};

#[derive(Clone, Copy, Default)]
struct Job {
    index: u16,
    attempt: u8,
}

/// Draws permutations a batch at a time. A failed attempt goes to the back of the queue, where it
/// shares a later batch, so it seldom costs any time.
pub(super) struct Sampler<'a, R> {
    sorting: Sorting<'a>,
    queue: VecDeque<Job>,
    /// The list being sorted, then its coins and its payload, both 32 bits to a row.
    space: &'a mut [R],
}

/// Rows of space that a [`Sampler`] takes.
pub(super) fn space_rows(shape: Shape) -> usize {
    shape.rows() + 2 * shape.groups()
}

impl<'a, R: Row> Sampler<'a, R> {
    pub fn new(
        sorting: Sorting<'a>,
        indices: impl Iterator<Item = usize>,
        space: &mut Space<'a>,
    ) -> Self {
        let queue = indices.map(|index| Job { index: index as u16, attempt: 0 }).collect();
        Self { sorting, queue, space: space.rows(space_rows(sorting.shape)) }
    }

    /// How many permutations are still to be drawn.
    pub fn waiting(&self) -> usize {
        self.queue.len()
    }

    /// Draws up to two batches into the low and the high halves of `block`, and notes in `slots`
    /// what each lane holds. Row t gets 2·p\[t\], plus bit p\[t\] of `words[i]` if that is given.
    pub fn fill_block(
        &mut self,
        block: &mut [R],
        slots: &mut Vec<Slot>,
        words: Option<&Table<'_>>,
    ) -> Result<(), OutOfAttempts> {
        self.draw::<false>(block, slots, words)?;
        if self.waiting() > 0 {
            self.draw::<true>(block, slots, words)?;
        }
        Ok(())
    }

    fn draw<const HIGH: bool>(
        &mut self,
        block: &mut [R],
        slots: &mut Vec<Slot>,
        words: Option<&Table<'_>>,
    ) -> Result<(), OutOfAttempts> {
        let mut jobs = [Job::default(); MAX_ROW_LANES];
        let jobs = &mut jobs[..self.queue.len().min(R::LANES)];
        jobs.fill_with(|| self.queue.pop_front().unwrap_or_default());

        let shape = self.sorting.shape;
        let (list, rest) = self.space.split_at_mut(shape.rows());
        let (coins, payload) = rest.split_at_mut(shape.groups());
        if let Some(words) = words {
            for (lane, job) in jobs.iter().enumerate() {
                rows::load(payload, lane, words.row(job.index.into()));
            }
        }

        read_fields(self.sorting, jobs, list);
        make_entries(shape, list, coins, payload);
        sort_lanes(list);
        let mut failed = break_ties::<R, HIGH>(shape, list, coins, block);
        // Whether an attempt failed says nothing about the permutation that is used.
        declassify(failed.lanes_mut());

        for (lane, &failed) in failed.lanes().iter().enumerate() {
            let job = jobs.get(lane);
            slots.push(job.filter(|_| failed == 0).map(|job| job.index));
            if let Some(&Job { index, attempt }) = job.filter(|_| failed != 0) {
                let attempt = attempt.checked_add(1).ok_or(OutOfAttempts)?;
                self.queue.push_back(Job { index, attempt });
            }
        }
        Ok(())
    }
}

/// Step 1. Row j of `list` gets field j of each job's stream, with stray bits above it.
fn read_fields<R: Row>(sorting: Sorting<'_>, jobs: &[Job], list: &mut [R]) {
    let Sorting { family: Family { suite, tag, salt, seeds }, shape } = sorting;
    let function = suite.stream();
    let mut states: [State<R::Words>; MAX_WORDS_PER_ROW] = [[R::Words::splat_word(0); 25]; _];
    let batches = R::WORDS_PER_ROW.min(jobs.len());
    for (batch, state) in states[..batches].iter_mut().enumerate() {
        let mut messages = [Message::default(); MAX_WORD_LANES];
        let jobs = jobs[batch..].iter().step_by(R::WORDS_PER_ROW);
        let messages = &mut messages[..jobs.len()];
        for (message, job) in messages.iter_mut().zip(jobs) {
            message.row = job.index.into();
            message.ending = suite.ending(tag, message.row) << 8 | u64::from(job.attempt);
        }
        Batch { function, prefix: salt, parts: &[seeds.as_part()] }.absorb(messages, state);
    }

    let triples = &mut list.as_chunks_mut::<3>().0[..shape.n.div_ceil(3)];
    accelerated!(R, {
        for block in triples.chunks_mut(function.rate / 8) {
            for state in &mut states[..batches] {
                keccak::permute(state, function.rounds);
            }
            for (word, triple) in (0..25).zip(block) {
                let (low, high) = R::halves(&states, word);
                triple[0] = low;
                triple[1] = low.shr(FIELD_BITS).or(high.shl(32 - FIELD_BITS));
                triple[2] = high.shr(2 * FIELD_BITS - 32);
            }
        }
    });
}

/// Row j of `list` becomes `key[j] ‖ j ‖ payload bit j`, and `coins` gets the coins, the first at
/// the top.
fn make_entries<R: Row>(shape: Shape, list: &mut [R], coins: &mut [R], payload: &[R]) {
    accelerated!(R, {
        let (one, two) = (R::splat(1), R::splat(2));
        let key_shift = 32 - shape.key_bits;
        let mut twice_j = R::splat(0);
        for ((rows, coins), &payload) in
            list.as_chunks_mut::<32>().0.iter_mut().zip(coins).zip(payload)
        {
            let (mut bits, mut collected) = (payload, R::splat(0));
            for row in rows {
                collected = collected.add(collected).or(row.shr(COIN_BIT).and(one));
                *row = row.shl(key_shift).or(twice_j).or(bits.and(one));
                twice_j = twice_j.add(two);
                bits = bits.shr(1);
            }
            *coins = collected;
        }
        list[shape.n..].fill(R::splat(u32::MAX));
    });
}

/// Steps 3 and 4. Puts row t of the final order, without its key, in one half of `block[t]`.
/// The result is non-zero in the lanes that have three equal keys.
fn break_ties<R: Row, const HIGH: bool>(
    shape: Shape,
    list: &[R],
    coins: &[R],
    block: &mut [R],
) -> R {
    accelerated!(R, {
        let zero = R::splat(0);
        let mut ties = Ties {
            index_bits: 32 - shape.key_bits,
            below_key: R::splat(2 * shape.n.next_power_of_two() as u32 - 1),
            row: list[0],
            last_change: zero,
            was_tie: zero,
            triple: zero,
        };
        // Groups of a fixed length let the compiler unroll.
        let (nexts, last_nexts) = list[1..shape.n].as_chunks::<32>();
        let (places, last_places) = block.split_at_mut(32 * nexts.len());
        for ((nexts, places), &coins) in nexts.iter().zip(places.as_chunks_mut::<32>().0).zip(coins)
        {
            ties.run::<HIGH>(nexts, coins, places);
        }
        ties.run::<HIGH>(last_nexts, coins[nexts.len()], last_places);
        put::<R, HIGH>(&mut block[shape.n - 1], ties.row.xor(ties.last_change).and(ties.below_key));
        ties.triple.shr(31)
    })
}

/// A walk down a sorted list, which has come to row t.
struct Ties<R> {
    index_bits: u32,
    below_key: R,
    /// Row t as it was sorted, and what its swap with row t − 1 changes. Without a triple, no row
    /// is in two swaps.
    row: R,
    last_change: R,
    /// Top bits: whether keys t − 1 and t are equal, and whether any three have been.
    was_tie: R,
    triple: R,
}

impl<R: Row> Ties<R> {
    /// Swaps each row with the next if their keys are equal and its coin is set.
    #[inline(always)]
    fn run<const HIGH: bool>(&mut self, nexts: &[R], mut coins: R, places: &mut [R]) {
        for (&next, place) in nexts.iter().zip(places) {
            let difference = self.row.xor(next);
            let tie = difference.shr(self.index_bits).add(R::splat(u32::MAX));
            let change = difference.and(tie.and(coins).spread_top_bit());
            put::<R, HIGH>(place, self.row.xor(change).xor(self.last_change).and(self.below_key));
            self.triple = self.triple.or(tie.and(self.was_tie));
            self.row = next;
            self.last_change = change;
            self.was_tie = tie;
            coins = coins.shl(1);
        }
    }
}

#[inline(always)]
fn put<R: Row, const HIGH: bool>(place: &mut R, half: R) {
    *place = if HIGH { place.or(half.shl(16)) } else { half };
}
