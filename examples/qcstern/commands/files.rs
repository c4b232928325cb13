//! The FILEs of `sign` and `verify`, and where their signatures are.

use std::collections::HashSet;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use crate::failure::{Failure, Result};
use crate::input::{Input, is_dash};
use crate::name::Name;

/// A file, and the place of its signature.
pub struct Pair {
    pub file: PathBuf,
    pub signature: PathBuf,
}

/// Pairs each file with its signature: `given`, which is the value of `option`, or FILE.sig.
///
/// `dist/*` lists signatures too. So `X.sig` is left out if `X` is among the files, unless it has a
/// signature of its own.
pub fn pairs(files: &[PathBuf], option: &str, given: Option<&Path>) -> Result<Vec<Pair>> {
    if let Some(signature) = given {
        let [file] = files else {
            let cause: &str = "it serves one FILE; with several, each has its FILE.sig";
            return Err(Failure::new(option, cause));
        };
        return Ok(vec![Pair { file: file.clone(), signature: signature.into() }]);
    }
    let listed: HashSet<PathBuf> = files.iter().filter_map(|file| place(file)).collect();
    let mut pairs: Vec<Pair> = Vec::new();
    for file in files {
        let pair: Pair = Pair { file: file.clone(), signature: default_signature_path(file) };
        let subject: Option<PathBuf> = pair.subject().and_then(|subject| place(&subject));
        if !subject.is_some_and(|subject| listed.contains(&subject)) {
            pairs.push(pair);
        }
    }
    Ok(pairs)
}

impl Pair {
    /// `X`, if this file is `X.sig` and has no signature of its own.
    pub fn subject(&self) -> Option<PathBuf> {
        let is_signature: bool = self.file.extension().is_some_and(|ending| ending == "sig");
        (is_signature && exists(&self.file) && !exists(&self.signature))
            .then(|| self.file.with_extension(""))
    }

    /// What to tell the user if this file is the signature of one that is gone.
    pub fn orphan_hint(&self) -> Option<String> {
        let subject: PathBuf = self.subject().filter(|subject| !exists(subject))?;
        Some(format!(
            "{} looks like the signature of {}, which is missing; restore that file, or delete \
             its signature",
            Input(&self.file),
            Name(&subject)
        ))
    }
}

fn exists(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

/// One spelling for `a`, `./a` and `/home/me/a`. A link is not followed, since it has its own `.sig`.
fn place(file: &Path) -> Option<PathBuf> {
    if is_dash(file) {
        return None;
    }
    let absolute: PathBuf = std::path::absolute(file).ok()?;
    Some(absolute.parent()?.canonicalize().ok()?.join(absolute.file_name()?))
}

/// FILE.sig, or `-` for `-`.
fn default_signature_path(file: &Path) -> PathBuf {
    let mut path: OsString = file.into();
    if !is_dash(file) {
        path.push(".sig");
    }
    path.into()
}
