//! Makes keys and signs, with the seed and `rnd` marked as undefined for valgrind's memcheck.
//!
//! Memcheck then reports each branch and address that depends on either, except through a value
//! that the library declassifies. That covers all that follows from the seed, such as a hybrid's
//! seed1, seed2 and Ed25519 key.

use std::convert::Infallible;
use std::hint::black_box;

use qc_stern::internals::{classify, declassify};
use qc_stern::signature::rand_core::{TryCryptoRng, TryRng, utils};
use qc_stern::signature::{Keypair, RandomizedSigner, Signer, Verifier};
use qc_stern::{AnySigningKey, AnyVerifyingKey, Set};
use qc_stern_embedded as embedded;
use qc_stern_embedded::ParameterSet;

/// Gives a different run of bytes each time, marked as secret.
struct SecretSource(u8);

impl SecretSource {
    fn next(&mut self) -> [u8; 32] {
        let mut bytes = [0; 32];
        let Ok(()) = self.try_fill_bytes(&mut bytes);
        bytes
    }
}

impl TryRng for SecretSource {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        utils::next_word_via_fill(self)
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        utils::next_word_via_fill(self)
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        self.0 += 1;
        bytes.fill(self.0);
        classify(bytes);
        Ok(())
    }
}

impl TryCryptoRng for SecretSource {}

/// With `--leak`, branches on a secret. Memcheck must report that.
fn control(secret: &[u8; 32]) {
    if std::env::args().any(|argument| argument == "--leak") && secret[31].is_multiple_of(2) {
        black_box(secret);
    }
}

fn main_crate() {
    let mut source = SecretSource(0);
    // Nearly every QcStern256 signature redraws a permutation, so that path is covered too.
    for &set in Set::ALL.iter().chain(Set::HYBRIDS) {
        let Ok(key) = AnySigningKey::try_generate_from_rng(set, &mut source);
        control(key.as_seed());
        // Verifying branches on all of the public key and the signature, so they must be defined.
        // Only the key's bytes are declassified, not a hybrid's decoded point, so read them again.
        let public = AnyVerifyingKey::from_bytes(set, key.verifying_key().as_bytes()).unwrap();
        for signature in [key.sign(b"message"), key.sign_with_rng(&mut source, b"message")] {
            assert!(public.verify(b"message", &signature).is_ok());
        }
    }
    println!("{}", qc_stern::backend_name());
}

/// Checks the set `P` of the embedded crate, if its name starts with `prefix`.
fn embedded_set<P: ParameterSet>(prefix: &str) {
    if !P::NAME.starts_with(prefix) {
        return;
    }
    let mut source = SecretSource(0);
    let seed = source.next();
    control(&seed);
    let key = embedded::SigningKey::<P>::from_seed(&seed);
    let mut public = vec![0; P::PUBLIC_KEY_LEN];
    key.public_key_into(&mut public).unwrap();
    let mut signature = vec![0; P::SIGNATURE_LEN];
    key.sign_into(b"message", &[], &source.next(), &mut signature).unwrap();

    // This crate declassifies only what it branches on. Its outputs are public too.
    declassify(&mut public);
    declassify(&mut signature);
    let public = embedded::VerifyingKey::<P>::try_from(&public[..]).unwrap();
    let signature = embedded::Signature::try_from(&signature[..]).unwrap();
    assert!(public.verify(b"message", &signature).is_ok());
    println!("{}", P::NAME);
}

fn embedded_crate(prefix: &str) {
    embedded_set::<embedded::QcStern128>(prefix);
    embedded_set::<embedded::QcStern192>(prefix);
    embedded_set::<embedded::QcStern256>(prefix);
    embedded_set::<embedded::QcStern128f>(prefix);
    embedded_set::<embedded::QcStern192f>(prefix);
    embedded_set::<embedded::QcStern256f>(prefix);
    embedded_set::<embedded::QcStern128Ed25519>(prefix);
    embedded_set::<embedded::QcStern128fEd25519>(prefix);
}

/// The first argument is `main`, or the start of the names of the embedded crate's sets to check.
pub fn run() {
    match std::env::args().nth(1).expect("an argument").as_str() {
        "main" => main_crate(),
        prefix => embedded_crate(prefix),
    }
}
