//! `qcstern`: signs and verifies files. `docs/cli.md` is its manual.

mod args;
mod commands;
mod failure;
mod input;
mod inspect;
mod keys;
mod output;
mod passphrase;

use std::process::ExitCode;

use clap::Parser;

use crate::args::Command;

fn main() -> ExitCode {
    let result = match Command::parse() {
        Command::Keygen(args) => commands::keygen(&args),
        Command::Pubkey(args) => commands::pubkey(&args),
        Command::Sign(args) => commands::sign(&args),
        Command::Verify(args) => commands::verify(&args),
        Command::Inspect(args) => inspect::run(&args),
    };
    result.map_or_else(failure::Failure::report, |()| ExitCode::SUCCESS)
}
