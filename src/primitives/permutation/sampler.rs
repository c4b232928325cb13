//! Steps 1 to 4 of `Perm`, for one permutation in each lane.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::marker::PhantomData;

use super::lanes::{self, Buffer};
use super::{Family, OutOfAttempts, Shape, Slot};
use crate::backend::declassify;
use crate::backend::keccak::{self, Messages, State};
use crate::backend::sort::sort_lanes;
use crate::backend::vector::{MAX_ROW_LANES, MAX_WORDS_PER_ROW, Row, Words, accelerated};
use crate::primitives::secret::Table;

/// The bit of a 21-bit field that is its coin.
const COIN_BIT: u32 = 20;

#[derive(Clone, Copy, Default)]
struct Job {
    index: usize,
    attempt: u8,
}

/// Draws permutations a batch at a time. A failed attempt goes to the back of the queue, where it
/// shares a later batch, so it seldom costs any time.
pub(super) struct Sampler<'a, R> {
    family: Family<'a>,
    queue: VecDeque<Job>,
    /// The list being sorted, then its coins and its payload, both 32 bits to a row.
    space: Buffer,
    row: PhantomData<R>,
}

impl<'a, R: Row> Sampler<'a, R> {
    pub fn new(family: Family<'a>, indices: impl Iterator<Item = usize>) -> Self {
        let queue = indices.map(|index| Job { index, attempt: 0 }).collect();
        let rows = family.shape.rows();
        Self { family, queue, space: Buffer::zeroed::<R>(rows + 2 * rows / 32), row: PhantomData }
    }

    pub fn is_finished(&self) -> bool {
        self.queue.is_empty()
    }

    /// Draws up to two batches into the low and the high halves of `block`, as 2·p\[t\], and notes
    /// in `slots` what each lane holds. Any `words[i]` given becomes π_i⁻¹\[words\[i\]\].
    pub fn fill_block(
        &mut self,
        block: &mut [R],
        slots: &mut Vec<Slot>,
        mut words: Option<&mut Table>,
    ) -> Result<(), OutOfAttempts> {
        self.draw::<false>(block, slots, words.as_deref_mut())?;
        if !self.is_finished() {
            self.draw::<true>(block, slots, words)?;
        }
        Ok(())
    }

    fn draw<const HIGH: bool>(
        &mut self,
        block: &mut [R],
        slots: &mut Vec<Slot>,
        mut words: Option<&mut Table>,
    ) -> Result<(), OutOfAttempts> {
        let mut jobs = [Job::default(); MAX_ROW_LANES];
        let jobs = &mut jobs[..self.queue.len().min(R::LANES)];
        jobs.fill_with(|| self.queue.pop_front().unwrap_or_default());

        let shape = self.family.shape;
        let (list, rest) = self.space.rows::<R>().split_at_mut(shape.rows());
        let (coins, payload) = rest.split_at_mut(shape.rows() / 32);
        if let Some(words) = &words {
            for (lane, job) in jobs.iter().enumerate() {
                lanes::load(payload, lane, &words[job.index]);
            }
        }

        read_fields(self.family, jobs, list);
        label(shape, list, coins, payload);
        sort_lanes(list);
        let mut failed = break_ties::<R, HIGH>(shape, list, coins, payload, block);
        // Whether an attempt failed says nothing about the permutation that is used.
        declassify(failed.lanes_mut());

        for (lane, &failed) in failed.lanes().iter().enumerate() {
            let job = jobs.get(lane);
            slots.push(job.filter(|_| failed == 0).map(|job| job.index));
            match (job, &mut words) {
                (Some(&Job { index, attempt }), _) if failed != 0 => {
                    let attempt = attempt.checked_add(1).ok_or(OutOfAttempts)?;
                    self.queue.push_back(Job { index, attempt });
                }
                (Some(job), Some(words)) => lanes::store(payload, lane, &mut words[job.index]),
                _ => {}
            }
        }
        Ok(())
    }
}

