//! Each set as a signature scheme of TLS, and how rustls verifies with it.

use qc_stern::signature::Verifier;
use qc_stern::{AnySignature, AnyVerifyingKey, Set};
use rustls::SignatureScheme;
use rustls::crypto::WebPkiSupportedAlgorithms;
use rustls::pki_types::{AlgorithmIdentifier, InvalidSignature, SignatureVerificationAlgorithm};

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

        /// What may sign a certificate or a handshake: QC-Stern, its hybrids, and nothing else.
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
    QcStern128Ed25519 = 0xfe1a,
    QcStern128fEd25519 = 0xfe1b,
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
