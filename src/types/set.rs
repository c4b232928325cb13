//! The parameter sets, as values and as types.

use core::fmt::{self, Debug};
use core::hash::Hash;
use core::str::FromStr;

use const_oid::ObjectIdentifier;
use crypto_common::array::ArraySize;
use crypto_common::typenum::{U32, U48, U64};
use sha3::{Sha3_256, Sha3_384, Sha3_512};
use signature::digest::{Digest, FixedOutputReset};

use crate::params::{Params, SETS};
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

/// Declares each set, in the order of [`SETS`], as a variant of [`Set`] and as a type.
macro_rules! sets {
    ($($(#[$doc:meta])* $name:ident: $digest_size:ty, $digest:ty;)*) => {
        /// A parameter set chosen at run time. Sets are ordered as in [`Set::ALL`], not by strength.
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
        }

        impl Set {
            /// Every set, the default first.
            pub const ALL: &'static [Self] = &[$(Self::$name),*];
        }

        $(
            $(#[$doc])*
            #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
            pub struct $name;

            impl sealed::Sealed for $name {}

            impl ParameterSet for $name {
                const SET: Set = Set::$name;
                type DigestSize = $digest_size;
                type MessageDigest = $digest;
            }
        )*
    };
}

sets! {
    /// The default set, for 128-bit classical security. Its message digest is SHA3-256.
    QcStern128: U32, Sha3_256;
    /// The set for 192-bit classical security. Its message digest is SHA3-384.
    QcStern192: U48, Sha3_384;
    /// The set for 256-bit classical security. Its message digest is SHA3-512.
    QcStern256: U64, Sha3_512;
    /// The paper's set with one syndrome. **Below 128 bits:** a forgery takes 2¹²³ hash calls by
    /// a known method, and 2⁹⁵ by the rule that sizes [`QcStern128`].
    PaperS1: U32, Sha3_256;
    /// The paper's set with four syndromes. **Below 128 bits:** a forgery takes 2¹²⁴ hash calls by
    /// a known method, and 2¹⁰⁸ by the rule that sizes [`QcStern128`].
    PaperS4: U32, Sha3_256;
    /// The paper's set with 20 syndromes. **Below 128 bits:** a forgery takes 2¹²⁶ hash calls by
    /// a known method, and 2¹¹⁶ by the rule that sizes [`QcStern128`].
    PaperS20: U32, Sha3_256;
    /// The fast set for 128-bit classical security. Its message digest is [`Kt128_256`].
    ///
    /// The fast sets draw their permutations from a small family. That this hides the key is this
    /// project's own argument, which no cryptographer has reviewed. They use no FIPS hash.
    QcStern128f: U32, Kt128_256;
    /// The fast set for 192-bit classical security, with the caveats of [`QcStern128f`]. Its
    /// message digest is [`Kt256_384`].
    QcStern192f: U48, Kt256_384;
    /// The fast set for 256-bit classical security, with the caveats of [`QcStern128f`]. Its
    /// message digest is [`Kt256_512`].
    QcStern256f: U64, Kt256_512;
}

impl Set {
    pub(crate) const fn params(self) -> &'static Params {
        &SETS[self as usize]
    }

    /// The name that the specification uses.
    pub const fn name(self) -> &'static str {
        self.params().name
    }

    /// The provisional identifier of both the key and the signature algorithm.
    pub const fn oid(self) -> ObjectIdentifier {
        self.params().oid()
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
        static ENCODINGS: [[u8; 2 + LEN]; Set::ALL.len()] = {
            let mut encodings = [[0; 2 + LEN]; Set::ALL.len()];
            let mut i: usize = 0;
            while i < encodings.len() {
                let (header, content) = encodings[i].split_at_mut(2);
                header.copy_from_slice(&[TAG, LEN as u8]);
                content.copy_from_slice(Set::ALL[i].oid().as_bytes());
                i += 1;
            }
            encodings
        };
        &ENCODINGS[self as usize]
    }

    /// Bytes in a raw public key.
    pub const fn public_key_len(self) -> usize {
        self.params().public_key_len()
    }

    /// Bytes in every signature.
    pub const fn signature_len(self) -> usize {
        self.params().signature_len
    }

    /// Bytes in the digest of a message, which is what the prehash traits take.
    pub const fn digest_len(self) -> usize {
        self.params().digest_len()
    }

    /// Whether this is one of the [`paper`](crate::paper)'s sets, which fall short of 128 bits.
    pub const fn is_paper(self) -> bool {
        matches!(self, Self::PaperS1 | Self::PaperS4 | Self::PaperS20)
    }

    /// The set that `oid` names, if any.
    pub fn from_oid(oid: ObjectIdentifier) -> Option<Self> {
        Self::ALL.iter().copied().find(|set| set.oid() == oid)
    }

    pub(crate) fn from_signature_len(len: usize) -> Option<Self> {
        Self::ALL.iter().copied().find(|set| set.signature_len() == len)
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
        let found = Self::ALL.iter().find(|set| set.name().eq_ignore_ascii_case(name));
        found.copied().ok_or(Error::UnknownSet)
    }
}
