//! `qcstern`: signs and verifies files. `docs/cli.md` is its manual.

mod args;
mod commands;
mod escape;
mod failure;
mod identity;
mod input;
mod install;
mod keys;
mod memory;
mod name;
mod output;
mod passphrase;
mod passphrase_file;
mod signals;
mod spelling;
mod splice;
#[cfg(unix)]
mod terminal;
mod usage;

use std::process::ExitCode;

use crate::args::CommandLine;
use crate::failure::{Failure, Result, Status};

fn main() -> ExitCode {
    ExitCode::from(memory::wiping_stack(run).unwrap_or_else(Failure::report) as u8)
}

fn run() -> Result<Status> {
    let line: CommandLine = usage::parse()?;
    failure::set_quiet(line.quiet);
    commands::run(&line.command)
}
