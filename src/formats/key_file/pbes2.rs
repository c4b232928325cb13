//! The encryption schemes that are read: PBES2 (RFC 8018), with limits on the work that a file can
//! ask for.

use aes::cipher::block_padding::Pkcs7;
use aes::cipher::{BlockCipherDecrypt, BlockModeDecrypt, KeyInit, KeyIvInit};
use aes::{Aes128, Aes192, Aes256};
use aes_gcm::aead::AeadInOut;
use aes_gcm::{Aes128Gcm, Aes256Gcm};
use const_oid::ObjectIdentifier;
use pbkdf2::pbkdf2_hmac;
use pkcs8::der::asn1::OctetStringRef;
use pkcs8::der::{self, AnyRef, Decode, Reader};
use pkcs8::pkcs5::pbes2;
use pkcs8::spki::AlgorithmIdentifierRef;
use sha1::Sha1;
use sha2::{Sha224, Sha256, Sha384, Sha512, Sha512_224, Sha512_256};

use super::{KeyFileError, error, scrypt};
use crate::primitives::secret::Secret;

/// Over ten times what is commonly advised, and a few seconds of work.
const MAX_PBKDF2_ITERATIONS: u64 = 10_000_000;

/// Takes a passphrase, a salt and a number of iterations, and fills a key.
type Pbkdf2 = fn(&[u8], &[u8], u32, &mut [u8]);

const HMACS: [(ObjectIdentifier, Pbkdf2); 7] = [
    (pbes2::HMAC_WITH_SHA1_OID, pbkdf2_hmac::<Sha1>),
    (ObjectIdentifier::new_unwrap("1.2.840.113549.2.8"), pbkdf2_hmac::<Sha224>),
    (ObjectIdentifier::new_unwrap("1.2.840.113549.2.9"), pbkdf2_hmac::<Sha256>),
    (ObjectIdentifier::new_unwrap("1.2.840.113549.2.10"), pbkdf2_hmac::<Sha384>),
    (ObjectIdentifier::new_unwrap("1.2.840.113549.2.11"), pbkdf2_hmac::<Sha512>),
    (ObjectIdentifier::new_unwrap("1.2.840.113549.2.12"), pbkdf2_hmac::<Sha512_224>),
    (ObjectIdentifier::new_unwrap("1.2.840.113549.2.13"), pbkdf2_hmac::<Sha512_256>),
];

/// Takes a key and an IV, decrypts in place, and gives the length of the plaintext.
type Decrypt = fn(&[u8], &[u8], &mut [u8]) -> Option<usize>;

#[derive(Clone, Copy)]
struct Cipher {
    oid: ObjectIdentifier,
    key_len: usize,
    iv_len: usize,
    decrypt: Decrypt,
}

const CIPHERS: [Cipher; 5] = [
    Cipher { oid: pbes2::AES_128_CBC_OID, key_len: 16, iv_len: 16, decrypt: cbc::<Aes128> },
    Cipher { oid: pbes2::AES_192_CBC_OID, key_len: 24, iv_len: 16, decrypt: cbc::<Aes192> },
    Cipher { oid: pbes2::AES_256_CBC_OID, key_len: 32, iv_len: 16, decrypt: cbc::<Aes256> },
    Cipher { oid: pbes2::AES_128_GCM_OID, key_len: 16, iv_len: 12, decrypt: gcm::<Aes128Gcm> },
    Cipher { oid: pbes2::AES_256_GCM_OID, key_len: 32, iv_len: 12, decrypt: gcm::<Aes256Gcm> },
];

fn cbc<C: BlockCipherDecrypt + KeyInit>(key: &[u8], iv: &[u8], data: &mut [u8]) -> Option<usize> {
    let mode = cbc::Decryptor::<C>::new_from_slices(key, iv).ok()?;
    mode.decrypt_padded::<Pkcs7>(data).ok().map(<[u8]>::len)
}

fn gcm<A: AeadInOut + KeyInit>(key: &[u8], nonce: &[u8], data: &mut [u8]) -> Option<usize> {
    let (body, tag) = data.split_last_chunk_mut::<16>()?;
    let (nonce, tag) = (nonce.try_into().ok()?, tag[..].try_into().ok()?);
    A::new_from_slice(key).ok()?.decrypt_inout_detached(nonce, &[], body.into(), tag).ok()?;
    Some(body.len())
}

enum Kdf {
    Pbkdf2 { derive: Pbkdf2, iterations: u32 },
    Scrypt(scrypt::Cost),
}

/// Why an EncryptedPrivateKeyInfo cannot be opened with any passphrase.
pub(super) enum Obstacle {
    /// The scheme, derivation, hash or cipher that is not read.
    Unsupported(ObjectIdentifier),
    /// The algorithms are known, but not the form of their parameters.
    Parameters,
    Other(KeyFileError),
}

impl From<der::Error> for Obstacle {
    fn from(_: der::Error) -> Self {
        Self::Parameters
    }
}

