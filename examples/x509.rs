//! Makes a self-signed CA, a certificate request and a leaf certificate, then verifies the chain.
//!
//! `cargo run --release --example x509 -- [--set SET] [DIRECTORY]`
//!
//! SET is a parameter set, such as the hybrid `QcStern128fEd25519`. The default is `QcStern128`.
//!
//! DIRECTORY, which must be new, gets `ca.crt`, `leaf.csr`, `leaf.crt` and `leaf.key`. They can be
//! read with `openssl x509 -text` and used with `qcstern`. OpenSSL cannot check their signatures.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::{Duration, SystemTime};

use qc_stern::pkcs8::{EncodePrivateKey, LineEnding};
use qc_stern::signature::{Keypair, Verifier};
use qc_stern::{AnySignature, AnySigningKey, AnyVerifyingKey, Randomized, Set, SysRng};
use x509_cert::Certificate;
use x509_cert::builder::profile::cabf::{Root, tls};
use x509_cert::builder::{Builder, CertificateBuilder};
use x509_cert::der::asn1::{BitString, Ia5String};
use x509_cert::der::{Encode, EncodePem};
use x509_cert::ext::pkix::name::GeneralName;
use x509_cert::ext::pkix::{BasicConstraints, SubjectAltName};
use x509_cert::request::{CertReq, RequestBuilder};
use x509_cert::spki::{
    AlgorithmIdentifierOwned, DynSignatureAlgorithmIdentifier, SubjectPublicKeyInfoOwned,
};
use x509_cert::time::Validity;

type Result<T> = std::result::Result<T, Box<dyn Error>>;
/// The builders call only `Signer`, with which a bare key would sign deterministically.
type Key = Randomized<AnySigningKey>;

const HOST: &str = "example.org";
const LIFETIME: Duration = Duration::from_secs(90 * 24 * 60 * 60);

