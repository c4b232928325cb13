//! `sign`. With several files, it writes all their signatures or none.

use std::collections::HashSet;
use std::error::Error;
use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use qc_stern::signature::hazmat::{PrehashSigner, RandomizedPrehashSigner};
use qc_stern::{AnySignature, AnySigningKey, SignatureFile, SysRng};

use super::{context, signature_paths};
use crate::args::Sign;
use crate::failure::{About, Failure, Result};
use crate::input::{Input, Inputs};
use crate::install::Content;
use crate::keys;
use crate::output::{self, Output};

pub fn run(args: &Sign) -> Result<()> {
    let outputs: Vec<Output> = outputs(args)?;
    let key: AnySigningKey = args.private.load()?;
    keys::warn_if_weak(key.set());
    let signatures: Vec<Vec<u8>> =
        args.files.iter().map(|file| sign(args, &key, Input(file))).collect::<Result<_>>()?;
    output::write(&Vec::from_iter(outputs.iter().zip(signatures.iter().map(Vec::as_slice))))
}

/// Finds all that can be found wrong before a passphrase is asked for.
fn outputs(args: &Sign) -> Result<Vec<Output>> {
    let paths: Vec<PathBuf> = signature_paths(&args.files, "--out", args.out.as_deref())?;
    let inputs: Inputs = Inputs::new(args.private.paths().chain(&args.files))?;
    let mut taken: HashSet<Option<PathBuf>> = HashSet::new();
    let check = |(file, path): (&PathBuf, &PathBuf)| {
        let file: Input<'_> = Input(file);
        // A missing file is a better thing to hear of than a signature left from when it was there.
        file.check()?;
        let out: Output = Output::new(path, Content::Public, args.force, &inputs)?;
        if !taken.insert(out.path().map(Path::to_owned)) {
            return Err(Failure::new(file, "its signature would go where an earlier FILE's does"));
        }
        if out.path().is_none() && !args.text && std::io::stdout().is_terminal() {
            let cause: &str = "a signature is binary; give --out or --text, or redirect it";
            return Err(Failure::new("standard output", cause));
        }
        Ok(out)
    };
    args.files.iter().zip(&paths).map(check).collect()
}

/// The contents of `file`'s signature file.
fn sign(args: &Sign, key: &AnySigningKey, file: Input<'_>) -> Result<Vec<u8>> {
    let signer = key.with_context(context(&args.context)).about("--context")?;
    let digest: Box<[u8]> = file.digest(key.set())?;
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