/// Step 1: row j gets field j of each job's stream, with stray bits above it.
fn read_fields<R: Row>(family: Family<'_>, jobs: &[Job], list: &mut [R]) {
    let Family { suite, shape, tag, salt, seeds } = family;
    let sponge = suite.stream_sponge();
    let mut states: [State<R::Words>; MAX_WORDS_PER_ROW] = [[R::Words::splat_word(0); 25]; _];
    let mut messages = Messages::new(sponge);
    let batches = R::WORDS_PER_ROW.min(jobs.len());
    for (batch, state) in states[..batches].iter_mut().enumerate() {
        for (lane, job) in jobs[batch..].iter().step_by(R::WORDS_PER_ROW).enumerate() {
            let data = [salt, &seeds[job.index], &[job.attempt]];
            messages.set(lane, data, suite.suffix(tag, job.index));
        }
        messages.absorb(0, state);
    }

    let triples = &mut list.as_chunks_mut::<3>().0[..shape.n.div_ceil(3)];
    for (number, block) in triples.chunks_mut(sponge.rate / 8).enumerate() {
        if number > 0 {
            states[..batches].iter_mut().for_each(|state| keccak::permute(state, sponge.rounds));
        }
        accelerated!(R, {
            for (word, triple) in (0..25).zip(block) {
                let (low, high) = R::halves(&states, word);
                *triple = [low, low.shr(21).or(high.shl(11)), high.shr(10)];
            }
        });
    }
}

/// Turns field j into `key[j] ‖ j ‖ payload bit j`, and collects the coins, first at the top.
fn label<R: Row>(shape: Shape, list: &mut [R], coins: &mut [R], payload: &[R]) {
    accelerated!(R, {
        let (one, two) = (R::splat(1), R::splat(2));
        let mut twice_j = R::splat(0);
        for ((group, coins), &payload) in
            list.as_chunks_mut::<32>().0.iter_mut().zip(coins).zip(payload)
        {
            let (mut collected, mut bits) = (R::splat(0), payload);
            for field in group {
                collected = collected.shl(1).or(field.shr(COIN_BIT).and(one));
                *field = field.shl(32 - shape.key_bits).or(twice_j).or(bits.and(one));
                (twice_j, bits) = (twice_j.add(two), bits.shr(1));
            }
            *coins = collected;
        }
        list[shape.n..].fill(R::splat(u32::MAX));
    });
}

/// Steps 3 and 4. Puts each 2·p\[t\] in one half of `block[t]` and the permuted bits in `payload`.
/// The result is non-zero in the lanes that have three equal keys.
fn break_ties<R: Row, const HIGH: bool>(
    shape: Shape,
    list: &mut [R],
    coins: &[R],
    payload: &mut [R],
    block: &mut [R],
) -> R {
    accelerated!(R, {
        let Shape { n, key_bits } = shape;
        let (zero, minus_one) = (R::splat(0), R::splat(u32::MAX));
        let index_mask = R::splat(2 * n.next_power_of_two() as u32 - 2);
        // Top bits: whether keys t − 1 and t are equal, and whether any three have been.
        let (mut was_tie, mut triple) = (zero, zero);
        // What the swap of t − 1 and t changes. Without a triple, no row is in two swaps.
        let mut last_change = zero;
        // The last row is compared with its own complement, which is never a tie.
        let end = list[n - 1].xor(minus_one);

        for (group, start) in (0..n).step_by(32).enumerate() {
            let (mut coins, mut bits) = (coins[group], zero);
            let len = (n - start).min(32);
            for t in start..start + len {
                let difference = list[t].xor(if t + 1 < n { list[t + 1] } else { end });
                let tie = difference.shr(32 - key_bits).add(minus_one);
                let change = difference.and(tie.and(coins).spread_top_bit());
                let row = list[t].xor(change).xor(last_change);
                triple = triple.or(tie.and(was_tie));
                (was_tie, last_change, coins) = (tie, change, coins.shl(1));

                bits = bits.shr(1).or(row.shl(31));
                let index = row.and(index_mask);
                block[t] = if HIGH { block[t].or(index.shl(16)) } else { index };
            }
            payload[group] = bits.shr(32 - len as u32);
        }
        triple.shr(31)
    })
}
