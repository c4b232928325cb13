//! Repeatable randomness.

use std::fmt;

use shake::{ExtendableOutput, Shake256, Update, XofReader};

/// What a random word or isometry is expanded from.
pub type Seed = [u8; 16];

/// A random tape, from SHAKE256. A clone repeats it, which is how a prover is rewound.
#[derive(Clone)]
pub struct Coins(<Shake256 as ExtendableOutput>::Reader);

impl Coins {
    /// The tape that `seed` determines.
    pub fn new(seed: &[u8]) -> Self {
        Self::hash(&[b"coins", seed])
    }

    /// The random oracle. Lengths are hashed too, so different lists never look alike.
    pub(super) fn hash(parts: &[&[u8]]) -> Self {
        let mut shake = Shake256::default().chain(b"qc-stern research");
        for part in parts {
            shake.update(&(part.len() as u64).to_le_bytes());
            shake.update(part);
        }
        Self(shake.finalize_xof())
    }

    /// Uniform bytes.
    pub fn bytes<const LEN: usize>(&mut self) -> [u8; LEN] {
        let mut bytes = [0; LEN];
        self.0.read(&mut bytes);
        bytes
    }

    /// A uniform number below `bound`, or zero if `bound` is zero.
    pub fn below(&mut self, bound: usize) -> usize {
        let largest = bound.saturating_sub(1) as u64;
        let bits = u64::BITS - largest.leading_zeros();
        loop {
            let mut bytes = [0; 8];
            self.0.read(&mut bytes[..bits.div_ceil(8) as usize]);
            let number = u64::from_le_bytes(bytes) & !u64::MAX.unbounded_shl(bits);
            if number <= largest {
                return number as usize;
            }
        }
    }

    /// A uniform bit.
    pub fn bit(&mut self) -> bool {
        self.below(2) == 1
    }
}

impl fmt::Debug for Coins {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Coins").finish_non_exhaustive()
    }
}
