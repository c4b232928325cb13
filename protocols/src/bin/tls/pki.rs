//! Makes the PEM that a deployment would have in files: keys, and certificates from a small CA.

use std::time::Duration;

use protocols::Result;
use qc_stern::pkcs8::{EncodePrivateKey, EncodePublicKey, LineEnding};
use qc_stern::signature::Keypair;
use qc_stern::{AnySignature, AnySigningKey, AnyVerifyingKey, Generate, Randomized, Set, SysRng};
use x509_cert::builder::profile::BuilderProfile;
use x509_cert::builder::profile::cabf::Root;
use x509_cert::builder::profile::cabf::tls::{CertificateType, Subordinate, Subscriber};
use x509_cert::builder::{Builder, CertificateBuilder};
use x509_cert::der::EncodePem;
use x509_cert::der::asn1::Ia5String;
use x509_cert::ext::pkix::SubjectAltName;
use x509_cert::ext::pkix::name::GeneralName;
use x509_cert::name::Name;
use x509_cert::serial_number::SerialNumber;
use x509_cert::spki::SubjectPublicKeyInfoOwned;
use x509_cert::time::Validity;
use zeroize::Zeroizing;

const LIFETIME: Duration = Duration::from_secs(24 * 60 * 60);

/// A new key pair, in PEM.
pub struct KeyFiles {
    pub private: Zeroizing<String>,
    pub public: String,
}

impl KeyFiles {
    pub fn generate(set: Set) -> Result<Self> {
        let key = AnySigningKey::try_generate_from_rng(set, &mut SysRng)?;
        let public: String = key.verifying_key().to_public_key_pem(LineEnding::LF)?;
        Ok(Self { private: key.to_pkcs8_pem(LineEnding::LF)?, public })
    }
}

pub struct Authority {
    key: Randomized<AnySigningKey>,
    name: Name,
    /// Its own certificate, in PEM.
    pub certificate: String,
}

impl Authority {
    pub fn root(set: Set) -> Result<Self> {
        let key = AnySigningKey::try_generate_from_rng(set, &mut SysRng)?.into_randomized();
        let name: Name = "CN=Example Root,O=Example,C=XX".parse()?;
        let public = SubjectPublicKeyInfoOwned::from_key(&key.verifying_key())?;
        let certificate: String = sign(builder(Root::new(false, name.clone())?, public)?, &key)?;
        Ok(Self { key, name, certificate })
    }

    /// A new authority below this one.
    pub fn intermediate(&self, set: Set) -> Result<Self> {
        let key = AnySigningKey::try_generate_from_rng(set, &mut SysRng)?.into_randomized();
        let name: Name = "CN=Example Intermediate,O=Example,C=XX".parse()?;
        let profile = Subordinate {
            issuer: self.name.clone(),
            subject: name.clone(),
            path_len_constraint: Some(0),
            emits_ocsp_response: false,
            client_auth: true,
        };
        let public = SubjectPublicKeyInfoOwned::from_key(&key.verifying_key())?;
        Ok(Self { certificate: sign(builder(profile, public)?, &self.key)?, key, name })
    }

    /// A certificate for `host`, as a server or a client, in PEM.
    pub fn issue(&self, host: &str, public_key_pem: &str) -> Result<String> {
        let key = AnyVerifyingKey::from_key_file(public_key_pem.as_bytes())?;
        self.certify(host, SubjectPublicKeyInfoOwned::from_key(&key)?)
    }

    /// The same for a key that nobody has looked at.
    pub fn certify(&self, host: &str, public: SubjectPublicKeyInfoOwned) -> Result<String> {
        let names = vec![GeneralName::DnsName(Ia5String::new(host)?)];
        let subject: Name = format!("CN={host}").parse()?;
        let profile = Subscriber {
            certificate_type: CertificateType::domain_validated(subject, names.clone())?,
            issuer: self.name.clone(),
            client_auth: true,
        };
        let mut builder = builder(profile, public)?;
        builder.add_extension(&SubjectAltName(names))?;
        sign(builder, &self.key)
    }
}

fn builder<P: BuilderProfile>(
    profile: P,
    public: SubjectPublicKeyInfoOwned,
) -> Result<CertificateBuilder<P>> {
    // The leading 1 gives every serial number the same length in DER.
    let serial = SerialNumber::new(&[&[1], &<[u8; 15]>::try_generate()?[..]].concat())?;
    Ok(CertificateBuilder::new(profile, serial, Validity::from_now(LIFETIME)?, public)?)
}

fn sign(
    builder: CertificateBuilder<impl BuilderProfile>,
    issuer: &Randomized<AnySigningKey>,
) -> Result<String> {
    Ok(builder.build::<_, AnySignature>(issuer)?.to_pem(LineEnding::LF)?)
}
