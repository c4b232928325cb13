//! Quasi-cyclic codes of rate ½.

use super::{Coins, Field, field};

/// The code with H = (I | A), where A multiplies by a polynomial a modulo X^k − 1.
///
/// Both blocks are circulant, so H·rot(x, r) = rot(H·x, r).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Code<F> {
    pub(super) a: Vec<F>,
}

impl<F: Field> Code<F> {
    pub(super) fn random(k: usize, coins: &mut Coins) -> Self {
        Self { a: field::random(k, coins) }
    }

    /// The length of a syndrome, and half that of a word.
    pub fn k(&self) -> usize {
        self.a.len()
    }

    /// H·x = x_L + a·x_R, for a word of length 2k.
    pub fn syndrome(&self, x: &[F]) -> Vec<F> {
        let (left, right) = x.split_at(self.k().min(x.len()));
        let terms = right.iter().enumerate().filter(|(_, scalar)| scalar.index() != 0);
        terms.fold(left.to_vec(), |sum, (i, &scalar)| {
            sum.iter()
                .zip(self.rotate(&self.a, i))
                .map(|(&sum, term)| sum + scalar * term)
                .collect()
        })
    }

    /// rot(v, r): a syndrome, or each half of a word, multiplied by X^r.
    pub fn rotate(&self, vector: &[F], r: usize) -> Vec<F> {
        let mut rotated = vector.to_vec();
        rotated.chunks_exact_mut(self.k()).for_each(|half| half.rotate_right(r % self.k()));
        rotated
    }

    /// A word with this syndrome and no particular weight. Finding one is easy.
    pub fn any_solution(&self, syndrome: &[F]) -> Vec<F> {
        [syndrome, &field::zeros(self.k())].concat()
    }
}
