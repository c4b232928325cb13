//! Key files as people save them.

#[cfg(feature = "encryption")]
pub(super) mod encrypted;
mod error;
mod foreign;
mod item;
#[cfg(feature = "encryption")]
mod pbes2;
#[cfg(feature = "encryption")]
mod scrypt;

use alloc::vec::Vec;

use pkcs8::PrivateKeyInfoRef;
use pkcs8::der::Decode;
use pkcs8::spki::SubjectPublicKeyInfoRef;
#[cfg(feature = "encryption")]
use {alloc::string::String, zeroize::Zeroizing};

pub use self::error::KeyFileError;
use self::item::Item;
pub(super) use self::item::{Kind, kind_in};
use super::der::{decode_private, decode_public};
use crate::{AnySigningKey, AnyVerifyingKey};

/// The most bytes that a key or signature file may have: 1 MiB.
///
/// To refuse a larger file without reading it whole, read at most one byte more than this.
pub const MAX_KEY_FILE_LEN: usize = 1 << 20;

/// Whether `file` holds a private key, so that a program can refuse to overwrite or publish it.
///
/// The key may be encrypted, damaged or for another algorithm. PEM, DER and its bare base64 are
/// known, and the files of OpenSSH, OpenPGP (armoured), minisign, signify, age and PuTTY.
///
/// ```
/// use qc_stern::pkcs8::{EncodePrivateKey, EncodePublicKey};
/// use qc_stern::{AnySigningKey, Set, holds_private_key};
///
/// let key = AnySigningKey::from_seed(Set::QcStern128, &[7; 32]);
/// assert!(holds_private_key(key.to_pkcs8_der()?.as_bytes()));
/// assert!(!holds_private_key(key.as_ref().to_public_key_der()?.as_bytes()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn holds_private_key(file: &[u8]) -> bool {
    kind_in(file).is_some_and(Kind::is_private)
}

impl AnySigningKey {
    /// Reads the private key in a PKCS#8 file, DER or PEM.
    ///
    /// Unlike `from_pkcs8_pem`, this forgives what editors, shells and mail do to text: a
    /// byte-order mark, UTF-16, any line ends and line length, indentation, blank lines, the
    /// `> ` of a quoted mail, the quotes and escapes of JSON, and other text or PEM blocks around
    /// the key. It does not forgive any change to the key's DER.
    ///
    /// Base64 is decoded in constant time and every copy is wiped. Wiping `file` is up to the caller.
    ///
    /// ```
    /// use qc_stern::pkcs8::{EncodePrivateKey, LineEnding};
    /// use qc_stern::{AnySigningKey, Set};
    ///
    /// let key = AnySigningKey::from_seed(Set::QcStern128, &[7; 32]);
    /// let file = format!("\u{feff}The release key:\r\n\r\n  {}\r\n", *key.to_pkcs8_pem(LineEnding::CRLF)?);
    /// assert_eq!(AnySigningKey::from_key_file(file.as_bytes())?, key);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// A [`KeyFileError`] that says what the file holds instead. Show people its
    /// [`explain`](KeyFileError::explain).
    pub fn from_key_file(file: &[u8]) -> Result<Self, KeyFileError> {
        only_key(file, Kind::is_private, |item| match item.kind {
            Kind::EncryptedPrivateKey => Err(KeyFileError::Encrypted),
            _ => private_key(item.der()?),
        })
    }

    /// Reads a private key as [`from_key_file`](Self::from_key_file) does, and decrypts it if it
    /// is protected by a passphrase.
    ///
    /// Use this for files from others. It limits the work that a file can ask for, which the
    /// `pkcs8` crate's `from_pkcs8_encrypted_der` and `from_pkcs8_encrypted_pem` do not.
    ///
    /// It reads PBES2 with any of these derivations and ciphers, and nothing else:
    ///
    /// | Part | Algorithms |
    /// |---|---|
    /// | Derivation | scrypt; PBKDF2 with HMAC over SHA-1, SHA-224, SHA-256, SHA-384, SHA-512, SHA-512/224 or SHA-512/256 |
    /// | Cipher | AES-128-CBC, AES-192-CBC, AES-256-CBC; AES-128-GCM and AES-256-GCM as the `pkcs8` crate writes them |
    ///
    /// ```
    /// use qc_stern::{AnySigningKey, KeyFileError, Set};
    ///
    /// let key = AnySigningKey::from_seed(Set::QcStern128, &[7; 32]);
    /// let file = key.to_encrypted_key_file(b"open sesame")?;
    /// assert_eq!(AnySigningKey::from_key_file(file.as_bytes()), Err(KeyFileError::Encrypted));
    /// assert_eq!(AnySigningKey::from_encrypted_key_file(file.as_bytes(), b"open sesame")?, key);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// Also [`KeyFileError::WrongPassphrase`], [`KeyFileError::KdfTooCostly`],
    /// [`KeyFileError::OutOfMemory`] and [`KeyFileError::UnsupportedEncryption`].
    #[cfg(feature = "encryption")]
    pub fn from_encrypted_key_file(file: &[u8], passphrase: &[u8]) -> Result<Self, KeyFileError> {
        only_key(file, Kind::is_private, |item| match item.kind {
            Kind::EncryptedPrivateKey => private_key(&encrypted::decrypt(item.der()?, passphrase)?),
            _ => private_key(item.der()?),
        })
    }

