//! What the protocols need of a metric.

mod hamming;
mod rank;

pub use self::hamming::{Binary, Hamming, Monomial};
pub use self::rank::{Rank, RankIsometry};
use super::{Coins, Field, field};

/// A vector over the field of the metric `M`: a word of length n, or a syndrome of length k.
pub type Word<M> = Vec<<M as Metric>::Field>;

/// A weight on words of length n, a target weight w, and a full-domain linear isometry.
///
/// A random isometry must send any word of weight w to a uniform word of weight w. Rotating both
/// halves of a word must keep its weight.
pub trait Metric: Clone {
    /// What the words are made of.
    type Field: Field;
    /// A linear bijection that keeps weights.
    type Isometry;

    /// The length of a word, which is even.
    fn n(&self) -> usize;
    /// The weight of a secret.
    fn w(&self) -> usize;
    /// The weight of `word`.
    fn weight(&self, word: &[Self::Field]) -> usize;
    /// A uniform word of weight w.
    fn random_of_weight_w(&self, coins: &mut Coins) -> Word<Self>;
    /// A uniform isometry π.
    fn random_isometry(&self, coins: &mut Coins) -> Self::Isometry;
    /// π⁻¹.
    fn inverse(&self, isometry: &Self::Isometry) -> Self::Isometry;
    /// π\[`word`\], for a word of length n.
    fn apply(&self, isometry: &Self::Isometry, word: &[Self::Field]) -> Word<Self>;

    /// The bytes of a word of weight w. By default they are those of any other word.
    fn compress(&self, word: &[Self::Field]) -> Vec<u8> {
        field::encode(word)
    }

    /// Takes what [`compress`](Self::compress) wrote from the front of `bytes`.
    fn decompress(&self, bytes: &mut &[u8]) -> Option<Word<Self>> {
        field::decode(self.n(), bytes)
    }
}
