//! The three commitments that both of the paper's protocols make.

use super::{Coins, Metric, PublicKey, Seed, Word, field};

/// Com(…): a salted hash.
pub type Commitment = [u8; 32];

/// What one round is about.
#[derive(Debug)]
pub struct Statement<'a, M: Metric> {
    /// The prover claims to know this key's secrets.
    pub key: &'a PublicKey<M>,
    /// Enters every hash of the round. No two rounds should share it.
    pub salt: [u8; 32],
}

impl<M: Metric> Clone for Statement<'_, M> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<M: Metric> Copy for Statement<'_, M> {}

impl<M: Metric> Statement<'_, M> {
    fn hash(&self, name: &str, parts: &[&[u8]]) -> Coins {
        Coins::hash(&[&[name.as_bytes(), &self.salt], parts].concat())
    }

    /// The isometry π that a seed stands for.
    pub(super) fn isometry(&self, pi: &Seed) -> M::Isometry {
        self.key.metric.random_isometry(&mut self.hash("isometry", &[pi]))
    }

    /// The uniform word that a seed stands for.
    pub(super) fn word(&self, seed: &Seed) -> Word<M> {
        field::random(self.key.metric.n(), &mut self.hash("word", &[seed]))
    }

    /// π\[word\].
    pub(super) fn apply(&self, pi: &Seed, word: &[M::Field]) -> Word<M> {
        self.key.metric.apply(&self.isometry(pi), word)
    }

    /// π⁻¹\[word\].
    pub(super) fn unapply(&self, pi: &Seed, word: &[M::Field]) -> Word<M> {
        self.key.metric.apply(&self.key.metric.inverse(&self.isometry(pi)), word)
    }

    /// c1 = Com(π, H·word − minus). An honest prover's word is u, and it subtracts nothing.
    pub(super) fn c1(&self, pi: &Seed, word: &[M::Field], minus: &[M::Field]) -> Commitment {
        let syndrome = field::sub(&self.key.code.syndrome(word), minus);
        self.hash("c1", &[pi, &field::encode(&syndrome)]).bytes()
    }

    /// c2 = Com(π\[u\]).
    pub(super) fn c2(&self, pi_u: &[M::Field]) -> Commitment {
        self.hash("c2", &[&field::encode(pi_u)]).bytes()
    }

    /// c3 = Com(π\[u + x\]).
    pub(super) fn c3(&self, pi_u_plus_x: &[M::Field]) -> Commitment {
        self.hash("c3", &[&field::encode(pi_u_plus_x)]).bytes()
    }

    /// The zero syndrome.
    pub(super) fn zero(&self) -> Word<M> {
        field::zeros(self.key.code.k())
    }

    /// What the verifier recomputes from π and u + x, where H·x is to be `y`: c1 and c3.
    pub(super) fn open_masked(
        &self,
        pi: &Seed,
        u_plus_x: &[M::Field],
        y: &[M::Field],
    ) -> Option<Opened> {
        let c3 = || self.c3(&self.apply(pi, u_plus_x));
        (u_plus_x.len() == self.key.metric.n())
            .then(|| [Some(self.c1(pi, u_plus_x, y)), None, Some(c3())])
    }

    /// What the verifier recomputes from π\[u\] and a π\[x\] of weight w: c2 and c3.
    pub(super) fn open_permuted(&self, pi_u: &[M::Field], pi_x: &[M::Field]) -> Option<Opened> {
        let is_valid = pi_u.len() == pi_x.len() && self.key.has_weight_w(pi_x);
        is_valid.then(|| [None, Some(self.c2(pi_u)), Some(self.c3(&field::add(pi_u, pi_x)))])
    }
}

/// The two of c1, c2 and c3 that a response opens.
pub(super) type Opened = [Option<Commitment>; 3];

/// All three commitments, given the one that stays closed.
pub(super) fn complete(opened: Opened, closed: Commitment) -> [Commitment; 3] {
    opened.map(|commitment| commitment.unwrap_or(closed))
}

/// Whether a response opens these commitments.
pub(super) fn matches(opened: Option<Opened>, commitments: &[Commitment; 3]) -> bool {
    opened.is_some_and(|opened| {
        opened.iter().zip(commitments).all(|(a, b)| a.is_none_or(|a| a == *b))
    })
}
