//! Makes keys and signs, with the seed and `rnd` marked as undefined for valgrind's memcheck.
//!
//! Memcheck then reports each branch and address that depends on either, except through a value
//! that the library declassifies. `checks/memcheck` runs this.

#[path = "../../src/backend/valgrind.rs"]
#[allow(dead_code)]
mod valgrind;

use std::convert::Infallible;
use std::hint::black_box;

use qc_stern::signature::rand_core::{TryCryptoRng, TryRng, utils};
use qc_stern::signature::{Keypair, RandomizedSigner, Signer, Verifier};
use qc_stern::{AnySigningKey, Set};
use qc_stern_embedded::*;

/// Gives a different run of bytes each time, marked as secret.
struct SecretSource(u8);

impl TryRng for SecretSource {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        utils::next_word_via_fill(self)
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        utils::next_word_via_fill(self)
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        const MAKE_MEM_UNDEFINED: usize = 0x4D43_0001;
        self.0 += 1;
        bytes.fill(self.0);
        valgrind::client_request(MAKE_MEM_UNDEFINED, bytes);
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

fn main_crate(mut source: SecretSource) {
    // Nearly every QcStern256 signature redraws a permutation, so that path is covered too.
    for &set in Set::ALL {
        let Ok(key) = AnySigningKey::try_generate_from_rng(set, &mut source);
        control(key.as_seed());
        // Verifying branches on all of the public key and the signature, so they must be defined.
        for signature in [key.sign(b"message"), key.sign_with_rng(&mut source, b"message")] {
            assert!(key.verifying_key().verify(b"message", &signature).is_ok());
        }
    }
    println!("{}", qc_stern::backend_name());
}

fn embedded<P: ParameterSet>(mut source: SecretSource) {
    let (mut seed, mut rnd) = ([0; 32], [0; 32]);
    let (Ok(()), Ok(())) = (source.try_fill_bytes(&mut seed), source.try_fill_bytes(&mut rnd));
    control(&seed);
    let key: SigningKey<P> = SigningKey::from_seed(&seed);
    let (mut pk, mut signature) = (vec![0; P::PUBLIC_KEY_LEN], vec![0; P::SIGNATURE_LEN]);
    key.public_key_into(&mut pk).expect("the buffer fits");
    key.sign_into(b"message", &[], &rnd, &mut signature).expect("the buffer fits");

    // This crate declassifies only what it branches on. Its outputs are public too.
    valgrind::declassify(&mut pk);
    valgrind::declassify(&mut signature);
    let public: VerifyingKey<P> = pk[..].try_into().expect("it is a key");
    assert!(public.verify(b"message", &signature[..].try_into().expect("it fits")).is_ok());
}

/// The arguments are `main`, or sets of the embedded crate.
fn main() {
    for argument in std::env::args().skip(1) {
        let run: fn(SecretSource) = match argument.as_str() {
            "--leak" => continue,
            "main" => main_crate,
            "QcStern128" => embedded::<QcStern128>,
            "QcStern192" => embedded::<QcStern192>,
            "QcStern256" => embedded::<QcStern256>,
            "QcStern128f" => embedded::<QcStern128f>,
            "QcStern192f" => embedded::<QcStern192f>,
            "QcStern256f" => embedded::<QcStern256f>,
            _ => panic!("{argument} is neither `main` nor a set"),
        };
        run(SecretSource(0));
    }
}
