//! The size check against rustls itself, and what the program's own run does not show.

use std::sync::Arc;

use protocols::Result;
use qc_stern::Set;
use qc_stern::pkcs8::LineEnding;
use rustls::CertificateError::BadSignature;
use rustls::Error::NoCertificatesPresented;
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, PrivateKeyDer};
use rustls::server::WebPkiClientVerifier;
use rustls::sign::Signer;
use rustls::{
    ClientConfig, ClientConnection, Connection, InconsistentKeys, InvalidMessage, ServerConfig,
    ServerConnection,
};
use x509_cert::der::asn1::BitString;
use x509_cert::der::{DecodePem, EncodePem};
use x509_cert::spki::SubjectPublicKeyInfoOwned;

use super::{FITS, certified, connect, each_form};
use crate::config::{self, Trust};
use crate::expect::Side::{Client, Server};
use crate::expect::{self, accepted, refused};
use crate::flight::{self, LIMIT, RECORD, TooLarge};
use crate::identity::Identity;
use crate::loopback::{HOST, exchange};
use crate::pki::{Authority, KeyFiles};
use crate::{provider, schemes};

const DOCS: &str = include_str!("../../../../docs/protocols.md");
const SET: Set = Set::QcStern128f;

/// Whose flight is tried.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Sender {
    Server,
    ServerThatAsks,
    Client,
}

/// A root and a key under it, with a peer that is small enough to leave the limit to them.
struct Bench {
    ca: Authority,
    files: KeyFiles,
    peer_ca: Authority,
    peer: Identity,
}

impl Bench {
    fn new(set: Set) -> Self {
        let peer_ca = Authority::root(SET).unwrap();
        let peer = certified(SET, &peer_ca, HOST).unwrap();
        let (ca, files) = (Authority::root(set).unwrap(), KeyFiles::generate(set).unwrap());
        Self { ca, files, peer_ca, peer }
    }

    fn forms(&self, set: Set) -> [Identity; 3] {
        each_form(set, &self.ca, &self.files).unwrap()
    }

    fn checked(&self, sender: Sender, own: &Identity) -> Result<(ClientConfig, ServerConfig)> {
        let peer_root = &*self.peer_ca.certificate;
        // rustls cannot read a 256-bit set's root, and no flight under one gets as far as needing it.
        let readable =
            CertificateDer::from_pem_slice(self.ca.certificate.as_bytes())?.len() <= LIMIT;
        let root = if readable { &*self.ca.certificate } else { peer_root };
        let trust = if own.is_raw { Trust::Key(&self.files.public) } else { Trust::Roots(root) };
        Ok(match sender {
            Sender::Server => (config::client(trust, None)?, config::server(own, None)?),
            Sender::ServerThatAsks => {
                (config::client(trust, Some(&self.peer))?, config::server(own, Some(peer_root))?)
            }
            Sender::Client => (
                config::client(Trust::Roots(peer_root), Some(own))?,
                config::server(&self.peer, Some(root))?,
            ),
        })
    }

    /// The same configurations, with `own` put in behind the check's back.
    fn unchecked(&self, sender: Sender, own: &Identity) -> (ClientConfig, ServerConfig) {
        let stand_in = Identity { is_raw: own.is_raw, ..self.peer.clone() };
        let (mut client, mut server) = self.checked(sender, &stand_in).unwrap();
        match sender {
            Sender::Client => client.client_auth_cert_resolver = own.for_client(),
            _ => server.cert_resolver = own.for_server(),
        }
        (client, server)
    }

    /// The bytes of encrypted records that rustls writes for the sender's flight.
    fn measure(&self, sender: Sender, own: &Identity) -> usize {
        let (client, server) = self.unchecked(sender, own);
        let client = ClientConnection::new(Arc::new(client), HOST.try_into().unwrap());
        let mut client = Connection::from(client.unwrap());
        let mut server = Connection::from(ServerConnection::new(Arc::new(server)).unwrap());
        deliver(&written(&mut client), &mut server);
        let mut wire = written(&mut server);
        if sender == Sender::Client {
            deliver(&wire, &mut client);
            wire = written(&mut client);
        }
        let (mut rest, mut encrypted) = (&wire[..], 0);
        while let [kind, _, _, high, low, ..] = *rest {
            let len = 5 + usize::from(u16::from_be_bytes([high, low]));
            encrypted += if kind == 23 { len } else { 0 };
            rest = &rest[len..];
        }
        encrypted
    }

    /// Whether a real connection succeeds. If it fails, the receiver must blame the size.
    fn connects(&self, sender: Sender, own: &Identity) -> bool {
        let (client, server) = self.unchecked(sender, own);
        let outcome = exchange(client, server).unwrap();
        let receiver = if sender == Sender::Client { &outcome.server } else { &outcome.client };
        let Err(error) = receiver else { return outcome.client.and(outcome.server).is_ok() };
        let one_message_too_large = InvalidMessage::HandshakePayloadTooLarge.into();
        assert!(
            error.to_string() == "message buffer full"
                || expect::tls_error(receiver) == Some(&one_message_too_large),
            "{outcome:?}"
        );
        false
    }

