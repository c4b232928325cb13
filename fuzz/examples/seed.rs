//! Writes valid inputs for each target into `corpus/`.

use std::error::Error;
use std::path::Path;

use qc_stern::pkcs8::der::asn1::AnyRef;
use qc_stern::pkcs8::der::{Encode, Tag, pem};
use qc_stern::pkcs8::pkcs5::pbes2::Parameters;
use qc_stern::pkcs8::pkcs5::scrypt;
use qc_stern::pkcs8::{EncodePrivateKey, EncodePublicKey, LineEnding, PrivateKeyInfoRef};
use qc_stern::{QcStern128f, Set, SignatureFile, SigningKey};
use qc_stern_fuzz::{PASSPHRASE, SIGNED, Tagged, cbor};
use serde::Serialize;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    for (choice, (key, signature)) in (0..).zip(SIGNED.iter()) {
        let set = key.set();
        write("verify", set.name(), &[&[choice], signature.as_bytes()].concat())?;
        let text: String = SignatureFile::text(signature, key.as_ref());
        write("signature_file", &format!("{set}.sig"), signature.as_bytes())?;
        write("signature_file", &format!("{set}.hex"), signature.to_string().as_bytes())?;
        write("signature_file", &format!("{set}.pem"), text.as_bytes())?;
        if set == Set::QcStern128f {
            let typed: SigningKey<QcStern128f> = key.clone().try_into()?;
            write_value("seed", &typed)?;
            write_value("raw", typed.as_ref())?;
            write_value("signature", signature)?;
        }
        write_value(set.name(), &set)?;
        write_value(&format!("{set}-private"), key)?;
        write_value(&format!("{set}-public"), key.as_ref())?;

        let (private, public) = (key.to_pkcs8_der()?, key.as_ref().to_public_key_der()?);
        // Cheap derivations keep the fuzzer fast.
        let encrypt = |scheme: Parameters| {
            PrivateKeyInfoRef::try_from(private.as_bytes())?.encrypt_with_params(scheme, PASSPHRASE)
        };
        let pbkdf2 = encrypt(Parameters::generate_pbkdf2_sha256_aes256cbc(1, b"salt", [0; 16])?)?;
        let cost = scrypt::Params::new(1, 1, 1)?;
        let scrypt = encrypt(Parameters::generate_scrypt_aes256cbc(cost, b"salt", [0; 16])?)?;
        // Only a certificate's outline is read.
        let fields = sequence(&[&[2, 1, 1], &[0x30, 0].repeat(4), public.as_bytes()])?;
        let certificate = sequence(&[&fields, &[0x30, 0, 3, 1, 0]])?;

        let mut all = String::from("\u{feff}Notes\r\n");
        for (name, label, der) in [
            ("private", "PRIVATE KEY", private.as_bytes()),
            ("public", "PUBLIC KEY", public.as_bytes()),
            ("certificate", "CERTIFICATE", &certificate),
            ("pbkdf2", "ENCRYPTED PRIVATE KEY", pbkdf2.as_bytes()),
            ("scrypt", "ENCRYPTED PRIVATE KEY", scrypt.as_bytes()),
        ] {
            let text = pem::encode_string(label, LineEnding::LF, der)
                .map_err(|error| error.to_string())?;
            write("key_file", &format!("{set}-{name}.der"), der)?;
            write("key_file", &format!("{set}-{name}.pem"), text.as_bytes())?;
            if !label.starts_with("ENCRYPTED") {
                all += &text;
            }
        }
        let utf16 = Vec::from_iter(all.encode_utf16().flat_map(u16::to_le_bytes));
        write("key_file", &format!("{set}-utf16"), &utf16)?;
    }
    Ok(())
}

/// Writes `value` as text, as JSON and as CBOR, by itself and in a tagged enum.
fn write_value(name: &str, value: &impl Serialize) -> Result<()> {
    let json: String = serde_json::to_string(value)?;
    let tagged = Tagged::Only { value };
    for (form, bytes) in [
        ("txt", json.trim_matches('"').as_bytes()),
        ("json", json.as_bytes()),
        ("cbor", &cbor(value)),
        ("tagged.json", &serde_json::to_vec(&tagged)?),
        ("tagged.cbor", &cbor(&tagged)),
    ] {
        write("values", &format!("{name}.{form}"), bytes)?;
    }
    Ok(())
}

fn sequence(fields: &[&[u8]]) -> Result<Vec<u8>> {
    Ok(AnyRef::new(Tag::Sequence, &fields.concat())?.to_der()?)
}

fn write(target: &str, name: &str, bytes: &[u8]) -> std::io::Result<()> {
    let directory = Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus").join(target);
    std::fs::create_dir_all(&directory)?;
    std::fs::write(directory.join(name), bytes)
}
