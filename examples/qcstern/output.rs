//! The files that a command writes: whole or not at all, and never over something unasked.

use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use tempfile::{Builder, NamedTempFile};

use crate::failure::{About, Failure, Result};
use crate::input::{Input, is_dash};

/// Who may read a new file. The umask still applies.
#[derive(Clone, Copy)]
pub enum Access {
    Owner = 0o600,
    Anyone = 0o666,
}

/// A place that has been checked, before the work starts, as fit to write to.
pub enum Output {
    Stdout,
    File(Target),
}

pub struct Target {
    /// As the user gave it.
    name: PathBuf,
    /// With all links followed.
    path: PathBuf,
    replace: bool,
    #[cfg_attr(not(unix), allow(dead_code))]
    access: Access,
}

impl Output {
    pub fn new(name: &Path, access: Access, force: bool, inputs: &[Input<'_>]) -> Result<Self> {
        if is_dash(name) {
            return Ok(Self::Stdout);
        }
        let refuse = |cause: &str| Err(Failure::new(name.display(), cause));
        let (path, replace) = match fs::metadata(name) {
            Ok(old) if !old.is_file() => return refuse("this is not a regular file"),
            Ok(_) if inputs.iter().any(|&input| is_same_file(input, name)) => {
                return refuse("this is one of the command's inputs, so it is never replaced");
            }
            Ok(_) if !force => return refuse("the file exists; give --force to replace it"),
            Ok(_) => (fs::canonicalize(name), true),
            Err(_) if name.is_symlink() => return refuse("this is a link that leads nowhere"),
            Err(error) if error.kind() == ErrorKind::NotFound => (new_path(name), false),
            Err(error) => (Err(error), false),
        };
        Ok(Self::File(Target {
            name: name.into(),
            path: path.about(name.display())?,
            replace,
            access,
        }))
    }

    pub fn is_same_as(&self, other: &Self) -> bool {
        matches!((self, other), (Self::File(a), Self::File(b)) if a.path == b.path)
    }
}

/// The full path of a file that does not exist yet, in a directory that must.
fn new_path(name: &Path) -> io::Result<PathBuf> {
    let absolute = std::path::absolute(name)?;
    let names_directory = name.to_string_lossy().ends_with(std::path::is_separator);
    match (absolute.parent(), absolute.file_name()) {
        (Some(directory), Some(file)) if !names_directory => {
            Ok(directory.canonicalize()?.join(file))
        }
        _ => Err(io::Error::other("this names a directory, not a file")),
    }
}

#[cfg(unix)]
fn is_same_file(input: Input<'_>, output: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    let identity = |file: io::Result<fs::Metadata>| file.ok().map(|file| (file.dev(), file.ino()));
    // Opening a named pipe just to look at it would disturb its writer.
    let input = if is_dash(input.0) {
        input.open().and_then(|file| file.metadata())
    } else {
        input.0.metadata()
    };
    identity(input) == identity(output.metadata())
}

#[cfg(not(unix))]
fn is_same_file(input: Input<'_>, output: &Path) -> bool {
    input.0.canonicalize().ok() == output.canonicalize().ok()
}

/// Writes all of `outputs`, or leaves every file as it was.
pub fn write(outputs: &[(&Output, &[u8])]) -> Result<()> {
    let mut files: Vec<(&Target, &[u8])> = Vec::new();
    for &(output, bytes) in outputs {
        match output {
            Output::Stdout => print(bytes)?,
            Output::File(target) => files.push((target, bytes)),
        }
    }

    let interrupted = defer_signals().about("signal handlers")?;
    let stage =
        |(target, bytes): &(&Target, &[u8])| target.stage(bytes).about(target.name.display());
    let staged: Vec<NamedTempFile> = files.iter().map(stage).collect::<Result<_>>()?;
    if interrupted.load(Ordering::SeqCst) {
        return Err(Failure::new("interrupted", "no file was written"));
    }

    let mut installed: Vec<(&Target, Option<NamedTempFile<()>>)> = Vec::new();
    for (&(target, _), file) in files.iter().zip(staged) {
        let is_last = installed.len() + 1 == files.len();
        let old = if target.replace && !is_last { target.link_old().ok() } else { None };
        if let Err(error) = target.install(file) {
            installed.into_iter().for_each(|(target, old)| target.undo(old));
            return Err(Failure::new(target.name.display(), error));
        }
        installed.push((target, old));
    }
    Ok(())
}

pub fn print(bytes: &[u8]) -> Result<()> {
    let mut stdout = io::stdout();
    stdout.write_all(bytes).and_then(|()| stdout.flush()).about("standard output")
}

/// Makes the signals that would end the process set a flag, so that temporary files are removed.
fn defer_signals() -> io::Result<Arc<AtomicBool>> {
    use signal_hook::consts::TERM_SIGNALS;
    #[cfg(unix)]
    let others = [signal_hook::consts::SIGHUP, signal_hook::consts::SIGXFSZ];
    #[cfg(not(unix))]
    let others = [];

    let flag = Arc::new(AtomicBool::new(false));
    for &signal in TERM_SIGNALS.iter().chain(&others) {
        signal_hook::flag::register(signal, Arc::clone(&flag))?;
    }
    Ok(flag)
}

impl Target {
    fn directory(&self) -> &Path {
        self.path.parent().unwrap_or(&self.path)
    }

    /// Puts `bytes` on the disk, under a temporary name beside the target.
    fn stage(&self, bytes: &[u8]) -> io::Result<NamedTempFile> {
        let mut options = fs::File::options();
        options.write(true).create_new(true);
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, self.access as u32);
        let mut file = Builder::new().make_in(self.directory(), |path| options.open(path))?;
        file.as_file_mut().write_all(bytes)?;
        file.as_file().sync_all()?;
        Ok(file)
    }

    /// A second name for the file that is about to be replaced.
    fn link_old(&self) -> io::Result<NamedTempFile<()>> {
        Builder::new().make_in(self.directory(), |link| fs::hard_link(&self.path, link))
    }

    fn install(&self, file: NamedTempFile) -> io::Result<()> {
        // A file that has appeared since the check is not ours to replace.
        if self.replace { file.persist(&self.path) } else { file.persist_noclobber(&self.path) }?;
        // This makes the new name durable, on systems that can sync a directory.
        let _ = fs::File::open(self.directory()).and_then(|directory| directory.sync_all());
        Ok(())
    }

    /// Reverses `install` as far as the file system allows. The caller is reporting an error.
    fn undo(&self, old: Option<NamedTempFile<()>>) {
        match old {
            Some(old) => drop(old.persist(&self.path)),
            None if !self.replace => drop(fs::remove_file(&self.path)),
            None => {}
        }
    }
}
