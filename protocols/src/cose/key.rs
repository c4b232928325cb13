//! Public keys as `COSE_Key`s (RFC 9052, section 7), and their algorithms' identifiers.

use std::error::Error;

use coset::cbor::Value;
use coset::iana::{self, AkpKeyParameter, EllipticCurve, OkpKeyParameter};
use coset::{Algorithm, AsCborValue, CborSerializable, CoseKey, KeyOperation, KeyType, Label};
use qc_stern::{
    QcStern128, QcStern128Ed25519, QcStern128f, QcStern128fEd25519, QcStern192, QcStern192f,
    QcStern256, QcStern256f, VerifyingKey,
};

use super::cbor;

/// All that COSE must know of a scheme, besides the `signature` traits.
pub trait PublicKey:
    AsRef<[u8]> + for<'a> TryFrom<&'a [u8], Error = qc_stern::signature::Error>
{
    const ALGORITHM: Algorithm;
    const KEY_TYPE: iana::KeyType;
    /// The curve, if the key type has one.
    const CURVE: Option<EllipticCurve> = None;
    /// The label of the key's bytes.
    const LABEL: i64;
    /// The label under which a private key of this type has its secret.
    const PRIVATE_LABEL: i64;

    /// Whether anyone can sign under this key. QC-Stern's `try_from` refuses such a key by itself.
    fn is_weak(&self) -> bool {
        false
    }
}

/// The key type AKP, which ML-DSA uses too, leaves the meaning of a key's bytes to its algorithm.
macro_rules! qc_stern_algorithms {
    ($($set:ty = $id:literal,)*) => {$(
        impl PublicKey for VerifyingKey<$set> {
            const ALGORITHM: Algorithm = Algorithm::PrivateUse($id);
            const KEY_TYPE: iana::KeyType = iana::KeyType::AKP;
            const LABEL: i64 = AkpKeyParameter::Pub as i64;
            const PRIVATE_LABEL: i64 = AkpKeyParameter::Priv as i64;
        }
    )*};
}

// −70000 minus the set's id. Algorithms below −65536 are for private use.
qc_stern_algorithms! {
    QcStern128 = -70001,
    QcStern192 = -70002,
    QcStern256 = -70003,
    QcStern128f = -70007,
    QcStern192f = -70008,
    QcStern256f = -70009,
    QcStern128Ed25519 = -70010,
    QcStern128fEd25519 = -70011,
}

impl PublicKey for ed25519_dalek::VerifyingKey {
    const ALGORITHM: Algorithm = Algorithm::Assigned(iana::Algorithm::Ed25519);
    const KEY_TYPE: iana::KeyType = iana::KeyType::OKP;
    const CURVE: Option<EllipticCurve> = Some(EllipticCurve::Ed25519);
    const LABEL: i64 = OkpKeyParameter::X as i64;
    const PRIVATE_LABEL: i64 = OkpKeyParameter::D as i64;

    /// A point of small order, such as the key of zeros.
    fn is_weak(&self) -> bool {
        ed25519_dalek::VerifyingKey::is_weak(self)
    }
}

const CURVE_LABEL: i64 = OkpKeyParameter::Crv as i64;

/// Writes a public key as a `COSE_Key`.
pub fn encode<K: PublicKey>(key: &K) -> Result<Vec<u8>, Box<dyn Error>> {
    let curve = K::CURVE.map(|curve| (Label::Int(CURVE_LABEL), Value::from(curve as i64)));
    let bytes = (Label::Int(K::LABEL), Value::from(key.as_ref()));
    let key = CoseKey {
        kty: KeyType::Assigned(K::KEY_TYPE),
        alg: Some(K::ALGORITHM),
        params: curve.into_iter().chain([bytes]).collect(),
        ..CoseKey::default()
    };
    Ok(key.to_vec()?)
}

/// Reads a `COSE_Key` that holds a public key of type `K`, and no private key.
pub fn decode<K: PublicKey>(bytes: &[u8]) -> Result<K, Box<dyn Error>> {
    let key = cbor::read(bytes).and_then(CoseKey::from_cbor_value);
    let key = key.map_err(|error| format!("not a COSE_Key: {error}"))?;
    let parameter = |label: i64| {
        key.params.iter().find_map(|(own, value)| (*own == Label::Int(label)).then_some(value))
    };
    // Only the algorithm tells some sets' keys apart: QcStern192 and QcStern192f have one length.
    if key.kty != KeyType::Assigned(K::KEY_TYPE) || key.alg != Some(K::ALGORITHM) {
        return Err("the COSE_Key does not name the expected key type and algorithm".into());
    }
    // Whoever sent a private key by mistake must learn of it, and nobody should trust that key.
    if parameter(K::PRIVATE_LABEL).is_some() {
        return Err("the COSE_Key has a private part, where a public key belongs".into());
    }
    if K::CURVE.is_some_and(|curve| parameter(CURVE_LABEL) != Some(&Value::from(curve as i64))) {
        return Err("the COSE_Key does not name its algorithm's curve".into());
    }
    let verify = KeyOperation::Assigned(iana::KeyOperation::Verify);
    if !key.key_ops.is_empty() && !key.key_ops.contains(&verify) {
        return Err("the COSE_Key is not for verifying".into());
    }
    let bytes: Option<&Vec<u8>> = parameter(K::LABEL).and_then(Value::as_bytes);
    let public =
        K::try_from(bytes.ok_or("the COSE_Key holds no public key")?).map_err(|error| {
            // A `signature::Error` keeps its cause in its source.
            let cause = error.source().unwrap_or(&error);
            format!("the COSE_Key's public key is malformed: {cause}")
        })?;
    if public.is_weak() {
        return Err("the COSE_Key's public key is blank or damaged".into());
    }
    Ok(public)
}
