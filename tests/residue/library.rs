//! Each way in which the library reads or writes a key, for a caller that wipes its own copies.

use std::alloc::{GlobalAlloc, Layout, System};
use std::fs::{self, File};
use std::hint::black_box;
use std::io::Read;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use qc_stern::pkcs8::pkcs5::pbes2::Parameters;
use qc_stern::pkcs8::{
    DecodePrivateKey, EncodePrivateKey, LineEnding::LF, PrivateKeyInfoRef, SecretDocument,
};
use qc_stern::signature::{RandomizedSigner, Signer};
use qc_stern::{
    AnySigningKey, AnyVerifyingKey, Generate, KeyInit, QcStern128Ed25519, Set, SignatureFile,
    SigningKey, SysRng, holds_private_key,
};
use sha2::{Digest, Sha512};
use shake::{ExtendableOutput, Shake256, Update};
use zeroize::Zeroizing;

/// The environment variable that makes this program run one case.
pub const CASE: &str = "QC_STERN_RESIDUE_CASE";

pub enum Left {
    Nothing,
    /// A control: the search must find all of these.
    Planted(&'static [&'static str]),
    /// What docs/security.md says that another crate's code leaves.
    AtMost(&'static [&'static str]),
}

impl Left {
    pub fn holds_for(&self, found: &[String]) -> bool {
        match self {
            Self::Nothing => found.is_empty(),
            Self::Planted(all) => all.iter().all(|one| found.iter().any(|other| other == one)),
            Self::AtMost(all) => found.iter().all(|one| all.contains(&one.as_str())),
        }
    }
}

use Left::{AtMost, Nothing, Planted};

/// What the `pkcs5` crate leaves, when a caller goes to it past this crate.
const PKCS5: &[&str] = &["scrypt's table in heap", "passphrase in stack", "seed in stack"];

type Key = SigningKey;
type Any = AnySigningKey;

#[rustfmt::skip]
pub const CASES: &[(&str, Left, fn())] = &[
    ("control: freed blocks", Planted(&["seed in heap", "seed's base64 in heap", "seed's hex in heap", "passphrase in heap"]), || {
        let padded = |name| [&[0; 32], &read(name)[..]].concat();
        done(["seed", "key", "seed.json", "old"].map(padded));
    }),
    ("control: a dead frame", Planted(&["seed in stack"]), || done(*key().as_seed())),
    ("control: a new key", Planted(&["seed in heap"]), || {
        let key = Key::try_generate().unwrap();
        save(&key);
        std::mem::forget(key);
    }),
    ("control: a hybrid key", Planted(&["seed in heap", "seed2 in heap"]), || std::mem::forget(hybrid())),
    ("control: a hybrid's halves", Planted(&["seed1 in heap", "Ed25519's key in heap"]), || {
        let input = [&read("seed")[..], b"COMPSIG-QCSTERN128F-Ed25519-SHA512"].concat();
        let seeds = Shake256::default().chain(input).finalize_boxed(64);
        done([seeds.to_vec(), Sha512::digest(&seeds[32..]).to_vec()]);
    }),
    ("control: the scrypt crate", Planted(&["scrypt's table in heap"]), || {
        done(Key::from_pkcs8_encrypted_pem(&text("key.scrypt"), read("old")).unwrap());
    }),

    ("try_generate", Nothing, || save(&Key::try_generate().unwrap())),
    ("try_generate_from_rng", Nothing, || save(&Any::try_generate_from_rng(Set::QcStern256f, &mut SysRng).unwrap())),
    ("from_seed", Nothing, || done(key())),
    ("KeyInit", Nothing, || done(Key::new_from_slice(&read("seed")).unwrap())),
    ("TryFrom<&[u8]>", Nothing, || done(Key::try_from(&read("seed")[..]).unwrap())),
    ("clone, convert and compare", Nothing, || assert!(Any::from(&key()) == Any::from(key().clone()))),
    ("sign", Nothing, || done(key().sign(b"message"))),
    ("try_sign_with_rng", Nothing, || done(key().try_sign_with_rng(&mut SysRng, b"message").unwrap())),

    ("a hybrid: try_generate", Nothing, || save(&SigningKey::<QcStern128Ed25519>::try_generate().unwrap())),
    ("a hybrid: from_key_file", Nothing, || done(hybrid())),
    ("a hybrid: clone", Nothing, || done(black_box(&hybrid()).clone())),
    ("a hybrid: sign", Nothing, || done(hybrid().sign(b"message"))),
    ("a hybrid: to_encrypted_key_file", Nothing, || out(hybrid().to_encrypted_key_file(&read("new")).unwrap())),

    ("from_key_file: PEM", Nothing, || done(Any::from_key_file(&read("key")).unwrap())),
    ("from_key_file: DER", Nothing, || done(Any::from_key_file(&read("key.der")).unwrap())),
    ("from_key_file: UTF-16", Nothing, || done(Any::from_key_file(&read("key.utf16")).unwrap())),
    ("from_key_file: cut short", Nothing, || {
        let file = read("key.cut");
        done(Any::from_key_file(&file).unwrap_err().explain(&file));
    }),
    ("from_encrypted_key_file: scrypt", Nothing, || done(open("key.scrypt", "old").unwrap())),
    ("from_encrypted_key_file: PBKDF2", Nothing, || done(open("key.pbkdf2", "old").unwrap())),
    ("from_encrypted_key_file: wrong passphrase", Nothing, || assert!(open("key.scrypt", "new").is_none())),
    ("to_encrypted_key_file", Nothing, || out(key().to_encrypted_key_file(&read("new")).unwrap())),
    ("a private key read as a public key", Nothing, || done(AnyVerifyingKey::from_key_file(&read("key")).unwrap_err())),
    ("a private key read as a signature", Nothing, || done(SignatureFile::parse(&read("key")).unwrap_err())),
    ("holds_private_key", Nothing, || assert!(holds_private_key(&read("key")))),

    ("from_pkcs8_der", Nothing, || done(Key::from_pkcs8_der(&read("key.der")).unwrap())),
    ("from_pkcs8_pem", Nothing, || done(Key::from_pkcs8_pem(&text("key")).unwrap())),
    ("read_pkcs8_der_file", Nothing, || done(Key::read_pkcs8_der_file("key.der").unwrap())),
    ("read_pkcs8_pem_file", AtMost(&["seed's base64 in heap"]), || done(Key::read_pkcs8_pem_file("key").unwrap())),
    ("from_pkcs8_encrypted_der", AtMost(PKCS5), || done(Key::from_pkcs8_encrypted_der(&read("key.pbkdf2"), read("old")).unwrap())),
    ("from_pkcs8_encrypted_pem", AtMost(PKCS5), || done(Key::from_pkcs8_encrypted_pem(&text("key.scrypt"), read("old")).unwrap())),
    ("from_pkcs8_encrypted_pem: wrong passphrase", AtMost(PKCS5), || done(Key::from_pkcs8_encrypted_pem(&text("key.scrypt"), read("new")).unwrap_err())),
    ("to_pkcs8_der", Nothing, || done(key().to_pkcs8_der().unwrap())),
    ("to_pkcs8_pem", Nothing, || done(key().to_pkcs8_pem(LF).unwrap())),
    ("write_pkcs8_der_file", Nothing, || key().write_pkcs8_der_file("out").unwrap()),
    ("write_pkcs8_pem_file", Nothing, || key().write_pkcs8_pem_file("out", LF).unwrap()),
    ("to_pkcs8_encrypted_der", Nothing, || done(key().to_pkcs8_encrypted_der(read("new")).unwrap())),
    ("to_pkcs8_encrypted_pem", Nothing, || out(Any::from(key()).to_pkcs8_encrypted_pem(read("new"), LF).unwrap())),
    ("encrypt_with_params", AtMost(PKCS5), || done(with_pbkdf2(&key().into(), &read("new")))),

    ("Deserialize: SigningKey", Nothing, || done(serde_json::from_slice::<Key>(&read("seed.json")).unwrap())),
    ("Deserialize: AnySigningKey", Nothing, || done(serde_json::from_slice::<Any>(&read("key.json")).unwrap())),
    ("Serialize: SigningKey in JSON", Nothing, || serde_json::to_writer(&mut buffer()[..], &key()).unwrap()),
    ("Serialize: AnySigningKey in JSON", Nothing, || serde_json::to_writer(&mut buffer()[..], &Any::from(key())).unwrap()),
    ("Serialize and Deserialize in CBOR", Nothing, || {
        let mut cbor = buffer();
        ciborium::into_writer(&key(), &mut cbor[..]).unwrap();
        done(ciborium::from_reader_with_buffer::<Key, _>(&cbor[..], &mut buffer()).unwrap());
    }),
];

