//! The Hamming metric over any field.

use std::marker::PhantomData;

use super::{Metric, Word};
use crate::backend::Backend;
use crate::primitives::rice;
use crate::research::{Coins, Error, Field, Gf, field, require};

/// The weight is the number of non-zero positions. It may be small or, as over F₃, large.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hamming<F> {
    n: usize,
    w: usize,
    field: PhantomData<F>,
}

/// The metric of the signature.
pub type Binary = Hamming<Gf<1>>;

/// A permutation, and a non-zero scalar for each position. Over F₂ it is the permutation alone.
#[derive(Clone, Debug)]
pub struct Monomial<F>(Vec<(usize, F)>);

impl<F: Field> Hamming<F> {
    /// Words of length `n`, and secrets of weight `w`.
    ///
    /// # Errors
    /// Unless n is even and at most 2¹⁶, and 0 < w ≤ n.
    pub fn new(n: usize, w: usize) -> Result<Self, Error> {
        require(n.is_multiple_of(2) && n <= 1 << 16, "n must be even, and at most 65536")?;
        require((1..=n).contains(&w), "w must be from 1 to n")?;
        Ok(Self { n, w, field: PhantomData })
    }
}

impl<F: Field> Metric for Hamming<F> {
    type Field = F;
    type Isometry = Monomial<F>;

    fn n(&self) -> usize {
        self.n
    }

    fn w(&self) -> usize {
        self.w
    }

    fn weight(&self, word: &[F]) -> usize {
        word.iter().filter(|element| element.index() != 0).count()
    }

    fn random_of_weight_w(&self, coins: &mut Coins) -> Word<Self> {
        let ones_first: Word<Self> =
            (0..self.n).map(|j| F::from_index((j < self.w).into())).collect();
        self.apply(&self.random_isometry(coins), &ones_first)
    }

    /// Entry t says where position t goes, and what it is multiplied by.
    fn random_isometry(&self, coins: &mut Coins) -> Monomial<F> {
        let mut moves: Vec<(usize, F)> = Vec::with_capacity(self.n);
        for t in 0..self.n {
            moves.push((t, F::from_index(1 + coins.below(F::ORDER as usize - 1) as u32)));
            moves.swap(t, coins.below(t + 1));
        }
        Monomial(moves)
    }

    fn inverse(&self, Monomial(moves): &Monomial<F>) -> Monomial<F> {
        let mut back = moves.clone();
        for (from, &(to, scalar)) in moves.iter().enumerate() {
            back[to] = (from, scalar.inverse());
        }
        Monomial(back)
    }

    fn apply(&self, Monomial(moves): &Monomial<F>, word: &[F]) -> Word<Self> {
        let mut image = field::zeros(moves.len());
        for (&(to, scalar), &element) in moves.iter().zip(word) {
            image[to] = scalar * element;
        }
        image
    }

    /// Over F₂, the signature's Rice code, after its length in two bytes.
    fn compress(&self, word: &[F]) -> Vec<u8> {
        if F::ORDER > 2 {
            return field::encode(word);
        }
        let mut stream = vec![0; rice::max_bits(word.len(), self.weight(word)).div_ceil(8)];
        let mut writer = rice::Writer::new(Backend::selected(), &mut stream);
        let mut bytes = field::encode(word);
        bytes.resize(bytes.len().next_multiple_of(8), 0);
        writer.write(bytes.as_chunks().0);
        let len = writer.finish().expect("no word takes more than `max_bits`");
        [&(len as u16).to_le_bytes(), &stream[..len]].concat()
    }

    fn decompress(&self, bytes: &mut &[u8]) -> Option<Word<Self>> {
        if F::ORDER > 2 {
            return field::decode(self.n, bytes);
        }
        let len = usize::from(u16::from_le_bytes(bytes.split_off(..2)?.try_into().ok()?));
        let mut reader = rice::Reader::new(Backend::selected(), bytes.split_off(..len)?);
        let mut word = vec![[0; 8]; self.n.div_ceil(64)];
        reader.read(self.n, self.w, &mut word)?;
        reader.finish().filter(|&used| used == len)?;
        field::decode(self.n, &mut word.as_flattened())
    }
}
