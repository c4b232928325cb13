//! The typed keys read what the `Any` keys read, and both keep a refused key's own error.

use qc_stern::pkcs8::EncodePublicKey;
use qc_stern::{
    AnyVerifyingKey, Error, KeyFileError, QcStern128, QcStern128f, Set, SigningKey, VerifyingKey,
};

use super::forms::{certificate, files};
use crate::common::{der, key, pem};

#[test]
fn a_typed_key_reads_the_files_of_its_own_set_only() {
    let key = SigningKey::<QcStern128f>::from_seed(&[7; 32]);
    let public = VerifyingKey::from(&key);
    let pair = format!("\u{feff}{}", files(&key).concat()).into_bytes();
    let certified = certificate(public.to_public_key_der().unwrap().as_bytes());
    assert_eq!(SigningKey::from_key_file(&pair), Ok(key));
    assert_eq!(VerifyingKey::from_key_file(&pair).as_ref(), Ok(&public));
    assert_eq!(VerifyingKey::from_certificate_file(&certified), Ok(public));

    let wrong = Error::WrongSet { expected: Set::QcStern128, found: Set::QcStern128f };
    for error in [
        SigningKey::<QcStern128>::from_key_file(&pair).unwrap_err(),
        VerifyingKey::<QcStern128>::from_key_file(&pair).unwrap_err(),
        VerifyingKey::<QcStern128>::from_certificate_file(&certified).unwrap_err(),
    ] {
        assert_eq!(error, KeyFileError::Key(wrong));
    }
}

/// Every file that holds this raw key must be refused with `expected`.
fn assert_refused(set: Set, raw: &[u8], expected: Error) {
    let spki = der(0x30, &[&der(0x30, &[set.oid_der()]), &der(3, &[&[0], raw])]);
    let certified = pem("CERTIFICATE", &certificate(&spki));
    for error in [
        AnyVerifyingKey::from_key_file(&spki).unwrap_err(),
        AnyVerifyingKey::from_key_file(pem("PUBLIC KEY", &spki).as_bytes()).unwrap_err(),
        AnyVerifyingKey::from_key_file(hex::encode(&spki).as_bytes()).unwrap_err(),
        AnyVerifyingKey::from_certificate_file(certified.as_bytes()).unwrap_err(),
        VerifyingKey::<QcStern128>::from_key_file(&spki).unwrap_err(),
    ] {
        assert_eq!(error, KeyFileError::Key(expected), "{set}");
        assert!(error.explain(&spki).contains("blank or damaged"), "{error}");
    }
}

#[test]
fn a_blank_key_is_called_blank_in_every_file() {
    for &set in Set::ALL.iter().chain(Set::HYBRIDS) {
        assert_refused(set, &vec![0; set.public_key_len()], Error::BlankPublicKey);
    }
    for &set in Set::HYBRIDS {
        let mut raw = key(set, 1).as_ref().as_bytes().to_vec();
        raw[set.public_key_len() - 32..].fill(0);
        assert_refused(set, &raw, Error::Ed25519PublicKey);
    }
}
