//! Hashing a file or a stream of any size.

use std::fs::{File, Metadata};
use std::io::{self, ErrorKind, IsTerminal, Read};
use std::time::{Duration, Instant, SystemTime};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use qc_stern::{MessageHasher, Set};

use crate::failure::{About, Failure, Result, is_quiet, warn};
use crate::input::Input;

const BUFFER_LEN: usize = 128 * 1024;
/// Work that ends sooner than this shows no progress bar.
const PATIENCE: Duration = Duration::from_millis(500);

/// The message digest of `input`, unless it changes while it is read.
pub fn of(input: Input<'_>, set: Set) -> Result<Box<[u8]>> {
    let file: File = input.open().about(input)?;
    // The name is watched as well as the open file, since it can come to lead to another.
    let versions = || [Version::of(file.metadata()), Version::of(input.metadata())];
    let before: [Option<Version>; 2] = versions();
    let is_stream: bool = before[0].is_none();

    let mut hasher: MessageHasher = MessageHasher::new(set);
    let len: u64 = absorb(&file, &mut hasher).about(input)?;
    if versions() != before {
        let cause: &str = "the file changed while it was read; try again when it is complete";
        return Err(Failure::new(input, cause));
    }
    if is_stream && len == 0 {
        warn(format_args!("{input}: the stream is empty; did the command before it fail?"));
    }
    Ok(hasher.finalize())
}

/// What the system records of the changes to a regular file.
#[derive(PartialEq)]
struct Version {
    len: u64,
    modified: Option<SystemTime>,
    #[cfg(unix)]
    inode: u64,
    /// In seconds and nanoseconds. Unlike `modified`, a writer cannot set this back.
    #[cfg(unix)]
    changed: [i64; 2],
}

impl Version {
    /// It is `None` for anything but a regular file.
    fn of(file: io::Result<Metadata>) -> Option<Self> {
        #[cfg(unix)]
        use std::os::unix::fs::MetadataExt;

        let file: Metadata = file.ok().filter(Metadata::is_file)?;
        Some(Self {
            len: file.len(),
            modified: file.modified().ok(),
            #[cfg(unix)]
            inode: file.ino(),
            #[cfg(unix)]
            changed: [file.ctime(), file.ctime_nsec()],
        })
    }
}

/// Hashes the rest of `file`, and returns how many bytes that was.
fn absorb(mut file: &File, hasher: &mut MessageHasher) -> io::Result<u64> {
    let mut buffer: Vec<u8> = vec![0; BUFFER_LEN];
    let mut done: u64 = 0;
    let mut bar: Option<ProgressBar> = None;
    let is_watched: bool = !is_quiet() && io::stderr().is_terminal();
    let start: Instant = Instant::now();
    loop {
        let len: usize = match file.read(&mut buffer) {
            Ok(0) => return Ok(done),
            Ok(len) => len,
            Err(error) if error.kind() == ErrorKind::Interrupted => continue,
            Err(error) => return Err(error),
        };
        hasher.update(&buffer[..len]);
        #[cfg(target_os = "linux")]
        widen_long_pipe(file, done..done + len as u64);
        done += len as u64;
        if is_watched && start.elapsed() > PATIENCE {
            bar.get_or_insert_with(|| progress_bar(file, done)).set_position(done);
        }
    }
}

/// Through a pipe of the usual 64 KiB, waking the writer takes longer than hashing.
///
/// All of a user's pipes share 64 MiB by default, so only a long stream gets more.
#[cfg(target_os = "linux")]
fn widen_long_pipe(file: &File, just_read: std::ops::Range<u64>) {
    const LONG_STREAM: u64 = 16 << 20;
    const PIPE_LEN: usize = 2 * BUFFER_LEN;

    if just_read.contains(&LONG_STREAM)
        && rustix::pipe::fcntl_getpipe_size(file).is_ok_and(|len| len < PIPE_LEN)
    {
        // A refusal costs only time.
        let _ = rustix::pipe::fcntl_setpipe_size(file, PIPE_LEN);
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
