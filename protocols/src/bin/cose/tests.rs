//! The encodings, and the bad input that the program's own run does not show.

use coset::cbor::Value;
use coset::{
    Algorithm, CborSerializable, CoseKey, CoseSignature, Header, HeaderBuilder, KeyOperation,
    Label, iana,
};
use protocols::cose::key::{self, PublicKey};
use protocols::cose::sign1::{Payload, Refusal, sign, verify};
use qc_stern::signature::{Keypair, Signer, Verifier};
use qc_stern::{
    Generate, ParameterSet, QcStern128, QcStern128Ed25519, QcStern128f, QcStern128fEd25519,
    QcStern192, QcStern192f, QcStern256, QcStern256f, Signature, SigningKey, VerifyingKey,
};

use super::{PAYLOAD, edit, refused, show};

type Public = VerifyingKey<QcStern128f>;

fn signer() -> SigningKey<QcStern128f> {
    SigningKey::from_seed(&[7; 32])
}

fn signed(protected: Header, payload: &[u8], place: Payload) -> Vec<u8> {
    sign(&signer().into_randomized(), protected, payload, place).unwrap()
}

fn plain() -> Header {
    HeaderBuilder::new().algorithm_label(Public::ALGORITHM).build()
}

fn check(message: &[u8], detached: Option<&[u8]>) -> Result<Vec<u8>, Refusal> {
    verify(&signer().verifying_key(), &Public::ALGORITHM, message, detached)
}

#[test]
fn every_set_works_under_the_identifier_in_the_docs() {
    fn one<P: ParameterSet>()
    where
        VerifyingKey<P>: PublicKey,
    {
        let generate = || Ok(SigningKey::<P>::try_generate()?.into_randomized());
        show(&mut vec![], P::NAME, ed25519_dalek::VerifyingKey::ALGORITHM, generate).unwrap();
        let Algorithm::PrivateUse(id) = VerifyingKey::<P>::ALGORITHM else { panic!() };
        let (start, end) = (format!("| `{}` |", P::NAME), format!("| −{} |", -id));
        let docs = include_str!("../../../../docs/protocols.md");
        assert!(docs.lines().any(|row| row.starts_with(&start) && row.ends_with(&end)));
    }
    one::<QcStern128>();
    one::<QcStern192>();
    one::<QcStern256>();
    one::<QcStern128f>();
    one::<QcStern192f>();
    one::<QcStern256f>();
    one::<QcStern128Ed25519>();
    one::<QcStern128fEd25519>();
}

#[test]
fn the_bytes_are_those_of_rfc_9052() {
    // {1: 7, 3: -70007, -1: 1716 bytes}
    let public = signer().verifying_key();
    let start = b"\xa3\x01\x07\x03\x3a\x00\x01\x11\x76\x20\x59\x06\xb4";
    assert_eq!(key::encode(&public).unwrap(), [start, public.as_bytes()].concat());

    // 18([<<{1: -70007}>>, {}, 'hi', 23500 bytes])
    let protected: &[u8] = b"\x47\xa1\x01\x3a\x00\x01\x11\x76";
    let message = signed(plain(), b"hi", Payload::Attached);
    let start = [b"\xd2\x84", protected, b"\xa0\x42hi\x59\x5b\xcc"].concat();
    let signature = Signature::from_bytes(message.strip_prefix(&start[..]).unwrap()).unwrap();
    let structure = [b"\x84\x6aSignature1", protected, b"\x40\x42hi"].concat();
    public.verify(&structure, &signature).unwrap();
}

#[test]
fn no_two_messages_are_alike() {
    let message = || signed(plain(), PAYLOAD, Payload::Attached);
    assert_ne!(message(), message());
}

#[test]
fn a_boxed_key_with_a_context_works_and_keeps_to_its_context() {
    let public = signer().verifying_key().into_with_context(b"invoices").unwrap();
    let private = signer().into_with_context(b"invoices").unwrap().into_randomized();
    let public: Box<dyn Verifier<Signature<QcStern128f>>> = Box::new(public);
    let private: Box<dyn Signer<Signature<QcStern128f>>> = Box::new(private);
    let message = sign(&*private, plain(), PAYLOAD, Payload::Attached).unwrap();
    assert_eq!(verify(&*public, &Public::ALGORITHM, &message, None).unwrap(), PAYLOAD);
    assert!(matches!(check(&message, None), Err(Refusal::Signature)));
}

