//! Replacing the private key in a file, and nothing else that the file holds.

use std::ops::Range;

use qc_stern::pkcs8::SecretDocument;

use crate::spelling::Bytes;

/// How a file spells the ASCII of a PEM block: in bytes, or in UTF-16 of either order.
const ENCODINGS: [fn(u8) -> Vec<u8>; 3] = [|c| vec![c], |c| vec![c, 0], |c| vec![0, c]];

/// `file` with the key in `pem` in place of its private key, written as that one was.
///
/// It is `None` if the old key cannot be told from the rest, or if a copy of it would stay.
pub fn replace_key(file: &[u8], pem: &str) -> Option<Bytes> {
    if SecretDocument::try_from(file).is_ok() {
        return Some(SecretDocument::from_pem(pem).ok()?.1.to_bytes());
    }
    ENCODINGS.into_iter().find_map(|unit| {
        let encode = |text: &str| text.bytes().flat_map(unit).collect::<Vec<u8>>();
        let (begin, end): (Range<usize>, Range<usize>) =
            ["PRIVATE KEY", "ENCRYPTED PRIVATE KEY"].iter().find_map(|label| {
                let begin =
                    find(file, 0, &encode(&format!("-----BEGIN {label}-----")), encode(" ").len())?;
                let end = find(file, begin.end, &encode(&format!("-----END {label}-----")), 1)?;
                Some((begin, end))
            })?;
        let (before, after): (&[u8], &[u8]) = (&file[..begin.start], &file[end.end..]);
        if qc_stern::holds_private_key(&[before, after].concat()) {
            return None;
        }
        // The base64 of a SEQUENCE starts with M. Before it is a line end, and any indentation.
        let first: Range<usize> =
            find(&file[..end.start], begin.end, &encode("M"), encode(" ").len())?;
        let lines: Vec<Vec<u8>> = pem.lines().map(encode).collect();
        Some([before, &lines.join(&file[begin.end..first.start]), after].concat().into())
    })
}

/// The first place of `needle` in `file` that is a multiple of `step` past `start`.
fn find(file: &[u8], start: usize, needle: &[u8], step: usize) -> Option<Range<usize>> {
    let at: usize = (start..file.len()).step_by(step).find(|&at| file[at..].starts_with(needle))?;
    Some(at..at + needle.len())
}
