//! QC-Stern beside other post-quantum schemes, in code that knows only RustCrypto's traits.

use std::fmt::Debug;

use qc_stern::pkcs8::{
    DecodePrivateKey, DecodePublicKey, EncodePrivateKey, EncodePublicKey, LineEnding,
};
use qc_stern::signature::{Keypair, SignatureEncoding, Signer, Verifier};
use qc_stern::{
    AnySigningKey, AnyVerifyingKey, QcStern128, QcStern128Ed25519, QcStern128f, QcStern128fEd25519,
    Set, SigningKey,
};

fn ml_dsa<P: ml_dsa::MlDsaParams>() -> ml_dsa::SigningKey<P> {
    ml_dsa::SigningKey::from_seed(&[1; 32].into())
}

fn slh_dsa() -> slh_dsa::SigningKey<slh_dsa::Sha2_128f> {
    slh_dsa::SigningKey::slh_keygen_internal(&[1; 16], &[2; 16], &[3; 16])
}

/// Stores a key, loads it, signs, and verifies from bytes. It knows no scheme.
fn round_trip<K, S>(key: K)
where
    K: Signer<S> + Keypair + EncodePrivateKey + DecodePrivateKey,
    K::VerifyingKey: Verifier<S> + EncodePublicKey + DecodePublicKey,
    S: SignatureEncoding + for<'a> TryFrom<&'a [u8], Error: Debug>,
{
    let public = key.verifying_key().to_public_key_pem(LineEnding::LF).unwrap();
    let key = K::from_pkcs8_pem(&key.to_pkcs8_pem(LineEnding::LF).unwrap()).unwrap();
    let bytes = key.sign(b"message").to_vec();

    let public = K::VerifyingKey::from_public_key_pem(&public).unwrap();
    let signature = S::try_from(&bytes).unwrap();
    assert!(public.verify(b"message", &signature).is_ok());
    assert!(public.verify(b"massage", &signature).is_err());
}

#[test]
fn one_generic_function_serves_four_schemes() {
    round_trip(ed25519_dalek::SigningKey::from_bytes(&[1; 32]));
    round_trip(ml_dsa::<ml_dsa::MlDsa44>());
    round_trip(slh_dsa());
    round_trip(SigningKey::<QcStern128>::from_seed(&[1; 32]));
    round_trip(SigningKey::<QcStern128f>::from_seed(&[1; 32]));
    round_trip(SigningKey::<QcStern128Ed25519>::from_seed(&[1; 32]));
    round_trip(SigningKey::<QcStern128fEd25519>::from_seed(&[1; 32]));
    for &set in Set::ALL.iter().chain(Set::HYBRIDS) {
        round_trip(AnySigningKey::from_seed(set, &[1; 32]));
    }
}

/// Both readers of key files must give `name`, for either half of `key`.
fn assert_named<K>(key: &K, name: &str)
where
    K: EncodePrivateKey + Keypair<VerifyingKey: EncodePublicKey>,
{
    let private = key.to_pkcs8_pem(LineEnding::LF).unwrap();
    let public = key.verifying_key().to_public_key_pem(LineEnding::LF).unwrap();
    for file in [private.as_bytes(), public.as_bytes()] {
        for error in [
            AnySigningKey::from_key_file(file).unwrap_err(),
            AnyVerifyingKey::from_key_file(file).unwrap_err(),
        ] {
            assert!(error.to_string().contains(name), "{name}: {error}");
        }
    }
}

#[test]
fn the_key_files_of_other_schemes_are_named() {
    assert_named(&ml_dsa::<ml_dsa::MlDsa65>(), "is ML-DSA");
    assert_named(&slh_dsa(), "is SLH-DSA");
}
