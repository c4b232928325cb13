//! Reading and writing keys.

use std::path::Path;

use qc_stern::pkcs8::{EncodePrivateKey, EncodePublicKey, LineEnding};
use qc_stern::{AnySigningKey, AnyVerifyingKey, KeyFileError};
use sha3::{Digest, Sha3_256};
use zeroize::Zeroizing;

use crate::args::PrivateKey;
use crate::failure::{About, Failure, Result};
use crate::input::Input;
use crate::passphrase;

#[cfg(not(feature = "encryption"))]
const NO_ENCRYPTION: &str =
    "this build has no passphrases; install it with `--features encryption`";

impl PrivateKey {
    pub fn inputs(&self) -> Vec<Input<'_>> {
        [Some(&self.key), self.passphrase_file.as_ref()]
            .into_iter()
            .flatten()
            .map(|path| Input(path))
            .collect()
    }

    pub fn load(&self) -> Result<AnySigningKey> {
        let input = Input(&self.key);
        let file = input.read_small()?;
        match AnySigningKey::from_key_file(&file) {
            Err(KeyFileError::Encrypted) => decrypt(input, &file, self.passphrase_file.as_deref()),
            Err(KeyFileError::PublicKey) => {
                Err(Failure::new(input, "the file holds a public key, where a private key belongs"))
            }
            result => result.about(input),
        }
    }
}

#[cfg_attr(not(feature = "encryption"), allow(unused_variables))]
pub fn decrypt(
    input: Input<'_>,
    file: &[u8],
    passphrase_file: Option<&Path>,
) -> Result<AnySigningKey> {
    let passphrase = passphrase::existing(input, passphrase_file)?;
    #[cfg(feature = "encryption")]
    return AnySigningKey::from_encrypted_key_file(file, &passphrase).about(input);
    #[cfg(not(feature = "encryption"))]
    Err(Failure::new(input, NO_ENCRYPTION))
}

/// The key in a public key file or a certificate.
pub fn load_public(input: Input<'_>) -> Result<AnyVerifyingKey> {
    let file = input.read_small()?;
    match AnyVerifyingKey::from_key_file(&file) {
        Err(KeyFileError::Certificate) => {
            AnyVerifyingKey::from_certificate_file(&file).about(input)
        }
        Err(error @ KeyFileError::PrivateKey) => Err(Failure::new(
            input,
            format_args!("{error}; `qcstern pubkey` writes its public key"),
        )),
        result => result.about(input),
    }
}

pub fn private_pem(key: &AnySigningKey, passphrase: Option<&[u8]>) -> Result<Zeroizing<String>> {
    match passphrase {
        None => key.to_pkcs8_pem(LineEnding::LF).about("the private key"),
        #[cfg(feature = "encryption")]
        Some(passphrase) => {
            key.to_pkcs8_encrypted_pem(passphrase, LineEnding::LF).about("the private key")
        }
        #[cfg(not(feature = "encryption"))]
        Some(_) => Err(Failure::new("--encrypt", NO_ENCRYPTION)),
    }
}

pub fn public_pem(key: &AnyVerifyingKey) -> Result<String> {
    key.to_public_key_pem(LineEnding::LF).about("the public key")
}

/// The SHA3-256 of the key's SPKI in DER.
pub fn fingerprint(key: &AnyVerifyingKey) -> Result<String> {
    let der = key.to_public_key_der().about("the public key")?;
    Ok(format!("SHA3-256:{}", hex::encode(Sha3_256::digest(der))))
}
