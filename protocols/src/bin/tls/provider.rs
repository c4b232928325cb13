//! A rustls provider that authenticates with QC-Stern, and takes all else from Graviola.

use std::sync::Arc;

use protocols::Result;
use rustls::crypto::CryptoProvider;

use crate::schemes::ALGORITHMS;
use crate::signer::KeyLoader;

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
