//! `inspect`: what a file is. Nothing secret is printed.

use qc_stern::{AnySignature, AnySigningKey, AnyVerifyingKey, KeyFileError, Set};

use crate::args::Inspect;
use crate::failure::{About, Failure, Result};
use crate::input::Input;
use crate::{keys, output};

pub fn run(args: &Inspect) -> Result<()> {
    let (input, passphrase_file) = (Input(&args.file), args.passphrase_file.as_deref());
    Input::check_all(&Vec::from_iter(passphrase_file.map(Input).into_iter().chain([input])))?;
    let file = input.read_small()?;

    // A file can hold one of each kind.
    let mut parts: Vec<String> = Vec::new();
    match AnySigningKey::from_key_file(&file) {
        Err(KeyFileError::Encrypted) if passphrase_file.is_none() => parts.push(lines(&[
            ("kind", "encrypted private key"),
            ("set", "hidden; give --passphrase-file to see it"),
        ])),
        Err(KeyFileError::Encrypted) => {
            let key = keys::decrypt(input, &file, passphrase_file)?;
            parts.push(describe_key("encrypted private key", key.as_ref())?);
        }
        // A signature's salt can begin as DER does.
        Err(error @ (KeyFileError::NoKey | KeyFileError::Malformed { .. })) => {
            let signature = AnySignature::from_bytes(&file).map_err(|other| match error {
                KeyFileError::NoKey => Failure::new(input, format_args!("{error}, and {other}")),
                _ => Failure::new(input, error),
            })?;
            let size = format!("{} bytes", file.len());
            return output::print(
                describe("signature (by its length)", signature.set(), &size).as_bytes(),
            );
        }
        result => parts.extend(describe_if_present(
            input,
            "private key",
            result.map(|key| key.as_ref().clone()),
        )?),
    }
    parts.extend(describe_if_present(input, "public key", AnyVerifyingKey::from_key_file(&file))?);
    let certified = AnyVerifyingKey::from_certificate_file(&file);
    parts.extend(describe_if_present(input, "certificate (not checked)", certified)?);
    output::print(parts.join("\n").as_bytes())
}

fn describe_if_present(
    input: Input<'_>,
    kind: &str,
    key: std::result::Result<AnyVerifyingKey, KeyFileError>,
) -> Result<Option<String>> {
    match key {
        Err(KeyFileError::PrivateKey | KeyFileError::PublicKey | KeyFileError::Certificate) => {
            Ok(None)
        }
        key => describe_key(kind, &key.about(input)?).map(Some),
    }
}

fn describe_key(kind: &str, key: &AnyVerifyingKey) -> Result<String> {
    let set = key.set();
    let seed = if kind.ends_with("private key") { "32-byte seed, " } else { "" };
    let size = format!(
        "{seed}{}-byte public key, {}-byte signatures",
        set.public_key_len(),
        set.signature_len()
    );
    Ok(describe(kind, set, &size) + &lines(&[("fingerprint", &keys::fingerprint(key)?)]))
}

fn describe(kind: &str, set: Set, size: &str) -> String {
    let name = format!("{set}{}", if set.is_paper() { " (below 128-bit security)" } else { "" });
    lines(&[("kind", kind), ("set", &name), ("oid", &set.oid().to_string()), ("size", size)])
}

fn lines(fields: &[(&str, &str)]) -> String {
    fields.iter().map(|(name, value)| format!("{:13}{value}\n", format!("{name}:"))).collect()
}
