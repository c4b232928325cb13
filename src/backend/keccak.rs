//! Keccak sponges (FIPS 202, RFC 9861), one in each lane of a vector.
//!
//! The states stay in vector form from block to block, and the permutation sampler reads them
//! there. A library's parallel Keccak would transpose them on every call.

#![forbid(unsafe_code)]

use super::vector::{MAX_WORD_LANES, Row, Words, unrolled};
use super::{Backend, Kernel};

/// The space for one padded message: three blocks of SHAKE256.
const MAX_PADDED_LEN: usize = 3 * 136;

/// Word x + 5y of each of several states.
pub(crate) type State<W> = [W; 25];

/// SHAKE (24 rounds) or TurboSHAKE (12 rounds). Both pad with the byte 0x1F.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sponge {
    /// Bytes in a block.
    pub rate: usize,
    pub rounds: usize,
}

/// Up to [`MAX_WORD_LANES`] padded messages of one length.
pub(crate) struct Messages {
    sponge: Sponge,
    padded: [[u8; MAX_PADDED_LEN]; MAX_WORD_LANES],
    len: usize,
}

impl Messages {
    pub fn new(sponge: Sponge) -> Self {
        Self { sponge, padded: [[0; _]; _], len: 0 }
    }

    /// Makes `lane` hold `parts`, joined, then `suffix`. Lanes hashed together need one length.
    #[inline(always)]
    pub fn set<const PARTS: usize>(&mut self, lane: usize, parts: [&[u8]; PARTS], suffix: [u8; 3]) {
        let padded = &mut self.padded[lane];
        let mut len = 0;
        for part in parts {
            padded[len..][..part.len()].copy_from_slice(part);
            len += part.len();
        }
        padded[len..][..3].copy_from_slice(&suffix);
        self.len = len + 3;
        // The first padding byte, and zeros to the end of its word. `absorb` reads no further.
        padded[self.len..][..8].copy_from_slice(&0x1Fu64.to_le_bytes());
    }

    /// Absorbs the messages from lane `first` on. The first output block is then in the state.
    pub fn absorb<W: Words>(&self, first: usize, state: &mut State<W>) {
        let Sponge { rate, rounds } = self.sponge;
        let bytes = self.padded[first..].as_flattened();
        let zero = W::splat_word(0);
        W::accelerated(
            #[inline(always)]
            || {
                *state = [zero; 25];
                let mut start = 0;
                while start <= self.len {
                    let end = (start + rate).min(self.len + 1);
                    for (word, offset) in state.iter_mut().zip((start..end).step_by(8)) {
                        *word = word.xor_words(W::gather(&bytes[offset..], MAX_PADDED_LEN));
                    }
                    start += rate;
                    if start > self.len {
                        let last = &mut state[rate / 8 - 1];
                        *last = last.xor_words(W::splat_word(1 << 63));
                    }
                    permute(state, rounds);
                }
            },
        );
    }

    /// Fills `outputs[l]` with the hash of the message in lane l.
    pub fn hash(&self, backend: Backend, outputs: &mut [&mut [u8]]) {
        backend.run(Hash(self, outputs));
    }
}

impl Drop for Messages {
    fn drop(&mut self) {
        self.padded = [[0; _]; _];
        zeroize::optimization_barrier(&self.padded);
    }
}

