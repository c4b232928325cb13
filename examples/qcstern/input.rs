//! The files that a command reads.

use std::fmt;
use std::fs::File;
use std::io::{self, ErrorKind, IsTerminal, Read};
use std::path::Path;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use qc_stern::{MAX_KEY_FILE_LEN, MessageHasher, Set};
use zeroize::Zeroizing;

use crate::failure::{About, Failure, Result};

/// Work that ends sooner than this shows no progress bar.
const PATIENCE: Duration = Duration::from_millis(500);

/// Whether `path` stands for standard input or output.
pub fn is_dash(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// A file, or standard input.
#[derive(Clone, Copy)]
pub struct Input<'a>(pub &'a Path);

impl Input<'_> {
    /// Refuses a command that would read standard input twice.
    pub fn check_all(inputs: &[Self]) -> Result<()> {
        match inputs.iter().filter(|input| is_dash(input.0)).collect::<Vec<_>>()[..] {
            [first, _, ..] => Err(Failure::new(first, "it can serve as only one of the files")),
            _ => Ok(()),
        }
    }

    /// Opens it without a buffer, so that a key leaves no copy in one.
    pub fn open(self) -> io::Result<File> {
        if !is_dash(self.0) {
            return File::open(self.0);
        }
        #[cfg(windows)]
        let stdin = std::os::windows::io::AsHandle::as_handle(&io::stdin()).try_clone_to_owned();
        #[cfg(not(windows))]
        let stdin = std::os::fd::AsFd::as_fd(&io::stdin()).try_clone_to_owned();
        stdin.map(File::from)
    }

    /// All of a key, signature or passphrase. At most one byte over 1 MiB is read.
    pub fn read_small(self) -> Result<Zeroizing<Vec<u8>>> {
        // The buffer never grows, since growing would leave a copy behind.
        let mut bytes = Zeroizing::new(Vec::with_capacity(MAX_KEY_FILE_LEN + 2));
        let file = self.open().about(self)?;
        file.take(MAX_KEY_FILE_LEN as u64 + 1).read_to_end(&mut bytes).about(self)?;
        if bytes.len() > MAX_KEY_FILE_LEN {
            let cause = "the file is over 1 MiB, too large for a key, signature or passphrase";
            return Err(Failure::new(self, cause));
        }
        Ok(bytes)
    }

    /// The message digest of a file of any size.
    pub fn digest(self, set: Set) -> Result<Box<[u8]>> {
        let mut file = self.open().about(self)?;
        let (mut hasher, mut buffer) = (MessageHasher::new(set), vec![0; 128 * 1024]);
        let (start, watched) = (Instant::now(), io::stderr().is_terminal());
        let (mut done, mut bar): (u64, Option<ProgressBar>) = (0, None);
        loop {
            match file.read(&mut buffer) {
                Ok(0) => return Ok(hasher.finalize()),
                Ok(len) => {
                    hasher.update(&buffer[..len]);
                    done += len as u64;
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(Failure::new(self, error)),
            }
            if watched && start.elapsed() > PATIENCE {
                bar.get_or_insert_with(|| progress_bar(&file, done)).set_position(done);
            }
        }
    }
}

fn progress_bar(file: &File, done: u64) -> ProgressBar {
    let (bar, template) = match file.metadata().map_or(0, |metadata| metadata.len()) {
        0 => (ProgressBar::no_length(), "{spinner} {bytes}"),
        len => (ProgressBar::new(len), "{wide_bar} {bytes} of {total_bytes}, {eta} left"),
    };
    let style = ProgressStyle::with_template(template).unwrap_or_else(|_| bar.style());
    let bar = bar.with_style(style).with_position(done).with_finish(ProgressFinish::AndClear);
    bar.reset_eta();
    bar
}

impl fmt::Display for Input<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if is_dash(self.0) { f.write_str("standard input") } else { self.0.display().fmt(f) }
    }
}
