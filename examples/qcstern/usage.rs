//! The argument parser's messages, held to the same rules as the tool's own.

use std::ffi::OsString;

use clap::Parser;
use clap::error::{ContextKind, ContextValue, ErrorKind};

use crate::args::CommandLine;
use crate::escape::Escaped;
use crate::failure::{Failure, Result};
use crate::name::Name;

/// Reads the command line. For `--help` and for ordinary mistakes, the parser ends the process.
pub fn parse() -> Result<CommandLine> {
    let arguments: Vec<OsString> = std::env::args_os().collect();
    let error: clap::Error = match CommandLine::try_parse_from(&arguments) {
        Ok(command) => return Ok(command),
        // These repeat no argument.
        Err(error) if !error.use_stderr() || error.kind() == ErrorKind::InvalidUtf8 => error.exit(),
        Err(error) => error,
    };

    // The parser quotes arguments in several parts of a message, so it is shown escaped ones.
    let escaped = arguments.iter().map(|argument| Escaped(argument.as_encoded_bytes()).to_string());
    let mut shown: clap::Error = CommandLine::try_parse_from(escaped)
        .err()
        .unwrap_or_else(|| clap::Error::new(error.kind()));
    let quotes_argument: bool =
        !matches!(error.kind(), ErrorKind::MissingRequiredArgument | ErrorKind::ArgumentConflict);
    if quotes_argument && arguments.iter().skip(1).any(|text| Name(text.as_ref()).could_be_key()) {
        let cause: &str = "it is not understood, and an argument could be a key, so none is shown. \
                           Where a key is wanted, a path belongs there";
        return Err(Failure::new("the command line", cause));
    }
    hide_stray_word(&mut shown);
    shown.exit()
}

/// In `--encrypt WORD` and `--encrypt=WORD`, the word is likely to be a passphrase.
fn hide_stray_word(error: &mut clap::Error) {
    let part: ContextKind = match (error.kind(), error.get(ContextKind::InvalidArg)) {
        (ErrorKind::TooManyValues, _) => ContextKind::InvalidValue,
        (ErrorKind::UnknownArgument, Some(ContextValue::String(word)))
            if !word.starts_with('-') =>
        {
            ContextKind::InvalidArg
        }
        _ => return,
    };
    error.insert(part, ContextValue::String("(not shown)".into()));
}
