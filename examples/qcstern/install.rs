//! Putting files in place: all of them, whole, or none.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use qc_stern::MAX_KEY_FILE_LEN;
use tempfile::{Builder, NamedTempFile, PathPersistError, TempPath};
use zeroize::Zeroizing;

use crate::failure::{About, Failure, Result, tell};
use crate::name::Name;
use crate::signals::Deferral;

#[derive(Clone, Copy, PartialEq)]
pub enum Content {
    /// A private key, which only its owner may read.
    Secret,
    /// The private key that the file holds already, in another form. It keeps its owner.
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
}

/// Installs `files` in their order.
pub fn all(files: &[(&Target, &[u8])]) -> Result<()> {
    // This outlives the temporary files, so that no signal leaves one behind.
    let signals: Deferral = Deferral::of_endings().about("signal handlers")?;
    let mut staged: Vec<Staged<'_>> = Vec::new();
    for &(target, bytes) in files {
        target.spare_private_key()?;
        staged.push(target.stage(bytes).about(Name(&target.name))?);
        if signals.is_signalled() {
            return Err(Failure::new("interrupted", "no file was written"));
        }
    }

    let mut installed: usize = 0;
    let result: Result<()> = staged.iter_mut().try_for_each(|file| {
        let name: Name<'_> = Name(&file.target.name);
        file.install().about(name)?;
        installed += 1;
        sync_directory(file.target.directory())
            .about(format_args!("{name}: cannot sync its directory"))
    });
    if result.is_err() {
        staged.drain(..installed).rev().for_each(Staged::undo);
    }
    result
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

    fn stage(&self, bytes: &[u8]) -> io::Result<Staged<'_>> {
        let mut new: NamedTempFile = self.temporary(self.content)?;
        #[cfg(unix)]
        if self.content == Content::SameSecret {
            let owner: u32 = std::os::unix::fs::MetadataExt::uid(&self.path.metadata()?);
            // Only root can give a file away. Anyone else becomes its owner.
            let _ = std::os::unix::fs::fchown(new.as_file(), Some(owner), None);
        }
        new.as_file_mut().write_all(bytes)?;
        new.as_file().sync_all()?;
        let old: Option<TempPath> = self.replace.then(|| self.keep_old()).transpose()?;
        Ok(Staged { target: self, new: Some(new.into_temp_path()), old })
    }

    fn temporary(&self, content: Content) -> io::Result<NamedTempFile> {
        Builder::new().make_in(self.directory(), |path| create_new(path, content))
    }

    /// A second name for the file that is about to be replaced, or a copy where there are no links.
    fn keep_old(&self) -> io::Result<TempPath> {
        if let Ok(link) =
            Builder::new().make_in(self.directory(), |link| fs::hard_link(&self.path, link))
        {
            return Ok(link.into_temp_path());
        }
        let (mut old, mut copy): (File, NamedTempFile) =
            (File::open(&self.path)?, self.temporary(Content::Secret)?);
        io::copy(&mut old, copy.as_file_mut())?;
        // File systems without links often have no permissions either.
        let _ = copy.as_file().set_permissions(old.metadata()?.permissions());
        copy.as_file().sync_all()?;
        Ok(copy.into_temp_path())
    }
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
    fn undo(self) {
        let name: Name<'_> = Name(&self.target.name);
        match self.old.map(|old| old.persist(&self.target.path)) {
            Some(Ok(())) => {}
            Some(Err(PathPersistError { error, path: mut old })) => {
                old.disable_cleanup(true);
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
