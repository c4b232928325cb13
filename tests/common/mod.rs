//! What the integration tests share.

#![allow(dead_code, unused_macros, unused_imports)]

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::process::Command;
use std::sync::Mutex;

use chacha20::ChaCha8Rng;
use proptest::test_runner::{Config, RngSeed};
use qc_stern::pkcs8::LineEnding;
use qc_stern::signature::rand_core::{Rng, SeedableRng, TryCryptoRng, TryRng};
use qc_stern::{AnySigningKey, Set};
use serde_json::Value;

/// Makes a test of `name::<P>()` for each set.
macro_rules! for_each_set {
    ($name:ident) => {
        mod $name {
            use qc_stern::paper::{PaperS1, PaperS4, PaperS20};
            use qc_stern::{QcStern128, QcStern192, QcStern256};
            use qc_stern::{QcStern128f, QcStern192f, QcStern256f};
            $crate::common::for_each_set!($name: qc128 QcStern128, qc192 QcStern192, qc256 QcStern256);
            $crate::common::for_each_set!($name: s1 PaperS1, s4 PaperS4, s20 PaperS20);
            $crate::common::for_each_set!($name: f128 QcStern128f, f192 QcStern192f, f256 QcStern256f);
            #[cfg(feature = "hybrid")]
            $crate::common::for_each_set!($name: h128 qc_stern::QcStern128Ed25519);
            #[cfg(feature = "hybrid")]
            $crate::common::for_each_set!($name: h128f qc_stern::QcStern128fEd25519);
        }
    };
    ($name:ident: $($test:ident $set:ty),*) => {$(
        #[test]
        fn $test() {
            super::$name::<$set>();
        }
    )*};
}
pub(crate) use for_each_set;

pub fn rng(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

pub fn seeded(cases: u32) -> Config {
    Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::with_cases(cases) }
}

pub fn key(set: Set, seed: u64) -> AnySigningKey {
    let Ok(key) = AnySigningKey::try_generate_from_rng(set, &mut rng(seed));
    key
}

pub fn below(rng: &mut impl Rng, bound: usize) -> usize {
    (rng.next_u64() % bound as u64) as usize
}

/// A generator that gives these bytes and then fails.
pub struct Script<'a>(pub &'a [u8]);

impl TryRng for Script<'_> {
    type Error = std::fmt::Error;

    fn try_next_u32(&mut self) -> Result<u32, Self::Error> {
        Err(std::fmt::Error)
    }

    fn try_next_u64(&mut self) -> Result<u64, Self::Error> {
        Err(std::fmt::Error)
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Self::Error> {
        bytes.copy_from_slice(self.0.split_off(..bytes.len()).ok_or(std::fmt::Error)?);
        Ok(())
    }
}

impl TryCryptoRng for Script<'_> {}

pub fn vector(name: &str) -> Value {
    let path = format!("{}/tests/vectors/{name}.json", env!("CARGO_MANIFEST_DIR"));
    serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap()
}

/// The bytes of a hex string in a vector file.
pub fn bytes(value: &Value) -> Vec<u8> {
    hex::decode(value.as_str().unwrap()).unwrap()
}

pub fn contains(haystack: &[u8], needle: &[u8]) -> bool {
    haystack.windows(needle.len()).any(|window| window[0] == needle[0] && window == needle)
}

pub fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

/// One DER element.
pub fn der(tag: u8, parts: &[&[u8]]) -> Vec<u8> {
    let body = parts.concat();
    let header = match (body.len(), (body.len() as u16).to_be_bytes()) {
        (..0x80, [_, low]) => vec![tag, low],
        (..0x100, [_, low]) => vec![tag, 0x81, low],
        (_, [high, low]) => vec![tag, 0x82, high, low],
    };
    [header, body].concat()
}

pub fn pem(label: &str, der: &[u8]) -> String {
    qc_stern::pkcs8::der::pem::encode_string(label, LineEnding::LF, der).unwrap()
}

/// The path of an example. Cargo is asked for it, so that it is never stale.
///
/// Where cargo cannot run, `QC_STERN_EXAMPLES` names a directory of examples that are built already.
pub fn example(name: &str) -> PathBuf {
    if let Some(directory) = std::env::var_os("QC_STERN_EXAMPLES") {
        return PathBuf::from(directory).join(format!("{name}{}", std::env::consts::EXE_SUFFIX));
    }
    static BUILT: Mutex<BTreeMap<String, PathBuf>> = Mutex::new(BTreeMap::new());
    BUILT.lock().unwrap().entry(name.into()).or_insert_with(|| build_example(name)).clone()
}

fn build_example(name: &str) -> PathBuf {
    let output = Command::new(env!("CARGO"))
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .args(["build", "--message-format=json", "--example", name, &features_option()])
        .args(["--profile", if cfg!(debug_assertions) { "test" } else { "release" }])
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let messages = serde_json::Deserializer::from_slice(&output.stdout).into_iter::<Value>();
    messages.flatten().find_map(|message| Some(message["executable"].as_str()?.into())).unwrap()
}

/// The features that the tests were built with, so that cargo finds nothing to build again.
fn features_option() -> String {
    if cfg!(all(feature = "research", feature = "serde")) {
        return "--all-features".into();
    }
    let mut option = String::from("--features=");
    for (name, is_on) in [
        ("research,", cfg!(feature = "research")),
        ("serde,", cfg!(feature = "serde")),
        ("std,", cfg!(feature = "std")),
    ] {
        if is_on {
            option += name;
        }
    }
    option
}
