//! Encrypted keys.

use qc_stern::{AnySigningKey, KeyFileError};

use crate::Desk;
use crate::common::{contains, utf16};

#[test]
fn a_passphrase_file_serves_every_command() {
    let desk = Desk::new();
    desk.write("right", "open sésame\n");
    desk.write("wrong", "open sesame\n");
    desk.run("keygen -q --encrypt --passphrase-file right --out key --pub pub --force").succeeds();
    assert!(contains(&desk.read("key"), b"BEGIN ENCRYPTED PRIVATE KEY"));

    desk.run("sign --key key --passphrase-file wrong file").ends(2, "key: the passphrase is wrong");
    for (saved, remark) in [("\nopen sésame", "is empty"), ("open sésame \r\n", "white space")] {
        desk.pipe(saved.as_bytes(), "pubkey --key key --passphrase-file -").ends(2, remark);
    }
    desk.run("sign --key key --passphrase-file right file").succeeds();
    desk.run("verify --pub pub file").succeeds();
    desk.run("inspect key").succeeds().prints("encrypted private key");
    desk.run("inspect --passphrase-file right key").succeeds().prints("fingerprint");

    let utf16 = utf16("\u{feff}open sésame\r\n", u16::to_le_bytes);
    for saved in ["open sésame".as_bytes(), "\u{feff}open sésame\r\nmore".as_bytes(), &utf16] {
        assert_eq!(
            desk.pipe(saved, "pubkey --key key --passphrase-file -").succeeds().stdout,
            desk.read("pub")
        );
    }
}

#[test]
fn a_passphrase_file_alone_encrypts_and_an_empty_one_is_refused() {
    let desk = Desk::new();
    desk.pipe(b"\n", "keygen --out new --passphrase-file -").ends(2, "the passphrase is empty");
    desk.pipe(b"word", "keygen -q --out new --passphrase-file -").succeeds();
    assert!(contains(&desk.read("new"), b"ENCRYPTED"));
}

/// `größe é` in NFC, NFD and Windows-1252.
pub const SPELLINGS: [&[u8]; 3] = [
    "gr\u{f6}\u{df}e \u{e9}".as_bytes(),
    "gro\u{308}\u{df}e e\u{301}".as_bytes(),
    b"gr\xf6\xdfe \xe9",
];

/// Asserts that `key` is the private half of `pub`, encrypted with exactly these bytes.
#[track_caller]
pub fn assert_encrypted_with(desk: &Desk, passphrase: &[u8]) {
    assert_eq!(AnySigningKey::from_key_file(&desk.read("key")), Err(KeyFileError::Encrypted));
    let key = AnySigningKey::from_encrypted_key_file(&desk.read("key"), passphrase).unwrap();
    assert_eq!(key.as_ref().fingerprint(), desk.fingerprint("pub"));
}

#[test]
fn a_new_key_gets_its_passphrase_in_nfc() {
    let desk = Desk::new();
    let utf16 = utf16("\u{feff}gro\u{308}ße é\r\n", u16::to_be_bytes);
    for (saved, normal) in [
        (SPELLINGS[1], SPELLINGS[0]),
        (SPELLINGS[2], SPELLINGS[0]),
        (&utf16, SPELLINGS[0]),
        (b" \x80\t\x9f \r\n", " €\tŸ ".as_bytes()),
    ] {
        desk.pipe(saved, "keygen -qf --out key --pub pub --passphrase-file -").succeeds();
        assert_encrypted_with(&desk, normal);
    }
}

#[test]
fn a_new_key_costs_128_mib_of_scrypt() {
    use qc_stern::pkcs8::{EncryptedPrivateKeyInfoRef, der::pem::decode_vec};
    let desk = Desk::new();
    desk.pipe(b"word", "keygen -q --out new --passphrase-file -").succeeds();
    let (_, der) = decode_vec(&desk.read("new")).unwrap();
    let info = EncryptedPrivateKeyInfoRef::try_from(&der[..]).unwrap();
    let scrypt = info.encryption_algorithm.pbes2().unwrap().kdf.scrypt().unwrap();
    assert_eq!((scrypt.cost_parameter, scrypt.block_size, scrypt.parallelization), (1 << 17, 8, 1));

    #[cfg(target_os = "linux")]
    for arguments in ["keygen --out other", "sign --key new file", "passwd --key new --remove"] {
        let before = desk.snapshot();
        desk.shell(&format!("ulimit -v 100000; echo word | $0 {arguments} --passphrase-file -"))
            .ends(2, "memory is short");
        assert_eq!(desk.snapshot(), before);
    }
}

#[test]
fn a_new_key_is_refused_a_passphrase_file_that_is_not_text() {
    let desk = Desk::new();
    let before = desk.snapshot();
    let mut rng = crate::common::rng(7);
    let random = (0..40).map(|_| {
        let mut bytes = vec![0; 32];
        qc_stern::signature::rand_core::Rng::fill_bytes(&mut rng, &mut bytes);
        bytes[1] = b'\n';
        bytes
    });
    let odd =
        [&b"a\n\xe9\xf1z"[..], b"a\rb\x01", b"a\0b\0", b"\xff\xfe\0\0a\0\0\0", b"\xff\xfea\0b"];
    for bytes in random.chain(odd.map(Vec::from)) {
        desk.pipe(&bytes, "keygen --out new --passphrase-file -")
            .ends(2, "the file is not text: it");
        desk.pipe(&bytes, "passwd --key key --new-passphrase-file -").ends(2, "is not text");
    }
    assert_eq!(desk.snapshot(), before);
}
