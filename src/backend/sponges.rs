//! Keccak sponges side by side, one in each lane of a vector.
//!
//! Words go straight from the messages' parts into the lanes, so no message is ever joined.

#![forbid(unsafe_code)]

use super::keccak::{self, Function, State};
use super::vector::{MAX_WORD_LANES, Row, Words};
use super::{Backend, Kernel};

/// Messages `prefix` ‖ `parts[0]` ‖ `parts[1]` ‖ `ending` that differ in no length.
#[derive(Clone, Copy)]
pub(crate) struct Batch<'a> {
    pub function: Function,
    /// Whole words, which all the messages start with.
    pub prefix: &'a [u8],
    /// From 1 to [`MAX_WORD_LANES`] of them.
    pub messages: &'a [Message<'a>],
}

/// What one message of a [`Batch`] has to itself.
#[derive(Clone, Copy, Default)]
pub(crate) struct Message<'a> {
    /// The first is whole words.
    pub parts: [&'a [u8]; 2],
    /// The last bytes, least significant first. The highest that is not zero is the padding byte.
    pub ending: u32,
}

impl Batch<'_> {
    /// Fills `outputs[l]` with the hash of message l.
    pub fn hash(&self, backend: Backend, outputs: &mut [&mut [u8]]) {
        debug_assert_eq!(outputs.len(), self.messages.len());
        backend.run(Hash(self, outputs));
    }

    /// Absorbs a message in each lane. The first output block is then in the state.
    #[inline(always)]
    pub fn absorb<W: Words>(&self, state: &mut State<W>) {
        // Spare lanes repeat the last message.
        let message = |lane: usize| &self.messages[lane.min(self.messages.len() - 1)];
        debug_assert!((self.prefix.len() | message(0).parts[0].len()).is_multiple_of(8));
        *state = [W::splat_word(0); 25];
        let mut blocks = Blocks { function: self.function, state, at: 0 };

        let prefix = self.prefix.as_chunks().0;
        blocks.add(prefix.len(), |i| W::splat_word(u64::from_le_bytes(prefix[i])));
        for part in 0..2 {
            let count = message(0).parts[part].len() / 8;
            let mut words: [&[[u8; 8]]; MAX_WORD_LANES] = [&[]; _];
            for (lane, words) in words[..W::LANES].iter_mut().enumerate() {
                *words = &message(lane).parts[part].as_chunks().0[..count];
            }
            blocks.add(
                count,
                #[inline(always)]
                |i| W::from_fn(|lane| u64::from_le_bytes(words[lane][i])),
            );
        }

        let spare_bits = message(0).parts[1].len() % 8 * 8;
        let ending = |lane: usize| u64::from(message(lane).ending);
        let ending = W::from_fn(ending);
        let spare = W::from_fn(|lane| partial_word(message(lane).parts[1]));
        let last = spare.xor_words(ending.shl_words(spare_bits as u32));
        blocks.add(1, |_| last);
        if spare_bits + message(0).ending.ilog2() as usize >= 64 {
            let overflow = ending.shr_words(64 - spare_bits as u32);
            blocks.add(1, |_| overflow);
        }
        let last = &mut state[self.function.rate / 8 - 1];
        *last = last.xor_words(W::splat_word(1 << 63));
        keccak::permute(state, self.function.rounds);
    }
}

/// The bytes after the last whole word.
#[inline(always)]
fn partial_word(bytes: &[u8]) -> u64 {
    match bytes.last_chunk() {
        Some(last) => u64::from_le_bytes(*last) >> 8 >> (56 - bytes.len() % 8 * 8),
        None => bytes.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte)),
    }
}

/// States that are absorbing, and how many words of the current block are used.
struct Blocks<'a, W> {
    function: Function,
    state: &'a mut State<W>,
    at: usize,
}

impl<W: Words> Blocks<'_, W> {
    #[inline(always)]
    fn add(&mut self, count: usize, word: impl Fn(usize) -> W) {
        let mut done: usize = 0;
        while done < count {
            if self.at == self.function.rate / 8 {
                keccak::permute(self.state, self.function.rounds);
                self.at = 0;
            }
            let run: usize = (count - done).min(self.function.rate / 8 - self.at);
            for (i, sum) in (done..count).zip(&mut self.state[self.at..][..run]) {
                *sum = sum.xor_words(word(i));
            }
            (done, self.at) = (done + run, self.at + run);
        }
    }
}

struct Hash<'a, 'b>(&'a Batch<'a>, &'a mut [&'b mut [u8]]);

impl Kernel for Hash<'_, '_> {
    type Output = ();

    fn run<R: Row>(self) {
        let (Self(batch, outputs), lanes) = (self, R::Words::LANES);
        R::Words::accelerated(
            #[inline(always)]
            || {
                let mut state = [R::Words::splat_word(0); 25];
                for (messages, outputs) in
                    batch.messages.chunks(lanes).zip(outputs.chunks_mut(lanes))
                {
                    Batch { messages, ..*batch }.absorb(&mut state);
                    squeeze(batch.function, &mut state, outputs);
                }
            },
        );
    }
}

#[inline(always)]
fn squeeze<W: Words>(function: Function, state: &mut State<W>, outputs: &mut [&mut [u8]]) {
    let mut start = 0;
    loop {
        let mut is_done = true;
        for (lane, output) in outputs.iter_mut().enumerate().take(W::LANES) {
            let end = output.len().min(start + function.rate);
            is_done &= end == output.len();
            let (words, tail) = output[start.min(end)..end].as_chunks_mut::<8>();
            for (bytes, word) in words.iter_mut().zip(state.iter()) {
                *bytes = word.lane(lane).to_le_bytes();
            }
            for (i, byte) in tail.iter_mut().enumerate() {
                *byte = (state[words.len()].lane(lane) >> (8 * i)) as u8;
            }
        }
        if is_done {
            return;
        }
        keccak::permute(state, function.rounds);
        start += function.rate;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{FUNCTIONS, plain_xof, random_bytes, rng};

    #[test]
    fn every_length_agrees_with_the_shake_and_turboshake_crates() {
        let mut rng = rng(4);
        for function @ Function { rate, .. } in FUNCTIONS {
            let output_lens = [1, 8, rate - 1, rate, rate + 1, 2 * rate, 2 * rate + 1, 33];
            for len in 3..3 * rate {
                let (shared, first, last) = (len / 40 * 8, len / 17 * 8, len - len / 8 % 4);
                let mut inputs = [(); MAX_WORD_LANES].map(|()| random_bytes(&mut rng, len));
                inputs.iter_mut().for_each(|input| input[..shared].fill(0xA7));
                let messages = inputs.each_ref().map(|input| Message {
                    parts: [&input[shared..][..first], &input[shared + first..last]],
                    ending: input[last..]
                        .iter()
                        .rfold(0x1F, |sum, &byte| sum << 8 | u32::from(byte)),
                });
                let lanes = if len % 3 == 0 { 1 + len % MAX_WORD_LANES } else { MAX_WORD_LANES };
                let batch =
                    Batch { function, prefix: &inputs[0][..shared], messages: &messages[..lanes] };
                for backend in Backend::available() {
                    let mut outputs = output_lens.map(|len| vec![0; len]);
                    batch.hash(backend, &mut outputs.each_mut().map(Vec::as_mut_slice)[..lanes]);
                    for (input, output) in inputs.iter().zip(&outputs).take(lanes) {
                        let expected = plain_xof(function, input, output.len());
                        assert_eq!(*output, expected, "{backend:?}, {len} bytes");
                    }
                }
            }
        }
    }
}
