//! Hex in text formats, and bytes in binary ones.

#![cfg(feature = "serde")]

mod common;

use std::fmt::Debug;

use common::for_each_set;
use qc_stern::pkcs8::{EncodePrivateKey, EncodePublicKey};
use qc_stern::signature::{Keypair, Signer};
use qc_stern::{AnySignature, AnySigningKey, ParameterSet, SigningKey};
use serdect::serde::Serialize;
use serdect::serde::de::DeserializeOwned;

fn is_stored_as<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: &T, bytes: &[u8]) {
    let from_json = |hex: &str| serde_json::from_str::<T>(&format!("\"{hex}\""));
    let from_cbor = |bytes: &[u8]| ciborium::Value::from(bytes).deserialized::<T>();
    let hex = hex::encode(bytes);
    assert_eq!(serde_json::to_value(value).unwrap(), hex);
    assert_eq!(&from_json(&hex).unwrap(), value);
    assert_eq!(&from_json(&hex.to_uppercase()).unwrap(), value);

    let mut cbor = Vec::new();
    ciborium::into_writer(value, &mut cbor).unwrap();
    assert_eq!(ciborium::from_reader::<ciborium::Value, _>(&cbor[..]).unwrap(), bytes.into());
    assert_eq!(&ciborium::from_reader::<T, _>(&cbor[..]).unwrap(), value);

    assert!(from_cbor(&bytes[1..]).is_err() && from_cbor(&[bytes, &[0]].concat()).is_err());
    for bad in [&hex[2..], &hex[1..], &format!("{hex}00"), &format!("zz{}", &hex[2..]), ""] {
        assert!(!from_json(bad).unwrap_err().to_string().contains(&hex[hex.len() - 8..]));
    }
}

fn all_six_types<P: ParameterSet>() {
    let key = SigningKey::<P>::from_seed(&[0xAB; 32]);
    let (public, signature, any) =
        (key.verifying_key(), key.sign(b""), AnySigningKey::from(key.clone()));
    is_stored_as(&key, &[0xAB; 32]);
    is_stored_as(&public, public.as_bytes());
    is_stored_as(&signature, signature.as_bytes());
    is_stored_as(&any, key.to_pkcs8_der().unwrap().as_bytes());
    is_stored_as(public.as_any(), public.to_public_key_der().unwrap().as_bytes());
    is_stored_as(&AnySignature::from(signature.clone()), signature.as_bytes());
}
for_each_set!(all_six_types);
