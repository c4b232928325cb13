//! The keys and certificates in a file, told apart by their PEM labels or the shape of their DER.

use alloc::vec::Vec;

use ctutils::CtEq;
use pkcs8::der::{AnyRef, Decode, Reader, SliceReader, Tag, TagNumber, Tagged};

use super::{KeyFileError, MAX_KEY_FILE_LEN, error, foreign};
use crate::formats::armor;
use crate::formats::text::Text;
use crate::primitives::secret::Secret;

/// In order from the most private to the most public.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::formats) enum Kind {
    PrivateKey,
    EncryptedPrivateKey,
    PublicKey,
    Certificate,
}

impl Kind {
    pub fn is_private(self) -> bool {
        matches!(self, Self::PrivateKey | Self::EncryptedPrivateKey)
    }
}

/// A kind, and the name of its algorithm if the format itself belongs to another.
type Format = (Kind, Option<&'static str>);

pub(super) struct Item {
    pub kind: Kind,
    /// An item that cannot be read is an error only to those who want its kind.
    der: Result<Secret<u8>, KeyFileError>,
}

impl Item {
    fn new(
        (kind, foreign): Format,
        der: impl FnOnce() -> Result<Secret<u8>, KeyFileError>,
    ) -> Self {
        Self { kind, der: foreign.map_or_else(der, |name| Err(other_algorithm(name))) }
    }

    pub fn der(&self) -> Result<&[u8], KeyFileError> {
        self.der.as_deref().map_err(|error| *error)
    }

    pub fn is_copy_of(&self, other: &Self) -> bool {
        match (self.der(), other.der()) {
            (Ok(a), Ok(b)) => a.ct_eq(b).into(),
            (a, b) => a.err() == b.err(),
        }
    }

    /// The error for a file that has this item and none of the wanted kind.
    pub fn found_instead(&self) -> KeyFileError {
        let (problem, wrong_kind) = match self.kind {
            Kind::PrivateKey => {
                (self.der().and_then(super::private_key).err(), KeyFileError::PrivateKey)
            }
            Kind::EncryptedPrivateKey => (None, KeyFileError::PrivateKey),
            Kind::PublicKey => {
                (self.der().and_then(super::public_key).err(), KeyFileError::PublicKey)
            }
            Kind::Certificate => (None, KeyFileError::Certificate),
        };
        problem
            .filter(|error| matches!(error, KeyFileError::OtherAlgorithm { .. }))
            .unwrap_or(wrong_kind)
    }
}

/// Every item in `file`. What is most public comes first.
pub(super) fn all_in(file: &[u8]) -> Result<Vec<Item>, KeyFileError> {
    if file.len() > MAX_KEY_FILE_LEN {
        return Err(KeyFileError::TooLarge);
    }
    if let Some(format) = format_of_der(file) {
        return Ok(alloc::vec![Item::new(format, || Ok(Secret::copy_of(file)))]);
    }
    let text = Text::new(file);
    let mut items: Vec<Item> = armor::blocks(&text, LABELS)
        .iter()
        .map(|block| Item::new(block.meaning, || block.decode().map_err(KeyFileError::malformed)))
        .collect();
    if items.is_empty() {
        let foreign = foreign::key_in(&text);
        items.extend(foreign.map(|(kind, name)| Item { kind, der: Err(other_algorithm(name)) }));
    }
    items.sort_by_key(|item| core::cmp::Reverse(item.kind));
    match file {
        _ if !items.is_empty() => Ok(items),
        // A SEQUENCE that starts with a version or with a long SEQUENCE.
        [0x30, _, 0x02, 0x01, ..] | [0x30, 0x81 | 0x82, ..] => Err(error::malformed_der(file)),
        _ => Err(KeyFileError::NoKey),
    }
}

fn other_algorithm(name: &'static str) -> KeyFileError {
    KeyFileError::OtherAlgorithm { name: Some(name), oid: None }
}

/// The most private kind of item in `file`, even one that cannot be read.
pub(in crate::formats) fn kind_in(file: &[u8]) -> Option<Kind> {
    let of_der = |der: &[u8]| match format_of_der(der) {
        Some((kind, _)) => Some(kind),
        None => starts_as_private_key(der).then_some(Kind::PrivateKey),
    };
    of_der(file).or_else(|| {
        let text = Text::new(file);
        let blocks = armor::blocks(&text, LABELS);
        let labelled: Option<Kind> = blocks.iter().map(|block| block.meaning.0).min();
        // The searches below take a time that depends on the text.
        if labelled.is_some_and(Kind::is_private) {
            return labelled;
        }
        let bare: Option<Kind> = armor::decode_base64(&text).and_then(|der| of_der(&der));
        let foreign: Option<Kind> = foreign::key_in(&text).map(|(kind, _)| kind);
        let unknown_label: bool = text.contains("-BEGIN") && text.contains("PRIVATEKEY-");
        [labelled, bare, foreign, unknown_label.then_some(Kind::PrivateKey)]
            .into_iter()
            .flatten()
            .min()
    })
}

/// Whether `der` is PKCS#8, encrypted or not, that may have been cut short.
fn starts_as_private_key(der: &[u8]) -> bool {
    /// The DER of 1.2.840.113549.1.5.13.
    const PBES2: &[u8] = b"\x06\x09\x2A\x86\x48\x86\xF7\x0D\x01\x05\x0D";
    match der {
        [0x30, 0x82, _, _, fields @ ..] | [0x30, 0x81, _, fields @ ..] | [0x30, _, fields @ ..] => {
            match fields {
                [0x02, 0x01, 0 | 1, 0x30, _, 0x06, ..] => true,
                [0x30, _, algorithm @ ..] => algorithm.starts_with(PBES2),
                _ => false,
            }
        }
        _ => false,
    }
}

/// PEM labels, without their spaces.
const LABELS: &[(&str, Format)] = &[
    ("PRIVATEKEY", (Kind::PrivateKey, None)),
    ("ENCRYPTEDPRIVATEKEY", (Kind::EncryptedPrivateKey, None)),
    ("PUBLICKEY", (Kind::PublicKey, None)),
    ("CERTIFICATE", (Kind::Certificate, None)),
    ("RSAPRIVATEKEY", (Kind::PrivateKey, Some("RSA"))),
    ("RSAPUBLICKEY", (Kind::PublicKey, Some("RSA"))),
    ("ECPRIVATEKEY", (Kind::PrivateKey, Some("EC"))),
    ("DSAPRIVATEKEY", (Kind::PrivateKey, Some("DSA"))),
    ("OPENSSHPRIVATEKEY", (Kind::PrivateKey, Some("OpenSSH"))),
    ("PGPPRIVATEKEYBLOCK", (Kind::PrivateKey, Some("OpenPGP"))),
    ("PGPPUBLICKEYBLOCK", (Kind::PublicKey, Some("OpenPGP"))),
];

/// The format that the first fields of a leading DER SEQUENCE point to.
fn format_of_der(file: &[u8]) -> Option<Format> {
    let mut fields =
        fields_of(file)?.map(|field| AnyRef::from_der(field).ok().map(|any| any.tag()));
    Some(match (fields.next()??, fields.next()??, fields.next()) {
        (Tag::Integer, Tag::Sequence, _) => (Kind::PrivateKey, None),
        (Tag::Sequence, Tag::OctetString, _) => (Kind::EncryptedPrivateKey, None),
        (Tag::Sequence, Tag::BitString, _) => (Kind::PublicKey, None),
        (Tag::Sequence, Tag::Sequence, Some(Some(Tag::BitString))) => (Kind::Certificate, None),
        (Tag::Integer, Tag::Integer, None) => (Kind::PublicKey, Some("RSA")),
        (Tag::Integer, Tag::Integer, Some(_)) => (Kind::PrivateKey, Some("RSA")),
        (Tag::Integer, Tag::OctetString, _) => (Kind::PrivateKey, Some("EC")),
        _ => return None,
    })
}

/// The encoded fields of the SEQUENCE that `der` starts with, as far as they are well formed.
fn fields_of(der: &[u8]) -> Option<impl Iterator<Item = &[u8]>> {
    let sequence = AnyRef::decode(&mut SliceReader::new(der).ok()?).ok()?;
    let mut reader = SliceReader::new(sequence.value()).ok()?;
    (sequence.tag() == Tag::Sequence).then(|| core::iter::from_fn(move || reader.tlv_bytes().ok()))
}

/// The SubjectPublicKeyInfo of a certificate (RFC 5280, section 4.1).
pub(super) fn subject_key(certificate: &[u8]) -> Result<&[u8], KeyFileError> {
    const VERSION: Tag = Tag::ContextSpecific { constructed: true, number: TagNumber(0) };
    AnyRef::from_der(certificate).map_err(|_| error::malformed_der(certificate))?;
    let is_version = |field: &&[u8]| AnyRef::from_der(field).is_ok_and(|any| any.tag() == VERSION);
    // The serial number, algorithm, issuer, validity and subject come before it.
    let key = || fields_of(fields_of(certificate)?.next()?)?.skip_while(is_version).nth(5);
    key().ok_or(KeyFileError::malformed("its DER is not that of an X.509 certificate"))
}
