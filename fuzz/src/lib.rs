//! What the fuzz targets and their seed corpus agree on.

use std::sync::LazyLock;

use qc_stern::signature::Signer;
use qc_stern::{AnySignature, AnySigningKey, QcStern128fEd25519, Set, SigningKey};
use serde::{Deserialize, Serialize};

pub const MESSAGE: &[u8] = b"message";
pub const PASSPHRASE: &[u8] = b"passphrase";

/// For each set and each hybrid, a key and its signature on [`MESSAGE`].
pub static SIGNED: LazyLock<Vec<(AnySigningKey, AnySignature)>> = LazyLock::new(|| {
    let keys =
        Set::ALL.iter().chain(Set::HYBRIDS).map(|&set| AnySigningKey::from_seed(set, &[1; 32]));
    keys.map(|key| (key.clone(), key.sign(MESSAGE))).collect()
});

/// The key that signs COSE messages.
pub static COSE_KEY: LazyLock<SigningKey<QcStern128fEd25519>> =
    LazyLock::new(|| SigningKey::from_seed(&[1; 32]));

/// A layout for which serde buffers the value.
#[derive(Serialize, Deserialize)]
#[serde(tag = "kind")]
pub enum Tagged<T> {
    Only { value: T },
}

pub fn cbor(value: &impl Serialize) -> Vec<u8> {
    let mut bytes: Vec<u8> = Vec::new();
    ciborium::into_writer(value, &mut bytes).expect("a vector takes any bytes");
    bytes
}