struct Hash<'a, 'b>(&'a Messages, &'a mut [&'b mut [u8]]);

impl Kernel for Hash<'_, '_> {
    type Output = ();

    fn run<R: Row>(self) {
        let Self(messages, outputs) = self;
        let mut state = [R::Words::splat_word(0); 25];
        for (batch, outputs) in outputs.chunks_mut(R::Words::LANES).enumerate() {
            messages.absorb(batch * R::Words::LANES, &mut state);
            squeeze(messages.sponge, &mut state, outputs);
        }
    }
}

fn squeeze<W: Words>(sponge: Sponge, state: &mut State<W>, outputs: &mut [&mut [u8]]) {
    let longest = outputs.iter().map(|output| output.len()).max().unwrap_or(0);
    for start in (0..longest).step_by(sponge.rate) {
        if start > 0 {
            permute(state, sponge.rounds);
        }
        for (lane, output) in outputs.iter_mut().enumerate().take(W::LANES) {
            let end = output.len().min(start + sponge.rate);
            let (words, tail) = output[start.min(end)..end].as_chunks_mut::<8>();
            for (bytes, word) in words.iter_mut().zip(state.iter()) {
                *bytes = word.lane(lane).to_le_bytes();
            }
            if !tail.is_empty() {
                tail.copy_from_slice(&state[words.len()].lane(lane).to_le_bytes()[..tail.len()]);
            }
        }
    }
}

/// Keccak-p\[1600\] with an even number of rounds.
#[inline(never)]
pub(crate) fn permute<W: Words>(state: &mut State<W>, rounds: usize) {
    W::accelerated(
        #[inline(always)]
        || {
            let mut a = *state;
            let mut b = a;
            for &[first, second] in ROUND_CONSTANTS[24 - rounds..].as_chunks().0 {
                round(&a, &mut b, first);
                round(&b, &mut a, second);
            }
            *state = a;
        },
    );
}

#[inline(always)]
fn round<W: Words>(from: &State<W>, to: &mut State<W>, constant: u64) {
    let zero = W::splat_word(0);
    let (mut parity, mut theta, mut plane) = ([zero; 5], [zero; 5], [zero; 5]);
    for x in 0..5 {
        parity[x] = from[x].xor3(from[x + 5], from[x + 10]).xor3(from[x + 15], from[x + 20]);
    }
    for x in 0..5 {
        theta[x] = parity[(x + 4) % 5].xor_words(parity[(x + 1) % 5].rotate_left(1));
    }
    unrolled!(Y in [0, 1, 2, 3, 4] {
        // θ, ρ and π: word (x, Y) comes from word (x + 3Y, x).
        for (x, word) in plane.iter_mut().enumerate() {
            let column = (x + 3 * Y) % 5;
            *word = from[column + 5 * x].xor_words(theta[column]).rotate_left(ROTATIONS[column + 5 * x]);
        }
        for x in 0..5 {
            to[x + 5 * Y] = plane[x].chi(plane[(x + 1) % 5], plane[(x + 2) % 5]);
        }
    });
    to[0] = to[0].xor_words(W::splat_word(constant));
}

/// The offsets of ρ (FIPS 202, algorithm 2).
const ROTATIONS: [u32; 25] = {
    let mut offsets = [0; 25];
    let (mut x, mut y, mut t) = (1, 0, 0);
    while t < 24 {
        offsets[x + 5 * y] = (t + 1) * (t + 2) / 2 % 64;
        (x, y, t) = (y, (2 * x + 3 * y) % 5, t + 1);
    }
    offsets
};

/// The constants of ι (FIPS 202, algorithms 5 and 6).
const ROUND_CONSTANTS: [u64; 24] = {
    let mut constants = [0; 24];
    let (mut register, mut t) = (1u8, 0);
    while t < 24 * 7 {
        constants[t / 7] |= (register as u64 & 1) << ((1 << (t % 7)) - 1);
        (register, t) = ((register << 1) ^ ((register >> 7) * 0x71), t + 1);
    }
    constants
};

#[cfg(test)]
mod tests {
    use shake::{ExtendableOutput, Shake128, Shake256, Update};
    use turboshake::{TurboShake128, TurboShake256};

    use super::*;
    use crate::testing::{random_bytes, rng};

    fn agrees_with<X: Default + Update + ExtendableOutput>(rate: usize, rounds: usize) {
        let mut rng = rng(4);
        let mut messages = Messages::new(Sponge { rate, rounds });
        let output_lens = [1, 8, rate - 1, rate, rate + 1, 2 * rate, 2 * rate + 1, 33];
        // Longest first, so that each message lies over the remains of another.
        for len in (3..=MAX_PADDED_LEN - 8).rev() {
            let inputs = [(); MAX_WORD_LANES].map(|()| random_bytes(&mut rng, len));
            for (lane, input) in inputs.iter().enumerate() {
                let (body, suffix) = input.split_last_chunk().unwrap();
                messages.set(lane, [body], *suffix);
            }
            for backend in Backend::available() {
                let lanes = if len % 3 == 0 { len % MAX_WORD_LANES } else { MAX_WORD_LANES };
                let mut outputs = output_lens.map(|len| vec![0; len]);
                messages.hash(backend, &mut outputs.each_mut().map(Vec::as_mut_slice)[..lanes]);
                for (input, output) in inputs.iter().zip(&outputs).take(lanes) {
                    let expected = X::default().chain(input).finalize_boxed(output.len());
                    assert_eq!(output[..], expected[..], "{backend:?}, {len} bytes");
                }
            }
        }
    }

    #[test]
    fn shake_agrees_with_the_shake_crate() {
        agrees_with::<Shake128>(168, 24);
        agrees_with::<Shake256>(136, 24);
    }

    #[test]
    fn turboshake_agrees_with_the_turboshake_crate() {
        agrees_with::<TurboShake128>(168, 12);
        agrees_with::<TurboShake256>(136, 12);
    }
}
