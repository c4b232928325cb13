//! The Keccak sponge behind every hash. A crate for each would cost more flash and stack.

use super::bits::{Bits, add};

/// Absorbs, is padded once, and is then read. `turbo` means 12 rounds in place of 24.
#[derive(Clone)]
pub struct Sponge {
    state: [u8; 200],
    at: usize,
    pub rate: usize,
    turbo: bool,
}

impl Sponge {
    pub fn new(capacity: usize, turbo: bool) -> Self {
        Self { state: [0; 200], at: 0, rate: 200 - capacity, turbo }
    }

    /// SHAKE or TurboSHAKE, in the strength that goes with λ.
    pub fn shake(lambda: usize, turbo: bool) -> Self {
        Self::new(if lambda == 128 { 32 } else { 64 }, turbo)
    }

    pub fn absorb(&mut self, mut data: &[u8]) -> &mut Self {
        while let Some(block) = data.split_off(..self.rate - self.at) {
            add(&mut self.state[self.at..], block);
            self.permute();
        }
        add(&mut self.state[self.at..], data);
        self.at += data.len();
        self
    }

    pub fn pad(&mut self, domain: u8) -> &mut Self {
        self.state[self.at] ^= domain;
        self.state[self.rate - 1] ^= 0x80;
        self.at = self.rate;
        self
    }

    /// Reads m bits: takes ⌈m/8⌉ bytes, and clears the unused bits of the last.
    pub fn read<const MAX: usize>(&mut self, m: usize) -> Bits<MAX> {
        let mut vector = Bits::zero(m);
        for (j, byte) in vector.iter_mut().enumerate() {
            if self.at == self.rate {
                self.permute();
            }
            *byte = self.state[self.at] & 0xFF >> (8 * j + 8).saturating_sub(m);
            self.at += 1;
        }
        vector
    }

    fn permute(&mut self) {
        let bytes = self.state.as_chunks_mut().0;
        let mut lanes = core::array::from_fn(|i| u64::from_le_bytes(bytes[i]));
        match self.turbo {
            true => keccak::Keccak::new().with_p1600::<12>(|keccak_p| keccak_p(&mut lanes)),
            false => keccak::Keccak::new().with_f1600(|keccak_f| keccak_f(&mut lanes)),
        }
        bytes.iter_mut().zip(&lanes).for_each(|(bytes, lane)| *bytes = lane.to_le_bytes());
        self.at = 0;
    }
}
