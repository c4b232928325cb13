//! File names in messages. What was given as a name may be a key, which is never repeated.

use std::fmt;
use std::path::Path;

use crate::escape::Escaped;

/// The fewest characters that are taken for a key.
#[derive(Clone, Copy)]
struct Shortest {
    base64: usize,
    hex: usize,
}

/// A part of a key is hidden too, since it could be one line of it.
const PART: Shortest = Shortest { base64: 24, hex: 32 };
/// A name with an extension is hidden only if it has room for all of a 32-byte seed.
const WHOLE: Shortest = Shortest { base64: 43, hex: 64 };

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
        if self.has_extension() && exists(&self.0.with_extension("")) || exists(self.0) {
            return false;
        }
        let directory: Option<&Path> = self.0.ancestors().find(|path| exists(path));
        let known: usize = directory.map_or(0, |path| path.as_os_str().len());
        let rest: &[u8] = &self.0.as_os_str().as_encoded_bytes()[known..];
        let shortest: Shortest = if self.has_extension() { WHOLE } else { PART };
        self.is_armored()
            || has_long_word(rest, shortest.hex)
            || has_base64(rest, shortest.base64)
            || is_dump(rest, shortest.hex)
            || is_binary(rest)
    }

    /// Whether this ends as `.key` and `.tar.gz` do. No way to write a key does.
    fn has_extension(self) -> bool {
        let extension: &[u8] = self.0.extension().unwrap_or_default().as_encoded_bytes();
        (1..=8).contains(&extension.len()) && extension.iter().all(u8::is_ascii_alphanumeric)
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
fn has_long_word(text: &[u8], shortest: usize) -> bool {
    let mut words = text.split(|&byte| !byte.is_ascii_alphanumeric() && byte != b'+');
    words.any(|word| word.len() >= shortest && !reads_as_words(word))
}

/// Base64 in either alphabet, which a path can be written in too.
fn has_base64(text: &[u8], shortest: usize) -> bool {
    /// Enough characters to judge by, and fewer than a seed has.
    const SAMPLE_LEN: usize = 40;

    let runs = text.split(|byte| !byte.is_ascii_alphanumeric() && !b"+/-_\\\r\n".contains(byte));
    runs.filter(|run| run.len() >= shortest)
        .any(|run| text.ends_with(b"=") || run.windows(run.len().min(SAMPLE_LEN)).any(looks_random))
}

/// Random base64 changes between capitals, small letters and digits at three steps in five, and two
/// characters in five are capitals. Words with capitals come close to that, so they are told apart.
fn looks_random(sample: &[u8]) -> bool {
    let signs: Vec<u8> = sample.iter().copied().filter(u8::is_ascii_alphanumeric).collect();
    let class = |sign: u8| [sign.is_ascii_uppercase(), sign.is_ascii_lowercase()];
    let changes: usize = signs.windows(2).filter(|pair| class(pair[0]) != class(pair[1])).count();
    let capitals: usize = signs.iter().filter(|sign| sign.is_ascii_uppercase()).count();
    3 * changes >= sample.len() && 8 * capitals >= sample.len() && !reads_as_words(sample)
}

/// Separators and the commonest small letters are two thirds of a path, and a quarter of a key.
fn reads_as_words(text: &[u8]) -> bool {
    const COMMON: &[u8] = b"/\\-_acdeilmnoprstuy";
    2 * text.iter().filter(|byte| COMMON.contains(byte)).count() >= text.len()
}

/// Bytes as numbers with separators, as `xxd`, `openssl` or a debugger shows them.
fn is_dump(text: &[u8], shortest: usize) -> bool {
    text.split(|byte| !byte.is_ascii_hexdigit() && !b" :,x\\\r\n".contains(byte))
        .any(|run| run.iter().filter(|byte| byte.is_ascii_hexdigit()).count() >= shortest)
}

/// DER or a raw seed.
fn is_binary(text: &[u8]) -> bool {
    let unprintable = |chunk: std::str::Utf8Chunk<'_>| {
        chunk.invalid().len() + chunk.valid().chars().filter(|c| c.is_control()).count()
    };
    text.len() >= PART.base64 && text.utf8_chunks().map(unprintable).sum::<usize>() >= 6
}
