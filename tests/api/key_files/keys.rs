//! A file gives its one key in any layout, and never one of two.

use proptest::{prop_assert_eq, proptest};
use qc_stern::pkcs8::{EncodePrivateKey, EncodePublicKey};
use qc_stern::{
    AnySigningKey, AnyVerifyingKey, KeyFileError, MAX_KEY_FILE_LEN, ObjectIdentifier, Set,
};

use super::forms::{NOTES, files, rewrapped, saved_forms};
use crate::common::{der, key, pem, seeded, utf16};

#[test]
fn every_saved_form_gives_the_same_key() {
    for &set in Set::ALL.iter().chain(Set::HYBRIDS) {
        let key = key(set, 1);
        let [private, public] = files(&key);
        for (i, file) in saved_forms(&private).iter().enumerate() {
            assert_eq!(AnySigningKey::from_key_file(file).as_ref(), Ok(&key), "form {i}");
        }
        for (i, file) in saved_forms(&public).iter().enumerate() {
            assert_eq!(AnyVerifyingKey::from_key_file(file).as_ref(), Ok(key.as_ref()), "form {i}");
        }
    }
}

#[test]
fn a_file_with_both_halves_gives_either() {
    let key = key(Set::QcStern128, 1);
    let [private, public] = files(&key);
    let appended_by_powershell = [private.as_bytes(), &utf16(&public, u16::to_le_bytes)].concat();
    for file in [
        format!("{private}{public}").into(),
        format!("{public}\n{private}").into(),
        appended_by_powershell,
    ] {
        assert_eq!(AnySigningKey::from_key_file(&file).as_ref(), Ok(&key));
        assert_eq!(AnyVerifyingKey::from_key_file(&file).as_ref(), Ok(key.as_ref()));
    }
}

/// What the private and the public loader say of one file.
fn errors(file: impl AsRef<[u8]>) -> [Option<KeyFileError>; 2] {
    [
        AnySigningKey::from_key_file(file.as_ref()).err(),
        AnyVerifyingKey::from_key_file(file.as_ref()).err(),
    ]
}

#[test]
fn the_wrong_half_or_no_key_is_named() {
    let key = key(Set::QcStern128, 1);
    let [private, public] = files(&key);
    assert_eq!(errors(private), [None, Some(KeyFileError::PrivateKey)]);
    assert_eq!(errors(public), [Some(KeyFileError::PublicKey), None]);
    assert_eq!(
        errors(key.to_pkcs8_der().unwrap().as_bytes()),
        [None, Some(KeyFileError::PrivateKey)]
    );
    assert_eq!(
        errors(key.as_ref().to_public_key_der().unwrap()),
        [Some(KeyFileError::PublicKey), None]
    );
    for file in ["", "0", "hello", "-----", "-----BEGIN"] {
        assert_eq!(errors(file), [Some(KeyFileError::NoKey); 2]);
    }
}

#[test]
fn different_keys_are_refused() {
    let ours = files(&key(Set::QcStern128, 1)).concat();
    for other in [
        files(&key(Set::QcStern128, 2)).concat(),
        files(&key(Set::PaperS20, 1)).concat(),
        files(&ed25519_dalek::SigningKey::from_bytes(&[1; 32])).concat(),
        Vec::from_iter((2..9).flat_map(|seed| files(&key(Set::PaperS1, seed)))).concat(),
    ] {
        assert_eq!(errors(format!("{ours}{other}")), [Some(KeyFileError::SeveralKeys); 2]);
        assert_eq!(errors(format!("{other}{ours}")), [Some(KeyFileError::SeveralKeys); 2]);
    }
}

#[test]
fn no_text_hides_one_of_two_keys() {
    let [first, second] = [1, 2].map(|seed| files(&key(Set::QcStern128, seed)).concat());
    for note in NOTES {
        for file in [format!("{note}\n{first}{second}"), format!("{first}{note}\n{second}")] {
            assert_eq!(errors(file), [Some(KeyFileError::SeveralKeys); 2], "{note}");
        }
    }
}