    /// Holds the check to rustls, in its verdict and its count. Gives the measured flight.
    fn agree(&self, sender: Sender, own: &Identity) -> usize {
        let len = self.measure(sender, own);
        assert_eq!(self.connects(sender, own), len <= LIMIT, "{sender:?}, {len}");
        let refused = self.checked(sender, own).err();
        let counted = refused.map(|error| error.downcast::<TooLarge>().unwrap().len);
        assert_eq!(counted, (len > LIMIT).then_some(len), "{sender:?}");
        len
    }
}

fn written(from: &mut Connection) -> Vec<u8> {
    let mut wire = vec![];
    while from.wants_write() {
        from.write_tls(&mut wire).unwrap();
    }
    wire
}

fn deliver(mut wire: &[u8], to: &mut Connection) {
    while !wire.is_empty() {
        to.read_tls(&mut wire).unwrap();
        to.process_new_packets().unwrap();
    }
}

/// Adds an entry of `len` bytes, which the receiver does not need and so does not read.
fn padded(identity: &Identity, len: usize) -> Identity {
    let mut identity = identity.clone();
    identity.entries.push(vec![0; len].into());
    identity
}

#[test]
fn the_table_in_the_docs_is_what_rustls_does() {
    let sets = Set::ALL.iter().filter(|set| !set.is_paper());
    assert_eq!(sets.count(), FITS.len());
    let hybrids = Set::HYBRIDS.iter().map(|&set| (set, [true, true, false]));
    let mut missing = vec![];
    for (set, fits) in FITS.into_iter().chain(hybrids) {
        let bench = Bench::new(set);
        let forms = bench.forms(set);
        let mut row = format!("| `{set}` |");
        // A client has no raw key.
        for (sender, first) in [(Sender::Server, 0), (Sender::Client, 1)] {
            for (own, fits) in forms.iter().zip(fits).skip(first) {
                let len = bench.agree(sender, own);
                assert_eq!(len <= LIMIT, fits);
                let bold = if fits { "**" } else { "" };
                row += &format!(" {bold}{},{:03}{bold} |", len / 1000, len % 1000);
            }
        }
        for (own, fits) in forms.iter().zip(fits) {
            assert_eq!(bench.agree(Sender::ServerThatAsks, own) <= LIMIT, fits);
        }
        missing.extend((!DOCS.contains(&row)).then_some(row));
    }
    assert!(missing.is_empty(), "docs/protocols.md lacks\n{}", missing.join("\n"));
}

#[test]
fn the_limit_is_exact_to_the_byte() {
    let bench = Bench::new(SET);
    let [_, one, _] = bench.forms(SET);
    for sender in [Sender::Server, Sender::ServerThatAsks, Sender::Client] {
        let near = 10_000;
        let room = near + LIMIT - bench.measure(sender, &padded(&one, near));
        assert_eq!(bench.agree(sender, &padded(&one, room)), LIMIT);
        assert_eq!(bench.agree(sender, &padded(&one, room + 1)), LIMIT + 1);
    }
}

#[test]
fn rustls_takes_a_larger_flight_if_its_certificates_end_just_where_a_record_does() {
    let bench = Bench::new(SET);
    let [_, one, _] = bench.forms(SET);
    // The message has 8 bytes of its own, and each of the two entries has 5.
    let aligned = 3 * RECORD - (8 + 2 * 5 + one.entries[0].len());
    for len in [aligned - 1, aligned, aligned + 1] {
        let own = padded(&one, len);
        assert!(bench.checked(Sender::Client, &own).unwrap_err().is::<TooLarge>());
        assert_eq!(bench.connects(Sender::Client, &own), len == aligned);
    }
}

#[test]
fn a_chain_may_mix_the_sets_that_fit() {
    for (ca_set, key_set, fits) in [
        (Set::QcStern128, Set::QcStern128f, true),
        (Set::QcStern128f, Set::QcStern128, true),
        (Set::QcStern128Ed25519, Set::QcStern128f, true),
        (Set::QcStern128, Set::QcStern128fEd25519, true),
        (Set::QcStern192f, Set::QcStern128, false),
        (Set::QcStern128, Set::QcStern192f, false),
    ] {
        let bench = Bench::new(ca_set);
        let own = certified(key_set, &bench.ca, HOST).unwrap();
        assert_eq!(bench.agree(Sender::Server, &own) <= LIMIT, fits);
    }
}

#[test]
fn the_error_names_the_set_the_chain_and_both_sizes() {
    let bench = Bench::new(SET);
    let [_, _, two] = bench.forms(SET);
    let len = flight::server_len(&two, &*WebPkiClientVerifier::no_client_auth());
    assert_eq!(
        config::server(&two, None).unwrap_err().to_string(),
        format!(
            "a QcStern128f key with 2 certificates makes a handshake flight of {len} bytes, \
             and rustls receives at most 65535"
        )
    );
}

