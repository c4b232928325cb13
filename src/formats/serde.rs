//! Serde: lower-case hex in text formats, and bytes in binary ones.
//!
//! A type that names its set holds the raw bytes. `AnySigningKey` and `AnyVerifyingKey` hold
//! PKCS#8 and SPKI, whose OID names the set.

use pkcs8::{DecodePrivateKey, DecodePublicKey, EncodePrivateKey, EncodePublicKey};
use serdect::serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};
use serdect::slice::{
    deserialize_hex_or_bin, deserialize_hex_or_bin_vec, serialize_hex_lower_or_bin,
};

use crate::primitives::secret::Secret;
use crate::{
    AnySignature, AnySigningKey, AnyVerifyingKey, ParameterSet, Signature, SigningKey, VerifyingKey,
};

/// Room for the longest secret key: PKCS#8 version 2, with its public key.
const MAX_SECRET_LEN: usize = 4096;

macro_rules! raw_bytes {
    ($([$($generics:tt)*] $type:ty),*) => {$(
        impl<$($generics)*> Serialize for $type {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serialize_hex_lower_or_bin(&self.as_bytes(), serializer)
            }
        }

        impl<'de, $($generics)*> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                Self::from_bytes(&deserialize_hex_or_bin_vec(deserializer)?).map_err(de::Error::custom)
            }
        }
    )*};
}

raw_bytes!([P: ParameterSet] VerifyingKey<P>, [P: ParameterSet] Signature<P>, [] AnySignature);

/// Writes the secret seed. Wiping the serializer's copy is up to the caller.
impl<P: ParameterSet> Serialize for SigningKey<P> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serialize_hex_lower_or_bin(self.as_seed(), serializer)
    }
}

impl<'de, P: ParameterSet> Deserialize<'de> for SigningKey<P> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut buffer = Secret::zeroed(MAX_SECRET_LEN);
        let seed = deserialize_hex_or_bin(&mut buffer, deserializer)?;
        AnySigningKey::from_seed_slice(P::SET, seed)
            .and_then(Self::try_from)
            .map_err(de::Error::custom)
    }
}

/// Writes unencrypted PKCS#8. Wiping the serializer's copy is up to the caller.
impl Serialize for AnySigningKey {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let der = self.to_pkcs8_der().map_err(ser::Error::custom)?;
        serialize_hex_lower_or_bin(&der.as_bytes(), serializer)
    }
}

impl<'de> Deserialize<'de> for AnySigningKey {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut buffer = Secret::zeroed(MAX_SECRET_LEN);
        Self::from_pkcs8_der(deserialize_hex_or_bin(&mut buffer, deserializer)?)
            .map_err(de::Error::custom)
    }
}

impl Serialize for AnyVerifyingKey {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serialize_hex_lower_or_bin(
            &self.to_public_key_der().map_err(ser::Error::custom)?,
            serializer,
        )
    }
}

impl<'de> Deserialize<'de> for AnyVerifyingKey {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::from_public_key_der(&deserialize_hex_or_bin_vec(deserializer)?)
            .map_err(de::Error::custom)
    }
}
