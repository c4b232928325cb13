//! Messages on standard error, and exit statuses.

use std::fmt::Display;
use std::io::Write;
use std::process::ExitCode;

pub enum Failure {
    /// A signature does not verify.
    Rejected(String),
    Trouble(String),
}

pub type Result<T> = std::result::Result<T, Failure>;

impl Failure {
    /// Trouble with `subject`, which is a file or an option.
    pub fn new(subject: impl Display, cause: impl Display) -> Self {
        Self::Trouble(format!("{subject}: {cause}"))
    }

    pub fn report(self) -> ExitCode {
        let (message, status) = match self {
            Self::Rejected(message) => (message, 1),
            Self::Trouble(message) => (message, 2),
        };
        tell(format_args!("qcstern: {message}"));
        ExitCode::from(status)
    }
}

/// Writes a line to standard error. If that fails, there is nowhere left to say so.
pub fn tell(line: impl Display) {
    let _ = writeln!(std::io::stderr(), "{line}");
}

/// Names what an error is about.
pub trait About<T> {
    fn about(self, subject: impl Display) -> Result<T>;
}

impl<T, E: Display> About<T> for std::result::Result<T, E> {
    fn about(self, subject: impl Display) -> Result<T> {
        self.map_err(|cause| Failure::new(subject, cause))
    }
}
