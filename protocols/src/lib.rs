//! The COSE code, and how both programs start and end.

pub mod cose;

use std::process::ExitCode;

pub type Result<T, E = Box<dyn std::error::Error>> = std::result::Result<T, E>;

/// Runs the program called `name`. The status is 1 if it fails, and 2 if it was given arguments.
pub fn main(name: &str, run: fn() -> Result<()>) -> ExitCode {
    if std::env::args_os().len() > 1 {
        eprintln!("{name}: this program takes no arguments");
        return ExitCode::from(2);
    }
    if let Err(error) = run() {
        eprintln!("{name}: {error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}
