//! A TLS 1.3 client and server on loopback that authenticate with QC-Stern: `cargo run --bin tls`
//!
//! `schemes`, `signer` and `provider` put the scheme into rustls, and `config` sets up each side.

mod certificate;
mod config;
mod expect;
mod flight;
mod identity;
mod loopback;
mod pki;
mod provider;
mod raw_key;
mod schemes;
mod signer;
#[cfg(test)]
mod tests;

use std::io::{Write, stdout};
use std::process::ExitCode;

use protocols::Result;
use qc_stern::Set;
use rustls::CertificateError::{ApplicationVerificationFailure, BadSignature};
use rustls::Error::NoCertificatesPresented;
use rustls::ServerConfig;

use crate::config::Trust;
use crate::expect::Side::{Client, Server};
use crate::expect::{accepted, refused};
use crate::flight::TooLarge;
use crate::identity::Identity;
use crate::loopback::{HOST, Outcome, exchange};
use crate::pki::{Authority, KeyFiles};

/// For each set, whether a raw key, one certificate and two certificates fit in a flight.
/// What holds for a 128-bit set also holds for its hybrid.
const FITS: [(Set, [bool; 3]); 6] = [
    (Set::QcStern128, [true, true, false]),
    (Set::QcStern128f, [true, true, false]),
    (Set::QcStern192, [true, false, false]),
    (Set::QcStern192f, [true, false, false]),
    (Set::QcStern256, [false, false, false]),
    (Set::QcStern256f, [false, false, false]),
];

fn main() -> ExitCode {
    protocols::main("tls", run)
}

fn run() -> Result<()> {
    // An unsuitable CPU is reported before any work is done.
    provider::provider()?;
    for set in [Set::QcStern128, Set::QcStern128f, Set::QcStern128Ed25519, Set::QcStern128fEd25519]
    {
        let scheme = schemes::scheme(set).ok_or("the set has no signature scheme")?;
        writeln!(stdout(), "TLS 1.3 with {set}, signature scheme {:#06x}", u16::from(scheme))?;
        let ca = Authority::root(set)?;
        server_certificate(set, &ca)?;
        raw_public_key(set)?;
        client_certificate(set, &ca)?;
    }
    writeln!(stdout(), "What fits in a handshake flight")?;
    for (set, fits) in FITS {
        sizes(set, fits)?;
    }
    Ok(())
}

fn server_certificate(set: Set, ca: &Authority) -> Result<()> {
    let connect = |server: &Identity| connect(Trust::Roots(&ca.certificate), server);
    let server = certified(set, ca, HOST)?;
    accepted("X.509 chain", connect(&server)?)?;
    refused("X.509 chain, wrong key", Client, BadSignature, connect(&impostor(&server)?)?)?;
    refused("X.509 chain, changed certificate", Client, BadSignature, connect(&renamed(set, ca)?)?)
}

fn raw_public_key(set: Set) -> Result<()> {
    let files = KeyFiles::generate(set)?;
    let connect = |server: &Identity| connect(Trust::Key(&files.public), server);
    let server = Identity::raw(&files.private)?;
    accepted("raw public key", connect(&server)?)?;
    refused("raw public key, wrong key", Client, BadSignature, connect(&impostor(&server)?)?)?;
    let outcome = connect(&Identity::raw(&KeyFiles::generate(set)?.private)?)?;
    refused("raw public key, another server's", Client, ApplicationVerificationFailure, outcome)
}

fn client_certificate(set: Set, ca: &Authority) -> Result<()> {
    let server = certified(set, ca, HOST)?;
    let connect = |client: Option<&Identity>| {
        let client = config::client(Trust::Roots(&ca.certificate), client)?;
        exchange(client, config::server(&server, Some(&ca.certificate))?)
    };
    let client = certified(set, ca, "client.example")?;
    accepted("client certificate", connect(Some(&client))?)?;
    let outcome = connect(Some(&impostor(&client)?))?;
    refused("client certificate, wrong key", Server, BadSignature, outcome)?;
    let outcome = connect(Some(&renamed(set, ca)?))?;
    refused("client certificate, changed certificate", Server, BadSignature, outcome)?;
    refused("client certificate, none shown", Server, NoCertificatesPresented, connect(None)?)
}

/// Connects with each form of identity that fits, and shows the error for each that does not.
fn sizes(set: Set, fits: [bool; 3]) -> Result<()> {
    let (ca, files) = (Authority::root(set)?, KeyFiles::generate(set)?);
    let forms = ["raw public key", "1 certificate", "2 certificates"];
    for ((form, server), fits) in forms.iter().zip(each_form(set, &ca, &files)?).zip(fits) {
        let what = format!("{set}, {form}");
        let trust =
            if server.is_raw { Trust::Key(&files.public) } else { Trust::Roots(&ca.certificate) };
        match connect(trust, &server) {
            Ok(outcome) if fits => accepted(&what, outcome)?,
            Err(error) if !fits && error.is::<TooLarge>() => {
                writeln!(stdout(), "  {what}: refused ({error})")?;
            }
            Ok(_) => return Err(format!("{what}: it had to be too large").into()),
            Err(error) => return Err(format!("{what}: {error}").into()),
        }
    }
    Ok(())
}

/// Connects a client that shows no certificate.
fn connect(trust: Trust<'_>, server: &Identity) -> Result<Outcome> {
    let server: ServerConfig = config::server(server, None)?;
    exchange(config::client(trust, None)?, server)
}

/// A new key, with a certificate for `host`.
fn certified(set: Set, ca: &Authority, host: &str) -> Result<Identity> {
    let files = KeyFiles::generate(set)?;
    Identity::with_chain(&files.private, &ca.issue(host, &files.public)?)
}

/// One key as it is, certified by the root, and certified through an intermediate authority.
fn each_form(set: Set, root: &Authority, files: &KeyFiles) -> Result<[Identity; 3]> {
    let intermediate = root.intermediate(set)?;
    let two: String = intermediate.issue(HOST, &files.public)? + &intermediate.certificate;
    Ok([
        Identity::raw(&files.private)?,
        Identity::with_chain(&files.private, &root.issue(HOST, &files.public)?)?,
        Identity::with_chain(&files.private, &two)?,
    ])
}

/// Shows what `genuine` shows, but signs with another key.
fn impostor(genuine: &Identity) -> Result<Identity> {
    let key = signer::Key::load(KeyFiles::generate(genuine.key.set)?.private.as_bytes())?;
    Ok(Identity { key, ..genuine.clone() })
}

/// Holds its key, but has edited its certificate to name [`HOST`]. Only the CA's signature tells.
fn renamed(set: Set, ca: &Authority) -> Result<Identity> {
    let issued_to = "x".repeat(HOST.len());
    let mut identity = certified(set, ca, &issued_to)?;
    let mut der: Vec<u8> = identity.entries[0].to_vec();
    while let Some(at) = der.windows(HOST.len()).position(|bytes| bytes == issued_to.as_bytes()) {
        der[at..][..HOST.len()].copy_from_slice(HOST.as_bytes());
    }
    identity.entries[0] = der.into();
    Ok(identity)
}