fn main() -> ExitCode {
    run().map_or_else(
        |error| {
            eprintln!("x509: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn arguments() -> Result<(Set, Option<PathBuf>)> {
    let (mut set, mut directory): (Set, Option<PathBuf>) = Default::default();
    let mut arguments = std::env::args_os().skip(1);
    while let Some(argument) = arguments.next() {
        if argument == "--set" {
            set = arguments.next().unwrap_or_default().to_string_lossy().parse()?;
        } else if argument.as_encoded_bytes().starts_with(b"--")
            || directory.replace(argument.into()).is_some()
        {
            return Err("usage: x509 [--set SET] [DIRECTORY]".into());
        }
    }
    Ok((set, directory))
}

fn run() -> Result<()> {
    let (set, directory) = arguments()?;
    let (ca_key, leaf_key) = (generate(set)?, generate(set)?);
    let ca = self_signed(&ca_key)?;
    let request =
        RequestBuilder::new(format!("CN={HOST}").parse()?)?.build::<_, AnySignature>(&leaf_key)?;
    let leaf = issue(&ca, &ca_key, &request)?;

    check_issued(&ca, &ca)?;
    check_issued(&leaf, &ca)?;
    println!(
        "{} is certified by {} with {set}",
        leaf.tbs_certificate().subject(),
        ca.tbs_certificate().subject()
    );
    if check_issued(&leaf, &self_signed(&generate(set)?)?).is_ok() {
        return Err("a CA with the same name and another key passed".into());
    }
    println!("A CA with the same name and another key fails, as it must.");

    if let Some(directory) = directory {
        let files = [
            ("ca.crt", &ca.to_pem(LineEnding::LF)?),
            ("leaf.csr", &request.to_pem(LineEnding::LF)?),
            ("leaf.crt", &leaf.to_pem(LineEnding::LF)?),
            ("leaf.key", &*leaf_key.key().to_pkcs8_pem(LineEnding::LF)?),
        ];
        save(&directory, &files).map_err(|error| format!("{}: {error}", shown(&directory)))?;
    }
    Ok(())
}

fn generate(set: Set) -> Result<Key> {
    Ok(AnySigningKey::try_generate_from_rng(set, &mut SysRng)?.into_randomized())
}

fn self_signed(key: &Key) -> Result<Certificate> {
    let profile = Root::new(false, "CN=Example Root,O=Example,C=XX".parse()?)?;
    let public = SubjectPublicKeyInfoOwned::from_key(&key.verifying_key())?;
    let builder =
        CertificateBuilder::new(profile, 1u32.into(), Validity::from_now(LIFETIME)?, public)?;
    Ok(builder.build::<_, AnySignature>(key)?)
}

/// The CA's part: check that the requester holds the key, then certify it.
fn issue(ca: &Certificate, ca_key: &Key, request: &CertReq) -> Result<Certificate> {
    let CertReq { info, algorithm, signature } = request;
    check_signature(&info.public_key, &info.to_der()?, algorithm, signature)?;

    let names = vec![GeneralName::DnsName(Ia5String::new(HOST)?)];
    let profile = tls::Subscriber {
        certificate_type: tls::CertificateType::domain_validated(
            info.subject.clone(),
            names.clone(),
        )?,
        issuer: ca.tbs_certificate().subject().clone(),
        client_auth: false,
    };
    let validity = Validity::from_now(LIFETIME)?;
    let mut builder =
        CertificateBuilder::new(profile, 2u32.into(), validity, info.public_key.clone())?;
    builder.add_extension(&SubjectAltName(names))?;
    Ok(builder.build::<_, AnySignature>(ca_key)?)
}

/// One link of a chain: names, dates, the CA flag and the signature. RFC 5280 asks for more.
fn check_issued(certificate: &Certificate, issuer: &Certificate) -> Result<()> {
    let (subject, issuer) = (certificate.tbs_certificate(), issuer.tbs_certificate());
    let (start, end) = (subject.validity().not_before, subject.validity().not_after);
    if !(start.to_system_time()..=end.to_system_time()).contains(&SystemTime::now()) {
        return Err("the certificate is not valid now".into());
    }
    let is_ca = issuer.get_extension::<BasicConstraints>()?.is_some_and(|(_, limits)| limits.ca);
    if subject.issuer() != issuer.subject() || !is_ca {
        return Err("the certificate is not from this CA".into());
    }
    let (algorithm, signature) = (certificate.signature_algorithm(), certificate.signature());
    check_signature(issuer.subject_public_key_info(), &subject.to_der()?, algorithm, signature)
}

fn check_signature(
    key: &SubjectPublicKeyInfoOwned,
    signed: &[u8],
    algorithm: &AlgorithmIdentifierOwned,
    signature: &BitString,
) -> Result<()> {
    // `TryFrom` refuses the same keys, but its error cannot say why: that a key is blank, for one.
    let key = AnyVerifyingKey::from_key_file(&key.to_der()?)?;
    if *algorithm != key.signature_algorithm_identifier()? {
        return Err("the signature's algorithm is not the key's".into());
    }
    let bytes = signature.as_bytes().ok_or("the signature has unused bits")?;
    Ok(key.verify(signed, &AnySignature::from_bytes(bytes)?)?)
}

/// Writes `files` into a new directory. Only their owner may read them, since one is a private key.
fn save(directory: &Path, files: &[(&str, &String)]) -> std::io::Result<()> {
    std::fs::create_dir(directory)?;
    for (name, pem) in files {
        let mut options = std::fs::File::options();
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        let path = directory.join(name);
        std::io::Write::write_all(
            &mut options.write(true).create_new(true).open(&path)?,
            pem.as_bytes(),
        )?;
        println!("wrote {}", shown(&path));
    }
    Ok(())
}

/// A name with nothing in it that could steer a terminal.
fn shown(path: &Path) -> String {
    let mut name = String::new();
    for character in path.to_string_lossy().chars() {
        match character {
            // These are harmless, and Windows has a backslash in every path.
            '\\' | '\'' | '"' => name.push(character),
            _ => name.extend(character.escape_debug()),
        }
    }
    name
}
