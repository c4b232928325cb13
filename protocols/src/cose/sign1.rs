//! `COSE_Sign1` (RFC 9052, section 4.2), for any scheme that has the `signature` traits.

use std::fmt;

use coset::{Algorithm, CoseError, CoseSign1, CoseSign1Builder, Header, TaggedCborSerializable};
use qc_stern::signature::{SignatureEncoding, Signer, Verifier};

use crate::Result;

/// Data that is signed but never sent. These messages have none.
const EXTERNAL_AAD: &[u8] = b"";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Payload {
    /// It travels in the message.
    Attached,
    /// It travels apart, and the verifier must be given it.
    Detached,
}

/// Signs `payload` and the `protected` header, which must name the signer's algorithm.
pub fn sign<S: SignatureEncoding>(
    signer: &(impl Signer<S> + ?Sized),
    protected: Header,
    payload: &[u8],
    place: Payload,
) -> Result<Vec<u8>> {
    let sign = |data: &[u8]| signer.try_sign(data).map(|signature| signature.to_vec());
    let message = CoseSign1Builder::new().protected(protected);
    let message = match place {
        Payload::Attached => {
            message.payload(payload.into()).try_create_signature(EXTERNAL_AAD, sign)
        }
        Payload::Detached => message.try_create_detached_signature(payload, EXTERNAL_AAD, sign),
    };
    Ok(message?.build().to_tagged_vec()?)
}

/// Checks `message` and returns its payload. `algorithm` is the key's: a message does not choose it.
pub fn verify<S: SignatureEncoding>(
    verifier: &(impl Verifier<S> + ?Sized),
    algorithm: &Algorithm,
    message: &[u8],
    detached: Option<&[u8]>,
) -> Result<Vec<u8>, Refusal> {
    let message = CoseSign1::from_tagged_slice(message).map_err(Refusal::Malformed)?;
    let protected: &Header = &message.protected.header;
    if protected.alg.as_ref() != Some(algorithm) {
        return Err(Refusal::Algorithm);
    }
    if !protected.crit.is_empty() || !message.unprotected.crit.is_empty() {
        return Err(Refusal::Critical);
    }
    // coset leaves this to its caller: it takes no payload for an empty one, and panics at two.
    let (payload, signed) = match (message.payload.as_deref(), detached) {
        (Some(payload), None) => (payload, message.tbs_data(EXTERNAL_AAD)),
        (None, Some(payload)) => (payload, message.tbs_detached_data(payload, EXTERNAL_AAD)),
        (None, None) => return Err(Refusal::NoPayload),
        (Some(_), Some(_)) => return Err(Refusal::TwoPayloads),
    };
    let signature = S::try_from(&message.signature).or(Err(Refusal::Signature))?;
    verifier.verify(&signed, &signature).or(Err(Refusal::Signature))?;
    Ok(payload.into())
}

#[derive(Debug)]
pub enum Refusal {
    Malformed(CoseError),
    Algorithm,
    Critical,
    NoPayload,
    TwoPayloads,
    Signature,
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Malformed(error) => return write!(f, "it is not a tagged COSE_Sign1: {error}"),
            Self::Algorithm => "the protected header does not name the key's algorithm",
            Self::Critical => "a header is marked critical, and this program handles none",
            Self::NoPayload => "the payload is detached, and none was given",
            Self::TwoPayloads => "a detached payload was given, but the message has its own",
            Self::Signature => "the signature does not verify",
        })
    }
}

impl std::error::Error for Refusal {}
