//! What one side shows and signs with, loaded from PEM.

use std::sync::Arc;

use protocols::Result;
use rustls::client::ResolvesClientCert;
use rustls::pki_types::CertificateDer;
use rustls::pki_types::pem::PemObject;
use rustls::server::{AlwaysResolvesServerRawPublicKeys, ResolvesServerCert};
use rustls::sign::{CertifiedKey, SingleCertAndKey};

use crate::certificate;
use crate::signer::Key;

#[derive(Clone, Debug)]
pub struct Identity {
    pub key: Key,
    /// The entries of the Certificate message: a chain, or the one raw public key.
    pub entries: Vec<CertificateDer<'static>>,
    pub is_raw: bool,
}

impl Identity {
    /// A key with its certificates: its own first, and without the root's, which the peer has.
    pub fn with_chain(key_pem: &str, chain_pem: &str) -> Result<Self> {
        let key = Key::load(key_pem.as_bytes())?;
        let entries = CertificateDer::pem_slice_iter(chain_pem.as_bytes());
        let identity = Self { key, entries: entries.collect::<Result<_, _>>()?, is_raw: false };
        for entry in &identity.entries {
            certificate::check_key(entry)?;
        }
        // A longer certificate fits in no flight either, and `config` says so.
        if identity.entries.first().is_none_or(|own| own.len() <= certificate::MAX_LEN) {
            identity.certified_key().keys_match()?;
        }
        Ok(identity)
    }

    /// A server's key that stands for itself.
    pub fn raw(key_pem: &str) -> Result<Self> {
        let key = Key::load(key_pem.as_bytes())?;
        Ok(Self { entries: vec![key.public.to_vec().into()], key, is_raw: true })
    }

    pub fn for_server(&self) -> Arc<dyn ResolvesServerCert> {
        match self.is_raw {
            true => Arc::new(AlwaysResolvesServerRawPublicKeys::new(self.certified_key())),
            false => Arc::new(SingleCertAndKey::from(self.certified_key())),
        }
    }

    pub fn for_client(&self) -> Arc<dyn ResolvesClientCert> {
        Arc::new(SingleCertAndKey::from(self.certified_key()))
    }

    fn certified_key(&self) -> Arc<CertifiedKey> {
        Arc::new(CertifiedKey::new(self.entries.clone(), Arc::new(self.key.clone())))
    }
}
