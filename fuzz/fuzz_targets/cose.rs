//! No COSE message or key causes a panic or overflows the stack, and no other payload is accepted.

#![no_main]

use protocols::cose::key::{self, PublicKey};
use protocols::cose::sign1;
use qc_stern::{QcStern128f, QcStern128fEd25519, VerifyingKey};
use qc_stern_fuzz::{COSE_KEY, MESSAGE};

type Hybrid = VerifyingKey<QcStern128fEd25519>;

/// A key that is read must be written as one that is read again.
fn read_key<K: PublicKey + PartialEq>(input: &[u8]) {
    if let Ok(key) = key::decode::<K>(input) {
        assert!(key::decode::<K>(&key::encode(&key).unwrap()).unwrap() == key);
    }
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    read_key::<VerifyingKey<QcStern128f>>(input);
    read_key::<Hybrid>(input);

    let public: &Hybrid = COSE_KEY.as_ref();
    for detached in [None, Some(MESSAGE)] {
        if let Ok(payload) = sign1::verify(public, &Hybrid::ALGORITHM, input, detached) {
            assert_eq!(payload, MESSAGE);
        }
    }
});
