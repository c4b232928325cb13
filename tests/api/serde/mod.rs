//! Hex in text formats, and bytes in binary ones.

mod value;

use crate::common::for_each_set;
use qc_stern::pkcs8::{EncodePrivateKey, EncodePublicKey};
use qc_stern::signature::{Keypair, Signer};
use qc_stern::{AnySigningKey, ParameterSet, Set, SigningKey};
use serde::de::value::{BytesDeserializer, Error};
use serde::{Deserialize, Serialize};
use value::{Typed, Value};

/// Each layout for which serde buffers the value, when writing, when reading or both.
#[derive(Serialize, Deserialize, Clone, PartialEq, Debug)]
struct Layouts<T> {
    tagged: Tagged<T>,
    adjacent: Adjacent<T>,
    untagged: Untagged<T>,
    #[serde(flatten)]
    flat: Field<T>,
    #[serde(flatten)]
    flat_variant: Variant<T>,
}

#[derive(Serialize, Deserialize, Clone, PartialEq, Debug)]
struct Field<T> {
    value: T,
}

#[derive(Serialize, Deserialize, Clone, PartialEq, Debug)]
enum Variant<T> {
    Only { value: T },
}

#[derive(Serialize, Deserialize, Clone, PartialEq, Debug)]
#[serde(tag = "kind")]
enum Tagged<T> {
    Only { value: T },
}

#[derive(Serialize, Deserialize, Clone, PartialEq, Debug)]
#[serde(tag = "kind", content = "body")]
enum Adjacent<T> {
    Only(T),
}

#[derive(Serialize, Deserialize, Clone, PartialEq, Debug)]
#[serde(untagged)]
enum Untagged<T> {
    First(u8),
    Second(T),
}

fn cbor(value: &impl Serialize) -> Vec<u8> {
    let mut bytes = Vec::new();
    ciborium::into_writer(value, &mut bytes).unwrap();
    bytes
}

fn survives_every_layout(value: &Value) {
    value.be_the_model();
    let all = Layouts {
        tagged: Tagged::Only { value: value.clone() },
        adjacent: Adjacent::Only(value.clone()),
        untagged: Untagged::Second(value.clone()),
        flat: Field { value: value.clone() },
        flat_variant: Variant::Only { value: value.clone() },
    };
    let json = serde_json::to_vec(&all).unwrap();
    assert_eq!(all, serde_json::from_slice(&json).unwrap());
    assert_eq!(all, serde_json::from_reader(&json[..]).unwrap());
    assert_eq!(all, serde_json::from_value(serde_json::to_value(&all).unwrap()).unwrap());
    assert_eq!(all, ciborium::from_reader(&cbor(&all)[..]).unwrap());
    assert_eq!(all, ciborium::Value::serialized(&all).unwrap().deserialized().unwrap());
    // Postcard does not describe itself, so it has none of those layouts.
    assert_eq!(value, &postcard::from_bytes(&postcard::to_allocvec(value).unwrap()).unwrap());
}

fn is_stored_as(value: &Value, bytes: &[u8]) {
    survives_every_layout(value);
    assert_eq!(postcard::to_allocvec(value), postcard::to_allocvec(bytes));
    assert_eq!(&Value::deserialize(BytesDeserializer::<Error>::new(bytes)).unwrap(), value);
    let list_of_numbers = cbor(&bytes);
    assert_eq!(&ciborium::from_reader::<Value, _>(&list_of_numbers[..]).unwrap(), value);

    let from_json = |hex: &str| serde_json::from_str::<Value>(&format!("\"{hex}\""));
    let from_cbor = |bytes: &[u8]| ciborium::Value::from(bytes).deserialized::<Value>();
    let hex = hex::encode(bytes);
    assert_eq!(serde_json::to_value(value).unwrap(), hex);
    assert_eq!(&from_json(&hex).unwrap(), value);
    assert_eq!(&from_json(&hex.to_uppercase()).unwrap(), value);

    let cbor = cbor(value);
    assert_eq!(ciborium::from_reader::<ciborium::Value, _>(&cbor[..]).unwrap(), bytes.into());
    assert_eq!(&ciborium::from_reader::<Value, _>(&cbor[..]).unwrap(), value);

    assert!(from_cbor(&bytes[1..]).is_err() && from_cbor(&[bytes, &[0]].concat()).is_err());
    for bad in [&hex[2..], &hex[1..], &format!("{hex}00"), &format!("zz{}", &hex[2..]), ""] {
        assert!(!from_json(bad).unwrap_err().to_string().contains(&hex[hex.len() - 8..]));
    }
}

