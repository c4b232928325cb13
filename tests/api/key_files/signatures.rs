//! Signatures: raw, in PEM, in base64 and in hex.

use std::error::Error as _;

use base64ct::{Base64, Encoding};
use qc_stern::signature::Signer;
use qc_stern::{AnySignature, Error, MAX_KEY_FILE_LEN, Set, SignatureFile, SignatureFileError};

use super::forms::{NOTES, saved_forms, wrapped};
use crate::common::{key, pem, utf16};

/// The `pem` crate refuses the hyphen that RFC 7468 allows in a label.
fn block_of(bytes: &[u8]) -> String {
    pem("QC STERN SIGNATURE", bytes).replace("QC STERN", "QC-STERN")
}

fn signature(set: Set) -> AnySignature {
    key(set, 1).sign(b"message")
}

fn read(file: impl AsRef<[u8]>) -> Result<AnySignature, SignatureFileError> {
    SignatureFile::parse(file.as_ref()).map(|file| file.signature)
}

#[test]
fn the_text_form_is_a_hint_and_strict_pem() {
    for &set in Set::ALL.iter().chain(Set::HYBRIDS) {
        let (key, signature) = (key(set, 1), signature(set));
        let (fingerprint, block) = (key.as_ref().fingerprint(), block_of(signature.as_bytes()));
        let text = SignatureFile::text(&signature, key.as_ref());
        assert_eq!(text, format!("Signer: {fingerprint}\n{block}"));
        let file = SignatureFile::parse(text.as_bytes()).unwrap();
        assert_eq!((file.signature, file.signer_hint), (signature, Some(fingerprint)));
    }
}

#[test]
fn every_saved_form_gives_the_same_signature() {
    let signature = signature(Set::QcStern128);
    for (i, file) in saved_forms(&block_of(signature.as_bytes())).iter().enumerate() {
        assert_eq!(read(file).as_ref(), Ok(&signature), "form {i}");
    }
}

#[test]
fn raw_bytes_base64_and_hex_give_the_same_signature() {
    for &set in Set::ALL.iter().chain(Set::HYBRIDS) {
        let signature = signature(set);
        let raw = signature.as_bytes();
        assert_eq!(read(raw).as_ref(), Ok(&signature));
        let (base64, hex) = (Base64::encode_string(raw), hex::encode(raw));
        for text in [
            format!("0x{hex}"),
            hex.to_uppercase(),
            wrapped(&hex, 2).replace("\r\n", ":"),
            base64.replace('=', ""),
            format!("\"{}\"", base64.replace('/', "\\/")),
            format!("> {}", wrapped(&base64, 76).replace('\n', "\n> ")),
        ] {
            assert_eq!(read(text).as_ref(), Ok(&signature));
        }
        for text in [base64, hex] {
            let windows = format!("\u{feff}{}", wrapped(&text, 60));
            assert_eq!(read(utf16(&windows, u16::to_le_bytes)).as_ref(), Ok(&signature));
            assert_eq!(read(windows).as_ref(), Ok(&signature));
            assert_eq!(read(text).as_ref(), Ok(&signature));
        }
    }
}

#[test]
fn neither_form_is_mistaken_for_the_other() {
    let signature = signature(Set::QcStern128);
    let mut text = block_of(signature.as_bytes()).into_bytes();
    text.resize(Set::QcStern256.signature_len(), b'\n');
    assert_eq!(read(text).as_ref(), Ok(&signature));

    let looks_like_end = Base64::decode_vec("ENDPUBLICKEY").unwrap();
    for start in
        [&b"\x30\x06\x02\x01\x00\x30\x01\x00"[..], b"-----BEGIN PUBLIC KEY-----", &looks_like_end]
    {
        let raw = [start, &signature.as_bytes()[start.len()..]].concat();
        assert_eq!(read(&raw).unwrap().as_bytes(), raw);
        for text in [block_of(&raw), hex::encode(&raw), Base64::encode_string(&raw)] {
            assert_eq!(read(text).unwrap().as_bytes(), raw);
        }
    }
}

