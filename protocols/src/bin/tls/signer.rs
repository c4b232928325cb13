//! A QC-Stern private key, as rustls signs with it.

use std::sync::Arc;

use protocols::Result;
use qc_stern::pkcs8::EncodePublicKey;
use qc_stern::signature::{Keypair, Signer as _};
use qc_stern::{AnySigningKey, Randomized, Set};
use rustls::crypto::KeyProvider;
use rustls::pki_types::{PrivateKeyDer, SubjectPublicKeyInfoDer};
use rustls::sign::{Signer, SigningKey};
use rustls::{Error, SignatureAlgorithm, SignatureScheme};
use zeroize::Zeroizing;

use crate::schemes;

/// A key that signs each handshake with fresh randomness.
#[derive(Clone, Debug)]
pub struct Key {
    signer: Arc<Randomized<AnySigningKey>>,
    scheme: SignatureScheme,
    pub set: Set,
    pub public: SubjectPublicKeyInfoDer<'static>,
}

impl Key {
    /// Reads a PKCS#8 file, PEM or DER, such as `qcstern keygen` writes.
    pub fn load(file: &[u8]) -> Result<Self> {
        let key = AnySigningKey::from_key_file(file)?;
        let set: Set = key.set();
        let scheme = schemes::scheme(set).ok_or(format!("{set} has no TLS signature scheme"))?;
        let public: SubjectPublicKeyInfoDer<'static> =
            key.verifying_key().to_public_key_der()?.into_vec().into();
        Ok(Self { signer: Arc::new(key.into_randomized()), scheme, set, public })
    }
}

impl SigningKey for Key {
    fn choose_scheme(&self, offered: &[SignatureScheme]) -> Option<Box<dyn Signer>> {
        offered.contains(&self.scheme).then(|| Box::new(self.clone()) as Box<dyn Signer>)
    }

    fn public_key(&self) -> Option<SubjectPublicKeyInfoDer<'_>> {
        Some(self.public.as_ref().into())
    }

    /// This is TLS 1.2's name for a kind of key. No cipher suite of that version has this one.
    fn algorithm(&self) -> SignatureAlgorithm {
        SignatureAlgorithm::Unknown(self.scheme.to_array()[1])
    }
}

impl Signer for Key {
    fn sign(&self, message: &[u8]) -> Result<Vec<u8>, Error> {
        self.signer.try_sign(message).map(Vec::from).map_err(general)
    }

    fn scheme(&self) -> SignatureScheme {
        self.scheme
    }
}

/// Lets rustls's own `with_single_cert` and `with_client_auth_cert` take a QC-Stern key.
#[derive(Debug)]
pub struct KeyLoader;

impl KeyProvider for KeyLoader {
    fn load_private_key(&self, der: PrivateKeyDer<'static>) -> Result<Arc<dyn SigningKey>, Error> {
        Ok(Arc::new(Key::load(Zeroizing::new(der).secret_der()).map_err(general)?))
    }
}

fn general(error: impl ToString) -> Error {
    Error::General(error.to_string())
}
