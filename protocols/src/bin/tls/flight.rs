//! The size of the flight in which one side authenticates, against what rustls will receive.
//!
//! A sender's rustls sends any size. The receiver's then fails with "message buffer full", and
//! sends no alert, so the side that could mend it learns nothing. Hence this check beforehand.
//!
//! The sizes follow RFC 8446, section 4, for the configurations in `config`. ALPN, a stapled OCSP
//! response or a smaller `max_fragment_size` would add to them.

use std::fmt;

use qc_stern::Set;
use rustls::server::danger::ClientCertVerifier;

use crate::identity::Identity;

/// The size of the buffer in which rustls gathers records until one ends where a message does.
/// Except by chance, the first to do so is the last of the flight.
pub const LIMIT: usize = 0xffff;

/// The most bytes of messages in one record.
pub const RECORD: usize = 1 << 14;
/// A record's header, content type and authentication tag.
const RECORD_OVERHEAD: usize = 5 + 1 + 16;
/// The type and length before a message or an extension.
const HEADER: usize = 4;
/// The hash of the provider's one cipher suite is SHA-384.
const FINISHED: usize = HEADER + 48;

/// The bytes that a server sends from EncryptedExtensions to Finished.
pub fn server_len(identity: &Identity, clients: &dyn ClientCertVerifier) -> usize {
    // The server acknowledges the name that it was called by, and says if its key is raw.
    let extensions: usize = HEADER + 2 + HEADER + if identity.is_raw { HEADER + 1 } else { 0 };
    let request: usize = if clients.offer_client_auth() { certificate_request(clients) } else { 0 };
    in_records(extensions + request + authentication(identity))
}

/// The bytes that a client sends from Certificate to Finished.
pub fn client_len(identity: &Identity) -> usize {
    in_records(authentication(identity))
}

fn certificate_request(clients: &dyn ClientCertVerifier) -> usize {
    let schemes: usize = 2 * clients.supported_verify_schemes().len();
    let roots: usize =
        clients.root_hint_subjects().iter().map(|name| 2 + name.as_ref().len()).sum();
    (HEADER + 1 + 2) + (HEADER + 2 + schemes) + (HEADER + 2 + roots)
}

/// Certificate, CertificateVerify and Finished.
fn authentication(identity: &Identity) -> usize {
    let entries: usize = identity.entries.iter().map(|entry| 3 + entry.len() + 2).sum();
    (HEADER + 1 + 3 + entries) + (HEADER + 2 + 2 + identity.key.set.signature_len()) + FINISHED
}

fn in_records(messages: usize) -> usize {
    messages + messages.div_ceil(RECORD) * RECORD_OVERHEAD
}

/// Refuses `identity` if its flight of `len` bytes is too large.
pub fn check(identity: &Identity, len: usize) -> Result<(), TooLarge> {
    let certificates: usize = if identity.is_raw { 0 } else { identity.entries.len() };
    if len <= LIMIT { Ok(()) } else { Err(TooLarge { set: identity.key.set, certificates, len }) }
}

#[derive(Debug)]
pub struct TooLarge {
    set: Set,
    certificates: usize,
    pub len: usize,
}

impl fmt::Display for TooLarge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { set, certificates, len } = self;
        match certificates {
            0 => write!(f, "a raw {set} key")?,
            1 => write!(f, "a {set} key with its certificate")?,
            _ => write!(f, "a {set} key with {certificates} certificates")?,
        }
        write!(f, " makes a handshake flight of {len} bytes, and rustls receives at most {LIMIT}")
    }
}

impl std::error::Error for TooLarge {}
