//! Putting files in place: all of them, whole, or none.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use qc_stern::MAX_KEY_FILE_LEN;
use tempfile::{NamedTempFile, PathPersistError, TempPath};
use zeroize::Zeroizing;

use crate::failure::{About, Failure, Result, tell};
use crate::identity::Identity;
use crate::name::Name;
#[cfg(unix)]
use crate::permissions;
use crate::signals::Deferral;
use crate::temporaries::Temporaries;

#[derive(Clone, Copy, PartialEq)]
pub enum Content {
    /// A private key, which only its owner may read.
    Secret,
    /// The private key that the file holds already, in another form. It keeps its readers.
    SameSecret,
    /// A public key or a signature.
    Public,
}

pub struct Target {
    /// As the user gave it.
    pub name: PathBuf,
    /// With all links followed.
    pub path: PathBuf,
    /// Whether a file was there when the command started.
    pub replace: bool,
    pub content: Content,
}

/// A change that is ready on the disk, under temporary names beside its target.
struct Staged<'a> {
    target: &'a Target,
    new: Option<TempPath>,
    old: Option<TempPath>,
    is_installed: bool,
}

/// Installs `files` in their order.
pub fn all(files: &[(&Target, &[u8])]) -> Result<()> {
    // This outlives the temporary files, so that no signal leaves one behind.
    let signals: Deferral = Deferral::of_endings();
    let mut temporaries: Temporaries = Temporaries::default();
    let mut result: Result<()> = stage_all(files, &signals, &mut temporaries)
        .and_then(|staged| install_all(staged, &mut temporaries));
    for leftover in temporaries.remove() {
        if let Err(earlier) = result {
            earlier.report();
        }
        result = Err(leftover);
    }
    result
}

fn stage_all<'a>(
    files: &[(&'a Target, &[u8])],
    signals: &Deferral,
    temporaries: &mut Temporaries,
) -> Result<Vec<Staged<'a>>> {
    let mut staged: Vec<Staged<'_>> = Vec::new();
    for &(target, bytes) in files {
        target.spare_private_key()?;
        staged.push(target.stage(bytes, temporaries).about(Name(&target.name))?);
        if signals.is_signalled() {
            return Err(Failure::new("interrupted", "no file was written"));
        }
    }
    Ok(staged)
}

fn install_all(mut staged: Vec<Staged<'_>>, temporaries: &mut Temporaries) -> Result<()> {
    let result: Result<()> = install_until_failure(&mut staged);
    if result.is_err() {
        for file in staged.into_iter().rev().filter(|file| file.is_installed) {
            file.undo(temporaries);
        }
    }
    result
}

fn install_until_failure(staged: &mut [Staged<'_>]) -> Result<()> {
    let mut written: HashMap<Identity, Name<'_>> = HashMap::new();
    for file in staged {
        let target: &Target = file.target;
        let name: Name<'_> = Name(&target.name);
        // Only the file system knows whether `new` and `NEW` are one name.
        if let Some(earlier) = Identity::of_path(&target.path).and_then(|now| written.get(&now)) {
            let cause: String =
                format!("this and {earlier} name the same file, so neither is written");
            return Err(Failure::new(name, cause));
        }
        file.install().map_err(explain_busy).about(name)?;
        file.is_installed = true;
        written.extend(Identity::of_path(&target.path).map(|identity| (identity, name)));
        sync_directory(target.directory())
            .about(format_args!("{name}: cannot sync its directory"))?;
    }
    Ok(())
}

/// The system's "resource busy" does not say what is wrong with a file in a container.
fn explain_busy(error: io::Error) -> io::Error {
    if cfg!(unix) && error.kind() == ErrorKind::ResourceBusy {
        return io::Error::other(format!(
            "the file is a mount point, as a bind-mounted file is, so it cannot be replaced \
             ({error}); mount its directory instead"
        ));
    }
    error
}

impl Target {
    /// Refuses to put a public key or a signature where a private key is.
    pub fn spare_private_key(&self) -> Result<()> {
        if !self.replace || self.content != Content::Public {
            return Ok(());
        }
        let cause: String = match File::open(&self.path).and_then(holds_private_key) {
            Ok(false) => return Ok(()),
            Ok(true) => {
                "the file holds a private key, so it is not replaced, even with --force".into()
            }
            Err(error) => format!(
                "cannot see whether it holds a private key ({error}), so it is not replaced"
            ),
        };
        Err(Failure::new(Name(&self.name), cause))
    }

    fn directory(&self) -> &Path {
        self.path.parent().unwrap_or(&self.path)
    }

    fn stage(&self, bytes: &[u8], temporaries: &mut Temporaries) -> io::Result<Staged<'_>> {
        let mut new: NamedTempFile = temporaries
            .make(self.directory(), self.describe("new"), |path| create_new(path, self.content))
            .map_err(|error| because("cannot make a temporary file in its directory", error))?;
        #[cfg(unix)]
        if self.content == Content::SameSecret {
            permissions::keep(&self.path, new.as_file()).map_err(|error| {
                because(
                    "cannot keep its owner, group and permissions, so it is left as it is",
                    error,
                )
            })?;
        }
        new.as_file_mut().write_all(bytes)?;
        new.as_file().sync_all()?;
        let old: Option<TempPath> = self.replace.then(|| self.keep_old(temporaries)).transpose()?;
        Ok(Staged { target: self, new: Some(new.into_temp_path()), old, is_installed: false })
    }

    /// What the `old` or `new` file is, in words.
    fn describe(&self, age: &str) -> String {
        let what: &str = if self.content == Content::Public { "contents" } else { "private key" };
        format!("the {age} {what} of {}", Name(&self.name))
    }

    /// A second name for the file that is about to be replaced, or else a copy of it.
    fn keep_old(&self, temporaries: &mut Temporaries) -> io::Result<TempPath> {
        let make_link = |link: &Path| {
            #[cfg(unix)]
            if !permissions::can_unlink(&self.path, self.directory()) {
                return Err(ErrorKind::PermissionDenied.into());
            }
            fs::hard_link(&self.path, link)
        };
        if let Ok(link) = temporaries.make(self.directory(), self.describe("old"), make_link) {
            return Ok(link.into_temp_path());
        }

        let mut old: File = File::open(&self.path)?;
        let create = |path: &Path| create_new(path, Content::Secret);
        let mut copy: NamedTempFile =
            temporaries.make(self.directory(), self.describe("old"), create)?;
        io::copy(&mut old, copy.as_file_mut())?;
        // File systems without links often have no permissions either.
        let _ = match self.content {
            #[cfg(unix)]
            Content::Secret | Content::SameSecret => permissions::keep(&self.path, copy.as_file()),
            _ => copy.as_file().set_permissions(old.metadata()?.permissions()),
        };
        copy.as_file().sync_all()?;
        Ok(copy.into_temp_path())
    }
}

