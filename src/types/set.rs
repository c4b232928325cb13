//! The parameter sets, as values and as types.

use core::fmt::{self, Debug};
use core::hash::Hash;
use core::str::FromStr;

use const_oid::ObjectIdentifier;
use crypto_common::array::ArraySize;
use crypto_common::typenum::{U32, U48, U64};
use sha3::{Sha3_256, Sha3_384, Sha3_512};
use signature::digest::{Digest, FixedOutputReset};

use crate::params::{HYBRIDS, HybridParams, Params, SETS};
use crate::{Error, Kt128_256, Kt256_384, Kt256_512};

/// A parameter set chosen at compile time. This trait is sealed.
///
/// ```
/// use qc_stern::{ParameterSet, QcStern192};
///
/// assert_eq!((QcStern192::NAME, QcStern192::SIGNATURE_LEN), ("QcStern192", 52_000));
/// ```
pub trait ParameterSet:
    sealed::Sealed + Copy + Debug + Default + Ord + Hash + Send + Sync + 'static
{
    /// The same set as a value.
    const SET: Set;
    /// See [`Set::name`].
    const NAME: &'static str = Self::SET.name();
    /// See [`Set::oid`].
    const OID: ObjectIdentifier = Self::SET.oid();
    /// See [`Set::public_key_len`].
    const PUBLIC_KEY_LEN: usize = Self::SET.public_key_len();
    /// See [`Set::signature_len`].
    const SIGNATURE_LEN: usize = Self::SET.signature_len();
    /// The output size of a digest that the `Digest` traits accept: [`Set::digest_len`] as a type.
    type DigestSize: ArraySize;
    /// The digest with which the `Digest` and prehash traits give the bytes that `sign` gives.
    type MessageDigest: Digest<OutputSize = Self::DigestSize>
        + FixedOutputReset
        + Clone
        + Default
        + Send
        + Sync;
}

mod sealed {
    pub trait Sealed {}
}

