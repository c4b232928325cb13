//! The commands, and what signing and verifying share.

mod inspect;
mod keygen;
mod passwd;
mod sign;
mod verify;

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::CommandFactory;
use clap_complete::Shell;

use crate::args::{Command, CommandLine};
use crate::failure::{Failure, Result, Status};
use crate::input::is_dash;
use crate::output;

pub fn run(command: &Command) -> Result<Status> {
    match command {
        Command::Keygen(args) => keygen::run(args)?,
        Command::Pubkey(args) => keygen::pubkey(args)?,
        Command::Passwd(args) => passwd::run(args)?,
        Command::Sign(args) => sign::run(args)?,
        Command::Verify(args) => return verify::run(args),
        Command::Inspect(args) => inspect::run(args)?,
        Command::Completions { shell } => completions(*shell)?,
    }
    Ok(Status::Success)
}

fn completions(shell: Shell) -> Result<()> {
    // The generator panics if it cannot write, so it is not given standard output.
    let mut script: Vec<u8> = Vec::new();
    clap_complete::generate(shell, &mut CommandLine::command(), "qcstern", &mut script);
    output::print(&script)
}

fn context(text: &Option<String>) -> &[u8] {
    text.as_deref().unwrap_or_default().as_bytes()
}

/// Where each file's signature is: at `given`, which is the value of `option`, or at its default.
fn signature_paths(files: &[PathBuf], option: &str, given: Option<&Path>) -> Result<Vec<PathBuf>> {
    match (given, files) {
        (Some(path), [_]) => Ok(vec![path.into()]),
        (Some(_), _) => {
            Err(Failure::new(option, "it serves one FILE; with several, each has its FILE.sig"))
        }
        (None, _) => Ok(files.iter().map(|file| default_signature_path(file)).collect()),
    }
}

/// FILE.sig, or `-` for `-`.
fn default_signature_path(file: &Path) -> PathBuf {
    let mut path: OsString = file.into();
    if !is_dash(file) {
        path.push(".sig");
    }
    path.into()
}
