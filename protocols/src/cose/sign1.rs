//! `COSE_Sign1` (RFC 9052, section 4.2), for any scheme that has the `signature` traits.

use std::error::Error;
use std::{fmt, slice};

use coset::cbor::Value;
use coset::iana::HeaderParameter;
use coset::{
    Algorithm, AsCborValue, CoseError, CoseSign1, CoseSign1Builder, Header, TaggedCborSerializable,
};
use qc_stern::signature::{SignatureEncoding, Signer, Verifier};

use super::cbor;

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
) -> Result<Vec<u8>, Box<dyn Error>> {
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
    let message = parse(message)?;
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

/// Reads a message from a stranger. Use this in place of `CoseSign1::from_tagged_slice`.
///
/// A countersignature is a second party's signature in a header, and has headers of its own. coset
/// follows such a chain to any depth, so a message of a few kilobytes can overflow the stack.
fn parse(message: &[u8]) -> Result<CoseSign1, Refusal> {
    let Value::Tag(CoseSign1::TAG, message) = cbor::read(message)? else {
        return Err(CoseError::UnexpectedItem("another item", "tag 18").into());
    };
    for countersignature in countersignatures(&message)? {
        if !countersignatures(&countersignature)?.is_empty() {
            return Err(Refusal::NestedCountersignature);
        }
    }
    Ok(CoseSign1::from_cbor_value(*message)?)
}

/// The countersignatures in both headers of a message, or of a countersignature.
fn countersignatures(signed: &Value) -> Result<Vec<Value>, CoseError> {
    let fields: &[Value] = signed.as_array().map_or(&[], Vec::as_slice);
    let [Value::Bytes(protected), unprotected, ..] = fields else {
        return Err(CoseError::UnexpectedItem(
            "another item",
            "array that starts with two headers",
        ));
    };
    let protected = if protected.is_empty() { Value::Map(vec![]) } else { cbor::read(protected)? };

    let mut found = Vec::new();
    for (label, value) in [&protected, unprotected].into_iter().filter_map(Value::as_map).flatten()
    {
        if *label == Value::from(HeaderParameter::CounterSignature as i64) {
            // The value is a list of countersignatures, or just one.
            found.extend_from_slice(match value {
                Value::Array(list) if list.first().is_some_and(Value::is_array) => list,
                one => slice::from_ref(one),
            });
        }
    }
    Ok(found)
}

/// Why a message was not accepted.
#[derive(Debug)]
pub enum Refusal {
    Malformed(CoseError),
    NestedCountersignature,
    Algorithm,
    Critical,
    NoPayload,
    TwoPayloads,
    Signature,
}

impl From<CoseError> for Refusal {
    fn from(error: CoseError) -> Self {
        Self::Malformed(error)
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Malformed(error) => return write!(f, "it is not a tagged COSE_Sign1: {error}"),
            Self::NestedCountersignature => "a countersignature has countersignatures of its own",
            Self::Algorithm => "the protected header does not name the key's algorithm",
            Self::Critical => "a header is marked critical, and this program handles none",
            Self::NoPayload => "the payload is detached, and none was given",
            Self::TwoPayloads => "a detached payload was given, but the message has its own",
            Self::Signature => "the signature does not verify",
        })
    }
}

impl Error for Refusal {}