    /// The key under a passphrase, as PKCS#8 in PEM: AES-256-CBC, and scrypt with N = 2¹⁷, r = 8
    /// and p = 1, which takes 128 MiB. The passphrase's bytes are used as they are.
    ///
    /// Prefer this to the `pkcs8` crate's `to_pkcs8_encrypted_pem`, whose N = 2¹⁴ makes a guess
    /// eight times cheaper.
    ///
    /// # Errors
    /// [`KeyFileError::OutOfMemory`] or [`KeyFileError::Random`].
    #[cfg(feature = "encryption")]
    pub fn to_encrypted_key_file(
        &self,
        passphrase: &[u8],
    ) -> Result<Zeroizing<String>, KeyFileError> {
        encrypted::to_key_file(self, passphrase)
    }
}

#[cfg(feature = "encryption")]
impl<P: crate::ParameterSet> crate::SigningKey<P> {
    /// The key under a passphrase, as [`AnySigningKey::to_encrypted_key_file`] writes it.
    ///
    /// # Errors
    /// [`KeyFileError::OutOfMemory`] or [`KeyFileError::Random`].
    pub fn to_encrypted_key_file(
        &self,
        passphrase: &[u8],
    ) -> Result<Zeroizing<String>, KeyFileError> {
        encrypted::to_key_file(self, passphrase)
    }
}

impl AnyVerifyingKey {
    /// Reads the public key in an SPKI file, DER or PEM, as forgivingly as
    /// [`AnySigningKey::from_key_file`] reads a private key.
    ///
    /// ```
    /// use qc_stern::pkcs8::{EncodePublicKey, LineEnding};
    /// use qc_stern::signature::Keypair;
    /// use qc_stern::{AnySigningKey, AnyVerifyingKey, Set};
    ///
    /// let key = AnySigningKey::from_seed(Set::QcStern128, &[7; 32]).verifying_key();
    /// let pem = key.to_public_key_pem(LineEnding::CRLF)?;
    /// let utf16: Vec<u8> = pem.encode_utf16().flat_map(u16::to_le_bytes).collect();
    /// assert_eq!(AnyVerifyingKey::from_key_file(&utf16)?, key);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// A [`KeyFileError`] that says what the file holds instead.
    pub fn from_key_file(file: &[u8]) -> Result<Self, KeyFileError> {
        only_key(file, |kind| kind == Kind::PublicKey, |item| public_key(item.der()?))
    }

    /// Reads the subject's public key in an X.509 certificate, DER or PEM.
    ///
    /// **Nothing about the certificate is checked:** not its signature, issuer, dates or purpose.
    ///
    /// # Errors
    /// A [`KeyFileError`] that says what the file holds instead. A chain holds several keys, and
    /// is refused.
    pub fn from_certificate_file(file: &[u8]) -> Result<Self, KeyFileError> {
        only_key(
            file,
            |kind| kind == Kind::Certificate,
            |item| public_key(item::subject_key(item.der()?)?),
        )
    }
}

/// Decodes the one key among the items that are `wanted`. It may be there more than once.
fn only_key<K: PartialEq>(
    file: &[u8],
    wanted: fn(Kind) -> bool,
    decode: impl Fn(&Item) -> Result<K, KeyFileError>,
) -> Result<K, KeyFileError> {
    /// Each item can cost a key generation or a key derivation.
    const MAX_ENCODINGS: usize = 2;

    let items = item::all_in(file)?;
    let mut distinct: Vec<&Item> = Vec::new();
    for item in items.iter().filter(|item| wanted(item.kind)) {
        if !distinct.iter().any(|seen| seen.is_copy_of(item)) {
            distinct.push(item);
        }
        if distinct.len() > MAX_ENCODINGS {
            return Err(KeyFileError::SeveralKeys);
        }
    }
    let Some((first, others)) = distinct.split_first() else {
        return Err(items.first().map_or(KeyFileError::NoKey, Item::found_instead));
    };
    others.iter().fold(decode(first), |key, other| match (key, decode(other)) {
        (Ok(key), Ok(other)) if key == other => Ok(key),
        (Ok(_), Ok(_) | Err(KeyFileError::OtherAlgorithm { .. }))
        | (Err(KeyFileError::OtherAlgorithm { .. }), Ok(_)) => Err(KeyFileError::SeveralKeys),
        (Err(error), _) | (_, Err(error)) => Err(error),
    })
}

fn private_key(der: &[u8]) -> Result<AnySigningKey, KeyFileError> {
    let info = PrivateKeyInfoRef::from_der(der).map_err(|_| error::malformed_der(der))?;
    Ok(decode_private(&info)?)
}

fn public_key(der: &[u8]) -> Result<AnyVerifyingKey, KeyFileError> {
    let info = SubjectPublicKeyInfoRef::from_der(der).map_err(|_| error::malformed_der(der))?;
    Ok(decode_public(&info)?)
}