#[test]
fn a_missing_payload_is_not_an_empty_one() {
    let [attached, detached] =
        [Payload::Attached, Payload::Detached].map(|place| signed(plain(), b"", place));
    assert_eq!(check(&attached, None).unwrap(), b"");
    assert_eq!(check(&detached, Some(b"")).unwrap(), b"");
    assert!(matches!(check(&detached, None), Err(Refusal::NoPayload)));
    assert!(matches!(check(&attached, Some(b"")), Err(Refusal::TwoPayloads)));
}

#[test]
fn headers_are_held_to_the_rules() {
    let unnamed = signed(Header::default(), PAYLOAD, Payload::Attached);
    let unprotected = edit(&unnamed, |message| message.unprotected = plain()).unwrap();
    assert!(matches!(check(&unprotected, None), Err(Refusal::Algorithm)));

    let critical = Header { crit: vec![iana::HeaderParameter::X5Chain.into()], ..plain() };
    let message = signed(critical, PAYLOAD, Payload::Attached);
    assert!(matches!(check(&message, None), Err(Refusal::Critical)));
}

#[test]
fn damaged_messages_are_refused() {
    let message = signed(plain(), PAYLOAD, Payload::Attached);
    for len in (0..64).chain([message.len() - 1]) {
        assert!(matches!(check(&message[..len], None), Err(Refusal::Malformed(_))));
    }
    for bit in 0..8 * 48 {
        let mut changed = message.clone();
        changed[bit / 8] ^= 1 << (bit % 8);
        assert!(check(&changed, None).is_err(), "bit {bit}");
    }
    let short = edit(&message, |message| message.signature.truncate(64)).unwrap();
    assert!(matches!(check(&short, None), Err(Refusal::Signature)));
}

fn bstr(bytes: &[u8]) -> Vec<u8> {
    Value::from(bytes).to_vec().unwrap()
}

/// A message with these encoded headers, and no payload or signature.
fn with_headers(protected: &[u8], unprotected: &[u8]) -> Vec<u8> {
    [b"\xd2\x84", &bstr(protected)[..], unprotected, b"\x40\x40"].concat()
}

/// Runs `test` on a stack that unlimited recursion would overflow.
fn on_a_small_stack(test: fn()) {
    std::thread::Builder::new().stack_size(256 << 10).spawn(test).unwrap().join().unwrap();
}

#[test]
fn a_chain_of_countersignatures_is_refused_in_either_header() {
    on_a_small_stack(|| {
        // Label 7 and one countersignature, the same in a list, and the label as a big number.
        for start in [&b"\xa1\x07\x83"[..], b"\xa1\x07\x81\x83", b"\xa1\xc2\x41\x07\x83"] {
            let mut header = vec![];
            for depth in 1..=3000 {
                header = [start, &bstr(&header), b"\xa0\x40"].concat();
                if depth == 2 || depth == 3000 {
                    let behind_unprotected = [start, b"\x40", &header, b"\x40"].concat();
                    for message in [
                        with_headers(&header, b"\xa0"),
                        with_headers(b"", &header),
                        with_headers(b"", &behind_unprotected),
                    ] {
                        let result = check(&message, None);
                        assert!(
                            matches!(result, Err(Refusal::NestedCountersignature)),
                            "{result:?}"
                        );
                    }
                }
            }
        }
    });
}

