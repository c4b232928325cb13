//! Encrypted keys.

use crate::Desk;
use crate::common::{contains, utf16};

#[test]
fn a_passphrase_file_serves_every_command() {
    let desk = Desk::new();
    desk.write("right", "open sésame\n");
    desk.write("wrong", "open sesame\n");
    desk.run("keygen --encrypt --passphrase-file right --out key --pub pub --force").succeeds();
    assert!(contains(&desk.read("key"), b"BEGIN ENCRYPTED PRIVATE KEY"));

    desk.run("sign --key key --passphrase-file wrong file").ends(2, "key: the passphrase is wrong");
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
    desk.pipe(b"word", "keygen --out new --passphrase-file -").succeeds();
    assert!(contains(&desk.read("new"), b"ENCRYPTED"));
}
