//! What the two research signatures share.

use super::{Coins, Commitment, Error, KeyPair, Metric, PublicKey, Statement, field, require};

/// One signature: its key, number of rounds, message and salt.
pub(super) struct Session<'a, M: Metric> {
    key: &'a PublicKey<M>,
    rounds: usize,
    pub salt: [u8; 32],
    /// A hash of all of the above, and of the protocol's name.
    binding: [u8; 32],
}

impl<'a, M: Metric> Session<'a, M> {
    pub fn new(
        protocol: &str,
        key: &'a PublicKey<M>,
        rounds: usize,
        message: &[u8],
        salt: [u8; 32],
    ) -> Result<Self, Error> {
        require((1..=1 << 16).contains(&rounds), "there must be from 1 to 65536 rounds")?;
        let count = (rounds as u64).to_le_bytes();
        let binding =
            Coins::hash(&[protocol.as_bytes(), &key.encode(), &count, message, &salt]).bytes();
        Ok(Self { key, rounds, salt, binding })
    }

    /// The prover's coins. They depend on all that the challenges do, so even a repeated salt
    /// never leads to two challenges for one commitment.
    pub fn coins(&self, key: &KeyPair<M>) -> Coins {
        Coins::hash(&[b"prover", &self.binding, &field::encode(&key.secrets.concat())])
    }

    pub fn statements(&self) -> impl Iterator<Item = Statement<'a, M>> {
        let mut salts = Coins::hash(&[b"salts", &self.binding]);
        (0..self.rounds).map(move |_| Statement { key: self.key, salt: salts.bytes() })
    }

    /// One hash in place of many commitments (the paper's first optimisation).
    pub fn digest(&self, commitments: impl IntoIterator<Item = Commitment>) -> Commitment {
        Coins::hash(&[b"digest", &self.binding, Vec::from_iter(commitments).as_flattened()]).bytes()
    }

    /// A challenge below `bound` for each round.
    pub fn challenges(&self, digest: &Commitment, bound: usize) -> Vec<usize> {
        let mut coins = Coins::hash(&[b"challenges", digest]);
        (0..self.rounds).map(|_| coins.below(bound)).collect()
    }
}

/// Takes a seed, salt or commitment from the front of `bytes`.
pub(super) fn take<const LEN: usize>(bytes: &mut &[u8]) -> Option<[u8; LEN]> {
    bytes.split_off(..LEN)?.try_into().ok()
}
