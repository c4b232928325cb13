//! Signature files as people save them and pass them on.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use base64ct::{Base64, Base64Unpadded, Encoding};

use super::armor::{self, Block};
use super::key_file::{self, Kind, MAX_KEY_FILE_LEN};
use super::text::{self, Text};
use crate::{AnySignature, AnyVerifyingKey, Error};

const LABEL: &str = "QC-STERN SIGNATURE";
const FINGERPRINT_PREFIX: &str = "SHA3-256:";

/// Phrases that give away the signatures of other tools. Spaces are left out.
const FOREIGN: &[(&str, &str)] = &[
    ("-BEGINSSHSIGNATURE-", "OpenSSH"),
    ("-BEGINPGPSIGNATURE-", "OpenPGP"),
    ("untrustedcomment:verifywith", "signify"),
    ("untrustedcomment:", "minisign"),
];

/// What a signature file holds.
///
/// ```
/// use qc_stern::signature::{Signer, Verifier};
/// use qc_stern::{AnySigningKey, Set, SignatureFile};
///
/// let key = AnySigningKey::from_seed(Set::QcStern128, &[7; 32]);
/// let text = SignatureFile::text(&key.sign(b"message"), key.as_ref());
///
/// let mail = format!("You wrote:\r\n> {}", text.replace('\n', "\r\n> "));
/// let file = SignatureFile::parse(mail.as_bytes())?;
/// key.as_ref().verify(b"message", &file.signature)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SignatureFile {
    /// The signature. Only its length has been checked.
    pub signature: AnySignature,
    /// The fingerprint above the PEM block, as `SHA3-256:` and 64 lowercase hex digits.
    ///
    /// **Anyone can have written it.** It can explain a failure, and must never decide a success.
    pub signer_hint: Option<String>,
}

impl SignatureFile {
    /// Reads raw bytes, a PEM block labelled `QC-STERN SIGNATURE`, bare base64 or hex.
    ///
    /// Text is read as forgivingly as by
    /// [`AnySigningKey::from_key_file`](crate::AnySigningKey::from_key_file), but only a PEM block
    /// may have other text around it.
    ///
    /// # Errors
    /// A [`SignatureFileError`] that says what the file holds instead.
    pub fn parse(file: &[u8]) -> Result<Self, SignatureFileError> {
        if file.len() > MAX_KEY_FILE_LEN {
            return Err(SignatureFileError::TooLarge);
        }
        // Text comes first, since it can have the length of a raw signature by chance.
        Self::from_text(file).or_else(|error| match AnySignature::from_bytes(file) {
            Ok(signature) => Ok(Self { signature, signer_hint: None }),
            Err(length) => Err(error.unwrap_or(SignatureFileError::Signature(length))),
        })
    }

    /// A form of `signature` that survives mail and copy and paste: the fingerprint of `signer` on
    /// one line, then a PEM block in 64 columns.
    pub fn text(signature: &AnySignature, signer: &AnyVerifyingKey) -> String {
        let mut text = format!("Signer: {}\n-----BEGIN {LABEL}-----\n", signer.fingerprint());
        for line in signature.as_bytes().chunks(48) {
            text += &Base64::encode_string(line);
            text.push('\n');
        }
        text + "-----END " + LABEL + "-----\n"
    }

    /// The error is `None` for binary data that is no key.
    fn from_text(file: &[u8]) -> Result<Self, Option<SignatureFileError>> {
        let text = Text::new(file);
        let blocks: Vec<Block<'_, ()>> = armor::blocks(&text, &[(&LABEL.replace(' ', ""), ())]);
        if let Some((first, others)) = blocks.split_first() {
            let file: Self = Self::from_block(first)?;
            for other in others {
                if Self::from_block(other)?.signature != file.signature {
                    return Err(Some(SignatureFileError::SeveralSignatures));
                }
            }
            return Ok(file);
        }
        Err(Some(match key_file::kind_in(file) {
            Some(Kind::PrivateKey | Kind::EncryptedPrivateKey) => SignatureFileError::PrivateKey,
            Some(Kind::PublicKey) => SignatureFileError::PublicKey,
            Some(Kind::Certificate) => SignatureFileError::Certificate,
            None if text::is_binary(file) => return Err(None),
            None if text::is_blank(file) => SignatureFileError::Empty,
            None => match FOREIGN.iter().find(|(phrase, _)| text.contains(phrase)) {
                Some(&(_, name)) => SignatureFileError::OtherAlgorithm { name },
                None => return Ok(Self::new(&decode_bare(&text)?, None)?),
            },
        }))
    }

