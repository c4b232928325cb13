//! Public keys and signatures as text.

use std::fmt::{Debug, Display};
use std::str::FromStr;

use crate::common::{for_each_set, key};
use qc_stern::pkcs8::{EncodePrivateKey, EncodePublicKey};
use qc_stern::signature::{Keypair, Signer};
use qc_stern::{
    AnySignature, AnyVerifyingKey, Error, ParameterSet, QcStern128, Set, Signature, SigningKey,
    VerifyingKey,
};
use sha3::{Digest, Sha3_256};

fn is_shown_as<T: Display + FromStr<Err = Error> + PartialEq + Debug>(value: &T, bytes: &[u8]) {
    let hex = hex::encode(bytes);
    assert_eq!(value.to_string(), hex);
    assert_eq!(format!("{value:.8}"), hex);

    let lines = Vec::from_iter(bytes.chunks(32).map(hex::encode)).join("\r\n\u{a0} ");
    for text in [&hex, &hex.to_uppercase(), &format!("\u{feff}\t{lines}\n")] {
        assert_eq!(text.parse().as_ref(), Ok(value));
    }
    assert_eq!(hex[1..].parse::<T>(), Err(Error::OddHex));
    assert_eq!(format!("0x{hex}").parse::<T>(), Err(Error::NotHex { at: 1 }));
    assert_eq!(format!("{hex}é").parse::<T>(), Err(Error::NotHex { at: hex.len() }));
    for text in ["", &hex[2..], &format!("{hex}00")] {
        assert!(text.parse::<T>().is_err());
    }
}

fn text_is_hex_and_reads_back<P: ParameterSet>() {
    let key = SigningKey::<P>::from_seed(&[1; 32]);
    let (public, signature) = (key.verifying_key(), key.sign(b""));
    let spki = public.to_public_key_der().unwrap();
    is_shown_as(&public, public.as_bytes());
    is_shown_as(public.as_any(), spki.as_bytes());
    is_shown_as(&signature, signature.as_bytes());
    is_shown_as(&AnySignature::from(signature.clone()), signature.as_bytes());
    assert_eq!(public.as_any().to_string().parse().as_ref(), Ok(&public));

    let fingerprint = format!("SHA3-256:{}", hex::encode(Sha3_256::digest(spki)));
    assert_eq!(public.fingerprint(), fingerprint);
    assert_eq!(public.as_any().fingerprint(), fingerprint);
}
for_each_set!(text_is_hex_and_reads_back);

#[test]
fn text_of_another_kind_is_refused_with_its_cause() {
    let key = key(Set::QcStern128f, 1);
    let (set, public) = (Set::QcStern128, key.verifying_key());
    let as_key = |text: &str| text.parse::<VerifyingKey<QcStern128>>().unwrap_err();
    assert_eq!(as_key(&public.to_string()), Error::WrongSet { expected: set, found: key.set() });
    assert_eq!(as_key("00"), Error::PublicKeyLength { set, len: 1 });
    assert_eq!(
        key.sign(b"").to_string().parse::<Signature>(),
        Err(Error::SignatureLength { set, len: key.set().signature_len() })
    );
    for bytes in [public.as_bytes(), key.to_pkcs8_der().unwrap().as_bytes()] {
        assert_eq!(hex::encode(bytes).parse::<AnyVerifyingKey>(), Err(Error::NotSpki));
    }
}
