//! Files that releases of the tool have made. They must work for ever.
//!
//! The hybrids are from the first release that had them, and the rest from commit bb5d785.

use serde_json::Value;

use crate::Desk;
use crate::common::{bytes, utf16};
use crate::passphrases::SPELLINGS;

/// Keys by name, each with the bytes that were `typed` or in the passphrase `file` to make it.
fn encrypted() -> Value {
    serde_json::from_str(include_str!("released/encrypted.json")).unwrap()
}

fn desk_with(case: &Value) -> Desk {
    let desk = Desk::new();
    desk.write("key", case["key"].as_str().unwrap());
    desk
}

#[track_caller]
fn assert_opens(case: &Value, file: &[u8]) {
    let run = desk_with(case).pipe(file, "inspect --passphrase-file - key");
    run.succeeds().prints(case["fingerprint"].as_str().unwrap());
}

#[test]
fn a_key_pair_and_its_signature_work() {
    let desk = Desk::new();
    desk.write("key", include_bytes!("released/private.pem"));
    desk.write("pub", include_bytes!("released/public.pem"));
    desk.write("file.sig", include_bytes!("released/signature.bin"));
    desk.run("verify --pub pub --context mail file").succeeds();
    desk.run("sign --key key --force file").succeeds();
    desk.run("verify --pub pub file").succeeds();
}

#[test]
fn each_key_opens_with_the_file_that_made_it() {
    let keys = encrypted();
    for name in ["nfd", "nfc", "windows-1252", "binary", "control", "utf-16-unmarked"] {
        assert_opens(&keys[name], &bytes(&keys[name]["file"]));
    }
    desk_with(&keys["binary"])
        .pipe(b"\x9d\n\x01", "pubkey --key key --passphrase-file -")
        .ends(2, "is damaged; the passphrase file is not text");
}

#[test]
fn any_spelling_opens_a_key_made_with_another() {
    let (keys, unmarked) = (encrypted(), utf16("größe é\r\n", u16::to_le_bytes));
    for name in ["nfd", "nfc", "windows-1252"] {
        for spelling in SPELLINGS.into_iter().chain([&unmarked[..]]) {
            assert_opens(&keys[name], spelling);
        }
    }
}

#[cfg(target_os = "linux")]
#[test]
fn each_key_opens_with_what_was_typed_to_make_it() {
    let keys = encrypted();
    for case in ["tab", "latin-1", "edited"].map(|name| &keys[name]) {
        let desk = desk_with(case);
        crate::prompts::Terminal::start(&desk, "$0 pubkey --key key --out new")
            .answer("Passphrase for key: ", &bytes(&case["typed"]))
            .ends(0, "");
        assert_eq!(desk.fingerprint("new"), case["fingerprint"]);
    }
}

#[cfg(feature = "hybrid")]
#[test]
fn each_hybrids_keys_and_signature_work() {
    let cases: Value = serde_json::from_str(include_str!("released/hybrids.json")).unwrap();
    for set in ["QcStern128Ed25519", "QcStern128fEd25519"] {
        let desk = Desk::new();
        for name in ["key", "encrypted", "pub", "file.sig"] {
            desk.write(name, cases[set][name].as_str().unwrap());
        }
        desk.run("verify --pub pub --context mail file").succeeds().prints(set);
        let run = desk.pipe(b"open sesame\n", "pubkey --key encrypted --passphrase-file -");
        assert_eq!(run.succeeds().stdout, desk.read("pub"));
        desk.run("sign --key key --force file").succeeds();
        desk.run("verify --pub pub file").succeeds();
    }
}