fn because(what: &str, error: io::Error) -> io::Error {
    io::Error::other(format!("{what}: {error}"))
}

impl Staged<'_> {
    fn install(&mut self) -> io::Result<()> {
        let (Some(new), path) = (self.new.take(), &self.target.path) else { return Ok(()) };
        if self.target.replace {
            return Ok(new.persist(path)?);
        }
        // A file that has appeared since the check is not ours to replace.
        let Err(PathPersistError { path: new, .. }) = new.persist_noclobber(path) else {
            return Ok(());
        };
        // That needs links or a special rename. Without either, an empty file claims the name.
        create_new(path, self.target.content)?;
        Ok(new.persist(path).inspect_err(|_| drop(fs::remove_file(path)))?)
    }

    /// Reverses `install`, and says so if it cannot.
    fn undo(self, temporaries: &mut Temporaries) {
        let name: Name<'_> = Name(&self.target.name);
        match self.old.map(|old| old.persist(&self.target.path)) {
            Some(Ok(())) => {}
            Some(Err(PathPersistError { error, path: old })) => {
                temporaries.keep(&old);
                tell(format_args!(
                    "qcstern: {name}: cannot put the old file back ({error}); it is now {}",
                    Name(&old)
                ));
            }
            None => {
                if let Err(error) = fs::remove_file(&self.target.path) {
                    tell(format_args!("qcstern: {name}: cannot remove the new file ({error})"));
                }
            }
        }
    }
}

/// The umask still applies.
#[cfg_attr(not(unix), allow(unused_variables))]
fn create_new(path: &Path, content: Content) -> io::Result<File> {
    let mut options: fs::OpenOptions = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(
        &mut options,
        if content == Content::Public { 0o666 } else { 0o600 },
    );
    options.write(true).create_new(true).open(path)
}

/// Makes a new name durable, unless the system cannot or the directory may not be read.
fn sync_directory(directory: &Path) -> io::Result<()> {
    let is_unsupported = |error: &io::Error| {
        matches!(error.kind(), ErrorKind::InvalidInput | ErrorKind::Unsupported)
            || [Some(libc::ENOTSUP), Some(libc::EBADF)].contains(&error.raw_os_error())
    };
    match File::open(directory).map(|directory| directory.sync_all()) {
        Err(error) if error.kind() == ErrorKind::PermissionDenied || !cfg!(unix) => Ok(()),
        Ok(Err(error)) if is_unsupported(&error) => Ok(()),
        result => result?,
    }
}

/// Searches a file of any size, in pieces that overlap by more than any key's length.
fn holds_private_key(mut file: File) -> io::Result<bool> {
    const OVERLAP: usize = 1 << 16;
    let mut piece: Zeroizing<Vec<u8>> = Zeroizing::new(Vec::new());
    loop {
        let room: usize = MAX_KEY_FILE_LEN - piece.len();
        let len: usize = Read::take(&mut file, room as u64).read_to_end(&mut piece)?;
        let found: bool = qc_stern::holds_private_key(&piece);
        if found || len < room {
            return Ok(found);
        }
        piece.drain(..MAX_KEY_FILE_LEN - OVERLAP);
    }
}