fn all_six_types<P: ParameterSet>()
where
    Value: From<Typed<P>>,
{
    let key = SigningKey::<P>::from_seed(&[0xAB; 32]);
    let (public, signature, any) =
        (key.verifying_key(), key.sign(b""), AnySigningKey::from(key.clone()));
    is_stored_as(&Typed::Private(key.clone()).into(), &[0xAB; 32]);
    is_stored_as(&Typed::Public(public.clone()).into(), public.as_bytes());
    is_stored_as(&Typed::Signature(signature.clone()).into(), signature.as_bytes());
    is_stored_as(&Value::Private(any), key.to_pkcs8_der().unwrap().as_bytes());
    is_stored_as(
        &Value::Public(public.as_any().clone()),
        public.to_public_key_der().unwrap().as_bytes(),
    );
    is_stored_as(&Value::Signature(signature.clone().into()), signature.as_bytes());
}
for_each_set!(all_six_types);

#[test]
fn a_set_is_stored_by_name() {
    for set in Set::ALL.iter().chain(Set::HYBRIDS) {
        survives_every_layout(&Value::Set(*set));
        assert_eq!(serde_json::to_value(set).unwrap(), set.name());
        assert_eq!(cbor(set), cbor(&set.name()));
    }
    let read = serde_json::from_str::<Set>;
    assert_eq!(read("\"qcstern192F\"").unwrap(), Set::QcStern192f);
    assert!(read("\"QcStern\"").unwrap_err().to_string().contains("choose one of QcStern128"));
    assert!(read("0").is_err());
}

fn typed_key() -> Value {
    Value::Qc128(Typed::Private(SigningKey::from_seed(&[1; 32])))
}

fn any_key() -> Value {
    Value::Private(AnySigningKey::from_seed(Set::QcStern128, &[1; 32]))
}

/// The errors for `json`, read as the type of `model`: as JSON and as CBOR, by itself and in a
/// buffering layout.
fn errors(model: &Value, json: &str) -> Vec<String> {
    model.be_the_model();
    let bare: serde_json::Value = serde_json::from_str(json).unwrap();
    let tagged = serde_json::json!({ "kind": "Only", "value": bare });
    vec![
        serde_json::from_str::<Value>(json).unwrap_err().to_string(),
        serde_json::from_str::<Tagged<Value>>(&tagged.to_string()).unwrap_err().to_string(),
        ciborium::from_reader::<Value, _>(&cbor(&bare)[..]).unwrap_err().to_string(),
        ciborium::from_reader::<Tagged<Value>, _>(&cbor(&tagged)[..]).unwrap_err().to_string(),
        serde_json::from_value::<Value>(bare).unwrap_err().to_string(),
    ]
}

#[test]
fn no_error_about_a_private_key_depends_on_its_digits() {
    let short_seed = format!("\"{}\"", "#1".repeat(31));
    for shape in [
        "#73",
        "-#73",
        "#7.3",
        "#7300000000000000000000000000000",
        "[#73]",
        "[\"#73\"]",
        "{\"#73\": 0}",
        "\"#73\"",
        "\"#73z\"",
        "\"#7#3\"",
        "\"30#3\"",
        &short_seed,
    ] {
        let [one, other] = ["3", "9"].map(|digit| shape.replace('#', digit));
        assert_eq!(errors(&typed_key(), &one), errors(&typed_key(), &other));
        assert_eq!(errors(&any_key(), &one), errors(&any_key(), &other));
    }
}

#[test]
fn an_error_about_a_private_key_names_the_cause() {
    for (json, cause) in [
        ("173", "expected a private key as hex or bytes"),
        ("\"173\"", "odd number of digits"),
        ("\"173z\"", "not hex"),
        ("\"1730\"", "32 bytes, not 2"),
    ] {
        let error = &errors(&typed_key(), json)[0];
        assert!(error.contains(cause) && !error.contains("173"), "{error}");
    }
    let seed = format!("\"{}\"", "ab".repeat(32));
    assert!(errors(&any_key(), &seed)[0].contains("does not name its set"));
}
