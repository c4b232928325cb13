//! `COSE_Sign1` with QC-Stern and with Ed25519, by the same code: `cargo run --bin cose`
//!
//! The code to copy is in `src/cose/`: `sign1` signs and checks messages, and `key` reads and writes
//! public keys.

#[cfg(test)]
mod tests;

use std::io::{Write, stdout};
use std::mem::discriminant;
use std::process::ExitCode;

use coset::iana::EnumI64;
use coset::{Algorithm, CoseSign1, Header, HeaderBuilder, ProtectedHeader, TaggedCborSerializable};
use protocols::Result;
use protocols::cose::key::{self, PublicKey};
use protocols::cose::sign1::{Payload, Refusal, sign, verify};
use qc_stern::signature::{Keypair, SignatureEncoding, Signer, Verifier};
use qc_stern::{
    Generate, QcStern128, QcStern128Ed25519, QcStern128f, QcStern128fEd25519, SigningKey,
    VerifyingKey,
};

const PAYLOAD: &[u8] = b"Pay 10 to account 7";
const CHANGED_PAYLOAD: &[u8] = b"Pay 90 to account 7";

fn main() -> ExitCode {
    protocols::main("cose", run)
}

fn run() -> Result<()> {
    let out = &mut stdout();
    // Generic code signs through `Signer`, and `into_randomized` makes that use fresh randomness.
    show(out, "QcStern128", VerifyingKey::<QcStern128f>::ALGORITHM, || {
        Ok(SigningKey::<QcStern128>::try_generate()?.into_randomized())
    })?;
    show(out, "QcStern128f", VerifyingKey::<QcStern128>::ALGORITHM, || {
        Ok(SigningKey::<QcStern128f>::try_generate()?.into_randomized())
    })?;
    // A hybrid's signature holds one of its inner set, but it is another algorithm.
    show(out, "QcStern128Ed25519", VerifyingKey::<QcStern128>::ALGORITHM, || {
        Ok(SigningKey::<QcStern128Ed25519>::try_generate()?.into_randomized())
    })?;
    show(out, "QcStern128fEd25519", VerifyingKey::<QcStern128f>::ALGORITHM, || {
        Ok(SigningKey::<QcStern128fEd25519>::try_generate()?.into_randomized())
    })?;
    show(out, "Ed25519", VerifyingKey::<QcStern128>::ALGORITHM, || {
        Ok(ed25519_dalek::SigningKey::from_bytes(&Generate::try_generate()?))
    })
}

/// Signs and checks with a new key, then tries what must fail.
fn show<K, V, S>(
    out: &mut impl Write,
    name: &str,
    wrong: Algorithm,
    generate: impl Fn() -> Result<K>,
) -> Result<()>
where
    K: Signer<S> + Keypair<VerifyingKey = V>,
    V: Verifier<S> + PublicKey,
    S: SignatureEncoding,
{
    writeln!(out, "COSE_Sign1 with {name}, algorithm {}", identifier(&V::ALGORITHM))?;
    let (signer, stranger) = (generate()?, generate()?.verifying_key());
    let cose_key: Vec<u8> = key::encode(&signer.verifying_key())?;
    let public: V = key::decode(&cose_key)?;
    writeln!(out, "  public key: sent as a COSE_Key of {} bytes", cose_key.len())?;

    for (place, name) in [(Payload::Attached, "attached"), (Payload::Detached, "detached")] {
        let check = |key: &V, message: &[u8], payload: &[u8]| {
            verify(key, &V::ALGORITHM, message, (place == Payload::Detached).then_some(payload))
        };
        let message: Vec<u8> = sign(&signer, header(V::ALGORITHM, "text/plain"), PAYLOAD, place)?;
        if check(&public, &message, PAYLOAD)? != PAYLOAD {
            return Err(format!("{name} payload: another payload came out").into());
        }
        writeln!(
            out,
            "  {name} payload: signed and verified, in a message of {} bytes",
            message.len()
        )?;

        let changed = edit(&message, |message| {
            message.payload = (place == Payload::Attached).then(|| CHANGED_PAYLOAD.into());
        })?;
        let result = check(&public, &changed, CHANGED_PAYLOAD);
        refused(out, &format!("{name}, changed payload"), Refusal::Signature, result)?;

        let changed = edit(&message, |message| {
            let header = header(V::ALGORITHM, "text/html");
            message.protected = ProtectedHeader { original_data: None, header };
        })?;
        let result = check(&public, &changed, PAYLOAD);
        refused(out, &format!("{name}, changed protected header"), Refusal::Signature, result)?;

        let result = check(&stranger, &message, PAYLOAD);
        refused(out, &format!("{name}, another key"), Refusal::Signature, result)?;

        // The right key signs this one, so only the check of the algorithm stands in its way.
        let mislabelled = sign(&signer, header(wrong.clone(), "text/plain"), PAYLOAD, place)?;
        let result = check(&public, &mislabelled, PAYLOAD);
        refused(out, &format!("{name}, wrong algorithm"), Refusal::Algorithm, result)?;
    }
    Ok(())
}

fn header(algorithm: Algorithm, content_type: &str) -> Header {
    HeaderBuilder::new().algorithm_label(algorithm).content_type(content_type.into()).build()
}

fn identifier(algorithm: &Algorithm) -> String {
    match algorithm {
        Algorithm::Assigned(assigned) => assigned.to_i64().to_string(),
        Algorithm::PrivateUse(id) => format!("{id} (private use)"),
        Algorithm::Text(text) => format!("{text:?}"),
    }
}

/// Changes a message after it was signed.
fn edit(message: &[u8], change: impl FnOnce(&mut CoseSign1)) -> Result<Vec<u8>> {
    let mut message = CoseSign1::from_tagged_slice(message)?;
    change(&mut message);
    Ok(message.to_tagged_vec()?)
}

/// The check must have failed, and for just this `reason`.
fn refused(
    out: &mut impl Write,
    what: &str,
    reason: Refusal,
    result: Result<Vec<u8>, Refusal>,
) -> Result<()> {
    match result {
        Err(refusal) if discriminant(&refusal) == discriminant(&reason) => {
            writeln!(out, "  {what}: refused ({refusal})")?;
            Ok(())
        }
        Err(refusal) => Err(format!("{what}: it failed for another reason: {refusal}").into()),
        Ok(_) => Err(format!("{what}: it was accepted").into()),
    }
}
