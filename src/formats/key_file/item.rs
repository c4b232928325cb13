//! The keys and certificates in a file, told apart by their PEM labels or the shape of their DER.

use alloc::vec::Vec;

use ctutils::CtEq;
use pkcs8::der::{AnyRef, Decode, Reader, SliceReader, Tag, TagNumber, Tagged};

use super::armor::Text;
use super::{KeyFileError, MAX_KEY_FILE_LEN, error};
use crate::primitives::secret::Secret;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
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
        let refuse = |name| Err(KeyFileError::OtherAlgorithm { name: Some(name), oid: None });
        Self { kind, der: foreign.map_or_else(der, refuse) }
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

/// Every item in `file`, in the order of [`Kind`] reversed: what is most public comes first.
pub(super) fn all_in(file: &[u8]) -> Result<Vec<Item>, KeyFileError> {
    if file.len() > MAX_KEY_FILE_LEN {
        return Err(KeyFileError::TooLarge);
    }
    if let Some(format) = format_of_der(file) {
        return Ok(alloc::vec![Item::new(format, || Ok(Secret::copy_of(file)))]);
    }
    let text = Text::new(file);
    let mut items: Vec<Item> = text
        .blocks()
        .filter_map(|block| Some(Item::new(format_of_label(block.label)?, || block.decode())))
        .collect();
    items.sort_by_key(|item| core::cmp::Reverse(item.kind as u8));
    match file {
        _ if !items.is_empty() => Ok(items),
        // A SEQUENCE that starts with a version or with a long SEQUENCE.
        [0x30, _, 0x02, 0x01, ..] | [0x30, 0x81 | 0x82, ..] => Err(error::malformed_der(file)),
        _ => Err(KeyFileError::NoKey),
    }
}

fn format_of_label(label: &[u8]) -> Option<Format> {
    Some(match label {
        b"PRIVATEKEY" => (Kind::PrivateKey, None),
        b"ENCRYPTEDPRIVATEKEY" => (Kind::EncryptedPrivateKey, None),
        b"PUBLICKEY" => (Kind::PublicKey, None),
        b"CERTIFICATE" => (Kind::Certificate, None),
        b"RSAPRIVATEKEY" => (Kind::PrivateKey, Some("RSA")),
        b"RSAPUBLICKEY" => (Kind::PublicKey, Some("RSA")),
        b"ECPRIVATEKEY" => (Kind::PrivateKey, Some("EC")),
        b"DSAPRIVATEKEY" => (Kind::PrivateKey, Some("DSA")),
        b"OPENSSHPRIVATEKEY" => (Kind::PrivateKey, Some("OpenSSH")),
        b"PGPPRIVATEKEYBLOCK" => (Kind::PrivateKey, Some("OpenPGP")),
        b"PGPPUBLICKEYBLOCK" => (Kind::PublicKey, Some("OpenPGP")),
        _ => return None,
    })
}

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
