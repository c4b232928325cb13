//! What rustls would refuse in a certificate without naming the cause.

use std::sync::Arc;

use qc_stern::{AnyVerifyingKey, KeyFileError};
use rustls::client::danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier};
use rustls::pki_types::{CertificateDer, ServerName, UnixTime};
use rustls::server::danger::{ClientCertVerified, ClientCertVerifier};
use rustls::{DigitallySignedStruct, DistinguishedName, Error, OtherError, SignatureScheme};

/// The longest certificate that rustls reads. It calls a longer one badly encoded.
pub const MAX_LEN: usize = 0xffff;

/// Refuses a certificate whose QC-Stern key is blank or damaged. All else is left to rustls.
///
/// No signature verifies under such a key in any case, but rustls would blame the signature.
pub fn check_key(certificate: &CertificateDer<'_>) -> Result<(), KeyFileError> {
    match AnyVerifyingKey::from_certificate_file(certificate) {
        Err(error @ KeyFileError::Key(_)) => Err(error),
        _ => Ok(()),
    }
}

fn check_chain(own: &CertificateDer<'_>, issuers: &[CertificateDer<'_>]) -> Result<(), Error> {
    for certificate in [own].into_iter().chain(issuers) {
        check_key(certificate).map_err(|error| OtherError(Arc::new(error)))?;
    }
    Ok(())
}

/// One of rustls's verifiers, with [`check_key`] on each certificate that the peer sends.
#[derive(Debug)]
pub struct KeysChecked<V: ?Sized>(pub Arc<V>);

/// The methods that both kinds of verifier have, passed on unchanged.
macro_rules! pass_on_signatures {
    () => {
        fn verify_tls12_signature(
            &self,
            message: &[u8],
            certificate: &CertificateDer<'_>,
            signature: &DigitallySignedStruct,
        ) -> Result<HandshakeSignatureValid, Error> {
            self.0.verify_tls12_signature(message, certificate, signature)
        }

        fn verify_tls13_signature(
            &self,
            message: &[u8],
            certificate: &CertificateDer<'_>,
            signature: &DigitallySignedStruct,
        ) -> Result<HandshakeSignatureValid, Error> {
            self.0.verify_tls13_signature(message, certificate, signature)
        }

        fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
            self.0.supported_verify_schemes()
        }
    };
}

impl ServerCertVerifier for KeysChecked<dyn ServerCertVerifier> {
    fn verify_server_cert(
        &self,
        own: &CertificateDer<'_>,
        issuers: &[CertificateDer<'_>],
        name: &ServerName<'_>,
        ocsp_response: &[u8],
        now: UnixTime,
    ) -> Result<ServerCertVerified, Error> {
        check_chain(own, issuers)?;
        self.0.verify_server_cert(own, issuers, name, ocsp_response, now)
    }

    pass_on_signatures!();
}

/// A client must show a certificate, which is the trait's default.
impl ClientCertVerifier for KeysChecked<dyn ClientCertVerifier> {
    fn verify_client_cert(
        &self,
        own: &CertificateDer<'_>,
        issuers: &[CertificateDer<'_>],
        now: UnixTime,
    ) -> Result<ClientCertVerified, Error> {
        check_chain(own, issuers)?;
        self.0.verify_client_cert(own, issuers, now)
    }

    fn root_hint_subjects(&self) -> &[DistinguishedName] {
        self.0.root_hint_subjects()
    }

    pass_on_signatures!();
}
