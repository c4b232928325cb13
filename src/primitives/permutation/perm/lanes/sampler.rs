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

        fill(self.sorting, jobs, list, coins, payload);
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

/// Step 1. Row j of `list` becomes `key[j] ‖ j ‖ payload bit j`, and `coins` gets the coins, the
/// first at the top.
fn fill<R: Row>(
    sorting: Sorting<'_>,
    jobs: &[Job],
    list: &mut [R],
    coins: &mut [R],
    payload: &[R],
) {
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

    accelerated!(R, {
        let (one, two) = (R::splat(1), R::splat(2));
        let (mut twice_j, mut bits, mut collected) = (R::splat(0), R::splat(0), R::splat(0));
        let (key_shift, mut word) = (32 - shape.key_bits, function.rate / 8);
        for (start, triple) in (0..shape.n).step_by(3).zip(list.as_chunks_mut::<3>().0) {
            if word == function.rate / 8 {
                states[..batches]
                    .iter_mut()
                    .for_each(|state| keccak::permute(state, function.rounds));
                word = 0;
            }
            let (low, high) = R::halves(&states, word);
            word += 1;
            // Each field has stray bits above it.
            let fields = [
                low,
                low.shr(FIELD_BITS).or(high.shl(32 - FIELD_BITS)),
                high.shr(2 * FIELD_BITS - 32),
            ];
            for ((j, field), row) in (start..).zip(fields).zip(triple) {
                if j % 32 == 0 {
                    bits = payload[j / 32];
                }
                *row = field.shl(key_shift).or(twice_j).or(bits.and(one));
                (twice_j, bits) = (twice_j.add(two), bits.shr(1));
                collected = collected.add(collected).or(field.shr(COIN_BIT).and(one));
                if j % 32 == 31 {
                    coins[j / 32] = collected;
                }
            }
        }
        let fields = shape.n.next_multiple_of(3);
        if fields % 32 != 0 {
            coins[fields / 32] = collected.shl(32 - fields as u32 % 32);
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
        let Shape { n, key_bits } = shape;
        let (zero, minus_one) = (R::splat(0), R::splat(u32::MAX));
        let below_key = R::splat(2 * n.next_power_of_two() as u32 - 1);
        // Top bits: whether keys t − 1 and t are equal, and whether any three have been.
        let (mut was_tie, mut triple) = (zero, zero);
        // What the swap of t − 1 and t changes. Without a triple, no row is in two swaps.
        let mut last_change = zero;

        let mut row = list[0];
        for ((nexts, places), &coins) in list[1..n].chunks(32).zip(block.chunks_mut(32)).zip(coins)
        {
            let mut coins = coins;
            for (&next, place) in nexts.iter().zip(places) {
                let difference = row.xor(next);
                let tie = difference.shr(32 - key_bits).add(minus_one);
                let change = difference.and(tie.and(coins).spread_top_bit());
                put::<R, HIGH>(place, row.xor(change).xor(last_change).and(below_key));
                triple = triple.or(tie.and(was_tie));
                (row, was_tie, last_change, coins) = (next, tie, change, coins.shl(1));
            }
        }
        put::<R, HIGH>(&mut block[n - 1], row.xor(last_change).and(below_key));
        triple.shr(31)
    })
}

#[inline(always)]
fn put<R: Row, const HIGH: bool>(place: &mut R, half: R) {
    *place = if HIGH { place.or(half.shl(16)) } else { half };
}
