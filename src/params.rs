//! The table of parameter sets (spec, section 1).

use const_oid::ObjectIdentifier;

/// Bytes in a secret key.
pub(crate) const KEY_SEED_LEN: usize = 32;
/// The largest k of any set.
pub(crate) const MAX_K: usize = 1307;
/// The largest δ of any set.
pub(crate) const MAX_ROUNDS: usize = 305;
/// The largest D of any set.
pub(crate) const MAX_DIGEST_LEN: usize = 64;

/// One parameter set, in the spec's names.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) struct Params {
    pub name: &'static str,
    /// Separates the sets' hashes, and is the last arc of the OID.
    pub id: u8,
    /// The security parameter λ, in bits.
    pub lambda: usize,
    /// The code's dimension. Its length is n = 2k.
    pub k: usize,
    /// The weight of a secret word.
    pub w: usize,
    /// Secret words in a key.
    pub s: usize,
    /// Rounds in a signature, δ.
    pub delta: usize,
    /// α* by the rule of section 10: no cheat is ready for this many first challenges.
    pub alpha: usize,
    /// Bytes set aside in a signature for each Rice-coded word.
    pub sparse_len: usize,
    pub signature_len: usize,
}

#[rustfmt::skip]
pub(crate) const SETS: [Params; 6] = [
    Params { name: "QcStern128", id: 1, lambda: 128, k:  653, w: 137, s: 20, delta: 156, alpha: 53, sparse_len:  81, signature_len: 23_300 },
    Params { name: "QcStern192", id: 2, lambda: 192, k: 1019, w: 209, s: 20, delta: 226, alpha: 31, sparse_len: 124, signature_len: 52_000 },
    Params { name: "QcStern256", id: 3, lambda: 256, k: 1307, w: 276, s: 20, delta: 305, alpha: 54, sparse_len: 163, signature_len: 92_000 },
    Params { name: "PaperS1",    id: 4, lambda: 128, k:  653, w: 137, s:  1, delta: 151, alpha: 42, sparse_len:  81, signature_len: 24_100 },
    Params { name: "PaperS4",    id: 5, lambda: 128, k:  653, w: 137, s:  4, delta: 145, alpha: 46, sparse_len:  81, signature_len: 23_100 },
    Params { name: "PaperS20",   id: 6, lambda: 128, k:  653, w: 137, s: 20, delta: 141, alpha: 53, sparse_len:  81, signature_len: 22_500 },
];

/// The provisional arc of format version 1 (spec, section 9).
const OID_ARC: ObjectIdentifier = ObjectIdentifier::new_unwrap(
    "1.2.840.113556.1.8000.2554.5532.11857.42133.19664.44956.15423920.12058137.1",
);

impl Params {
    /// The code's length.
    pub const fn n(&self) -> usize {
        2 * self.k
    }

    /// S: bytes in a seed.
    pub const fn seed_len(&self) -> usize {
        self.lambda / 8
    }

    /// D: bytes in a digest or a salt.
    pub const fn digest_len(&self) -> usize {
        2 * self.seed_len()
    }

    /// Bytes in an n-bit word.
    pub const fn word_len(&self) -> usize {
        self.n().div_ceil(8)
    }

    /// Bytes in a k-bit syndrome.
    pub const fn syndrome_len(&self) -> usize {
        self.k.div_ceil(8)
    }

    pub const fn public_key_len(&self) -> usize {
        self.seed_len() + self.s * self.syndrome_len()
    }

    pub const fn oid(&self) -> ObjectIdentifier {
        match OID_ARC.push_arc(self.id as u32) {
            Ok(oid) => oid,
            Err(_) => panic!("the arc leaves room for a one-byte id"),
        }
    }
}
