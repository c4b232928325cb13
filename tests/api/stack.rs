//! Every set works on a small stack. `checks/stack` also runs this unoptimised, on each back end.

use qc_stern::signature::{Keypair, Signer, Verifier};
use qc_stern::{AnySigningKey, Set};

#[test]
fn keygen_sign_and_verify_fit_a_256_kib_stack() {
    for &set in Set::ALL.iter().chain(Set::HYBRIDS) {
        let work = move || {
            let key = AnySigningKey::from_seed(set, &[1; 32]);
            key.verifying_key().verify(b"message", &key.sign(b"message")).is_ok()
        };
        let thread = std::thread::Builder::new().stack_size(256 * 1024).spawn(work).unwrap();
        assert!(thread.join().unwrap(), "{set}");
    }
}