impl From<Obstacle> for KeyFileError {
    fn from(obstacle: Obstacle) -> Self {
        match obstacle {
            Obstacle::Unsupported(_) | Obstacle::Parameters => Self::UnsupportedEncryption,
            Obstacle::Other(error) => error,
        }
    }
}

/// An EncryptedPrivateKeyInfo that the right passphrase opens.
pub(super) struct Sealed<'a> {
    kdf: Kdf,
    salt: &'a [u8],
    cipher: Cipher,
    iv: &'a [u8],
    ciphertext: &'a [u8],
}

impl<'a> Sealed<'a> {
    pub fn parse(der: &'a [u8]) -> Result<Self, Obstacle> {
        let (scheme, ciphertext): (AlgorithmIdentifierRef<'a>, &OctetStringRef) =
            AnyRef::from_der(der)
                .and_then(|info| info.sequence(|fields| Ok((fields.decode()?, fields.decode()?))))
                .map_err(|_: der::Error| Obstacle::Other(error::malformed_der(der)))?;
        if scheme.oid != pbes2::PBES2_OID {
            return Err(Obstacle::Unsupported(scheme.oid));
        }
        let (kdf, encryption): (AlgorithmIdentifierRef<'a>, AnyRef<'a>) = parameters(scheme)?
            .sequence(|fields| der::Result::Ok((fields.decode()?, fields.decode()?)))?;

        // The identifier is judged first, since OpenSSL writes invalid parameters for some ciphers.
        let (cipher, iv): (Cipher, &[u8]) = encryption.sequence(|fields| {
            let oid: ObjectIdentifier = fields.decode()?;
            let cipher: Option<Cipher> = CIPHERS.into_iter().find(|cipher| cipher.oid == oid);
            let cipher: Cipher = cipher.ok_or(Obstacle::Unsupported(oid))?;
            Ok::<_, Obstacle>((cipher, fields.decode::<&OctetStringRef>()?.as_bytes()))
        })?;
        let (kdf, salt, key_len) = parse_kdf(kdf)?;
        if iv.len() != cipher.iv_len || key_len.is_some_and(|len| len as usize != cipher.key_len) {
            return Err(Obstacle::Parameters);
        }
        Ok(Self { kdf, salt, cipher, iv, ciphertext: ciphertext.as_bytes() })
    }

    /// The plaintext. The caller wipes the stack.
    pub fn open(&self, passphrase: &[u8]) -> Result<Secret<u8>, KeyFileError> {
        let mut key: Secret<u8> = Secret::zeroed(self.cipher.key_len);
        match self.kdf {
            Kdf::Pbkdf2 { derive, iterations } => {
                derive(passphrase, self.salt, iterations, &mut key)
            }
            Kdf::Scrypt(cost) => scrypt::derive(passphrase, self.salt, cost, &mut key)?,
        }
        let mut data: Secret<u8> = Secret::copy_of(self.ciphertext);
        let len: Option<usize> = (self.cipher.decrypt)(&key, self.iv, &mut data);
        len.map(|len| Secret::copy_of(&data[..len])).ok_or(KeyFileError::WrongPassphrase)
    }
}

fn parameters(algorithm: AlgorithmIdentifierRef<'_>) -> Result<AnyRef<'_>, Obstacle> {
    algorithm.parameters.ok_or(Obstacle::Parameters)
}

/// The derivation, its salt, and the key length if one is stated.
fn parse_kdf(kdf: AlgorithmIdentifierRef<'_>) -> Result<(Kdf, &[u8], Option<u32>), Obstacle> {
    match kdf.oid {
        pbes2::PBKDF2_OID => parameters(kdf)?.sequence(|fields| {
            let salt: &OctetStringRef = fields.decode()?;
            let (iterations, key_len): (u64, Option<u32>) = (fields.decode()?, fields.decode()?);
            let hmac: Option<AlgorithmIdentifierRef<'_>> = fields.decode()?;
            let hmac: ObjectIdentifier = hmac.map_or(pbes2::HMAC_WITH_SHA1_OID, |hmac| hmac.oid);
            let known = HMACS.into_iter().find(|(oid, _)| *oid == hmac);
            let (_, derive) = known.ok_or(Obstacle::Unsupported(hmac))?;
            let iterations: u32 = match iterations {
                0 => return Err(Obstacle::Other(KeyFileError::INVALID_COST)),
                1..=MAX_PBKDF2_ITERATIONS => iterations as u32,
                _ => return Err(Obstacle::Other(KeyFileError::KdfTooCostly)),
            };
            Ok((Kdf::Pbkdf2 { derive, iterations }, salt.as_bytes(), key_len))
        }),
        pbes2::SCRYPT_OID => parameters(kdf)?.sequence(|fields| {
            let salt: &OctetStringRef = fields.decode()?;
            let cost = scrypt::Cost::new(fields.decode()?, fields.decode()?, fields.decode()?);
            let key_len: Option<u32> = fields.decode()?;
            Ok((Kdf::Scrypt(cost.map_err(Obstacle::Other)?), salt.as_bytes(), key_len))
        }),
        oid => Err(Obstacle::Unsupported(oid)),
    }
}
