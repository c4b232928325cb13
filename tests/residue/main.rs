//! No secret is left anywhere in a process's memory when it exits.
//!
//! Each command of the tool, and each way in which the library reads or writes a key, runs in a
//! process of its own. That needs Linux and ptrace, so a plain `cargo test` leaves this out:
//!
//!     cargo test --release --all-features --test residue

#[path = "../common/mod.rs"]
mod common;
mod library;
mod search;
mod tool;
mod trace;

use std::fs;
use std::path::Path;
use std::process::{Command, ExitCode};

use qc_stern::pkcs8::{EncodePrivateKey, EncodePublicKey, LineEnding};
use qc_stern::signature::Signer;
use qc_stern::{AnySigningKey, Set};
use search::Secrets;
use tempfile::TempDir;

/// The passphrases are drawn, because a constant would be found in the program itself.
struct Fixture {
    key: AnySigningKey,
    /// It has the same seed.
    hybrid: AnySigningKey,
    passphrases: [String; 2],
    files: Vec<(&'static str, Vec<u8>)>,
}

impl Fixture {
    fn new() -> Self {
        let (key, mut rng) = (common::key(Set::QcStern128, 1), common::rng(2));
        let passphrases = [(); 2].map(|()| {
            String::from_iter((0..40).map(|_| char::from(b'g' + common::below(&mut rng, 20) as u8)))
                + "é"
        });
        let [old, new] = &passphrases;
        let (pem, der) = (key.to_pkcs8_pem(LineEnding::LF).unwrap(), key.to_pkcs8_der().unwrap());
        let utf16 = |text: &str| common::utf16(&format!("\u{feff}{text}"), u16::to_le_bytes);
        let hybrid = AnySigningKey::from_seed(Set::QcStern128fEd25519, key.as_seed());
        let files = vec![
            ("hybrid", hybrid.to_pkcs8_pem(LineEnding::LF).unwrap().as_bytes().into()),
            ("seed", key.as_seed().to_vec()),
            ("seed.json", format!("\"{}\"", hex::encode(key.as_seed())).into()),
            ("key", pem.as_bytes().into()),
            ("key.der", der.as_bytes().into()),
            ("key.json", format!("\"{}\"", hex::encode(der.as_bytes())).into()),
            ("key.utf16", utf16(&pem)),
            ("key.cut", pem.as_bytes()[..110].into()),
            ("key.scrypt", key.to_encrypted_key_file(old.as_bytes()).unwrap().as_bytes().into()),
            ("key.pbkdf2", library::with_pbkdf2(&key, old.as_bytes()).as_bytes().into()),
            ("pub", key.as_ref().to_public_key_pem(LineEnding::LF).unwrap().into()),
            ("old", old.as_bytes().into()),
            ("old.utf16", utf16(old)),
            ("new", new.as_bytes().into()),
            ("file", b"message".into()),
            ("file.sig", key.sign(b"message").as_bytes().into()),
        ];
        Self { key, hybrid, passphrases, files }
    }

    /// Runs `command` among the files, and gives its exit status and what it leaves in memory.
    fn run(&self, mut command: Command, typed: &[&str]) -> (i32, Vec<String>) {
        let desk = TempDir::new().unwrap();
        self.files
            .iter()
            .for_each(|(name, bytes)| fs::write(desk.path().join(name), bytes).unwrap());
        let (status, memory) = trace::memory_at_exit(command.current_dir(&desk), typed);
        (status, self.secrets(desk.path()).found_in(&memory))
    }

    /// The fixture's secrets, and those of the key that has been written to `out`.
    fn secrets(&self, desk: &Path) -> Secrets {
        let mut secrets = Secrets::default();
        secrets.add_seed(self.key.as_seed());
        secrets.add_halves(&self.hybrid);
        for passphrase in self.passphrases.iter().map(String::as_bytes) {
            secrets.add_passphrase(passphrase);
            for file in ["key.scrypt", "out"].iter().flat_map(|name| fs::read(desk.join(name))) {
                secrets.add_scrypt_row(&file, passphrase);
            }
        }
        if let Ok(file) = fs::read(desk.join("out")) {
            let open = |passphrase: &String| {
                AnySigningKey::from_encrypted_key_file(&file, passphrase.as_bytes()).ok()
            };
            match self.passphrases.iter().rev().find_map(open) {
                Some(key) => {
                    secrets.add_seed(key.as_seed());
                    secrets.add_halves(&key);
                }
                None => assert!(!qc_stern::holds_private_key(&file), "the new key does not open"),
            }
        }
        secrets
    }
}

fn main() -> ExitCode {
    if let Ok(name) = std::env::var(library::CASE) {
        library::run_and_exit(&name);
    }
    let fixture = Fixture::new();
    let mut failures = 0;
    let mut report = |name: &str, good: bool, status: i32, found: &[String]| {
        let verdict = if good { "ok" } else { "FAILED" };
        println!("{verdict:6} {name}: status {status}, left {found:?}");
        failures += usize::from(!good);
    };

    for (name, expected, _) in library::CASES {
        let mut command = Command::new(std::env::current_exe().unwrap());
        command.env(library::CASE, name);
        let (status, found) = fixture.run(command, &[]);
        report(name, status == 0 && expected.holds_for(&found), status, &found);
    }
    let qcstern = common::example("qcstern");
    for &(line, answers, expected) in tool::CASES {
        let mut command = Command::new(&qcstern);
        command.args(line.split(' '));
        let typed = Vec::from_iter(answers.iter().map(|&i| fixture.passphrases[i].as_str()));
        let (status, found) = fixture.run(command, &typed);
        report(&format!("qcstern {line}"), status == expected && found.is_empty(), status, &found);
    }
    println!("{} cases, {failures} failed", library::CASES.len() + tool::CASES.len());
    if failures == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