#[test]
fn a_damaged_key_is_not_passed_over_for_its_neighbour() {
    let [first, second] = [1, 2].map(|seed| files(&key(Set::QcStern128, seed)).concat());
    for (word, cause) in [("BEGIN", "no matching BEGIN"), ("END", "no matching END")] {
        let damaged = first.replace(&format!("-----{word}"), "");
        for error in
            [format!("{damaged}{second}"), format!("{second}{damaged}")].iter().flat_map(errors)
        {
            assert!(error.unwrap().to_string().contains(cause), "{error:?}");
        }
    }
}

#[test]
fn another_algorithm_is_named() {
    let by_oid = |oid: &str| {
        let algorithm =
            der(0x30, &[&der(6, &[ObjectIdentifier::new(oid).unwrap().as_bytes()]), &[5, 0]]);
        let private = der(0x30, &[&[2, 1, 0], &algorithm, &der(4, &[b"key"])]);
        let public = der(0x30, &[&algorithm, &der(3, &[b"\0key"])]);
        vec![
            pem("PRIVATE KEY", &private).into(),
            pem("PUBLIC KEY", &public).into(),
            private,
            public,
        ]
    };
    let traditional = |label: &str, fields: &[u8]| {
        vec![pem(label, &der(0x30, &[fields])).into(), der(0x30, &[fields])]
    };
    for (name, forms) in [
        ("is RSA", by_oid("1.2.840.113549.1.1.1")),
        ("is RSA", traditional("RSA PRIVATE KEY", &[2, 1, 0, 2, 1, 33, 2, 1, 3])),
        ("is RSA", traditional("RSA PUBLIC KEY", &[2, 1, 33, 2, 1, 3])),
        ("is EC", by_oid("1.2.840.10045.2.1")),
        ("is EC", traditional("EC PRIVATE KEY", &[2, 1, 1, 4, 1, 7])),
        (
            "is Ed25519",
            files(&ed25519_dalek::SigningKey::from_bytes(&[1; 32])).map(Vec::from).into(),
        ),
        ("is ML-DSA", by_oid("2.16.840.1.101.3.4.3.18")),
        ("is OID 1.2.3.4", by_oid("1.2.3.4")),
    ] {
        for error in forms.iter().flat_map(errors) {
            assert!(error.unwrap().to_string().contains(name), "{name}: {error:?}");
        }
    }
}

#[test]
fn a_damaged_block_is_named() {
    let [private, _] = files(&key(Set::QcStern128, 1));
    let lines = Vec::from_iter(private.lines());
    for (file, cause) in [
        (lines[..3].join("\n"), "END line"),
        (private.replace("END PRIVATE", "END PUBLIC"), "END line"),
        (private.replacen('M', "*", 1), "base64"),
        ([lines[0], lines[1], lines[3]].join("\n"), "cut short"),
    ] {
        let message = AnySigningKey::from_key_file(file.as_bytes()).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn the_size_limit_is_one_mebibyte() {
    let mut file = files(&key(Set::QcStern128, 1)).concat().into_bytes();
    file.resize(MAX_KEY_FILE_LEN, b'-');
    assert_eq!((file.len(), errors(&file)), (1_048_576, [None; 2]));
    file.push(b'\n');
    assert_eq!(errors(&file), [Some(KeyFileError::TooLarge); 2]);
}

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn layout_never_changes_the_key(
        seed: [u8; 32],
        width in 1..120usize,
        line_end in "[ \t]{0,3}(\n|\r\n|\r){1,2}[ \t]{0,8}",
        before in "(\\PC|-----|BEGIN|END| ){0,30}",
        after in "(\\PC|-----|BEGIN|END| ){0,30}",
    ) {
        let key = AnySigningKey::from_seed(Set::PaperS1, &seed);
        let file = format!("{before}\n{}{after}", rewrapped(&files(&key)[0], width, &line_end));
        prop_assert_eq!(AnySigningKey::from_key_file(file.as_bytes()), Ok(key));
    }
}
