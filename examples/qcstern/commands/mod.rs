//! The commands, and what signing and verifying share.

mod files;
mod inspect;
mod keygen;
mod passwd;
mod sign;
mod verify;

use clap::CommandFactory;
use clap_complete::Shell;

use crate::args::{Command, CommandLine};
use crate::failure::{Result, Status};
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

fn context(text: &Option<String>) -> &[u8] {
    text.as_deref().unwrap_or_default().as_bytes()
}
