//! The commands, and what signing and verifying share.

mod files;
mod inspect;
mod keygen;
mod passwd;
mod sign;
mod verify;

use clap::CommandFactory;
use clap_complete::Shell;
use qc_stern::SignatureFileError;

use crate::args::{Command, CommandLine};
use crate::failure::{Failure, Result, Status};
use crate::input::Input;
use crate::stdout;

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
    stdout::print(&script)
}

/// Why `file` gave no signature, and what to do about it.
fn signature_refusal(file: Input<'_>, error: &SignatureFileError) -> Failure {
    let advice: &str = match error {
        SignatureFileError::Recoded { .. } => "; sign again, with --out or --text",
        _ => "",
    };
    Failure::new(file, format_args!("{error}{advice}"))
}

fn context(text: &Option<String>) -> &[u8] {
    text.as_deref().unwrap_or_default().as_bytes()
}