#[test]
fn the_docs_give_each_scheme() {
    for &set in Set::ALL.iter().chain(Set::HYBRIDS).filter(|set| !set.is_paper()) {
        let code = u16::from(schemes::scheme(set).unwrap());
        assert!(DOCS.contains(&format!("| `{set}` | {code:#06X} |")), "{set}");
    }
}

#[test]
fn no_two_signatures_of_one_transcript_are_alike() {
    let key = Identity::raw(&KeyFiles::generate(SET).unwrap().private).unwrap().key;
    assert_ne!(key.sign(b"transcript").unwrap(), key.sign(b"transcript").unwrap());
}

#[test]
fn the_provider_serves_rustls_own_builder() {
    let Bench { ca, files, .. } = Bench::new(SET);
    let chain = ca.issue(HOST, &files.public).unwrap();
    let server = ServerConfig::builder_with_provider(provider::provider().unwrap())
        .with_safe_default_protocol_versions()
        .unwrap()
        .with_no_client_auth()
        .with_single_cert(
            vec![CertificateDer::from_pem_slice(chain.as_bytes()).unwrap()],
            PrivateKeyDer::from_pem_slice(files.private.as_bytes()).unwrap(),
        );
    let client = config::client(Trust::Roots(&ca.certificate), None);
    accepted("rustls's own builder", exchange(client.unwrap(), server.unwrap()).unwrap()).unwrap();
}

#[test]
fn unusable_files_are_refused_with_their_cause() {
    let Bench { ca, files, .. } = Bench::new(SET);
    let cause = |key, chain| *Identity::with_chain(key, chain).unwrap_err().downcast().unwrap();
    let others: rustls::Error = cause(&files.private, &ca.certificate);
    assert_eq!(others, InconsistentKeys::KeyMismatch.into());
    assert_eq!(cause(&files.private, ""), NoCertificatesPresented);

    let raw = Identity::raw(&files.private).unwrap();
    let large = Authority::root(Set::QcStern256f).unwrap().certificate;
    let damaged = "-----BEGIN CERTIFICATE-----\nMAA=\n-----END CERTIFICATE-----\n";
    let paper = KeyFiles::generate(Set::PaperS20).unwrap();
    for (error, cause) in [
        (Identity::raw(&files.public).unwrap_err(), "public key"),
        (Identity::raw(&paper.private).unwrap_err(), "PaperS20 has no TLS signature scheme"),
        (config::client(Trust::Roots(&files.public), None).unwrap_err(), "no certificate"),
        (config::client(Trust::Roots(&large), None).unwrap_err(), "none over 64 KiB"),
        (config::client(Trust::Roots(damaged), None).unwrap_err(), "root certificate is unusable"),
        (config::client(Trust::Key(&files.public), Some(&raw)).unwrap_err(), "needs a certificate"),
    ] {
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn a_blank_key_is_called_blank_wherever_it_turns_up() {
    for set in [SET, Set::QcStern128fEd25519] {
        let bench = Bench::new(set);
        let mut blank = SubjectPublicKeyInfoOwned::from_pem(&bench.files.public).unwrap();
        blank.subject_public_key = BitString::from_bytes(&vec![0; set.public_key_len()]).unwrap();
        let key_pem = blank.to_pem(LineEnding::LF).unwrap();
        let certificate = bench.ca.certify(HOST, blank).unwrap();

        let mut errors = vec![
            bench.ca.issue(HOST, &key_pem).unwrap_err().to_string(),
            config::client(Trust::Key(&key_pem), None).unwrap_err().to_string(),
            config::client(Trust::Roots(&certificate), None).unwrap_err().to_string(),
            config::server(&bench.peer, Some(&certificate)).unwrap_err().to_string(),
            Identity::with_chain(&bench.files.private, &certificate).unwrap_err().to_string(),
        ];
        // A peer that makes no such check sends it, for a certificate that is otherwise good.
        let entries = vec![CertificateDer::from_pem_slice(certificate.as_bytes()).unwrap()];
        let own = Identity { entries, ..certified(set, &bench.ca, HOST).unwrap() };
        for sender in [Sender::Server, Sender::Client] {
            let (client, server) = bench.unchecked(sender, &own);
            let outcome = exchange(client, server).unwrap();
            let receiver = if sender == Sender::Client { outcome.server } else { outcome.client };
            errors.push(receiver.unwrap_err().to_string());
        }
        assert!(errors.iter().all(|error| error.contains("blank or damaged")), "{errors:#?}");
    }
}

#[test]
fn a_connection_that_goes_otherwise_is_an_error() {
    let Bench { ca, peer_ca, peer, .. } = Bench::new(SET);
    let good = || connect(Trust::Roots(&peer_ca.certificate), &peer).unwrap();
    // The two roots have one name and different keys.
    let bad = || connect(Trust::Roots(&ca.certificate), &peer).unwrap();
    refused("another root", Client, BadSignature, bad()).unwrap();
    assert!(accepted("", bad()).is_err());
    assert!(refused("", Client, BadSignature, good()).is_err());
    assert!(refused("", Server, BadSignature, bad()).is_err());
    assert!(refused("", Client, NoCertificatesPresented, bad()).is_err());
}
