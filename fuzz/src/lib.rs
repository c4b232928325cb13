//! What the fuzz targets and their seed corpus agree on.

use std::sync::LazyLock;

use qc_stern::signature::Signer;
use qc_stern::{AnySignature, AnySigningKey, Set};
use serde::{Deserialize, Serialize};

pub const MESSAGE: &[u8] = b"message";
pub const PASSPHRASE: &[u8] = b"passphrase";

/// For each set, a key and its signature on [`MESSAGE`].
pub static SIGNED: LazyLock<Vec<(AnySigningKey, AnySignature)>> = LazyLock::new(|| {
    let keys = Set::ALL.iter().map(|&set| AnySigningKey::from_seed(set, &[1; 32]));
    keys.map(|key| (key.clone(), key.sign(MESSAGE))).collect()
});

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
