//! The encryption that is read: PBES2 (RFC 8018), with limits on the work that a file can ask for.
//!
//! The cipher and its parameters are `pkcs5`'s type. The derivation is not, because `pkcs5`'s cannot
//! hold all that OpenSSL writes: a salt of over 32 bytes, or HMAC over SHA-512/224 or SHA-512/256.
//! Nor does `pkcs5` decrypt here, since it takes no key but one from its own derivation.

use aes::cipher::block_padding::Pkcs7;
use aes::cipher::{BlockCipherDecrypt, BlockModeDecrypt, KeyInit, KeyIvInit};
use aes::{Aes128, Aes192, Aes256};
use aes_gcm::aead::AeadInOut;
use aes_gcm::{Aes128Gcm, Aes256Gcm};
use const_oid::ObjectIdentifier;
use pbkdf2::pbkdf2_hmac;
use pkcs5::pbes2::{self, EncryptionScheme, Pbkdf2Prf};
use pkcs8::der::asn1::OctetStringRef;
use pkcs8::der::{self, AnyRef, Decode, Reader, SliceReader};
use pkcs8::spki::AlgorithmIdentifierRef;
use sha1::Sha1;
use sha2::{Sha224, Sha256, Sha384, Sha512, Sha512_224, Sha512_256};

use super::error::KeyFileError;
use super::scrypt;
use crate::primitives::secret::Secret;

/// Over ten times what is commonly advised. A hash that is shorter than the cipher's key runs them
/// twice, and no more, since no key has over 32 bytes.
const MAX_PBKDF2_ITERATIONS: u64 = 10_000_000;

/// The limit on [`Sealed::work`]. Either derivation reaches it at its own limit.
pub(super) const MAX_WORK: u64 = MAX_PBKDF2_ITERATIONS * scrypt::MAX_WORK;

const CIPHERS: [ObjectIdentifier; 5] = [
    pbes2::AES_128_CBC_OID,
    pbes2::AES_192_CBC_OID,
    pbes2::AES_256_CBC_OID,
    pbes2::AES_128_GCM_OID,
    pbes2::AES_256_GCM_OID,
];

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
    kdf: Kdf<'a>,
    cipher: EncryptionScheme,
    ciphertext: &'a [u8],
}

impl<'a> Sealed<'a> {
    pub fn parse(der: &'a [u8]) -> Result<Self, Obstacle> {
        let (scheme, ciphertext): (AlgorithmIdentifierRef<'a>, &OctetStringRef) =
            AnyRef::from_der(der)
                .and_then(pair)
                .map_err(|_| Obstacle::Other(KeyFileError::malformed_der(der)))?;
        if scheme.oid != pbes2::PBES2_OID {
            return Err(Obstacle::Unsupported(scheme.oid));
        }
        let (kdf, cipher) = pair(scheme.parameters.ok_or(Obstacle::Parameters)?)?;
        let cipher = parse_cipher(cipher)?;
        let kdf = Kdf::parse(kdf)?;
        if kdf.key_len.is_some_and(|len| len as usize != cipher.key_size()) {
            return Err(Obstacle::Parameters);
        }
        Ok(Self { kdf, cipher, ciphertext: ciphertext.as_bytes() })
    }

    /// The work of the derivation, in a unit that lets PBKDF2's and scrypt's be added.
    pub fn work(&self) -> u64 {
        match self.kdf.function {
            Function::Pbkdf2 { iterations, .. } => u64::from(iterations) * scrypt::MAX_WORK,
            Function::Scrypt(cost) => cost.work * MAX_PBKDF2_ITERATIONS,
        }
    }

    /// The plaintext. The caller wipes the stack.
    pub fn open(&self, passphrase: &[u8]) -> Result<Secret<u8>, KeyFileError> {
        let salt = self.kdf.salt;
        let mut key: Secret<u8> = Secret::zeroed(self.cipher.key_size());
        match self.kdf.function {
            Function::Pbkdf2 { derive, iterations } => {
                derive(passphrase, salt, iterations, &mut key)
            }
            Function::Scrypt(cost) => scrypt::derive(passphrase, salt, cost, &mut key)?,
        }
        let mut data: Secret<u8> = Secret::copy_of(self.ciphertext);
        let plain = match &self.cipher {
            EncryptionScheme::Aes128Cbc { iv } => cbc::<Aes128>(&key, iv, &mut data),
            EncryptionScheme::Aes192Cbc { iv } => cbc::<Aes192>(&key, iv, &mut data),
            EncryptionScheme::Aes256Cbc { iv } => cbc::<Aes256>(&key, iv, &mut data),
            EncryptionScheme::Aes128Gcm { nonce } => gcm::<Aes128Gcm>(&key, nonce, &mut data),
            EncryptionScheme::Aes256Gcm { nonce } => gcm::<Aes256Gcm>(&key, nonce, &mut data),
            _ => return Err(KeyFileError::UnsupportedEncryption),
        };
        plain.map(Secret::copy_of).ok_or(KeyFileError::WrongPassphrase)
    }
}

/// The fields of a SEQUENCE of two.
fn pair<'a, A, B>(sequence: AnyRef<'a>) -> der::Result<(A, B)>
where
    A: Decode<'a, Error = der::Error>,
    B: Decode<'a, Error = der::Error>,
{
    sequence.sequence(|fields| Ok((fields.decode()?, fields.decode()?)))
}

