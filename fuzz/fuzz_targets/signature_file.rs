//! No signature file causes a panic, and what is read can be written and read again.

#![no_main]

use qc_stern::{AnySignature, SignatureFile, SignatureFileError, holds_private_key};
use qc_stern_fuzz::SIGNED;

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    match SignatureFile::parse(file) {
        Ok(SignatureFile { signature, signer_hint, .. }) => {
            if let Some(hint) = signer_hint {
                let digits: &str = hint.strip_prefix("SHA3-256:").unwrap();
                assert_eq!(digits.len(), 64);
                assert!(digits.bytes().all(|digit| matches!(digit, b'0'..=b'9' | b'a'..=b'f')));
            }
            let text: String = SignatureFile::text(&signature, SIGNED[0].0.as_ref());
            assert_eq!(SignatureFile::parse(text.as_bytes()).unwrap().signature, signature);
        }
        Err(error) => {
            assert!(AnySignature::from_bytes(file).is_err(), "a raw signature was refused");
            assert!(error != SignatureFileError::PrivateKey || holds_private_key(file));
            assert!(error.to_string().bytes().all(|byte| matches!(byte, b' '..=b'~')));
        }
    }
});
