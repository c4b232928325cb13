//! `verify`. Each file is reported, and a signature by any of the keys is good.

use std::path::PathBuf;

use qc_stern::signature::hazmat::PrehashVerifier;
use qc_stern::{AnyVerifyingKey, Error, Set, SignatureFile, SignatureFileError};

use super::{context, signature_paths};
use crate::args::Verify;
use crate::failure::{About, Failure, Result, Status, is_quiet};
use crate::input::{Input, Inputs};
use crate::keys::{self, KeyFile};
use crate::output;

/// The keys that are trusted, each with its file.
struct Keyring<'a> {
    keys: Vec<(Input<'a>, AnyVerifyingKey)>,
    context: &'a [u8],
}

pub fn run(args: &Verify) -> Result<Status> {
    let sigs: Vec<PathBuf> = signature_paths(&args.files, "--sig", args.sig.as_deref())?;
    let mut files = args.files.iter().map(|file| Input(file));
    if let (None, Some(file)) = (&args.sig, files.find(|file| file.is_dash())) {
        return Err(Failure::new(file, "it has no default signature file; give --sig"));
    }
    Inputs::new(args.files.iter().chain(&args.public).chain(&sigs))?;

    let keyring: Keyring<'_> = Keyring::load(&args.public, context(&args.context))?;
    let report = |(file, sig): (&PathBuf, &PathBuf)| {
        let file: Input<'_> = Input(file);
        let set: Set = keyring.verify(file, Input(sig))?;
        if !is_quiet() {
            output::print(format!("{file}: good {set} signature\n").as_bytes())?;
        }
        Ok(Status::Success)
    };
    let statuses = args.files.iter().zip(&sigs).map(report);
    Ok(statuses
        .map(|status| status.unwrap_or_else(Failure::report))
        .fold(Status::Success, Ord::max))
}

impl<'a> Keyring<'a> {
    fn load(paths: &'a [PathBuf], context: &'a [u8]) -> Result<Self> {
        let mut keys: Vec<(Input<'a>, AnyVerifyingKey)> = Vec::new();
        for input in paths.iter().map(|path| Input(path)) {
            let key: AnyVerifyingKey = KeyFile::read(input)?.public_key()?;
            if keys.iter().all(|(_, earlier)| earlier.set() != key.set()) {
                keys::warn_if_weak(key.set());
            }
            key.with_context(context).about("--context")?;
            keys.push((input, key));
        }
        Ok(Self { keys, context })
    }

    /// The set of `file`'s signature, if it is good.
    fn verify(&self, file: Input<'_>, sig: Input<'_>) -> Result<Set> {
        file.check()?;
        let parsed: SignatureFile = match SignatureFile::parse(&sig.read_small()?) {
            Err(SignatureFileError::Signature(Error::UnknownSignatureLength { len })) => {
                return Err(Failure::new(sig, self.wrong_length(len)));
            }
            result => result.about(sig)?,
        };
        let set: Set = parsed.signature.set();
        let candidates = Vec::from_iter(self.keys.iter().filter(|(_, key)| key.set() == set));
        if candidates.is_empty() {
            return Err(Failure::new(
                sig,
                self.wrong_length(set.signature_len()) + &self.hint(&parsed),
            ));
        }

        let digest: Box<[u8]> = file.digest(set)?;
        let accepts = |key: &AnyVerifyingKey| {
            key.with_context(self.context)
                .is_ok_and(|verifier| verifier.verify_prehash(&digest, &parsed.signature).is_ok())
        };
        if candidates.iter().any(|(_, key)| accepts(key)) {
            return Ok(set);
        }
        let names = Vec::from_iter(self.keys.iter().map(|(input, _)| input.to_string()));
        let (names, hint): (String, String) = (names.join(" or "), self.hint(&parsed));
        Err(Failure::rejected(
            file,
            format_args!("the signature in {sig} does not verify with the key in {names}{hint}"),
        ))
    }

    /// Why a signature of `len` bytes is by none of the keys.
    fn wrong_length(&self, len: usize) -> String {
        let sets =
            Set::ALL.iter().filter(|&&set| self.keys.iter().any(|(_, key)| key.set() == set));
        Vec::from_iter(sets.map(|&set| Error::SignatureLength { set, len }.to_string())).join("; ")
    }

    /// What to add to a failure if the file names another signer. Anyone can write that name.
    fn hint(&self, file: &SignatureFile) -> String {
        let is_other =
            |hint: &&String| self.keys.iter().all(|(_, key)| key.fingerprint() != **hint);
        file.signer_hint.as_ref().filter(is_other).map_or_else(String::new, |hint| {
            let own =
                self.keys.iter().map(|(input, key)| format!("{input} holds {}", key.fingerprint()));
            format!("; it claims to be by {hint}, but {}", Vec::from_iter(own).join(" and "))
        })
    }
}
