//! The vectors of both format versions, and of the hybrids.

use qc_stern_embedded::signature::Verifier;
use qc_stern_embedded::{
    ParameterSet, QcStern128, QcStern128f, QcStern192f, QcStern256f, Signature, VerifyingKey,
};
use serde_json::Value;
use sha3::{Digest, Sha3_256};

use crate::all_three;

pub fn vector(name: &str) -> Value {
    let path = format!("{}/../tests/vectors/{name}.json", env!("CARGO_MANIFEST_DIR"));
    serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap()
}

pub fn bytes(value: &Value) -> Vec<u8> {
    hex::decode(value.as_str().unwrap()).unwrap()
}

fn cases<P: ParameterSet>(files: &[&str]) -> Vec<Value> {
    let cases = files.iter().flat_map(|name| vector(name).as_array().unwrap().clone());
    let cases = Vec::from_iter(cases.filter(|case| case["set"] == P::NAME));
    assert!(!cases.is_empty());
    cases
}

fn keys_and_signatures<P: ParameterSet>() {
    for case in cases::<P>(&["known-answers", "known-answers-v2", "known-answers-hybrid"]) {
        let [seed, rnd] = ["seed", "rnd"].map(|name| bytes(&case[name]).try_into().unwrap());
        let [message, context] = ["message", "context"].map(|name| bytes(&case[name]));
        let signed = all_three::sign::<P>(&seed, &message, &context, &rnd);
        assert_eq!(Sha3_256::digest(&signed.pk)[..], bytes(&case["public_key_sha3_256"]));
        assert_eq!(Sha3_256::digest(&signed.signature)[..], bytes(&case["signature_sha3_256"]));
        assert!(all_three::accept::<P>(&signed));
    }
}
for_each_set!(all, keys_and_signatures);

#[test]
fn stored_signatures_verify_with_any_counter_that_fits() {
    fn check<P: ParameterSet>() {
        let trace = vector(&format!("trace-{}", P::NAME));
        let pk = bytes(&trace["public_key"]);
        let key = VerifyingKey::<P>::try_from(&pk[..]).unwrap();
        for name in ["signature", "later_counter_signature_for_verifier_tests_only"] {
            key.verify(b"", &Signature::try_from(&bytes(&trace[name])[..]).unwrap()).unwrap();
        }
    }
    check::<QcStern128>();
    check::<QcStern128f>();
}

#[test]
fn message_digests_in_pieces_of_any_size() {
    fn check<P: ParameterSet>() {
        for case in cases::<P>(&["message-digests-v2"]) {
            let len = case["length"].as_u64().unwrap();
            let message = Vec::from_iter((0..len).map(|i| (i % 251) as u8));
            for size in [1, 167, 8191, 8192, 8193, usize::MAX] {
                let digest =
                    all_three::digest::<P>(message.chunks(size).flat_map(|piece| [piece, &[]]));
                assert_eq!(digest, bytes(&case["digest"]), "{len} bytes in pieces of {size}");
            }
        }
    }
    check::<QcStern128f>();
    check::<QcStern192f>();
    check::<QcStern256f>();
}