fn parse_cipher(algorithm: AnyRef<'_>) -> Result<EncryptionScheme, Obstacle> {
    // The identifier is judged first, since OpenSSL writes invalid parameters for some ciphers.
    let oid: ObjectIdentifier = SliceReader::new(algorithm.value())?.decode()?;
    if !CIPHERS.contains(&oid) {
        return Err(Obstacle::Unsupported(oid));
    }
    Ok(algorithm.decode_as::<AlgorithmIdentifierRef<'_>>()?.try_into()?)
}

/// Decrypts in place.
fn cbc<'a, C>(key: &[u8], iv: &[u8], data: &'a mut [u8]) -> Option<&'a [u8]>
where
    C: BlockCipherDecrypt + KeyInit,
{
    let mode = cbc::Decryptor::<C>::new_from_slices(key, iv).ok()?;
    mode.decrypt_padded::<Pkcs7>(data).ok()
}

/// Decrypts in place.
fn gcm<'a, A>(key: &[u8], nonce: &[u8], data: &'a mut [u8]) -> Option<&'a [u8]>
where
    A: AeadInOut + KeyInit,
{
    let (body, tag) = data.split_last_chunk_mut::<16>()?;
    let nonce = nonce.try_into().ok()?;
    let tag = tag[..].try_into().ok()?;
    let cipher = A::new_from_slice(key).ok()?;
    cipher.decrypt_inout_detached(nonce, &[], body.into(), tag).ok()?;
    Some(body)
}

/// How the passphrase becomes the cipher's key.
struct Kdf<'a> {
    function: Function,
    salt: &'a [u8],
    /// The key's length, if the file states it.
    key_len: Option<u32>,
}

enum Function {
    Pbkdf2 { derive: Pbkdf2, iterations: u32 },
    Scrypt(scrypt::Cost),
}

/// Takes a passphrase, a salt and a number of iterations, and fills a key.
type Pbkdf2 = fn(&[u8], &[u8], u32, &mut [u8]);

impl<'a> Kdf<'a> {
    fn parse(algorithm: AlgorithmIdentifierRef<'a>) -> Result<Self, Obstacle> {
        let parameters = algorithm.parameters.ok_or(Obstacle::Parameters);
        match algorithm.oid {
            pbes2::PBKDF2_OID => parameters?.sequence(Self::parse_pbkdf2),
            pbes2::SCRYPT_OID => parameters?.sequence(Self::parse_scrypt),
            oid => Err(Obstacle::Unsupported(oid)),
        }
    }

    /// PBKDF2-params (RFC 8018, appendix A.2).
    fn parse_pbkdf2(fields: &mut SliceReader<'a>) -> Result<Self, Obstacle> {
        let salt = fields.decode::<&OctetStringRef>()?.as_bytes();
        let iterations: u64 = fields.decode()?;
        let key_len: Option<u32> = fields.decode()?;
        let hmac: Option<AlgorithmIdentifierRef<'_>> = fields.decode()?;

        let derive = pbkdf2_with(hmac.map_or(Pbkdf2Prf::default().oid(), |hmac| hmac.oid))?;
        let iterations = match iterations {
            0 => return Err(Obstacle::Other(KeyFileError::INVALID_COST)),
            1..=MAX_PBKDF2_ITERATIONS => iterations as u32,
            _ => return Err(Obstacle::Other(KeyFileError::KdfTooCostly)),
        };
        Ok(Self { function: Function::Pbkdf2 { derive, iterations }, salt, key_len })
    }

    /// scrypt-params (RFC 7914, section 7.1).
    fn parse_scrypt(fields: &mut SliceReader<'a>) -> Result<Self, Obstacle> {
        let salt = fields.decode::<&OctetStringRef>()?.as_bytes();
        let n: u64 = fields.decode()?;
        let r: u32 = fields.decode()?;
        let p: u32 = fields.decode()?;
        let key_len: Option<u32> = fields.decode()?;

        let cost = scrypt::Cost::new(n, r, p, salt.len()).map_err(Obstacle::Other)?;
        Ok(Self { function: Function::Scrypt(cost), salt, key_len })
    }
}

/// PBKDF2 with the HMAC that `oid` names.
fn pbkdf2_with(oid: ObjectIdentifier) -> Result<Pbkdf2, Obstacle> {
    const WITH_SHA512_224: ObjectIdentifier = ObjectIdentifier::new_unwrap("1.2.840.113549.2.12");
    const WITH_SHA512_256: ObjectIdentifier = ObjectIdentifier::new_unwrap("1.2.840.113549.2.13");

    Ok(match Pbkdf2Prf::try_from(AlgorithmIdentifierRef { oid, parameters: None }) {
        Ok(Pbkdf2Prf::HmacWithSha1) => pbkdf2_hmac::<Sha1>,
        Ok(Pbkdf2Prf::HmacWithSha224) => pbkdf2_hmac::<Sha224>,
        Ok(Pbkdf2Prf::HmacWithSha256) => pbkdf2_hmac::<Sha256>,
        Ok(Pbkdf2Prf::HmacWithSha384) => pbkdf2_hmac::<Sha384>,
        Ok(Pbkdf2Prf::HmacWithSha512) => pbkdf2_hmac::<Sha512>,
        _ if oid == WITH_SHA512_224 => pbkdf2_hmac::<Sha512_224>,
        _ if oid == WITH_SHA512_256 => pbkdf2_hmac::<Sha512_256>,
        _ => return Err(Obstacle::Unsupported(oid)),
    })
}