/// Never reuses a block once it is on, so that no later block covers what an earlier one held.
struct Hoarding(AtomicBool);

#[global_allocator]
static ALLOCATOR: Hoarding = Hoarding(AtomicBool::new(false));

// SAFETY: every block comes from `System`, and goes back to it or is leaked.
unsafe impl GlobalAlloc for Hoarding {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's duties are the same.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        if !self.0.load(Relaxed) {
            // SAFETY: the caller's duties are the same.
            unsafe { System.dealloc(block, layout) }
        }
    }
}

/// Leaves at once, so that no later work covers what the case left.
pub fn run_and_exit(name: &str) -> ! {
    let (.., case) = CASES.iter().find(|case| case.0 == name).unwrap();
    ALLOCATOR.0.store(true, Relaxed);
    black_box(case)();
    // SAFETY: `_exit` has no preconditions.
    unsafe { libc::_exit(0) }
}

pub fn with_pbkdf2(key: &Any, passphrase: &[u8]) -> SecretDocument {
    let scheme = Parameters::generate_pbkdf2_sha256_aes256cbc(9, b"salt", [0; 16]).unwrap();
    let plain = key.to_pkcs8_der().unwrap();
    PrivateKeyInfoRef::try_from(plain.as_bytes())
        .unwrap()
        .encrypt_with_params(scheme, passphrase)
        .unwrap()
}

fn done<T>(result: T) {
    black_box(&result);
}

fn buffer() -> Zeroizing<Vec<u8>> {
    Zeroizing::new(vec![0; 4096])
}

fn read(name: &str) -> Zeroizing<Vec<u8>> {
    let mut bytes = buffer();
    let len = File::open(name).unwrap().read(&mut bytes).unwrap();
    bytes.truncate(len);
    bytes
}

fn text(name: &str) -> Zeroizing<String> {
    Zeroizing::new(String::from_utf8(std::mem::take(&mut read(name))).unwrap())
}

fn key() -> Key {
    Key::from_seed(read("seed")[..].try_into().unwrap())
}

fn hybrid() -> Any {
    Any::from_key_file(&read("hybrid")).unwrap()
}

fn open(key: &str, passphrase: &str) -> Option<Any> {
    Any::from_encrypted_key_file(&read(key), &read(passphrase)).ok()
}

/// Tells the search which secrets to look for.
fn out(file: Zeroizing<String>) {
    fs::write("out", file.as_bytes()).unwrap();
}

fn save(key: &impl EncodePrivateKey) {
    fs::write("out", key.to_pkcs8_der().unwrap().as_bytes()).unwrap();
}
