//! The vector code of AWS-LC, whose ML-DSA is mldsa-native.

use std::hint::black_box;

use aws_lc_rs::signature::{
    ED25519, Ed25519KeyPair, KeyPair, ML_DSA_44, ML_DSA_44_SIGNING, ParsedPublicKey, PqdsaKeyPair,
};

use super::Scheme;

pub fn all() -> [Scheme; 2] {
    [ml_dsa(), ed25519()]
}

fn ml_dsa() -> Scheme {
    let keygen = |seed: &[u8; 32]| {
        PqdsaKeyPair::from_seed(&ML_DSA_44_SIGNING, seed).expect("any seed gives a key")
    };
    let key = keygen(&[1; 32]);
    let public = ParsedPublicKey::new(&ML_DSA_44, key.public_key()).expect("the key is sound");
    Scheme {
        name: "ML-DSA-44",
        code: "`aws-lc-rs`, AVX2",
        public_key_len: ML_DSA_44_SIGNING.public_key_len(),
        keygen: Box::new(move |seed| drop(black_box(keygen(seed)))),
        sign: Box::new(move |message| {
            let mut signature = vec![0; ML_DSA_44_SIGNING.signature_len()];
            key.sign(message, &mut signature).expect("ML-DSA signs");
            signature
        }),
        verify: Box::new(move |message, bytes| public.verify_sig(message, bytes).is_ok()),
    }
}

fn ed25519() -> Scheme {
    let keygen =
        |seed: &[u8; 32]| Ed25519KeyPair::from_seed_unchecked(seed).expect("any seed gives a key");
    let key = keygen(&[1; 32]);
    let public = ParsedPublicKey::new(&ED25519, key.public_key()).expect("the key is sound");
    Scheme {
        name: "Ed25519",
        code: "`aws-lc-rs`",
        public_key_len: key.public_key().as_ref().len(),
        keygen: Box::new(move |seed| drop(black_box(keygen(seed)))),
        sign: Box::new(move |message| key.sign(message).as_ref().to_vec()),
        verify: Box::new(move |message, bytes| public.verify_sig(message, bytes).is_ok()),
    }
}
