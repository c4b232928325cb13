//! Keys that own a context, or sign with fresh randomness, as generic code sees them.

use std::fmt::Debug;

use crate::common::{for_each_set, rng};
use qc_stern::pkcs8::EncodePublicKey;
use qc_stern::signature::digest::{Digest, Update};
use qc_stern::signature::hazmat::{PrehashSigner, RandomizedPrehashSigner};
use qc_stern::signature::{
    DigestSigner, Keypair, MultipartSigner, RandomizedDigestSigner, RandomizedMultipartSigner,
    RandomizedSigner, Signer, Verifier,
};
use qc_stern::spki::DynSignatureAlgorithmIdentifier;
use qc_stern::{AnySigningKey, Error, ParameterSet, QcStern128, SigningKey};

/// What `x509-cert` asks of a signer, and no two signatures alike.
fn signs_afresh<K, S>(key: K, set: qc_stern::Set)
where
    K: Signer<S> + Keypair + DynSignatureAlgorithmIdentifier + Send + Sync,
    K::VerifyingKey: Verifier<S> + EncodePublicKey,
    S: PartialEq + Debug,
{
    assert_eq!(key.signature_algorithm_identifier().unwrap().oid, set.oid());
    let public = key.verifying_key();
    let bare = AnySigningKey::from_seed(set, &[1; 32]).verifying_key();
    assert_eq!(public.to_public_key_der(), bare.to_public_key_der());

    let signer: Box<dyn Signer<S> + Send + Sync> = Box::new(key);
    let signatures = [signer.sign(b"message"), signer.sign(b"message")];
    assert_ne!(signatures[0], signatures[1]);
    assert!(signatures.iter().all(|signature| public.verify(b"message", signature).is_ok()));
}

fn every_key_can_be_randomized<P: ParameterSet>() {
    let key = SigningKey::<P>::from_seed(&[1; 32]);
    let any = AnySigningKey::from(&key);
    signs_afresh(key.with_context(b"context").unwrap().into_randomized(), P::SET);
    signs_afresh(any.with_context(b"context").unwrap().into_randomized(), P::SET);
    signs_afresh(key.clone().into_with_context(b"context").unwrap().into_randomized(), P::SET);
    signs_afresh(any.clone().into_with_context(b"context").unwrap().into_randomized(), P::SET);
    signs_afresh(key.into_randomized(), P::SET);
    signs_afresh(any.into_randomized(), P::SET);
}
for_each_set!(every_key_can_be_randomized);

#[test]
fn every_trait_of_a_randomized_key_draws_randomness() {
    let plain = SigningKey::<QcStern128>::from_seed(&[1; 32]);
    let key = plain.clone().into_randomized();
    let (parts, prehash): (&[&[u8]], _) = (&[b"m", b""], sha3::Sha3_256::digest(b"m"));
    let feed = |digest: &mut sha3::Sha3_256| Update::update(digest, b"m");
    let sign =
        || [key.multipart_sign(parts), key.sign_digest(feed), key.sign_prehash(&prehash).unwrap()];
    for (first, second) in sign().into_iter().zip(sign()) {
        assert_ne!(first, second);
        assert!(plain.verifying_key().verify(b"m", &first).is_ok());
    }

    let seeded = plain.sign_with_rng(&mut rng(1), b"m");
    assert_eq!(key.sign_with_rng(&mut rng(1), b"m"), seeded);
    assert_eq!(key.multipart_sign_with_rng(&mut rng(1), parts), seeded);
    assert_eq!(key.sign_digest_with_rng(&mut rng(1), feed), seeded);
    assert_eq!(key.sign_prehash_with_rng(&mut rng(1), &prehash).unwrap(), seeded);

    assert_eq!(format!("{key:?}"), format!("Randomized {{ key: {plain:?} }}"));
    assert_eq!(key.key(), &plain);
    assert_eq!(key.into_key(), plain);
}

#[test]
fn an_owned_context_is_the_borrowed_one() {
    let key = SigningKey::<QcStern128>::from_seed(&[1; 32]);
    let (any, context) = (AnySigningKey::from(&key), vec![7; 255]);
    let signature = key.with_context(&context).unwrap().sign(b"m");

    let owned = key.clone().into_with_context(&context).unwrap();
    assert_eq!((owned.key(), owned.context()), (&key, &context[..]));
    let signer: Box<dyn Signer<_> + Send + Sync + 'static> = Box::new(owned.clone());
    assert_eq!(signer.sign(b"m"), signature);
    assert_eq!(owned.into_key(), key);
    let any_signature = any.clone().into_with_context(&context).unwrap().sign(b"m");
    assert_eq!(any_signature.as_bytes(), signature.as_bytes());

    for (context, valid) in [(&context[..], true), (&context[1..], false), (&[], false)] {
        let typed = key.verifying_key().into_with_context(context).unwrap();
        assert_eq!(typed.verify(b"m", &signature).is_ok(), valid);
        let any = any.verifying_key().into_with_context(context).unwrap();
        assert_eq!(any.verify(b"m", &any_signature).is_ok(), valid);
    }
    assert_eq!(key.into_with_context(&[0; 256]), Err(Error::ContextTooLong { len: 256 }));
}
