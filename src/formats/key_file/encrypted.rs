//! Private keys under a passphrase.

use alloc::format;
use alloc::string::String;

use aes::Aes256;
use aes::cipher::block_padding::Pkcs7;
use aes::cipher::{BlockModeEncrypt, KeyIvInit};
use const_oid::ObjectIdentifier;
use pkcs8::der::asn1::OctetStringRef;
use pkcs8::der::pem::PemLabel;
use pkcs8::der::{AnyRef, Decode, Tag, Tagged};
use pkcs8::pkcs5::pbes2::{EncryptionScheme, Parameters, ScryptParams};
use pkcs8::{EncodePrivateKey, EncryptedPrivateKeyInfoRef, LineEnding, SecretDocument, pkcs5};
use zeroize::Zeroizing;

use super::item::{self, Kind};
use super::pbes2::{Obstacle, Sealed};
use super::{KeyFileError, scrypt};
use crate::primitives::secret::{Secret, wiping_stack};

/// scrypt's N for a new key file. It takes 128 MiB.
const KEY_FILE_N: u64 = 1 << 17;
/// The N that the `pkcs8` crate gives every other kind of key.
const PKCS8_N: u64 = 1 << 14;
const R: u16 = 8;
const P: u16 = 1;

const ENCODES: &str = "a key's DER has fixed, small lengths";

pub(super) fn to_key_file(
    key: &impl EncodePrivateKey,
    passphrase: &[u8],
) -> Result<Zeroizing<String>, KeyFileError> {
    let der: SecretDocument = encrypt(key, passphrase, KEY_FILE_N)?;
    Ok(der.to_pem(EncryptedPrivateKeyInfoRef::PEM_LABEL, LineEnding::LF).expect(ENCODES))
}

/// What `EncodePrivateKey::to_pkcs8_encrypted_der` gives by default, with nothing left in memory.
pub(in crate::formats) fn to_pkcs8_der(
    key: &impl EncodePrivateKey,
    passphrase: &[u8],
) -> pkcs8::Result<SecretDocument> {
    encrypt(key, passphrase, PKCS8_N).map_err(|error| match error {
        KeyFileError::Random => pkcs5::Error::Rng.into(),
        _ => pkcs5::Error::EncryptFailed.into(),
    })
}

/// An EncryptedPrivateKeyInfo, under scrypt with the cost `n`.
fn encrypt(
    key: &impl EncodePrivateKey,
    passphrase: &[u8],
    n: u64,
) -> Result<SecretDocument, KeyFileError> {
    let mut random: [[u8; 16]; 2] = [[0; 16]; 2];
    getrandom::fill(random.as_flattened_mut()).map_err(|_| KeyFileError::Random)?;
    let [salt, iv] = random;

    wiping_stack(|| {
        let mut aes_key: Zeroizing<[u8; 32]> = Zeroizing::new([0; 32]);
        let cost = scrypt::Cost::new(n, R.into(), P.into())?;
        scrypt::derive(passphrase, &salt, cost, &mut *aes_key)?;
        Ok(seal(key, &aes_key, n, &salt, iv).expect(ENCODES))
    })
}

fn seal(
    key: &impl EncodePrivateKey,
    aes_key: &[u8; 32],
    n: u64,
    salt: &[u8],
    iv: [u8; 16],
) -> Option<SecretDocument> {
    let plain: SecretDocument = key.to_pkcs8_der().ok()?;
    let mut buffer: Secret<u8> = Secret::zeroed(plain.as_bytes().len() + iv.len());
    let ciphertext: &[u8] = cbc::Encryptor::<Aes256>::new(aes_key.into(), &iv.into())
        .encrypt_padded_b2b::<Pkcs7>(plain.as_bytes(), &mut buffer)
        .ok()?;

    let kdf = ScryptParams {
        salt: salt.try_into().ok()?,
        cost_parameter: n,
        block_size: R,
        parallelization: P,
        key_length: None,
    };
    let scheme = Parameters { kdf: kdf.into(), encryption: EncryptionScheme::Aes256Cbc { iv } };
    let info = EncryptedPrivateKeyInfoRef {
        encryption_algorithm: scheme.into(),
        encrypted_data: OctetStringRef::new(ciphertext).ok()?,
    };
    SecretDocument::encode_msg(&info).ok()
}

