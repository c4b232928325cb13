//! PEM blocks in text of any layout.
//!
//! The base64 of a private key is secret. Every test made on a character of a block's body asks
//! only whether it is one of a few characters, or in one range, that base64 does not use. So all
//! base64 characters take one path.

use base64ct::{Base64, Encoding};

use super::KeyFileError;
use crate::primitives::secret::Secret;

/// The printable ASCII of a file.
///
/// That leaves out white space and byte-order marks, and also the zero bytes of UTF-16, so every
/// encoding and layout of a block gives the same text.
pub(super) struct Text {
    bytes: Secret<u8>,
    len: usize,
}

pub(super) struct Block<'a> {
    /// Without its spaces, as in `PUBLICKEY`.
    pub label: &'a [u8],
    /// `None` if the matching END line is missing.
    body: Option<&'a [u8]>,
}

impl Text {
    pub fn new(file: &[u8]) -> Self {
        let (mut bytes, mut len) = (Secret::zeroed(file.len()), 0);
        let mut printable = file.iter().copied().filter(u8::is_ascii_graphic);
        while let Some(byte) = printable.next() {
            if byte == b'\\' && matches!(printable.clone().next(), Some(b'n' | b'r')) {
                // A line end that was escaped for JSON or an environment variable.
                printable.next();
            } else {
                bytes[len] = byte;
                len += 1;
            }
        }
        Self { bytes, len }
    }

    pub fn blocks(&self) -> impl Iterator<Item = Block<'_>> {
        let mut rest = &self.bytes[..self.len];
        core::iter::from_fn(move || {
            let label = loop {
                if let Some(label) = next_boundary(&mut rest)?.1.strip_prefix(b"BEGIN") {
                    break label;
                }
            };
            let end = next_boundary(&mut { rest });
            let body = end.filter(|(_, title)| title.strip_prefix(b"END") == Some(label));
            Some(Block { label, body: body.map(|(body, _)| body) })
        })
    }
}

/// Moves past the next `-----BEGIN…-----` or `-----END…-----`. Gives the text before it, and what
/// stands between its dashes.
fn next_boundary<'a>(rest: &mut &'a [u8]) -> Option<(&'a [u8], &'a [u8])> {
    const DASHES: &[u8] = b"-----";
    let text = *rest;
    (0..text.len()).filter(|&at| text[at] == b'-').find_map(|at| {
        let after = text[at..].strip_prefix(DASHES)?;
        if !after.starts_with(b"BEGIN") && !after.starts_with(b"END") {
            return None;
        }
        let (title, closing) = after.split_at(after.iter().position(|&byte| byte == b'-')?);
        *rest = closing.strip_prefix(DASHES)?;
        Some((&text[..at], title))
    })
}

impl Block<'_> {
    pub fn decode(&self) -> Result<Secret<u8>, KeyFileError> {
        let body =
            self.body.ok_or(KeyFileError::malformed("its PEM block has no matching END line"))?;
        let mut buffer = Secret::zeroed(body.len());
        let der = Base64::decode(body, &mut buffer);
        der.map(Secret::copy_of).map_err(|_| KeyFileError::malformed("its base64 is damaged"))
    }
}
