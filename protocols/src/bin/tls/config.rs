//! The two sides' configurations. Each refuses an identity that its peer could not receive.

use std::sync::Arc;

use protocols::Result;
use qc_stern::AnyVerifyingKey;
use qc_stern::pkcs8::EncodePublicKey;
use rustls::client::WebPkiServerVerifier;
use rustls::client::danger::ServerCertVerifier;
use rustls::pki_types::CertificateDer;
use rustls::pki_types::pem::PemObject;
use rustls::server::WebPkiClientVerifier;
use rustls::server::danger::ClientCertVerifier;
use rustls::version::TLS13;
use rustls::{ClientConfig, RootCertStore, ServerConfig};

use crate::certificate::{self, KeysChecked};
use crate::flight;
use crate::identity::Identity;
use crate::provider::provider;
use crate::raw_key::Pinned;

/// How a client knows its server.
#[derive(Clone, Copy)]
pub enum Trust<'a> {
    /// By a chain that ends at one of these certificates, in PEM.
    Roots(&'a str),
    /// By this public key, in PEM.
    Key(&'a str),
}

/// A server. Given `client_roots` in PEM, it serves only clients with a certificate from them.
pub fn server(identity: &Identity, client_roots: Option<&str>) -> Result<ServerConfig> {
    let provider = provider()?;
    let clients: Arc<dyn ClientCertVerifier> = match client_roots {
        Some(pem) => {
            let chains = WebPkiClientVerifier::builder_with_provider(roots(pem)?, provider.clone());
            Arc::new(KeysChecked(chains.build()?))
        }
        None => WebPkiClientVerifier::no_client_auth(),
    };
    flight::check(identity, flight::server_len(identity, &*clients))?;
    Ok(ServerConfig::builder_with_provider(provider)
        .with_protocol_versions(&[&TLS13])?
        .with_client_cert_verifier(clients)
        .with_cert_resolver(identity.for_server()))
}

/// A client, which shows `identity` if the server asks for a certificate.
pub fn client(trust: Trust<'_>, identity: Option<&Identity>) -> Result<ClientConfig> {
    let provider = provider()?;
    let servers: Arc<dyn ServerCertVerifier> = match trust {
        Trust::Roots(pem) => {
            let chains = WebPkiServerVerifier::builder_with_provider(roots(pem)?, provider.clone());
            Arc::new(KeysChecked::<dyn ServerCertVerifier>(chains.build()?))
        }
        Trust::Key(pem) => {
            let key = AnyVerifyingKey::from_key_file(pem.as_bytes())?.to_public_key_der()?;
            Arc::new(Pinned(key.into_vec().into()))
        }
    };
    // rustls calls any verifier dangerous that is not its own.
    let builder = ClientConfig::builder_with_provider(provider)
        .with_protocol_versions(&[&TLS13])?
        .dangerous()
        .with_custom_certificate_verifier(servers);
    match identity {
        None => Ok(builder.with_no_client_auth()),
        Some(identity) if identity.is_raw => Err("a client needs a certificate for its key".into()),
        Some(identity) => {
            flight::check(identity, flight::client_len(identity))?;
            Ok(builder.with_client_cert_resolver(identity.for_client()))
        }
    }
}

fn roots(pem: &str) -> Result<Arc<RootCertStore>> {
    let mut roots = RootCertStore::empty();
    for root in CertificateDer::pem_slice_iter(pem.as_bytes()) {
        let root: CertificateDer<'_> = root?;
        certificate::check_key(&root)
            .map_err(|error| format!("a root certificate is unusable: {error}"))?;
        let len: usize = root.len();
        roots.add(root).map_err(|error| match len {
            ..=certificate::MAX_LEN => format!("a root certificate is unusable: {error}"),
            _ => format!("a root certificate has {len} bytes, and rustls reads none over 64 KiB"),
        })?;
    }
    if roots.is_empty() {
        return Err("the PEM for the roots holds no certificate".into());
    }
    Ok(Arc::new(roots))
}
