//! `verify`. Each file is reported, and a signature by any of the keys is good.

use std::collections::BTreeSet;
use std::path::PathBuf;

use qc_stern::signature::hazmat::PrehashVerifier;
use qc_stern::{AnyVerifyingKey, Error, Set, SignatureFile, SignatureFileError};

use super::files::{self, Pair};
use super::{context, signature_refusal};
use crate::args::Verify;
use crate::failure::{About, Failure, Result, Status, is_quiet};
use crate::input::{Input, Inputs, is_dash};
use crate::keys::{self, KeyFile};
use crate::name::Name;
use crate::{digest, stdout};

/// The keys that are trusted.
struct Keyring<'a> {
    keys: Vec<Trusted<'a>>,
    context: &'a [u8],
}

struct Trusted<'a> {
    file: Input<'a>,
    key: AnyVerifyingKey,
}

pub fn run(args: &Verify) -> Result<Status> {
    let pairs: Vec<Pair> = files::pairs(&args.files, "--sig", args.sig.as_deref())?;
    if let (None, Some(file)) = (&args.sig, args.files.iter().find(|file| is_dash(file))) {
        return Err(Failure::new(Input(file), "it has no default signature file; give --sig"));
    }
    let files = pairs.iter().map(|pair| &pair.file);
    let signatures = pairs.iter().map(|pair| &pair.signature);
    Inputs::new(files.chain(&args.public).chain(signatures))?;

    let keyring: Keyring<'_> = Keyring::load(&args.public, context(&args.context))?;
    let mut worst: Status = Status::Success;
    for pair in &pairs {
        if let Err(failure) = check(&keyring, pair, args.sig.is_none()) {
            worst = worst.max(failure.report());
        }
    }
    Ok(worst)
}

/// Verifies one file, and says so if it is good.
fn check(keyring: &Keyring<'_>, pair: &Pair, is_default_signature: bool) -> Result<()> {
    let file: Input<'_> = Input(&pair.file);
    let sig: Input<'_> = Input(&pair.signature);
    file.check()?;
    if is_default_signature && let Some(subject) = pair.subject() {
        let hint: String = pair.orphan_hint().unwrap_or_else(|| {
            format!("{file} looks like a signature; to check it, give {} as FILE", Name(&subject))
        });
        return Err(Failure::new(sig, format_args!("there is no such file; {hint}")));
    }
    let set: Set = keyring.verify(file, sig)?;
    if !is_quiet() {
        stdout::print(format!("{file}: good {set} signature\n").as_bytes())?;
    }
    Ok(())
}

impl<'a> Keyring<'a> {
    fn load(paths: &'a [PathBuf], context: &'a [u8]) -> Result<Self> {
        let mut keyring: Self = Self { keys: Vec::new(), context };
        for file in paths.iter().map(|path| Input(path)) {
            let key: AnyVerifyingKey = KeyFile::read(file)?.public_key()?;
            if !keyring.sets().contains(&key.set()) {
                keys::warn_if_weak(key.set());
            }
            key.with_context(context).about("--context")?;
            keyring.keys.push(Trusted { file, key });
        }
        Ok(keyring)
    }

    fn sets(&self) -> BTreeSet<Set> {
        self.keys.iter().map(|trusted| trusted.key.set()).collect()
    }

    /// The set of `file`'s signature, if it is good.
    fn verify(&self, file: Input<'_>, sig: Input<'_>) -> Result<Set> {
        let parsed: SignatureFile = match SignatureFile::parse(&sig.read_small()?) {
            Err(SignatureFileError::Signature(Error::UnknownSignatureLength { len })) => {
                return Err(Failure::new(sig, self.wrong_length(len)));
            }
            result => result.map_err(|error| signature_refusal(sig, &error))?,
        };
        let set: Set = parsed.signature.set();
        if !self.sets().contains(&set) {
            let cause: String = self.wrong_length(set.signature_len()) + &self.hint(&parsed);
            return Err(Failure::new(sig, cause));
        }

        let digest: Box<[u8]> = digest::of(file, set)?;
        for Trusted { key, .. } in self.keys.iter().filter(|trusted| trusted.key.set() == set) {
            let verifier = key.with_context(self.context).about("--context")?;
            if verifier.verify_prehash(&digest, &parsed.signature).is_ok() {
                return Ok(set);
            }
        }
        let names = Vec::from_iter(self.keys.iter().map(|trusted| trusted.file.to_string()));
        let names: String = names.join(" or ");
        let hint: String = self.hint(&parsed);
        Err(Failure::rejected(
            file,
            format_args!("the signature in {sig} does not verify with the key in {names}{hint}"),
        ))
    }

    /// Why a signature of `len` bytes is by none of the keys.
    fn wrong_length(&self, len: usize) -> String {
        let errors = self.sets().into_iter().map(|set| Error::SignatureLength { set, len });
        Vec::from_iter(errors.map(|error| error.to_string())).join("; ")
    }

    /// What to add to a failure if the file names another signer. Anyone can write that name.
    fn hint(&self, signature: &SignatureFile) -> String {
        let Some(claimed) = &signature.signer_hint else { return String::new() };
        let mut own: Vec<String> = Vec::new();
        for Trusted { file, key } in &self.keys {
            let fingerprint: String = key.fingerprint();
            if fingerprint == *claimed {
                return String::new();
            }
            own.push(format!("{file} holds {fingerprint}"));
        }
        format!("; it claims to be by {claimed}, but {}", own.join(" and "))
    }
}
