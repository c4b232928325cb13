//! Passphrases, from the terminal or from a file.

use std::path::Path;

use zeroize::Zeroizing;

use crate::failure::{About, Failure, Result};
use crate::input::Input;

pub type Passphrase = Zeroizing<Vec<u8>>;

/// The passphrase of the existing key `key`.
pub fn existing(key: Input<'_>, file: Option<&Path>) -> Result<Passphrase> {
    file.map_or_else(|| ask(key, &format!("Passphrase for {key}: ")), first_line)
}

/// The passphrase for the new key `key`. At the terminal it is asked for twice.
pub fn new(key: &Path, file: Option<&Path>) -> Result<Passphrase> {
    let key = Input(key);
    let passphrase =
        file.map_or_else(|| ask(key, &format!("New passphrase for {key}: ")), first_line)?;
    if passphrase.is_empty() {
        return Err(Failure::new(file.map_or(key, Input), "the passphrase is empty"));
    }
    if file.is_none() && ask(key, "The same again: ")? != passphrase {
        return Err(Failure::new(key, "the two passphrases differ"));
    }
    Ok(passphrase)
}

fn ask(key: Input<'_>, prompt: &str) -> Result<Passphrase> {
    let answer = rpassword::prompt_password(prompt).map_err(|error| {
        format!("cannot ask for the key's passphrase ({error}); give --passphrase-file")
    });
    Ok(Zeroizing::new(answer.about(key)?.into_bytes()))
}

/// The first line, without its end or a byte-order mark. UTF-16 becomes UTF-8, as if typed.
fn first_line(path: &Path) -> Result<Passphrase> {
    let file = Input(path).read_small()?;
    let mut text = match &file[..] {
        [0xFF, 0xFE, rest @ ..] => from_utf16(rest, u16::from_le_bytes).about(Input(path))?,
        [0xFE, 0xFF, rest @ ..] => from_utf16(rest, u16::from_be_bytes).about(Input(path))?,
        [0xEF, 0xBB, 0xBF, rest @ ..] | rest => Zeroizing::new(rest.to_vec()),
    };
    let end = text.iter().position(|&byte| byte == b'\n' || byte == b'\r').unwrap_or(text.len());
    text.truncate(end);
    Ok(text)
}

fn from_utf16(
    bytes: &[u8],
    unit: fn([u8; 2]) -> u16,
) -> std::result::Result<Passphrase, &'static str> {
    let mut text = Zeroizing::new(String::with_capacity(2 * bytes.len()));
    for character in char::decode_utf16(bytes.as_chunks().0.iter().copied().map(unit)) {
        text.push(character.map_err(|_| "the file's UTF-16 is damaged")?);
    }
    Ok(Zeroizing::new(text.as_bytes().to_vec()))
}