    fn from_block(block: &Block<'_, ()>) -> Result<Self, SignatureFileError> {
        let bytes = block.decode().map_err(|cause| SignatureFileError::Malformed { cause })?;
        Self::new(&bytes, last_fingerprint(block.preamble))
    }

    fn new(bytes: &[u8], signer_hint: Option<String>) -> Result<Self, SignatureFileError> {
        let signature = AnySignature::from_bytes(bytes).map_err(SignatureFileError::Signature)?;
        Ok(Self { signature, signer_hint })
    }
}

/// Hex, which may have `0x` before it and colons in it, or else base64, which may lack its padding.
fn decode_bare(text: &[u8]) -> Result<Vec<u8>, SignatureFileError> {
    /// Anything shorter is more likely a few words than what is left of a signature.
    const MIN_LEN: usize = 64;

    let text: &str = str::from_utf8(text).unwrap_or_default();
    let digits = text.strip_prefix("0x").unwrap_or(text).chars().filter(|&digit| digit != ':');
    match digits.map(|digit| Some(digit.to_digit(16)? as u8)).collect::<Option<Vec<u8>>>() {
        _ if text.len() < MIN_LEN => Err(SignatureFileError::NoSignature),
        Some(nibbles) => match nibbles.as_chunks() {
            (pairs, []) => Ok(pairs.iter().map(|[high, low]| high << 4 | low).collect()),
            _ => {
                Err(SignatureFileError::Malformed { cause: "its hex has an odd number of digits" })
            }
        },
        None => Base64Unpadded::decode_vec(text.trim_end_matches('='))
            .map_err(|_| SignatureFileError::NoSignature),
    }
}

fn last_fingerprint(text: &[u8]) -> Option<String> {
    text.windows(FINGERPRINT_PREFIX.len() + 64).rev().find_map(|window| {
        let (prefix, digits) = window.split_at(FINGERPRINT_PREFIX.len());
        let found: bool = prefix.eq_ignore_ascii_case(FINGERPRINT_PREFIX.as_bytes())
            && digits.iter().all(u8::is_ascii_hexdigit);
        let lowercase = digits.iter().map(|&digit| char::from(digit).to_ascii_lowercase());
        found.then(|| FINGERPRINT_PREFIX.chars().chain(lowercase).collect())
    })
}

/// Why a file gave no signature. It never holds any of the file's contents.
///
/// ```
/// use qc_stern::{SignatureFile, SignatureFileError};
///
/// assert_eq!(SignatureFile::parse(b"\r\n"), Err(SignatureFileError::Empty));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SignatureFileError {
    /// The file is empty, or has only white space.
    Empty,
    /// The file has more than [`MAX_KEY_FILE_LEN`] bytes.
    TooLarge,
    /// The file is text with no signature in it.
    NoSignature,
    /// The file holds a private key, and no signature.
    PrivateKey,
    /// The file holds a public key, and no signature.
    PublicKey,
    /// The file holds a certificate, and no signature.
    Certificate,
    /// The file holds different signatures.
    SeveralSignatures,
    /// The signature was made by another tool.
    #[non_exhaustive]
    OtherAlgorithm {
        /// The tool's name.
        name: &'static str,
    },
    /// The PEM or hex is damaged.
    #[non_exhaustive]
    Malformed {
        /// What is wrong, in words.
        cause: &'static str,
    },
    /// The bytes, raw or decoded, do not have the length of a signature.
    Signature(Error),
}

impl fmt::Display for SignatureFileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Empty => "the file is empty",
            Self::TooLarge => "the file is over 1 MiB, too large to be a signature",
            Self::NoSignature => "the file is text, but not a signature in PEM, base64 or hex",
            Self::PrivateKey => "the file holds a private key, where a signature belongs",
            Self::PublicKey => "the file holds a public key, where a signature belongs",
            Self::Certificate => "the file holds a certificate, where a signature belongs",
            Self::SeveralSignatures => {
                "the file holds two or more different signatures; keep the one you mean"
            }
            Self::OtherAlgorithm { name } => {
                return write!(f, "the signature's format is {name}, not QC-Stern");
            }
            Self::Malformed { cause } => return write!(f, "the file is malformed: {cause}"),
            Self::Signature(error) => return error.fmt(f),
        })
    }
}

impl core::error::Error for SignatureFileError {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        match self {
            Self::Signature(error) => Some(error),
            _ => None,
        }
    }
}
