//! The files that a command reads.

use std::collections::{HashMap, HashSet};
use std::fmt;
use std::fs::{File, Metadata};
use std::io::{self, ErrorKind, IsTerminal, Read};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use qc_stern::{MAX_KEY_FILE_LEN, MessageHasher, Set};
use zeroize::Zeroizing;

use crate::failure::{About, Failure, Result, is_quiet};
use crate::identity::{Identity, is_descriptor};
use crate::name::Name;

/// Work that ends sooner than this shows no progress bar.
const PATIENCE: Duration = Duration::from_millis(500);

/// Whether `path` stands for standard input or output.
pub fn is_dash(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// All that a command reads.
pub struct Inputs(HashSet<Identity>);

impl Inputs {
    /// Refuses a command that would read one stream twice, under any names.
    pub fn new<'a>(paths: impl IntoIterator<Item = &'a PathBuf>) -> Result<Self> {
        let mut files: HashSet<Identity> = HashSet::new();
        let mut streams: HashMap<Option<Identity>, Input<'_>> = HashMap::new();
        for input in paths.into_iter().map(|path| Input(path)) {
            let identity: Option<Identity> = input.identity();
            let is_stream: bool = input.is_dash()
                || identity.as_ref().is_some_and(|file| file.is_stream() || input.is_open_stream());
            if is_stream && let Some(first) = streams.insert(identity.clone(), input) {
                let alias: String = match first.0 == input.0 {
                    true => String::new(),
                    false => format!("this is the same stream as {first}, and "),
                };
                return Err(Failure::new(input, alias + "it can serve as only one of the files"));
            }
            files.extend(identity);
        }
        Ok(Self(files))
    }

    pub fn contains(&self, file: &Identity) -> bool {
        self.0.contains(file)
    }
}

/// A file, or standard input.
#[derive(Clone, Copy)]
pub struct Input<'a>(pub &'a Path);

impl Input<'_> {
    pub fn is_dash(self) -> bool {
        is_dash(self.0)
    }

    /// Whether the process was started with it open. Its readers may then share one position.
    pub fn is_open_stream(self) -> bool {
        self.is_dash() || is_descriptor(self.0)
    }

    pub fn metadata(self) -> io::Result<Metadata> {
        if self.is_dash() { self.open()?.metadata() } else { self.0.metadata() }
    }

    /// Refuses a file that is missing or a directory, without opening it.
    pub fn check(self) -> Result<()> {
        match self.metadata() {
            Ok(file) if file.is_dir() => Err(Failure::new(self, "this is a directory, not a file")),
            Err(error) if !self.is_dash() => Err(Failure::new(self, error)),
            _ => Ok(()),
        }
    }

    pub fn identity(self) -> Option<Identity> {
        if self.is_dash() { Identity::of_open(io::stdin()) } else { Identity::of_path(self.0) }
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
        #[cfg(target_os = "linux")]
        widen_pipe(&file);
        let (mut hasher, mut buffer) = (MessageHasher::new(set), vec![0; 128 * 1024]);
        let (start, watched) = (Instant::now(), !is_quiet() && io::stderr().is_terminal());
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

/// Through a pipe of the usual 64 KiB, waking the writer takes longer than hashing.
#[cfg(target_os = "linux")]
fn widen_pipe(file: &File) {
    /// The most that Linux allows a user by default.
    const LEN: usize = 1 << 20;

    if rustix::pipe::fcntl_getpipe_size(file).is_ok_and(|len| len < LEN) {
        // A refusal costs only time.
        let _ = rustix::pipe::fcntl_setpipe_size(file, LEN);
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
        if is_dash(self.0) { f.write_str("standard input") } else { Name(self.0).fmt(f) }
    }
}
