//! The vectors, through the public API. They also pin both format versions and the hybrids: these
//! stored keys and signatures must open and verify in every release.

use crate::common::{Script, bytes, for_each_set, vector};
use qc_stern::pkcs8::{DecodePrivateKey, EncodePrivateKey, EncodePublicKey};
use qc_stern::signature::{Keypair, RandomizedSigner, Signer, Verifier};
use qc_stern::{AnySignature, AnySigningKey, AnyVerifyingKey, ParameterSet, Set, SigningKey};
use sha3::{Digest, Sha3_256};

fn known_answers<P: ParameterSet>() {
    let files = ["known-answers", "known-answers-v2", "known-answers-hybrid"].map(vector);
    let cases = files.iter().flat_map(|cases| cases.as_array().unwrap());
    let cases = Vec::from_iter(cases.filter(|case| case["set"] == P::NAME));
    assert_eq!(cases.len(), if P::SET.is_hybrid() { 2 } else { 3 });
    for case in cases {
        let field = |name: &str| bytes(&case[name]);
        let key = SigningKey::<P>::from_pkcs8_der(&field("pkcs8")).unwrap();
        assert_eq!(key.as_seed()[..], field("seed"));
        assert_eq!(key.to_pkcs8_der().unwrap().as_bytes(), field("pkcs8"));
        let spki = key.verifying_key().to_public_key_der().unwrap();
        assert_eq!(Sha3_256::digest(spki)[..], field("spki_sha3_256"));

        let (message, context, rnd) = (field("message"), field("context"), field("rnd"));
        let signer = key.with_context(&context).unwrap();
        let signature = signer.try_sign_with_rng(&mut Script(&rnd), &message).unwrap();
        assert_eq!(Sha3_256::digest(&signature)[..], field("signature_sha3_256"));
        assert_eq!(signer.sign(&message) == signature, rnd == [0; 32]);
        signer.verifying_key().verify(&message, &signature).unwrap();

        let any = AnySigningKey::from_pkcs8_der(&field("pkcs8")).unwrap();
        let same =
            any.with_context(&context).unwrap().try_sign_with_rng(&mut Script(&rnd), &message);
        assert_eq!(same.unwrap(), signature.into());
    }
}
for_each_set!(known_answers);

#[test]
fn stored_signatures_verify_with_any_counter_that_fits() {
    for set in [Set::QcStern128, Set::QcStern128f] {
        let trace = vector(&format!("trace-{set}"));
        let key = AnyVerifyingKey::from_bytes(set, &bytes(&trace["public_key"])).unwrap();
        for name in ["signature", "later_counter_signature_for_verifier_tests_only"] {
            key.verify(b"", &AnySignature::from_bytes(&bytes(&trace[name])).unwrap()).unwrap();
        }
    }
}
