//! The characters of a text file, without what editors, mail and string literals add to them.

use alloc::vec::Vec;
use core::ops::{Deref, Range};

use ctutils::{Choice, CtEq, CtGt, CtLt};

use crate::primitives::secret::Secret;

/// The most bytes that a key or signature file may have: 1 MiB.
///
/// To refuse a larger file without reading it whole, read at most one byte more than this.
pub const MAX_KEY_FILE_LEN: usize = 1 << 20;

/// What mail, comments and string literals put around a line. Base64 uses none of these.
const QUOTING: &[u8] = b">|#\"'`,";
/// A word this long is data, not prose.
const DATA_WORD_LEN: usize = 32;

/// The printable ASCII of a file, unescaped and unquoted.
///
/// That leaves out white space and byte-order marks, and also the zero bytes of UTF-16, so every
/// encoding and layout of a block gives the same text.
pub(super) struct Text {
    bytes: Secret<u8>,
    len: usize,
    /// A position in each word of [`DATA_WORD_LEN`] characters or more, in ascending order.
    data_words: Vec<usize>,
}

impl Text {
    pub fn new(file: &[u8]) -> Self {
        let mut text = Self { bytes: Secret::zeroed(file.len()), len: 0, data_words: Vec::new() };
        let mut rest = file.iter().copied().filter(|&byte| byte != 0);
        let mut word_len: usize = 0;
        while let Some(byte) = rest.next() {
            let kept: Option<u8> =
                if is_plain(byte) { Some(byte) } else { special(byte, &mut rest) };
            word_len = if kept.is_some_and(|byte| byte != b'-') { word_len + 1 } else { 0 };
            if word_len == DATA_WORD_LEN {
                text.data_words.push(text.len);
            }
            if let Some(byte) = kept {
                text.bytes[text.len] = byte;
                text.len += 1;
            }
        }
        text
    }

    /// Whether `range` has a word too long for prose.
    pub fn has_data(&self, range: Range<usize>) -> bool {
        let first: usize = self.data_words.partition_point(|&at| at < range.start);
        self.data_words.get(first).is_some_and(|&at| at < range.end)
    }

    /// The time this takes depends on the text.
    pub fn contains(&self, phrase: &str) -> bool {
        self.windows(phrase.len()).any(|window| window == phrase.as_bytes())
    }
}

impl Deref for Text {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.bytes[..self.len]
    }
}

/// Whether `byte` stands for itself. The base64 of a private key is secret, and all of its
/// characters take one path through here.
fn is_plain(byte: u8) -> bool {
    let printable: Choice = byte.ct_gt(&b' ') & byte.ct_lt(&0x7F);
    QUOTING.iter().chain(b"\\").fold(printable, |plain, other| plain & !byte.ct_eq(other)).into()
}

/// The character, if any, that `byte` and some of `rest` stand for.
fn special(byte: u8, rest: &mut (impl Iterator<Item = u8> + Clone)) -> Option<u8> {
    let mut ahead = rest.clone();
    let meant: u8 = match byte {
        // The escapes of JSON and of environment variables. Of `\/` and `\\`, and at the end of a
        // continued line, only the backslash goes.
        b'\\' => match ahead.next()? {
            b'n' | b'r' | b't' => b' ',
            b'u' => {
                let digit =
                    |code: u32, _| Some(code << 4 | char::from(ahead.next()?).to_digit(16)?);
                u8::try_from((0..4).try_fold(0, digit)?).unwrap_or(b' ')
            }
            _ => return None,
        },
        // The dashes that word processors make of hyphens, U+2010 to U+2015.
        0xE2 if ahead.next()? == 0x80 && (0x90..=0x95).contains(&ahead.next()?) => b'-',
        _ => return None,
    };
    *rest = ahead;
    is_plain(meant).then_some(meant)
}

/// Whether `file` has nothing but white space and byte-order marks.
pub(super) fn is_blank(file: &[u8]) -> bool {
    const MARKS: [&[u8]; 3] = [b"\xEF\xBB\xBF", b"\xFF\xFE", b"\xFE\xFF"];
    let rest: &[u8] = MARKS.iter().find_map(|mark| file.strip_prefix(*mark)).unwrap_or(file);
    !is_binary(rest) && rest.iter().all(|&byte| byte == 0 || byte.is_ascii_whitespace())
}

/// Whether `file` is not text in an encoding that [`Text`] reads.
pub(super) fn is_binary(file: &[u8]) -> bool {
    const END_OF_DOS_FILE: u8 = 0x1A;
    let is_control = |&byte: &u8| matches!(byte, 1..=8 | 0x0E..=0x1F) && byte != END_OF_DOS_FILE;
    file.iter().any(is_control) || file.windows(4).any(|window| window == [0; 4])
}

/// The Unicode encoding in which `file` holds binary data that was taken for text and saved again.
pub(super) fn recoded_as(file: &[u8]) -> Option<&'static str> {
    // Binary data keeps its control characters through any code page, and real text has none.
    let is_control = |unit: u16| matches!(unit, 1..=8);
    if let Some(rest) = file.strip_prefix(b"\xFF\xFE") {
        let units = || rest.as_chunks().0.iter().map(|&unit| u16::from_le_bytes(unit));
        // Half of all bytes are ASCII, and stay so. Data that starts with this mark by chance has
        // next to no such units.
        let ascii = units().filter(|&unit| unit < 0x80).count();
        return (units().any(is_control) && ascii > units().count() / 8).then_some("UTF-16");
    }
    let is_utf8 = !file.is_ascii() && str::from_utf8(file).is_ok();
    (is_utf8 && file.iter().any(|&byte| is_control(byte.into()))).then_some("UTF-8")
}
