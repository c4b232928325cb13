//! Password-protected PKCS#8, with limits on the work that a file can ask for.

use pkcs8::EncryptedPrivateKeyInfoRef;
use pkcs8::der::{AnyRef, Decode, Tag, Tagged};
use pkcs8::pkcs5::pbes2::Kdf;
use pkcs8::pkcs5::{self, EncryptionScheme};

use super::{KeyFileError, error};
use crate::primitives::secret::{Secret, wiping_stack};

/// Over ten times what is commonly advised, and a few seconds of work.
const MAX_PBKDF2_ITERATIONS: u32 = 10_000_000;
/// N·r·p for the largest setting in RFC 7914: N = 2^20, r = 8, p = 1. It takes 1 GiB.
const MAX_SCRYPT_WORK: u128 = 1 << 23;

/// The PKCS#8 inside an EncryptedPrivateKeyInfo.
pub(super) fn decrypt(der: &[u8], passphrase: &[u8]) -> Result<Secret<u8>, KeyFileError> {
    AnyRef::from_der(der).map_err(|_| error::malformed_der(der))?;
    let info = EncryptedPrivateKeyInfoRef::from_der(der)
        .map_err(|_| KeyFileError::UnsupportedEncryption)?;
    let EncryptionScheme::Pbes2(scheme) = &info.encryption_algorithm else {
        return Err(KeyFileError::UnsupportedEncryption);
    };
    check_cost(&scheme.kdf)?;

    let mut buffer = Secret::copy_of(info.encrypted_data.as_bytes());
    match wiping_stack(|| scheme.decrypt_in_place(passphrase, &mut buffer)) {
        // One wrong passphrase in 256 leaves valid padding, but it does not also leave DER.
        Ok(plain) if AnyRef::from_der(plain).is_ok_and(|any| any.tag() == Tag::Sequence) => {
            Ok(Secret::copy_of(plain))
        }
        Ok(_) | Err(pkcs5::Error::DecryptFailed) => Err(KeyFileError::WrongPassphrase),
        Err(_) => Err(KeyFileError::UnsupportedEncryption),
    }
}

fn check_cost(kdf: &Kdf) -> Result<(), KeyFileError> {
    const INVALID: KeyFileError = KeyFileError::malformed("its key derivation has an invalid cost");
    match kdf {
        Kdf::Pbkdf2(pbkdf2) => match pbkdf2.iteration_count {
            0 => Err(INVALID),
            1..=MAX_PBKDF2_ITERATIONS => Ok(()),
            _ => Err(KeyFileError::KdfTooCostly),
        },
        Kdf::Scrypt(scrypt) => {
            let (n, r, p) = (scrypt.cost_parameter, scrypt.block_size, scrypt.parallelization);
            // Each of the r·p blocks also goes through PBKDF2, which costs as much as a small N.
            match u128::from(n.max(32)) * u128::from(r) * u128::from(p) {
                work if work > MAX_SCRYPT_WORK => Err(KeyFileError::KdfTooCostly),
                1.. if n > 1 && n.is_power_of_two() => Ok(()),
                _ => Err(INVALID),
            }
        }
        _ => Err(KeyFileError::UnsupportedEncryption),
    }
}
