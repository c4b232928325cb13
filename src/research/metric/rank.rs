//! The rank metric over GF(2^M).

use super::{Metric, Word};
use crate::research::{Coins, Error, Field, Gf, field, require};

/// A word is an M × n matrix over F₂, one element to a column, and its weight is the rank.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rank<const M: u32> {
    n: usize,
    w: usize,
}

/// X → P·X·Q, for invertible P and Q.
///
/// Q alone, of which a permutation is a special case, keeps the span of the columns. That span is
/// the secret's support, and leaking it broke an earlier scheme.
#[derive(Clone, Debug)]
pub struct RankIsometry {
    p: Matrix,
    q: Matrix,
}

/// A matrix over F₂ with at most 64 rows, as its columns.
type Matrix = Vec<u64>;

impl<const M: u32> Rank<M> {
    /// Words of length `n`, and secrets of rank `w`.
    ///
    /// # Errors
    /// Unless n is even and at most 64, and 0 < w ≤ min(M, n).
    pub fn new(n: usize, w: usize) -> Result<Self, Error> {
        require(n.is_multiple_of(2) && n <= 64, "n must be even, and at most 64")?;
        require((1..=n.min(M as usize)).contains(&w), "the rank must be from 1 to min(m, n)")?;
        Ok(Self { n, w })
    }
}

impl<const M: u32> Metric for Rank<M> {
    type Field = Gf<M>;
    type Isometry = RankIsometry;

    fn n(&self) -> usize {
        self.n
    }

    fn w(&self) -> usize {
        self.w
    }

    fn weight(&self, word: &[Gf<M>]) -> usize {
        let mut basis: Matrix = Vec::new();
        for column in to_matrix(word) {
            // Adding a basis vector makes the column smaller just when it clears its top bit.
            let reduced = basis.iter().fold(column, |column, vector| column.min(column ^ vector));
            if reduced != 0 {
                basis.push(reduced);
            }
        }
        basis.len()
    }

    fn random_of_weight_w(&self, coins: &mut Coins) -> Word<Self> {
        let mut identity_first: Word<Self> = field::zeros(self.n);
        (0..self.w).for_each(|j| identity_first[j] = Gf::from_index(1 << j));
        self.apply(&self.random_isometry(coins), &identity_first)
    }

    fn random_isometry(&self, coins: &mut Coins) -> RankIsometry {
        RankIsometry {
            p: random_invertible(M as usize, coins),
            q: random_invertible(self.n, coins),
        }
    }

    fn inverse(&self, RankIsometry { p, q }: &RankIsometry) -> RankIsometry {
        let [p, q] = [p, q].map(|matrix| invert(matrix).expect("an isometry is invertible"));
        RankIsometry { p, q }
    }

    fn apply(&self, RankIsometry { p, q }: &RankIsometry, word: &[Gf<M>]) -> Word<Self> {
        let image = product(p, &product(&to_matrix(word), q));
        image.into_iter().map(|column| Gf::from_index(column as u32)).collect()
    }
}

fn to_matrix<const M: u32>(word: &[Gf<M>]) -> Matrix {
    word.iter().map(|element| element.index().into()).collect()
}

fn product(a: &[u64], b: &[u64]) -> Matrix {
    let times =
        |vector: u64| (0..).zip(a).fold(0, |sum, (i, column)| sum ^ (((vector >> i) & 1) * column));
    b.iter().copied().map(times).collect()
}

/// Gauss-Jordan elimination by column operations, which are also applied to the identity.
fn invert(matrix: &[u64]) -> Option<Matrix> {
    let mut pairs: Vec<(u64, u64)> =
        (0..).zip(matrix).map(|(i, &column)| (column, 1 << i)).collect();
    for i in 0..pairs.len() {
        let found = (i..pairs.len()).find(|&j| (pairs[j].0 >> i) & 1 == 1)?;
        pairs.swap(i, found);
        let pivot = pairs[i];
        for (j, pair) in pairs.iter_mut().enumerate() {
            if j != i && (pair.0 >> i) & 1 == 1 {
                *pair = (pair.0 ^ pivot.0, pair.1 ^ pivot.1);
            }
        }
    }
    Some(pairs.into_iter().map(|(_, column)| column).collect())
}

fn random_invertible(size: usize, coins: &mut Coins) -> Matrix {
    loop {
        let matrix: Matrix =
            (0..size).map(|_| u64::from_le_bytes(coins.bytes()) >> (64 - size)).collect();
        if invert(&matrix).is_some() {
            return matrix;
        }
    }
}
