//! No text, JSON or CBOR makes `FromStr` or serde panic, and what they accept they write back.

#![no_main]

use std::fmt::{Debug, Display};
use std::str::FromStr;

use qc_stern::{
    AnySignature, AnySigningKey, AnyVerifyingKey, QcStern128f, QcStern128fEd25519, Set, Signature,
    SigningKey, VerifyingKey,
};
use qc_stern_fuzz::{Tagged, cbor};
use serde::Serialize;
use serde::de::DeserializeOwned;

fn parse<T: FromStr<Err: Debug> + Display + PartialEq + Debug>(input: &[u8]) {
    let Ok(text) = str::from_utf8(input) else { return };
    if let Ok(value) = text.parse::<T>() {
        let shown: String = value.to_string();
        assert_eq!(shown.parse::<T>().unwrap(), value);
        // A typed key is also read from its SPKI, which ends in the raw key.
        let given: String = text.chars().filter(char::is_ascii_alphanumeric).collect();
        assert!(given.to_lowercase().ends_with(&shown.to_lowercase()));
    }
}

fn deserialize<T: Serialize + DeserializeOwned + PartialEq + Debug>(input: &[u8]) {
    let read: [Option<T>; 4] = [
        serde_json::from_slice(input).ok(),
        ciborium::from_reader(input).ok(),
        serde_json::from_slice(input).ok().map(|Tagged::Only { value }| value),
        ciborium::from_reader(input).ok().map(|Tagged::Only { value }| value),
    ];
    for value in read.into_iter().flatten() {
        assert_eq!(value, serde_json::from_slice(&serde_json::to_vec(&value).unwrap()).unwrap());
        assert_eq!(value, ciborium::from_reader(&cbor(&value)[..]).unwrap());
    }
}

fn both<T>(input: &[u8])
where
    T: FromStr<Err: Debug> + Display + Serialize + DeserializeOwned + PartialEq + Debug,
{
    parse::<T>(input);
    deserialize::<T>(input);
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    both::<Set>(input);
    both::<VerifyingKey<QcStern128f>>(input);
    both::<VerifyingKey<QcStern128fEd25519>>(input);
    both::<AnyVerifyingKey>(input);
    both::<Signature<QcStern128f>>(input);
    both::<Signature<QcStern128fEd25519>>(input);
    both::<AnySignature>(input);
    deserialize::<SigningKey<QcStern128f>>(input);
    deserialize::<SigningKey<QcStern128fEd25519>>(input);
    deserialize::<AnySigningKey>(input);
});
