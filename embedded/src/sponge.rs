//! The Keccak sponge behind SHA-3, SHAKE and TurboSHAKE (FIPS 202 and RFC 9861).
//!
//! A crate for each of those would cost more flash and stack. `build.rs` compiles this file too, so
//! it uses nothing else of this crate.

const STATE_LEN: usize = 200;

/// The byte that ends the input of SHAKE, and by default of TurboSHAKE.
pub const XOF_DOMAIN: u8 = 0x1F;

/// The rounds of Keccak between two blocks.
#[derive(Clone, Copy)]
pub enum Rounds {
    /// 24, for SHA-3 and SHAKE.
    Full,
    /// 12, for TurboSHAKE.
    Turbo,
}

/// A sponge absorbs its input, is padded once, and is then squeezed.
#[derive(Clone)]
pub struct Sponge {
    state: [u8; STATE_LEN],
    /// The bytes in a block.
    rate: usize,
    /// How many of this block's bytes have been absorbed or squeezed.
    used: usize,
    rounds: Rounds,
}

impl Sponge {
    /// The sponge of a given strength in bits, such as 128 for SHAKE128 and 384 for SHA3-384.
    pub fn new(strength: usize, rounds: Rounds) -> Self {
        let capacity = 2 * strength / 8;
        Self { state: [0; STATE_LEN], rate: STATE_LEN - capacity, used: 0, rounds }
    }

    pub fn absorb(&mut self, mut input: &[u8]) {
        while !input.is_empty() {
            let (piece, rest) = input.split_at(input.len().min(self.rate - self.used));
            for (state, byte) in self.state[self.used..].iter_mut().zip(piece) {
                *state ^= byte;
            }
            self.used += piece.len();
            if self.used == self.rate {
                self.permute();
            }
            input = rest;
        }
    }

    /// Ends the input. `domain` tells apart the functions that share a sponge.
    pub fn pad(&mut self, domain: u8) {
        self.state[self.used] ^= domain;
        self.state[self.rate - 1] ^= 0x80;
        self.permute();
    }

    /// Fills `output` with the next bytes.
    pub fn squeeze(&mut self, mut output: &mut [u8]) {
        while !output.is_empty() {
            if self.used == self.rate {
                self.permute();
            }
            let (piece, rest) = output.split_at_mut(output.len().min(self.rate - self.used));
            piece.copy_from_slice(&self.state[self.used..][..piece.len()]);
            self.used += piece.len();
            output = rest;
        }
    }

    #[inline(never)] // So that its copy of the state is in no caller's frame.
    fn permute(&mut self) {
        let (lane_bytes, _) = self.state.as_chunks_mut();
        let mut lanes = [0; STATE_LEN / 8];
        for (lane, bytes) in lanes.iter_mut().zip(lane_bytes.iter()) {
            *lane = u64::from_le_bytes(*bytes);
        }
        let keccak = keccak::Keccak::new();
        match self.rounds {
            Rounds::Full => keccak.with_p1600::<24>(|permute| permute(&mut lanes)),
            Rounds::Turbo => keccak.with_p1600::<12>(|permute| permute(&mut lanes)),
        }
        for (bytes, lane) in lane_bytes.iter_mut().zip(&lanes) {
            *bytes = lane.to_le_bytes();
        }
        self.used = 0;
    }
}

#[cfg(test)]
mod tests {
    use shake::{ExtendableOutput, Shake128, Shake256};
    use turboshake::{TurboShake128, TurboShake256};

    use super::{Rounds, Sponge, XOF_DOMAIN};

    /// Inputs end at every place in a block, and come in two pieces. So does the output.
    fn agrees<H: ExtendableOutput + Default>(strength: usize, rounds: Rounds) {
        let input: [u8; 340] = core::array::from_fn(|t| t as u8);
        for len in 0..input.len() {
            let mut expected = [0; 340];
            H::digest_xof(&input[..len], &mut expected);

            let mut output = [0; 340];
            let mut sponge = Sponge::new(strength, rounds);
            sponge.absorb(&input[..len / 2]);
            sponge.absorb(&input[len / 2..len]);
            sponge.pad(XOF_DOMAIN);
            sponge.squeeze(&mut output[..len]);
            sponge.squeeze(&mut output[len..]);
            assert_eq!(output, expected, "{len} bytes");
        }
    }

    #[test]
    fn it_is_shake_and_turboshake() {
        agrees::<Shake128>(128, Rounds::Full);
        agrees::<Shake256>(256, Rounds::Full);
        agrees::<TurboShake128>(128, Rounds::Turbo);
        agrees::<TurboShake256>(256, Rounds::Turbo);
    }
}
