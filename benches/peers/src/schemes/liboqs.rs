//! The vector code of liboqs.

use std::hint::black_box;

use oqs::sig::{Algorithm, Sig};

use super::Scheme;

pub fn all() -> [Scheme; 4] {
    oqs::init();
    [
        scheme("CROSS R-SDP fast", Algorithm::CrossRsdp128Fast),
        scheme("CROSS R-SDP(G) fast", Algorithm::CrossRsdpg128Fast),
        // SLH-DSA is the standard form of these, and does the same work.
        scheme("SPHINCS+ SHA2-128f", Algorithm::SphincsSha2128fSimple),
        scheme("SPHINCS+ SHAKE-128f", Algorithm::SphincsShake128fSimple),
    ]
}

fn scheme(name: &'static str, algorithm: Algorithm) -> Scheme {
    let scheme: &Sig = Box::leak(Box::new(Sig::new(algorithm).expect("liboqs has the scheme")));
    let (public, secret) = scheme.keypair().expect("liboqs makes a key");
    Scheme {
        name,
        code: "`oqs`, AVX2",
        public_key_len: public.len(),
        keygen: Box::new(|_| drop(black_box(scheme.keypair()))),
        sign: Box::new(move |message| {
            scheme.sign(message, &secret).expect("liboqs signs").into_vec()
        }),
        verify: Box::new(move |message, bytes| {
            let signature = scheme.signature_from_bytes(bytes);
            signature.is_some_and(|signature| scheme.verify(message, signature, &public).is_ok())
        }),
    }
}