#[test]
fn the_hint_is_the_last_whole_fingerprint_above_the_block() {
    let block = block_of(signature(Set::QcStern128).as_bytes());
    let [a, b] = ["a", "b"].map(|digit| format!("SHA3-256:{}", digit.repeat(64)));
    for (file, hint) in [
        (format!("{a}\n> Signer: {b}\n>\n{block}"), Some(&b)),
        (format!("{}\n{block}", a.to_uppercase()), Some(&a)),
        (format!("{}\n{}\n{block}", &a[..40], &a[40..]), Some(&a)),
        (format!("{}\n{block}", &a[..72]), None),
        (format!("Signer: \x1b[2J\n{block}"), None),
        (format!("{block}{a}"), None),
    ] {
        assert_eq!(SignatureFile::parse(file.as_bytes()).unwrap().signer_hint.as_ref(), hint);
    }
}

#[test]
fn no_text_hides_one_of_two_signatures() {
    let [first, second] =
        [1, 2].map(|seed| block_of(key(Set::QcStern128, seed).sign(b"").as_bytes()));
    for note in NOTES {
        assert_eq!(
            read(format!("{note}\n{first}{second}")),
            Err(SignatureFileError::SeveralSignatures)
        );
    }
}

#[test]
fn damage_is_named() {
    let signature = signature(Set::QcStern128);
    let (raw, block) = (signature.as_bytes(), block_of(signature.as_bytes()));
    for (file, cause) in [
        (block[..2000].into(), "no matching END"),
        (block[2000..].into(), "no matching BEGIN"),
        (
            [&block[..99], "*", &block[100..]].concat().replacen("\n", "\n*", 1).into(),
            "base64 is damaged",
        ),
        (block_of(&raw[48..]).into(), "signatures of 23252 bytes"),
        (raw[1..].to_vec(), "signatures of 23299 bytes"),
        (vec![0; 64], "signatures of 64 bytes"),
        (hex::encode(&raw[1..]).into(), "signatures of 23299 bytes"),
        (hex::encode(raw)[1..].into(), "odd number of digits"),
        ("Dear Sir".into(), "not a signature"),
        (vec![b'a'; MAX_KEY_FILE_LEN + 1], "over 1 MiB"),
    ] {
        let message = read(file).unwrap_err().to_string();
        assert!(message.contains(cause), "{cause}: {message}");
    }
    let error = read([1; 9]).unwrap_err();
    assert_eq!(
        error.source().unwrap().downcast_ref(),
        Some(&Error::UnknownSignatureLength { len: 9 })
    );
}

#[test]
fn the_base64_of_the_text_form_gives_the_signature_and_its_hint() {
    let key = key(Set::QcStern128f, 1);
    let text = SignatureFile::text(&key.sign(b"message"), key.as_ref());
    let expected = SignatureFile::parse(text.as_bytes()).unwrap();
    let base64 = Base64::encode_string(text.as_bytes());
    for file in [wrapped(&base64, 76), base64] {
        assert_eq!(SignatureFile::parse(file.as_bytes()).as_ref(), Ok(&expected));
    }
}

#[test]
fn a_raw_signature_that_powershell_saved_as_text_is_named() {
    for set in [Set::QcStern128f, Set::QcStern256f] {
        let signature = signature(set);
        let raw = signature.as_bytes();
        // Like code page 437, this draws boxes for the bytes above ASCII.
        let draw = |&byte: &u8| match byte {
            ..0x80 => char::from(byte),
            _ => char::from_u32(0x2480 + u32::from(byte)).unwrap(),
        };
        for decoded in [
            raw.iter().map(draw).collect(),
            raw.iter().copied().map(char::from).collect(),
            String::from_utf8_lossy(raw).into_owned(),
        ] {
            let lines = decoded.replace(['\r', '\n'], "\r\n") + "\r\n";
            let wide = utf16(&format!("\u{feff}{lines}"), u16::to_le_bytes);
            for (file, encoding) in [(wide, "UTF-16"), (lines.into_bytes(), "UTF-8")] {
                let error = read(file).unwrap_err();
                assert!(matches!(error, SignatureFileError::Recoded { .. }), "{error}");
                let cause = format!("{encoding} text through a code page, as PowerShell");
                assert!(error.to_string().contains(&cause), "{error}");
            }
        }
    }
}

#[test]
fn powershell_is_not_blamed_for_other_files() {
    let signature = signature(Set::QcStern128f);
    let marked_by_chance = [b"\xFF\xFE", signature.as_bytes()].concat();
    let letter = format!("\u{feff}{}", "Привет, world!\r\n".repeat(2000));
    for file in [marked_by_chance, utf16(&letter, u16::to_le_bytes), letter.into(), vec![1; 30_000]]
    {
        assert!(!matches!(read(file).unwrap_err(), SignatureFileError::Recoded { .. }));
    }
}
