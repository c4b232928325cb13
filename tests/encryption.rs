//! Password-protected PKCS#8.

#![cfg(feature = "encryption")]

mod common;

use common::{contains, der, key, pem};
use qc_stern::pkcs8::der::Encode;
use qc_stern::pkcs8::pkcs5::pbes2::{
    EncryptionScheme, Kdf, Parameters, Pbkdf2Params, ScryptParams,
};
use qc_stern::pkcs8::{DecodePrivateKey, EncodePrivateKey, LineEnding, pkcs5};
use qc_stern::{AnySigningKey, AnyVerifyingKey, KeyFileError, Set};

fn pbkdf2(iteration_count: u32) -> Kdf {
    Pbkdf2Params { iteration_count, ..Pbkdf2Params::hmac_sha256(1, b"salt").unwrap() }.into()
}

fn scrypt(cost_parameter: u64, block_size: u16, parallelization: u16) -> Kdf {
    let salt = b"salt"[..].try_into().unwrap();
    ScryptParams { salt, cost_parameter, block_size, parallelization, key_length: None }.into()
}

/// A key that is encrypted with one derivation, in a file that states another.
fn file(used: Kdf, stated: Kdf) -> Vec<u8> {
    let scheme = |kdf| Parameters { kdf, encryption: EncryptionScheme::Aes256Cbc { iv: [7; 16] } };
    let plain = key(Set::QcStern128, 1).to_pkcs8_der().unwrap();
    let ciphertext = scheme(used).encrypt("right", plain.as_bytes()).unwrap();
    der(
        0x30,
        &[
            &pkcs5::EncryptionScheme::from(scheme(stated)).to_der().unwrap(),
            &der(4, &[&ciphertext]),
        ],
    )
}

#[test]
fn an_encrypted_key_opens_with_its_passphrase() {
    let key = key(Set::QcStern192, 1);
    assert!(!contains(key.to_pkcs8_encrypted_der("pässword").unwrap().as_bytes(), key.as_seed()));
    let file = key.to_pkcs8_encrypted_pem("pässword", LineEnding::LF).unwrap();
    assert_eq!(AnySigningKey::from_pkcs8_encrypted_pem(&file, "pässword").unwrap(), key);

    let file = format!("\u{feff}  {}\n", file.replace('\n', " \r\n")).into_bytes();
    assert_eq!(AnySigningKey::from_encrypted_key_file(&file, "pässword".as_bytes()), Ok(key));
    assert_eq!(AnySigningKey::from_key_file(&file), Err(KeyFileError::Encrypted));
    assert_eq!(AnyVerifyingKey::from_key_file(&file), Err(KeyFileError::PrivateKey));
}

#[test]
fn every_wrong_passphrase_is_called_wrong() {
    for kdf in [pbkdf2(1), scrypt(2, 1, 1)] {
        let file = file(kdf.clone(), kdf);
        assert_eq!(
            AnySigningKey::from_encrypted_key_file(&file, b"right"),
            Ok(key(Set::QcStern128, 1))
        );
        // Some of these decrypt to valid padding.
        for wrong in 0..2000u16 {
            let result = AnySigningKey::from_encrypted_key_file(&file, &wrong.to_le_bytes());
            assert_eq!(result, Err(KeyFileError::WrongPassphrase));
        }
    }
}

#[test]
fn absurd_and_invalid_costs_are_refused_before_any_work() {
    let refusal = |kdf| {
        let file = pem("ENCRYPTED PRIVATE KEY", &file(pbkdf2(1), kdf));
        AnySigningKey::from_encrypted_key_file(file.as_bytes(), b"right").unwrap_err()
    };
    for kdf in [
        pbkdf2(10_000_001),
        pbkdf2(u32::MAX),
        scrypt(1 << 21, 8, 1),
        scrypt(1 << 63, 8, 1),
        scrypt(1 << 14, 8, u16::MAX),
        scrypt(2, u16::MAX, 60),
    ] {
        assert_eq!(refusal(kdf), KeyFileError::KdfTooCostly);
    }
    for kdf in [
        pbkdf2(0),
        scrypt(0, 8, 1),
        scrypt(1, 8, 1),
        scrypt(3, 8, 1),
        scrypt(16, 0, 1),
        scrypt(16, 8, 0),
    ] {
        assert!(refusal(kdf).to_string().contains("invalid cost"));
    }
}

#[test]
fn another_cipher_is_called_unsupported() {
    let pkcs12_triple_des = der(6, &[&[0x2A, 0x86, 0x48, 0x86, 0xF7, 0x0D, 1, 12, 1, 3]]);
    let file = der(0x30, &[&der(0x30, &[&pkcs12_triple_des, &[5, 0]]), &der(4, &[&[0; 80]])]);
    assert_eq!(
        AnySigningKey::from_encrypted_key_file(&file, b""),
        Err(KeyFileError::UnsupportedEncryption)
    );
}
