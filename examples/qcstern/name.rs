//! File names in messages. What was given as a name may be a key, which is never repeated.

use std::fmt;
use std::path::Path;

use crate::escape::Escaped;

/// The fewest characters that are taken for a part of a key.
const SHORTEST_PART: usize = 24;

/// Shows a path, unless it could be a key.
#[derive(Clone, Copy)]
pub struct Name<'a>(pub &'a Path);

impl Name<'_> {
    /// Whether this is the text of a key file, which nobody means as a name.
    pub fn is_armored(self) -> bool {
        let text: String = self.0.to_string_lossy().into_owned();
        ["-----BEGIN", "-----END", "KEY-----", "AGE-SECRET-KEY-", "untrusted comment:"]
            .iter()
            .any(|mark| text.contains(mark))
    }

    /// Whether this could be a key or a part of one.
    ///
    /// Files and directories are often named after hashes, which look the same. So what exists is
    /// a name, and so is FILE.sig if FILE exists.
    pub fn could_be_key(self) -> bool {
        let exists = |path: &Path| path.symlink_metadata().is_ok();
        if self.0.extension().is_some() && exists(&self.0.with_extension("")) || exists(self.0) {
            return false;
        }
        let directory: Option<&Path> = self.0.ancestors().find(|path| exists(path));
        let known: usize = directory.map_or(0, |path| path.as_os_str().len());
        let rest: &[u8] = &self.0.as_os_str().as_encoded_bytes()[known..];
        self.is_armored()
            || has_long_word(rest)
            || has_base64(rest)
            || is_dump(rest)
            || is_binary(rest)
    }
}

impl fmt::Display for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.could_be_key() {
            return f
                .write_str("an argument that could be a key (not shown; a path belongs there)");
        }
        Escaped(self.0.as_os_str().as_encoded_bytes()).fmt(f)
    }
}

/// Hex, or base64 that happens to have no slash.
fn has_long_word(text: &[u8]) -> bool {
    text.split(|&byte| !byte.is_ascii_alphanumeric() && byte != b'+').any(|word| word.len() >= 32)
}

/// Base64 in either alphabet, which a path can be written in too. Unlike a path, it changes between
/// capitals, small letters and digits at two steps in three.
fn has_base64(text: &[u8]) -> bool {
    let class = |byte: &u8| (byte.is_ascii_uppercase(), byte.is_ascii_lowercase());
    text.split(|byte| !byte.is_ascii_alphanumeric() && !b"+/-_\\\r\n".contains(byte)).any(|run| {
        let classes: Vec<(bool, bool)> =
            run.iter().filter(|byte| byte.is_ascii_alphanumeric()).map(class).collect();
        let is_mixed = |part: &[(bool, bool)]| {
            let changes: usize = part.windows(2).filter(|pair| pair[0] != pair[1]).count();
            let capitals: usize = part.iter().filter(|(capital, _)| *capital).count();
            changes >= SHORTEST_PART / 2 && capitals >= SHORTEST_PART / 4
        };
        classes.windows(SHORTEST_PART).any(is_mixed)
            || run.len() >= SHORTEST_PART && text.ends_with(b"=")
    })
}

/// Bytes as numbers with separators, as `xxd`, `openssl` or a debugger shows them.
fn is_dump(text: &[u8]) -> bool {
    text.split(|byte| !byte.is_ascii_hexdigit() && !b" :,x\\\r\n".contains(byte))
        .any(|run| run.iter().filter(|byte| byte.is_ascii_hexdigit()).count() >= 32)
}

/// DER or a raw seed.
fn is_binary(text: &[u8]) -> bool {
    let unprintable = |chunk: std::str::Utf8Chunk<'_>| {
        chunk.invalid().len() + chunk.valid().chars().filter(|c| c.is_control()).count()
    };
    text.len() >= SHORTEST_PART && text.utf8_chunks().map(unprintable).sum::<usize>() >= 6
}