#[test]
fn deep_cbor_is_refused_wherever_it_is() {
    on_a_small_stack(|| {
        // An array, one of no stated length, a map, a tag, and a countersignature's unprotected header.
        for level in [&b"\x81"[..], b"\x9f", b"\xa1\x00", b"\xd8\x63", b"\xa1\x07\x83\x40"] {
            let deep = [b"\xa1\x18\x63", &level.repeat(100_000)[..], b"\x00"].concat();
            let countersigned = [b"\xa1\x07\x83", &bstr(&deep)[..], b"\xa0\x40"].concat();
            let mut errors = vec![key::decode::<Public>(&deep).unwrap_err().to_string()];
            for message in [
                with_headers(&deep, b"\xa0"),
                with_headers(b"", &deep),
                with_headers(&countersigned, b"\xa0"),
                with_headers(b"", &countersigned),
            ] {
                errors.push(check(&message, None).unwrap_err().to_string());
            }
            assert!(errors.iter().all(|error| error.contains("RecursionLimit")), "{errors:?}");
        }
    });
}

#[test]
fn plain_countersignatures_are_passed_over() {
    let message = signed(plain(), PAYLOAD, Payload::Attached);
    for count in [1, 2] {
        let countersigned = edit(&message, |message| {
            message.unprotected.counter_signatures = vec![CoseSignature::default(); count];
        });
        assert_eq!(check(&countersigned.unwrap(), None).unwrap(), PAYLOAD);
    }
}

#[test]
fn unusable_keys_are_refused_with_their_cause() {
    fn cause<K: PublicKey>(key: &impl PublicKey, change: fn(&mut CoseKey)) -> String {
        let mut key = CoseKey::from_slice(&key::encode(key).unwrap()).unwrap();
        change(&mut key);
        key::decode::<K>(&key.to_vec().unwrap()).err().unwrap().to_string()
    }
    let public = signer().verifying_key();
    let same_length = SigningKey::<QcStern192>::from_seed(&[7; 32]).verifying_key();
    let ed25519 = ed25519_dalek::SigningKey::from_bytes(&[7; 32]).verifying_key();
    let sign_only = |key: &mut CoseKey| {
        key.key_ops.insert(KeyOperation::Assigned(iana::KeyOperation::Sign));
    };
    let hybrid = SigningKey::<QcStern128fEd25519>::from_seed(&[7; 32]).verifying_key();
    let blank =
        |key: &mut CoseKey| key.params.last_mut().unwrap().1.as_bytes_mut().unwrap().fill(0);
    let akp_seed = |key: &mut CoseKey| key.params.push((Label::Int(-2), vec![7u8; 32].into()));
    let okp_seed = |key: &mut CoseKey| key.params.push((Label::Int(-4), vec![7u8; 32].into()));
    for (error, expected) in [
        (cause::<Public>(&hybrid, |_| ()), "algorithm"),
        (cause::<Public>(&public, blank), "blank or damaged"),
        (cause::<VerifyingKey<QcStern128fEd25519>>(&hybrid, blank), "blank or damaged"),
        (cause::<ed25519_dalek::VerifyingKey>(&ed25519, blank), "blank or damaged"),
        (cause::<Public>(&public, akp_seed), "has a private part"),
        (cause::<VerifyingKey<QcStern128fEd25519>>(&hybrid, akp_seed), "has a private part"),
        (cause::<ed25519_dalek::VerifyingKey>(&ed25519, okp_seed), "has a private part"),
        (cause::<VerifyingKey<QcStern192f>>(&same_length, |_| ()), "algorithm"),
        (cause::<Public>(&ed25519, |_| ()), "algorithm"),
        (cause::<Public>(&public, |key| key.alg = None), "algorithm"),
        (cause::<Public>(&public, |key| key.kty = iana::KeyType::OKP.into()), "key type"),
        (cause::<Public>(&public, sign_only), "not for verifying"),
        (cause::<Public>(&public, |key| key.params.clear()), "no public key"),
        (cause::<Public>(&public, |key| key.params[0].1 = Value::Bytes(vec![0])), "1716 bytes"),
        (cause::<ed25519_dalek::VerifyingKey>(&ed25519, |key| key.params[0].1 = 4.into()), "curve"),
        (key::decode::<Public>(b"").unwrap_err().to_string(), "not a COSE_Key"),
    ] {
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn a_check_that_goes_otherwise_is_an_error() {
    assert!(refused(&mut vec![], "", Refusal::Signature, Ok(vec![])).is_err());
    assert!(refused(&mut vec![], "", Refusal::Signature, Err(Refusal::Algorithm)).is_err());
}
