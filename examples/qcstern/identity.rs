//! Which file or stream a name leads to.

pub use self::system::{Identity, is_descriptor};

#[cfg(unix)]
mod system {
    use std::fs::{File, Metadata};
    use std::os::fd::AsFd;
    use std::os::unix::fs::{FileTypeExt, MetadataExt};
    use std::path::{Path, PathBuf};

    /// Equal for all names of one file.
    #[derive(Clone, PartialEq, Eq, Hash)]
    pub struct Identity {
        device: u64,
        inode: u64,
        is_stream: bool,
    }

    impl Identity {
        /// The file is not opened, since that would disturb the writer of a named pipe.
        pub fn of_path(path: &Path) -> Option<Self> {
            path.metadata().ok().map(Self::new)
        }

        pub fn of_open(stream: impl AsFd) -> Option<Self> {
            File::from(stream.as_fd().try_clone_to_owned().ok()?).metadata().ok().map(Self::new)
        }

        /// Whether what one reader takes is lost to another.
        pub fn is_stream(&self) -> bool {
            self.is_stream && Self::of_path("/dev/null".as_ref()).as_ref() != Some(self)
        }

        fn new(file: Metadata) -> Self {
            let kind: std::fs::FileType = file.file_type();
            let is_stream: bool = kind.is_fifo() || kind.is_socket() || kind.is_char_device();
            Self { device: file.dev(), inode: file.ino(), is_stream }
        }
    }

    /// Whether `path` leads to an open descriptor, as `/dev/stdout` and `/proc/self/fd/3` do.
    pub fn is_descriptor(path: &Path) -> bool {
        /// Linux follows no more links than this.
        const MAX_LINKS: usize = 40;
        let follow = |link: &PathBuf| Some(link.parent()?.join(link.read_link().ok()?));
        std::iter::successors(std::path::absolute(path).ok(), follow)
            .take(MAX_LINKS)
            .filter_map(|step| step.parent()?.canonicalize().ok())
            .any(|place| {
                place == Path::new("/dev/fd") || place.starts_with("/proc") && place.ends_with("fd")
            })
    }
}

/// Elsewhere, the standard library tells files apart only by their paths.
#[cfg(not(unix))]
mod system {
    use std::path::{Path, PathBuf};

    #[derive(Clone, PartialEq, Eq, Hash)]
    pub struct Identity(PathBuf);

    impl Identity {
        pub fn of_path(path: &Path) -> Option<Self> {
            path.canonicalize().ok().map(Self)
        }

        pub fn of_open<Stream>(_: Stream) -> Option<Self> {
            None
        }

        pub fn is_stream(&self) -> bool {
            !self.0.is_file() && !self.0.is_dir()
        }
    }

    pub fn is_descriptor(_: &Path) -> bool {
        false
    }
}
