//! The readers that live in `qcstern`: of passphrases, of names, and of the key that `passwd` replaces.

#![no_main]

use std::sync::LazyLock;

use qc_stern::pkcs8::{EncodePrivateKey, LineEnding};
use qc_stern::{AnySigningKey, Set};

use crate::escape::Escaped;
use crate::name::Name;
use crate::passphrase_file::PassphraseFile;
use crate::spelling::{Bytes, Text};

#[path = "../../examples/qcstern/escape.rs"]
mod escape;
#[path = "../../examples/qcstern/name.rs"]
mod name;
#[path = "../../examples/qcstern/passphrase_file.rs"]
mod passphrase_file;
#[path = "../../examples/qcstern/spelling.rs"]
mod spelling;
#[path = "../../examples/qcstern/splice.rs"]
mod splice;

static PEM: LazyLock<Text> = LazyLock::new(|| {
    AnySigningKey::from_seed(Set::QcStern128, &[9; 32]).to_pkcs8_pem(LineEnding::LF).unwrap()
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(file) = PassphraseFile::parse(bytes) {
        // The file that makes a key opens it, and so does its text in the normal spelling.
        let (normal, all): (Bytes, Vec<Bytes>) =
            (spelling::normal(&file.line), spelling::all(&file.line));
        assert!(all[0] == file.line && all.contains(&normal));
        assert!(spelling::normal(&normal) == normal);
        assert!(file.flaw.is_some() || normal.iter().all(|&byte| byte == b'\t' || byte >= b' '));
        assert!(file.unmarked_utf16.is_none_or(|line| str::from_utf8(&line).is_ok()));
    }
    assert!(str::from_utf8(&spelling::lossy(bytes)).is_ok());

    let shown: String = Escaped(bytes).to_string();
    assert!(!shown.contains(char::is_control));
    assert_eq!(Escaped(shown.as_bytes()).to_string(), shown);
    let name: String = Name(std::path::Path::new(&*String::from_utf8_lossy(bytes))).to_string();
    assert!(!name.contains(char::is_control) && !name.contains("PRIVATE KEY-----"));

    // Replacing a key a second time finds the same place.
    if let Some(new) = splice::replace_key(bytes, &PEM) {
        assert!(splice::replace_key(&new, &PEM).is_none_or(|again| again == new));
    }
});
