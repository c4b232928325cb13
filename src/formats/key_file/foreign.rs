//! The key files of tools that do not use PEM, known by a phrase in their text.

use super::item::Kind;
use crate::formats::text::Text;

/// The first entry that has all of its phrases in a text decides. Spaces and quotes are left out.
const SIGNS: &[(&[&str], Kind, &str)] = &[
    // The base64 of the algorithm tags that start a secret key.
    (&["untrustedcomment:", "RWRTY0Iy"], Kind::PrivateKey, "minisign"),
    (&["untrustedcomment:", "RWQAAEIy"], Kind::PrivateKey, "minisign"),
    (&["untrustedcomment:", "RWRCSwAAA"], Kind::PrivateKey, "signify"),
    (&["untrustedcomment:minisignencryptedsecretkey"], Kind::PrivateKey, "minisign"),
    (&["untrustedcomment:minisignsecretkey"], Kind::PrivateKey, "minisign"),
    (&["AGE-SECRET-KEY-"], Kind::PrivateKey, "age"),
    (&["PuTTY-User-Key-File-"], Kind::PrivateKey, "PuTTY"),
    (&["untrustedcomment:signifypublickey"], Kind::PublicKey, "signify"),
    (&["untrustedcomment:", "publickey"], Kind::PublicKey, "minisign"),
    // The base64 of the length and name of the key's type.
    (&["ssh-", "AAAAB3NzaC1"], Kind::PublicKey, "OpenSSH"),
    (&["ssh-", "AAAAC3NzaC1"], Kind::PublicKey, "OpenSSH"),
    (&["ecdsa-sha2-", "AAAAE2VjZHNh"], Kind::PublicKey, "OpenSSH"),
    (&["@openssh.comAAAA"], Kind::PublicKey, "OpenSSH"),
    (&["-BEGINSSH2PUBLICKEY-"], Kind::PublicKey, "OpenSSH"),
];

/// The kind of key in `text`, and the name of its format.
pub(super) fn key_in(text: &Text) -> Option<(Kind, &'static str)> {
    // Minisign also passes a public key on without its comment.
    let is_bare_minisign: bool = text.len() == 56 && text.starts_with(b"RW");
    let sign = SIGNS.iter().find(|(phrases, ..)| phrases.iter().all(|part| text.contains(part)));
    sign.map(|&(_, kind, name)| (kind, name))
        .or(is_bare_minisign.then_some((Kind::PublicKey, "minisign")))
}
