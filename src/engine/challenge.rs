//! The verifier's two challenges, from any source of uniform bytes (spec, section 6).

use alloc::vec::Vec;

use crate::params::Params;
use crate::primitives::bits;
pub(crate) use crate::primitives::ring::Rotation;

impl Rotation {
    /// The challenge j·k + r, if that is below s·k.
    pub fn from_number(params: &Params, number: usize) -> Option<Self> {
        (number < params.s * params.k).then(|| Self { j: number / params.k, r: number % params.k })
    }

    /// The challenge that two uniform bytes give, unless they are to be skipped.
    pub fn sample(params: &Params, bytes: [u8; 2]) -> Option<Self> {
        let mask = (params.s * params.k).next_power_of_two() - 1;
        Self::from_number(params, usize::from(u16::from_le_bytes(bytes)) & mask)
    }
}

/// The second challenge: the bit b_i of each round.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Bits(pub Vec<bool>);

impl Bits {
    /// The first `rounds` bits of `vector`.
    pub fn read(vector: &[u8], rounds: usize) -> Self {
        Self((0..rounds).map(|i| bits::get(vector, i)).collect())
    }

    /// The rounds whose bit is `bit`, in order.
    pub fn rounds_with(&self, bit: bool) -> impl Iterator<Item = usize> {
        bits::select(self.0.len(), move |i| self.0[i] == bit)
    }

    /// The bit that all rounds of group g have, or `None` if the group is mixed.
    pub fn of_group(&self, g: usize) -> Option<bool> {
        let first = self.0[2 * g];
        self.0.get(2 * g + 1).is_none_or(|&second| second == first).then_some(first)
    }
}

#[cfg(test)]
mod tests {
    use super::Rotation;
    use crate::params::SETS;

    /// A known answer seldom meets the first number that must be skipped.
    #[test]
    fn the_last_rotation_is_s_times_k_minus_one() {
        for params in &SETS {
            let (s, k) = (params.s, params.k);
            let sample = |number: usize| Rotation::sample(params, (number as u16).to_le_bytes());
            assert_eq!(sample(s * k - 1), Some(Rotation { j: s - 1, r: k - 1 }));
            assert_eq!(sample(s * k), None);
        }
    }
}
