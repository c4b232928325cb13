//! Instances of syndrome decoding, and their solutions.

use std::fmt;

use super::{Code, Coins, Error, Metric, Word, field, require};

/// A code, and s syndromes y^j that each have a solution of weight w.
#[derive(Clone, Debug)]
pub struct PublicKey<M: Metric> {
    pub(super) metric: M,
    pub(super) code: Code<M::Field>,
    pub(super) syndromes: Vec<Word<M>>,
}

impl<M: Metric> PublicKey<M> {
    /// The metric, with n and w.
    pub fn metric(&self) -> &M {
        &self.metric
    }

    /// H.
    pub fn code(&self) -> &Code<M::Field> {
        &self.code
    }

    /// y^0, …, y^(s−1). Stern's protocol uses the first.
    pub fn syndromes(&self) -> &[Word<M>] {
        &self.syndromes
    }

    /// The number of QC-Stern's first challenges, s·k. Challenge j·k + r asks for rot(x^j, r).
    pub fn first_challenges(&self) -> usize {
        self.syndromes.len() * self.code.k()
    }

    /// rot(y^j, r) for the first challenge j·k + r, taken modulo s·k.
    pub fn rotated_syndrome(&self, challenge: usize) -> Word<M> {
        self.rotated(&self.syndromes, challenge)
    }

    pub(super) fn rotated(&self, vectors: &[Word<M>], challenge: usize) -> Word<M> {
        self.code.rotate(&vectors[challenge / self.code.k() % vectors.len()], challenge)
    }

    /// Whether `word` has length n and weight w.
    pub(super) fn has_weight_w(&self, word: &[M::Field]) -> bool {
        word.len() == self.metric.n() && self.metric.weight(word) == self.metric.w()
    }

    pub(super) fn encode(&self) -> Vec<u8> {
        let sizes = [self.metric.n(), self.metric.w()].map(|size| (size as u64).to_le_bytes());
        [sizes.concat(), field::encode(&self.code.a), field::encode(&self.syndromes.concat())]
            .concat()
    }
}

/// A public key, and a solution x^j for each of its syndromes.
#[derive(Clone)]
pub struct KeyPair<M: Metric> {
    pub(super) public: PublicKey<M>,
    pub(super) secrets: Vec<Word<M>>,
}

impl<M: Metric> KeyPair<M> {
    /// Draws a code and `s` secrets.
    ///
    /// # Errors
    /// Unless s is from 1 to 1024, and the metric's n is even and positive.
    pub fn generate(metric: M, s: usize, coins: &mut Coins) -> Result<Self, Error> {
        require((1..=1024).contains(&s), "s must be from 1 to 1024")?;
        require(metric.n() > 0 && metric.n().is_multiple_of(2), "n must be even and positive")?;
        let code = Code::random(metric.n() / 2, coins);
        let secrets: Vec<Word<M>> = (0..s).map(|_| metric.random_of_weight_w(coins)).collect();
        let syndromes = secrets.iter().map(|x| code.syndrome(x)).collect();
        Ok(Self { public: PublicKey { metric, code, syndromes }, secrets })
    }

    /// The public half.
    pub fn public(&self) -> &PublicKey<M> {
        &self.public
    }

    /// x^0, …, x^(s−1).
    pub fn secrets(&self) -> &[Word<M>] {
        &self.secrets
    }

    /// rot(x^j, r) for the first challenge j·k + r, taken modulo s·k.
    pub fn rotated_secret(&self, challenge: usize) -> Word<M> {
        self.public.rotated(&self.secrets, challenge)
    }
}

impl<M: Metric + fmt::Debug> fmt::Debug for KeyPair<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("KeyPair").field("public", &self.public).finish_non_exhaustive()
    }
}
