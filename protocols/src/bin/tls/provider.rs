//! A rustls provider that authenticates with QC-Stern, and takes all else from Graviola.

use std::sync::Arc;

use qc_stern::signature::Verifier;
use qc_stern::{AnySignature, AnyVerifyingKey, Set};
use rustls::SignatureScheme;
use rustls::crypto::{CryptoProvider, WebPkiSupportedAlgorithms};
use rustls::pki_types::{AlgorithmIdentifier, InvalidSignature, SignatureVerificationAlgorithm};

use crate::Result;
use crate::signer::KeyLoader;

/// Declares each set's signature scheme, and the tables in which rustls looks them up.
macro_rules! schemes {
    ($($set:ident = $code:literal,)*) => {
        /// The signature scheme of `set`. The paper's sets have none.
        pub fn scheme(set: Set) -> Option<SignatureScheme> {
            match set {
                $(Set::$set => Some(SignatureScheme::Unknown($code)),)*
                _ => None,
            }
        }

        /// What may sign a certificate or a handshake: QC-Stern and nothing else.
        pub static ALGORITHMS: WebPkiSupportedAlgorithms = WebPkiSupportedAlgorithms {
            all: &[$(&Algorithm(Set::$set)),*],
            mapping: &[$((SignatureScheme::Unknown($code), &[&Algorithm(Set::$set)])),*],
        };
    };
}

// 0xFE10 plus the set's id, in the private range of RFC 8446. The first codes of that range will
// not do: rustls takes a low byte below 3 for one of TLS 1.2's algorithms, which TLS 1.3 forbids.
schemes! {
    QcStern128 = 0xfe11,
    QcStern192 = 0xfe12,
    QcStern256 = 0xfe13,
    QcStern128f = 0xfe17,
    QcStern192f = 0xfe18,
    QcStern256f = 0xfe19,
}

/// The provider, for TLS 1.3 alone. It fails on a CPU where Graviola would panic.
pub fn provider() -> Result<Arc<CryptoProvider>> {
    if !graviola::util::is_cpu_supported() {
        let needed = match cfg!(target_arch = "x86_64") {
            true => "AES-NI, PCLMULQDQ, AVX2, BMI and ADX",
            false => "NEON, AES, PMULL and SHA-2",
        };
        return Err(format!("the TLS provider, Graviola, needs a CPU with {needed}").into());
    }
    Ok(Arc::new(CryptoProvider {
        cipher_suites: vec![rustls_graviola::suites::TLS13_AES_256_GCM_SHA384],
        signature_verification_algorithms: ALGORITHMS,
        key_provider: &KeyLoader,
        ..rustls_graviola::default_provider()
    }))
}

#[derive(Debug)]
struct Algorithm(Set);

impl SignatureVerificationAlgorithm for Algorithm {
    fn verify_signature(
        &self,
        public_key: &[u8],
        message: &[u8],
        signature: &[u8],
    ) -> Result<(), InvalidSignature> {
        let key = AnyVerifyingKey::from_bytes(self.0, public_key).or(Err(InvalidSignature))?;
        let signature = AnySignature::from_bytes(signature).or(Err(InvalidSignature))?;
        key.verify(message, &signature).or(Err(InvalidSignature))
    }

    fn public_key_alg_id(&self) -> AlgorithmIdentifier {
        AlgorithmIdentifier::from_slice(self.0.oid_der())
    }

    fn signature_alg_id(&self) -> AlgorithmIdentifier {
        self.public_key_alg_id()
    }
}
