//! Verification never panics, and accepts nothing but the signature that was made.

#![no_main]

use qc_stern::AnySignature;
use qc_stern::signature::Verifier;
use qc_stern_fuzz::{MESSAGE, SIGNED};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&choice, bytes)) = input.split_first() else { return };
    let (key, made) = &SIGNED[usize::from(choice) % SIGNED.len()];
    // A signature of another length would get no further than the first check.
    let mut bytes = bytes.to_vec();
    bytes.resize(key.set().signature_len(), 0);
    let signature = AnySignature::from_bytes(&bytes).unwrap();
    assert_eq!(key.as_ref().verify(MESSAGE, &signature).is_ok(), signature == *made);
});