/// The PKCS#8 inside an EncryptedPrivateKeyInfo.
pub(super) fn decrypt(der: &[u8], passphrase: &[u8]) -> Result<Secret<u8>, KeyFileError> {
    let sealed: Sealed<'_> = Sealed::parse(der)?;
    let plain: Secret<u8> = wiping_stack(|| sealed.open(passphrase))?;
    // One wrong passphrase in 256 leaves valid padding, but it does not also leave DER.
    let is_der: bool = AnyRef::from_der(&plain).is_ok_and(|any| any.tag() == Tag::Sequence);
    if is_der { Ok(plain) } else { Err(KeyFileError::WrongPassphrase) }
}

/// What the encrypted key in `file` uses that is not read.
pub(super) fn unsupported_in(file: &[u8]) -> Option<String> {
    let items = item::all_in(file).ok()?;
    let mut encrypted = items.iter().filter(|item| item.kind == Kind::EncryptedPrivateKey);
    encrypted.find_map(|item| match Sealed::parse(item.der().ok()?).err()? {
        Obstacle::Unsupported(oid) => Some(match name(oid) {
            Some(name) => format!("{name} (OID {oid})"),
            None => format!("the algorithm with OID {oid}"),
        }),
        Obstacle::Parameters => Some("parameters of an unknown form".into()),
        Obstacle::Other(_) => None,
    })
}

/// The names of what `openssl pkcs8 -topk8` can write.
fn name(oid: ObjectIdentifier) -> Option<&'static str> {
    let arcs: alloc::vec::Vec<u32> = oid.arcs().collect();
    Some(match arcs[..] {
        [1, 2, 840, 113549, 1, 5, 1 | 3 | 10] => "PBES1 with DES",
        [1, 2, 840, 113549, 1, 5, 4 | 6 | 11] => "PBES1 with RC2",
        [1, 2, 840, 113549, 1, 12, 1, 1 | 2] => "PKCS#12 PBE with RC4",
        [1, 2, 840, 113549, 1, 12, 1, 3 | 4] => "PKCS#12 PBE with triple DES (3DES)",
        [1, 2, 840, 113549, 1, 12, 1, 5 | 6] => "PKCS#12 PBE with RC2",
        [1, 2, 840, 113549, 2, 6] | [1, 3, 6, 1, 5, 5, 8, 1, 1] => "HMAC-MD5",
        [1, 3, 6, 1, 5, 5, 8, 1, 2] => "HMAC-SHA1 under its IPsec identifier",
        [2, 16, 840, 1, 101, 3, 4, 2, 13..=16] => "HMAC-SHA3",
        [1, 2, 840, 113549, 3, 2] => "RC2",
        [1, 2, 840, 113549, 3, 4] => "RC4",
        [1, 2, 840, 113549, 3, 7] | [1, 3, 14, 3, 2, 17] => "triple DES (3DES)",
        [1, 2, 840, 113549, 1, 9, 16, 3, 6] => "triple DES (3DES) key wrap",
        [1, 3, 14, 3, 2, 6..=9] => "DES",
        [1, 2, 840, 113533, 7, 66, 10] => "CAST5",
        [1, 3, 6, 1, 4, 1, 3029, 1, 2] => "Blowfish",
        [1, 2, 392, 200011, 61, 1, 1, ..] | [0, 3, 4401, 5, 3, 1, 9, _] => "Camellia",
        [1, 2, 410, 200046, 1, 1, _] => "ARIA",
        [1, 2, 410, 200004, 1, 3..=6] => "SEED",
        [1, 2, 156, 10197, 1, 104, _] => "SM4",
        [1, 3, 111, 2, 1619, 0, 1, _] => "AES-XTS",
        // Each key size has twenty numbers.
        [2, 16, 840, 1, 101, 3, 4, 1, mode] => match mode % 20 {
            1 => "AES-ECB",
            3 => "AES-OFB",
            4 => "AES-CFB",
            5 | 8 => "AES key wrap",
            6 => "AES-192-GCM",
            7 => "AES-CCM",
            _ => return None,
        },
        _ => return None,
    })
}
