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

fn main() {
    let leak = std::env::args().any(|argument| argument == "--leak");
    let mut source = SecretSource(0);
    // Nearly every QcStern256 signature redraws a permutation, so that path is covered too.
    for &set in Set::ALL {
        let Ok(key) = AnySigningKey::try_generate_from_rng(set, &mut source);
        if leak && key.as_seed()[31] % 2 == 0 {
            black_box(set);
        }
        // Verifying branches on all of the public key and the signature, so they must be defined.
        for signature in [key.sign(b"message"), key.sign_with_rng(&mut source, b"message")] {
            assert!(key.verifying_key().verify(b"message", &signature).is_ok());
        }
    }
    println!("{}", qc_stern::backend_name());
}
