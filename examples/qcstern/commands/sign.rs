//! `sign`. With several files, it writes all their signatures or none.

use std::collections::HashSet;
use std::error::Error;
use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use qc_stern::signature::hazmat::{PrehashSigner, RandomizedPrehashSigner};
use qc_stern::{AnySignature, AnySigningKey, SignatureFile, SysRng};

use super::context;
use super::files::{self, Pair};
use crate::args::Sign;
use crate::failure::{About, Failure, Result, warn};
use crate::input::{Input, Inputs};
use crate::install::Content;
use crate::output::{self, Output};
use crate::{digest, keys, stdout};

pub fn run(args: &Sign) -> Result<()> {
    let pairs: Vec<Pair> = files::pairs(&args.files, "--out", args.out.as_deref())?;
    check_for_orphans(args, &pairs)?;
    let outputs: Vec<Output> = outputs(args, &pairs)?;
    let key: AnySigningKey = args.private.load()?;
    keys::warn_if_weak(key.set());
    let mut signatures: Vec<Vec<u8>> = Vec::new();
    for pair in &pairs {
        signatures.push(sign(args, &key, Input(&pair.file))?);
    }
    output::write(&Vec::from_iter(outputs.iter().zip(signatures.iter().map(Vec::as_slice))))
}

/// Signing a signature whose file is gone would hide the loss from `verify`.
///
/// That is refused where other FILEs were taken for signatures. Otherwise the user may mean it.
fn check_for_orphans(args: &Sign, pairs: &[Pair]) -> Result<()> {
    for hint in pairs.iter().filter_map(Pair::orphan_hint) {
        if pairs.len() < args.files.len() {
            return Err(Failure::new("nothing is signed", hint));
        } else if pairs.len() > 1 {
            warn(hint);
        }
    }
    Ok(())
}

/// Finds all that can be found wrong before a passphrase is asked for.
fn outputs(args: &Sign, pairs: &[Pair]) -> Result<Vec<Output>> {
    let files = pairs.iter().map(|pair| &pair.file);
    let inputs: Inputs = Inputs::new(args.private.paths().chain(files))?;
    let mut taken: HashSet<Option<PathBuf>> = HashSet::new();
    let mut outputs: Vec<Output> = Vec::new();
    for pair in pairs {
        let file: Input<'_> = Input(&pair.file);
        // A missing file is a better thing to hear of than a signature left from when it was there.
        file.check()?;
        let out: Output = Output::new(&pair.signature, Content::Public, args.force, &inputs)?;
        if !taken.insert(out.path().map(Path::to_owned)) {
            return Err(Failure::new(file, "its signature would go where an earlier FILE's does"));
        }
        if out.path().is_none() && !args.text && std::io::stdout().is_terminal() {
            let cause: &str = "a signature is binary; give --out or --text, or redirect it";
            return Err(Failure::new(stdout::NAME, cause));
        }
        outputs.push(out);
    }
    Ok(outputs)
}

/// The contents of `file`'s signature file.
fn sign(args: &Sign, key: &AnySigningKey, file: Input<'_>) -> Result<Vec<u8>> {
    let signer = key.with_context(context(&args.context)).about("--context")?;
    let digest: Box<[u8]> = digest::of(file, key.set())?;
    let signature = match args.deterministic {
        true => signer.sign_prehash(&digest),
        false => signer.sign_prehash_with_rng(&mut SysRng, &digest),
    };
    let signature: AnySignature =
        signature.map_err(|error| Failure::new(file, error.source().unwrap_or(&error)))?;
    Ok(match args.text {
        true => SignatureFile::text(&signature, key.as_ref()).into_bytes(),
        false => signature.as_bytes().to_vec(),
    })
}
