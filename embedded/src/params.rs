//! Section 1: the parameter sets, with those of section 11.

pub(crate) const WORDS: usize = 20; // s: the secret words in a key.

/// A row of the table. The scheme takes one as a value, so all sets share its machine code.
pub(crate) struct Params {
    pub version: u8,
    pub id: usize,
    pub lambda: usize,
    pub k: usize,
    pub n: usize,
    pub w: usize,
    pub delta: usize,
    pub sparse: usize,
    pub signature_len: usize,
    /// `Perm` or `Shuffle`. A program links only what the rows of its sets name.
    pub permute: crate::perm::Permute,
}

/// One of the six parameter sets. This trait is sealed.
pub trait ParameterSet: Row + Copy + core::fmt::Debug + Eq + Send + Sync + 'static {
    /// The name that the specification uses.
    const NAME: &'static str;
    /// Bytes in a raw public key.
    const PUBLIC_KEY_LEN: usize = Self::PARAMS.lambda / 8 + WORDS * Self::PARAMS.k.div_ceil(8);
    /// Bytes in every signature.
    const SIGNATURE_LEN: usize = Self::PARAMS.signature_len;
    /// Bytes in the digest of a message, which is what a prehash must have.
    const DIGEST_LEN: usize = Self::PARAMS.lambda / 4;
}

pub(crate) trait Row {
    const PARAMS: &'static Params;
}

macro_rules! sets {
    ($($set:tt $v:tt $id:tt $lambda:tt $k:tt $w:tt $delta:tt $sparse:tt $len:tt $pi:tt)*) => {$(
        #[doc = concat!("Format version ", $v, " at λ = ", $lambda, ".")]
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub struct $set;
        impl ParameterSet for $set { const NAME: &'static str = stringify!($set); }
        impl Row for $set {
            const PARAMS: &'static Params = { static ROW: Params = Params {
                version: $v, id: $id, lambda: $lambda, k: $k, n: 2 * $k, w: $w, delta: $delta,
                sparse: $sparse, signature_len: $len, permute: crate::$pi::permute::<{ 2 * $k }>,
            }; &ROW };
        }
    )*};
}

sets! {
    // Set   version  id    λ     k    w    δ  sparse  signature  π
    QcStern128     1   1  128   653  137  156      81      23300  perm
    QcStern192     1   2  192  1019  209  226     124      52000  perm
    QcStern256     1   3  256  1307  276  305     163      92000  perm
    QcStern128f    2   7  128   677  140  154      83      23500  shuffle
    QcStern192f    2   8  192  1019  209  226     124      51900  shuffle
    QcStern256f    2   9  256  1307  276  305     163      91900  shuffle
}
