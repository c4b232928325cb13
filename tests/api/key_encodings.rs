//! Raw keys, PKCS#8 and SPKI are read strictly.

use crate::common::{der, for_each_set, key, seeded};
use proptest::prelude::{Just, any, prop_assert_eq, prop_assert_ne, prop_oneof, proptest};
use qc_stern::pkcs8::{DecodePrivateKey, DecodePublicKey, EncodePrivateKey, EncodePublicKey};
use qc_stern::signature::Keypair;
use qc_stern::{
    AnySigningKey, AnyVerifyingKey, Error, ParameterSet, QcStern128, Set, SigningKey, VerifyingKey,
};

const SET: Set = Set::QcStern128;
const NULL: &[u8] = &[5, 0];

fn algorithm(parameters: &[u8]) -> Vec<u8> {
    der(0x30, &[&der(6, &[SET.oid().as_bytes()]), parameters])
}

fn spki(parameters: &[u8], unused_bits: u8, key: &[u8]) -> Vec<u8> {
    der(0x30, &[&algorithm(parameters), &der(3, &[&[unused_bits], key])])
}

fn pkcs8(version: u8, parameters: &[u8], private: &[u8], rest: &[u8]) -> Vec<u8> {
    der(0x30, &[&[2, 1, version - 1], &algorithm(parameters), &der(4, &[private]), rest])
}

fn raw_public_keys_are_strict<P: ParameterSet>() {
    let good = key(P::SET, 1).verifying_key().as_bytes().to_vec();
    for len in [0, good.len() - 1, good.len() + 1] {
        let refusal = VerifyingKey::<P>::from_bytes(&vec![0; len]).err();
        assert_eq!(refusal, Some(Error::PublicKeyLength { set: P::SET, len }));
    }
    let k: usize = match P::SET {
        Set::QcStern192 => 1019,
        Set::QcStern256 => 1307,
        Set::QcStern128f | Set::QcStern128fEd25519 => 677,
        Set::QcStern192f => 1019,
        Set::QcStern256f => 1307,
        _ => 653,
    };
    // A hybrid's key is a 128-bit key and 32 more bytes.
    let syndromes = match P::SET.is_hybrid() {
        true => 16..good.len() - 32,
        false => P::SET.digest_len() / 2..good.len(),
    };
    for last in syndromes.skip(k / 8).step_by(k.div_ceil(8)) {
        for bit in 0..8 {
            let mut changed = good.clone();
            changed[last] ^= 1 << bit;
            let expected = (bit >= k % 8).then_some(Error::PublicKeyPadding);
            assert_eq!(VerifyingKey::<P>::from_bytes(&changed).err(), expected);
        }
    }
}
for_each_set!(raw_public_keys_are_strict);