/// Declares each set as a variant of [`Set`] and as a type, in the order of [`SETS`] and then of
/// [`HYBRIDS`].
macro_rules! sets {
    (
        plain { $($(#[$doc:meta])* $name:ident: $digest_size:ty, $digest:ty;)* }
        hybrid { $($(#[$hybrid_doc:meta])* $hybrid:ident;)* }
    ) => {
        /// A parameter set chosen at run time. Sets are ordered as in [`Set::ALL`] and then
        /// [`Set::HYBRIDS`], not by strength.
        ///
        /// ```
        /// use qc_stern::Set;
        ///
        /// let set: Set = "qcstern256".parse()?;
        /// assert_eq!((set, set.public_key_len()), (Set::QcStern256, 3312));
        /// # Ok::<(), qc_stern::Error>(())
        /// ```
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Set {
            $($(#[$doc])* $name,)*
            $($(#[$hybrid_doc])* #[cfg(feature = "hybrid")] $hybrid,)*
        }

        impl Set {
            /// Every set that is QC-Stern alone, the default first. [`Set::HYBRIDS`] has the rest.
            pub const ALL: &'static [Self] = &[$(Self::$name),*];

            /// The sets that pair QC-Stern with Ed25519. It is empty without the feature `hybrid`.
            pub const HYBRIDS: &'static [Self] = &[$(#[cfg(feature = "hybrid")] Self::$hybrid),*];

            /// Both lists, joined.
            pub(crate) const EVERY: &'static [Self] =
                &[$(Self::$name,)* $(#[cfg(feature = "hybrid")] Self::$hybrid),*];
        }

        $(set_type!($(#[$doc])* $name: $digest_size, $digest);)*
        $(
            #[cfg(feature = "hybrid")]
            set_type!($(#[$hybrid_doc])* $hybrid: U64, sha2::Sha512);
        )*
    };
}

macro_rules! set_type {
    ($(#[$doc:meta])* $name:ident: $digest_size:ty, $digest:ty) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name;

        impl sealed::Sealed for $name {}

        impl ParameterSet for $name {
            const SET: Set = Set::$name;
            type DigestSize = $digest_size;
            type MessageDigest = $digest;
        }
    };
}

sets! {
    plain {
        /// The default set, for 128-bit classical security. Its message digest is SHA3-256.
        QcStern128: U32, Sha3_256;
        /// The set for 192-bit classical security. Its message digest is SHA3-384.
        QcStern192: U48, Sha3_384;
        /// The set for 256-bit classical security. Its message digest is SHA3-512.
        QcStern256: U64, Sha3_512;
        /// The paper's set with one syndrome. **Below 128 bits:** a forgery takes 2¹²³ hash calls
        /// by a known method, and 2⁹⁵ by the rule that sizes [`QcStern128`].
        PaperS1: U32, Sha3_256;
        /// The paper's set with four syndromes. **Below 128 bits:** a forgery takes 2¹²⁴ hash calls
        /// by a known method, and 2¹⁰⁸ by the rule that sizes [`QcStern128`].
        PaperS4: U32, Sha3_256;
        /// The paper's set with 20 syndromes. **Below 128 bits:** a forgery takes 2¹²⁶ hash calls
        /// by a known method, and 2¹¹⁶ by the rule that sizes [`QcStern128`].
        PaperS20: U32, Sha3_256;
        /// The fast set for 128-bit classical security. Its message digest is [`Kt128_256`].
        ///
        /// The fast sets draw their permutations from a small family. That this hides the key is
        /// this project's own argument, which no cryptographer has reviewed. They use no FIPS hash.
        QcStern128f: U32, Kt128_256;
        /// The fast set for 192-bit classical security, with the caveats of [`QcStern128f`]. Its
        /// message digest is [`Kt256_384`].
        QcStern192f: U48, Kt256_384;
        /// The fast set for 256-bit classical security, with the caveats of [`QcStern128f`]. Its
        /// message digest is [`Kt256_512`].
        QcStern256f: U64, Kt256_512;
    }
    hybrid {
        /// [`QcStern128`] and Ed25519 together: a forger must break both. It needs the feature
        /// `hybrid`, and its message digest is SHA-512.
        QcStern128Ed25519;
        /// [`QcStern128f`] and Ed25519 together: a forger must break both. It needs the feature
        /// `hybrid`, and its message digest is SHA-512. Against a quantum attacker only its
        /// QC-Stern half holds, which has the caveats of [`QcStern128f`].
        QcStern128fEd25519;
    }
}

impl Set {
    /// The parameters of QC-Stern. For a hybrid, they are those of its inner set.
    pub(crate) const fn params(self) -> &'static Params {
        match self.hybrid() {
            Some(hybrid) => hybrid.inner,
            None => &SETS[self as usize],
        }
    }

    pub(crate) const fn hybrid(self) -> Option<&'static HybridParams> {
        match (self as usize).checked_sub(SETS.len()) {
            Some(index) => Some(&HYBRIDS[index]),
            None => None,
        }
    }

    /// The name that the specification uses.
    pub const fn name(self) -> &'static str {
        match self.hybrid() {
            Some(hybrid) => hybrid.name,
            None => self.params().name,
        }
    }

    /// The provisional identifier of both the key and the signature algorithm.
    pub const fn oid(self) -> ObjectIdentifier {
        match self.hybrid() {
            Some(hybrid) => hybrid.oid(),
            None => self.params().oid(),
        }
    }

    /// [`oid`](Self::oid) in DER, with its tag and length. The algorithm has no parameters, so this
    /// is also the whole content of its `AlgorithmIdentifier`, in the form that rustls asks for.
    ///
    /// ```
    /// use qc_stern::Set;
    ///
    /// for set in Set::ALL {
    ///     let oid = set.oid();
    ///     assert_eq!(set.oid_der(), [&[6, oid.as_bytes().len() as u8], oid.as_bytes()].concat());
    /// }
    /// ```
    pub const fn oid_der(self) -> &'static [u8] {
        const TAG: u8 = 6;
        const LEN: usize = Set::QcStern128.oid().as_bytes().len();
        static ENCODINGS: [[u8; 2 + LEN]; Set::EVERY.len()] = {
            let mut encodings = [[0; 2 + LEN]; Set::EVERY.len()];
            let mut i: usize = 0;
            while i < encodings.len() {
                let (header, content) = encodings[i].split_at_mut(2);
                header.copy_from_slice(&[TAG, LEN as u8]);
                content.copy_from_slice(Set::EVERY[i].oid().as_bytes());
                i += 1;
            }
            encodings
        };
        &ENCODINGS[self as usize]
    }

    /// Bytes in a raw public key.
    pub const fn public_key_len(self) -> usize {
        match self.hybrid() {
            Some(hybrid) => hybrid.public_key_len(),
            None => self.params().public_key_len(),
        }
    }

    /// Bytes in every signature.
    pub const fn signature_len(self) -> usize {
        match self.hybrid() {
            Some(hybrid) => hybrid.signature_len(),
            None => self.params().signature_len,
        }
    }

    /// Bytes in the digest of a message, which is what the prehash traits take.
    pub const fn digest_len(self) -> usize {
        match self.hybrid() {
            Some(_) => HybridParams::DIGEST_LEN,
            None => self.params().digest_len(),
        }
    }

    /// Whether this is one of the [`paper`](crate::paper)'s sets, which fall short of 128 bits.
    pub const fn is_paper(self) -> bool {
        matches!(self, Self::PaperS1 | Self::PaperS4 | Self::PaperS20)
    }

    /// Whether this is one of [`Set::HYBRIDS`].
    pub const fn is_hybrid(self) -> bool {
        self.hybrid().is_some()
    }

    /// The set that `oid` names, if any.
    pub fn from_oid(oid: ObjectIdentifier) -> Option<Self> {
        Self::EVERY.iter().copied().find(|set| set.oid() == oid)
    }

    pub(crate) fn from_signature_len(len: usize) -> Result<Self, Error> {
        match Self::EVERY.iter().find(|set| set.signature_len() == len) {
            Some(&set) => Ok(set),
            None if HYBRIDS.iter().any(|hybrid| hybrid.signature_len() == len) => {
                Err(Error::NeedsHybridFeature)
            }
            None => Err(Error::UnknownSignatureLength { len }),
        }
    }

    /// Succeeds if this is the set `P`.
    pub(crate) fn require<P: ParameterSet>(self) -> Result<(), Error> {
        if self == P::SET { Ok(()) } else { Err(Error::WrongSet { expected: P::SET, found: self }) }
    }
}

impl Default for Set {
    /// [`Set::QcStern128`].
    fn default() -> Self {
        Self::QcStern128
    }
}

impl fmt::Display for Set {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Set {
    type Err = Error;

    /// Reads a set's name, in any letter case.
    fn from_str(name: &str) -> Result<Self, Error> {
        match Self::EVERY.iter().find(|set| set.name().eq_ignore_ascii_case(name)) {
            Some(&set) => Ok(set),
            None if HYBRIDS.iter().any(|hybrid| hybrid.name.eq_ignore_ascii_case(name)) => {
                Err(Error::NeedsHybridFeature)
            }
            None => Err(Error::UnknownSet),
        }
    }
}
