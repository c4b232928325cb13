//! The table of parameter sets (spec, sections 1, 11 and 12).

use const_oid::ObjectIdentifier;

/// Bytes in a secret key.
pub(crate) const KEY_SEED_LEN: usize = 32;
/// The largest k of any set.
pub(crate) const MAX_K: usize = 1307;
/// The largest s of any set.
pub(crate) const MAX_S: usize = 20;
/// The largest δ of any set.
pub(crate) const MAX_ROUNDS: usize = 305;
/// The largest D of any set.
pub(crate) const MAX_DIGEST_LEN: usize = 64;

/// The primitives of one format version.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) struct Format {
    /// Stands in the OID and in the first message of `identify`.
    pub version: u8,
    /// Rounds of Keccak in X: 24 make it SHAKE, and 12 TurboSHAKE.
    pub xof_rounds: usize,
    pub message_digest: MessageDigest,
    pub permutation: Permutation,
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) enum MessageDigest {
    Sha3,
    KangarooTwelve,
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) enum Permutation {
    Perm,
    Shuffle,
}

const V1: &Format = &Format {
    version: 1,
    xof_rounds: 24,
    message_digest: MessageDigest::Sha3,
    permutation: Permutation::Perm,
};

const V2: &Format = &Format {
    version: 2,
    xof_rounds: 12,
    message_digest: MessageDigest::KangarooTwelve,
    permutation: Permutation::Shuffle,
};

/// One parameter set, in the spec's names.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) struct Params {
    pub name: &'static str,
    /// Separates the sets' hashes, and is the last arc of the OID.
    pub id: u8,
    pub format: &'static Format,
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
pub(crate) const SETS: [Params; 9] = [
    Params { name: "QcStern128",  id: 1, format: V1, lambda: 128, k:  653, w: 137, s: 20, delta: 156, alpha: 53, sparse_len:  81, signature_len: 23_300 },
    Params { name: "QcStern192",  id: 2, format: V1, lambda: 192, k: 1019, w: 209, s: 20, delta: 226, alpha: 31, sparse_len: 124, signature_len: 52_000 },
    Params { name: "QcStern256",  id: 3, format: V1, lambda: 256, k: 1307, w: 276, s: 20, delta: 305, alpha: 54, sparse_len: 163, signature_len: 92_000 },
    Params { name: "PaperS1",     id: 4, format: V1, lambda: 128, k:  653, w: 137, s:  1, delta: 151, alpha: 42, sparse_len:  81, signature_len: 24_100 },
    Params { name: "PaperS4",     id: 5, format: V1, lambda: 128, k:  653, w: 137, s:  4, delta: 145, alpha: 46, sparse_len:  81, signature_len: 23_100 },
    Params { name: "PaperS20",    id: 6, format: V1, lambda: 128, k:  653, w: 137, s: 20, delta: 141, alpha: 53, sparse_len:  81, signature_len: 22_500 },
    Params { name: "QcStern128f", id: 7, format: V2, lambda: 128, k:  677, w: 140, s: 20, delta: 154, alpha: 38, sparse_len:  83, signature_len: 23_500 },
    Params { name: "QcStern192f", id: 8, format: V2, lambda: 192, k: 1019, w: 209, s: 20, delta: 226, alpha: 31, sparse_len: 124, signature_len: 51_900 },
    Params { name: "QcStern256f", id: 9, format: V2, lambda: 256, k: 1307, w: 276, s: 20, delta: 305, alpha: 54, sparse_len: 163, signature_len: 91_900 },
];

/// A set above, paired with Ed25519. Without the feature `hybrid`, these serve only to tell the
/// user that a name, key or signature needs it.
#[derive(Debug)]
pub(crate) struct HybridParams {
    pub name: &'static str,
    /// The last arc of the OID. The inner set keeps its own id in its hashes.
    pub id: u8,
    pub inner: &'static Params,
    /// Separates the hybrids' keys and signatures from each other, and from the inner set's.
    #[cfg_attr(not(feature = "hybrid"), allow(dead_code))]
    pub label: &'static [u8],
}

pub(crate) const HYBRIDS: [HybridParams; 2] = [
    HybridParams {
        name: "QcStern128Ed25519",
        id: 10,
        inner: &SETS[0],
        label: b"COMPSIG-QCSTERN128-Ed25519-SHA512",
    },
    HybridParams {
        name: "QcStern128fEd25519",
        id: 11,
        inner: &SETS[6],
        label: b"COMPSIG-QCSTERN128F-Ed25519-SHA512",
    },
];

/// The provisional arc, which the format version and the id follow (spec, section 9).
const OID_ARC: ObjectIdentifier = ObjectIdentifier::new_unwrap(
    "1.2.840.113556.1.8000.2554.5532.11857.42133.19664.44956.15423920.12058137",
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
        oid(self.format.version, self.id)
    }
}

impl HybridParams {
    /// Bytes in a message's SHA-512.
    pub const DIGEST_LEN: usize = 64;
    const ED25519_PUBLIC_KEY_LEN: usize = 32;
    const ED25519_SIGNATURE_LEN: usize = 64;

    pub const fn public_key_len(&self) -> usize {
        self.inner.public_key_len() + Self::ED25519_PUBLIC_KEY_LEN
    }

    pub const fn signature_len(&self) -> usize {
        self.inner.signature_len + Self::ED25519_SIGNATURE_LEN
    }

    pub const fn oid(&self) -> ObjectIdentifier {
        oid(self.inner.format.version, self.id)
    }
}

const fn oid(version: u8, id: u8) -> ObjectIdentifier {
    const fn push(oid: ObjectIdentifier, arc: u8) -> ObjectIdentifier {
        match oid.push_arc(arc as u32) {
            Ok(oid) => oid,
            Err(_) => panic!("the arc leaves room for two bytes"),
        }
    }
    push(push(OID_ARC, version), id)
}