#[test]
fn a_bad_spki_is_refused_with_its_cause() {
    let public = key(SET, 1).verifying_key();
    let (raw, good) = (public.as_bytes(), spki(&[], 0, public.as_bytes()));
    assert_eq!(AnyVerifyingKey::from_public_key_der(&good).unwrap(), public);
    let padded = [&raw[..raw.len() - 1], &[0x80]].concat();
    let ends_in_zero = [&raw[..raw.len() - 1], &[0]].concat();
    for (bad, cause) in [
        (spki(NULL, 0, raw), "parameters"),
        (spki(&[], 1, &ends_in_zero), "unused bits"),
        (spki(&[], 0, &raw[1..]), "1656 bytes, not 1655"),
        (spki(&[], 0, &padded), "padding bit"),
        ([&good[..], &[0]].concat(), "bytes follow"),
        (good[..100].to_vec(), "cut short"),
        (der(0x30, &[&good[4..], NULL]), "structure"),
    ] {
        assert!(AnyVerifyingKey::from_public_key_der(&bad).is_err(), "{cause}");
        assert!(VerifyingKey::<QcStern128>::from_public_key_der(&bad).is_err(), "{cause}");
        let message = AnyVerifyingKey::from_key_file(&bad).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn a_bad_pkcs8_is_refused_with_its_cause() {
    let (ours, other) = (key(SET, 1), key(SET, 2));
    let (raw, seed) = (ours.as_seed(), der(0x80, &[ours.as_seed()]));
    let public =
        |key: &AnySigningKey, unused: u8| der(0x81, &[&[unused], key.verifying_key().as_bytes()]);
    let good = pkcs8(1, &[], &seed, &[]);
    for good in [&good, &pkcs8(2, &[], &seed, &public(&ours, 0))] {
        assert_eq!(AnySigningKey::from_pkcs8_der(good).unwrap(), ours);
        assert_eq!(AnySigningKey::from_key_file(good).unwrap(), ours);
    }
    for (bad, cause) in [
        (pkcs8(1, NULL, &seed, &[]), "parameters"),
        (pkcs8(1, &[], &der(0x80, &[&raw[1..]]), &[]), "32 bytes, not 31"),
        (pkcs8(1, &[], &der(0x80, &[raw, &[0]]), &[]), "32 bytes, not 33"),
        (pkcs8(1, &[], &[&seed[..], &[0]].concat(), &[]), "not a seed"),
        (pkcs8(1, &[], &der(4, &[raw]), &[]), "not a seed"),
        (pkcs8(1, &[], raw, &[]), "not a seed"),
        (pkcs8(2, &[], &seed, &public(&other, 0)), "does not belong"),
        (pkcs8(2, &[], &seed, &public(&ours, 1)), "unused bits"),
        (pkcs8(1, &[], &seed, &public(&ours, 0)), "structure"),
        (pkcs8(3, &[], &seed, &[]), "structure"),
        ([&good[..], &[0]].concat(), "bytes follow"),
        (good[..good.len() - 1].to_vec(), "cut short"),
    ] {
        let strict = AnySigningKey::from_pkcs8_der(&bad).expect_err(cause);
        assert!(SigningKey::<QcStern128>::from_pkcs8_der(&bad).is_err(), "{cause}");
        let forgiving = AnySigningKey::from_key_file(&bad).unwrap_err();
        assert!(forgiving.to_string().contains(cause), "{forgiving}");

        let shown = format!("{strict} {strict:?} {forgiving} {forgiving:?}").to_lowercase();
        let in_decimal = format!("{}, {}, {}", raw[4], raw[5], raw[6]);
        assert!(
            !shown.contains(&hex::encode(&raw[4..7])) && !shown.contains(&in_decimal),
            "{shown}"
        );
    }
}

#[test]
fn a_typed_key_refuses_another_set() {
    for other in Set::ALL[1..].iter().chain(Set::HYBRIDS).map(|&set| key(set, 1)) {
        assert!(
            SigningKey::<QcStern128>::from_pkcs8_der(other.to_pkcs8_der().unwrap().as_bytes())
                .is_err()
        );
        let spki = other.verifying_key().to_public_key_der().unwrap();
        assert!(VerifyingKey::<QcStern128>::from_public_key_der(spki.as_bytes()).is_err());
    }
}

proptest! {
    #![proptest_config(seeded(1024))]

    #[test]
    fn der_that_decodes_is_the_only_encoding_of_its_key(
        seed: [u8; 32],
        set in proptest::sample::select([Set::ALL, Set::HYBRIDS].concat()),
        at in 0..79usize,
        change in prop_oneof![Just(0), any::<u8>()],
    ) {
        let key = AnySigningKey::from_seed(set, &seed);
        let mut private = key.to_pkcs8_der().unwrap().as_bytes().to_vec();
        let mut public = key.verifying_key().to_public_key_der().unwrap().into_vec();
        private[at] ^= change;
        public[at] ^= change;
        match AnySigningKey::from_pkcs8_der(&private) {
            Ok(read) => prop_assert_eq!(read.to_pkcs8_der().unwrap().to_bytes().to_vec(), private),
            Err(_) => prop_assert_ne!(change, 0),
        }
        match AnyVerifyingKey::from_public_key_der(&public) {
            Ok(read) => prop_assert_eq!(read.to_public_key_der().unwrap().into_vec(), public),
            Err(_) => prop_assert_ne!(change, 0),
        }
    }
}
