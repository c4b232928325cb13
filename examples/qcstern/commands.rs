//! `keygen`, `pubkey`, `sign` and `verify`.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use qc_stern::signature::hazmat::{PrehashSigner, PrehashVerifier, RandomizedPrehashSigner};
use qc_stern::{AnySignature, AnySigningKey, Error, Set, SysRng};

use crate::args::{Keygen, Pubkey, Sign, Verify};
use crate::failure::{About, Failure, Result, tell};
use crate::input::{Input, is_dash};
use crate::output::{self, Access, Output};
use crate::{keys, passphrase};

pub fn keygen(args: &Keygen) -> Result<()> {
    if is_dash(&args.out) {
        return Err(Failure::new("--out", "a private key is never printed; name a file"));
    }
    let passphrase_file = args.passphrase_file.as_deref();
    let inputs = Vec::from_iter(passphrase_file.map(Input));
    let private = Output::new(&args.out, Access::Owner, args.force, &inputs)?;
    let public =
        args.public.as_ref().map(|path| Output::new(path, Access::Anyone, args.force, &inputs));
    let public = public.transpose()?;
    if public.as_ref().is_some_and(|public| public.is_same_as(&private)) {
        return Err(Failure::new(args.out.display(), "--out and --pub name the same file"));
    }
    warn_if_weak(args.set);
    let encrypt = args.encrypt || passphrase_file.is_some();
    let passphrase = encrypt.then(|| passphrase::new(&args.out, passphrase_file)).transpose()?;

    let key = AnySigningKey::try_generate_from_rng(args.set, &mut SysRng)
        .about("the random generator")?;
    let private_pem = keys::private_pem(&key, passphrase.as_ref().map(|bytes| &bytes[..]))?;
    let public_pem = keys::public_pem(key.as_ref())?;
    // The private key goes last: an old one is replaced only when all else has worked.
    let mut outputs = Vec::from_iter(public.as_ref().map(|public| (public, public_pem.as_bytes())));
    outputs.push((&private, private_pem.as_bytes()));
    output::write(&outputs)
}

pub fn pubkey(args: &Pubkey) -> Result<()> {
    let inputs = args.private.inputs();
    Input::check_all(&inputs)?;
    let out = Output::new(
        args.out.as_deref().unwrap_or("-".as_ref()),
        Access::Anyone,
        args.force,
        &inputs,
    )?;
    output::write(&[(&out, keys::public_pem(args.private.load()?.as_ref())?.as_bytes())])
}

pub fn sign(args: &Sign) -> Result<()> {
    let file = Input(&args.file);
    let inputs = [args.private.inputs(), vec![file]].concat();
    Input::check_all(&inputs)?;
    if !is_dash(file.0) {
        // A missing file is a better thing to hear of than a signature left from when it was there.
        file.0.metadata().about(file)?;
    }
    let path = args.out.clone().unwrap_or_else(|| default_signature_path(file.0));
    let out = Output::new(&path, Access::Anyone, args.force, &inputs)?;
    if matches!(out, Output::Stdout) && std::io::stdout().is_terminal() {
        return Err(Failure::new(
            "standard output",
            "a signature is binary; give --out or redirect it",
        ));
    }

    let key = args.private.load()?;
    warn_if_weak(key.set());
    let signer = key.with_context(context(&args.context)).about("--context")?;
    let digest = file.digest(key.set())?;
    let signature = match args.deterministic {
        true => signer.sign_prehash(&digest),
        false => signer.sign_prehash_with_rng(&mut SysRng, &digest),
    };
    let signature = signature
        .map_err(|error| Failure::new(file, std::error::Error::source(&error).unwrap_or(&error)))?;
    output::write(&[(&out, signature.as_bytes())])
}

pub fn verify(args: &Verify) -> Result<()> {
    let (file, public) = (Input(&args.file), Input(&args.public));
    if is_dash(file.0) && args.sig.is_none() {
        return Err(Failure::new(file, "it has no default signature file; give --sig"));
    }
    let path = args.sig.clone().unwrap_or_else(|| default_signature_path(file.0));
    let sig = Input(&path);
    Input::check_all(&[file, public, sig])?;

    let key = keys::load_public(public)?;
    let set = key.set();
    warn_if_weak(set);
    let verifier = key.with_context(context(&args.context)).about("--context")?;
    let bytes = sig.read_small()?;
    let signature =
        AnySignature::from_bytes(&bytes).ok().filter(|signature| signature.set() == set);
    let signature = signature.ok_or(Error::SignatureLength { set, len: bytes.len() }).about(sig)?;

    verifier.verify_prehash(&file.digest(set)?, &signature).map_err(|_| {
        Failure::Rejected(format!(
            "{file}: the signature in {sig} does not verify with the key in {public}"
        ))
    })?;
    output::print(format!("{file}: good {set} signature\n").as_bytes())
}

fn context(text: &Option<String>) -> &[u8] {
    text.as_deref().unwrap_or_default().as_bytes()
}

/// FILE.sig, or `-` for `-`.
fn default_signature_path(file: &Path) -> PathBuf {
    let mut path = file.as_os_str().to_owned();
    if !is_dash(file) {
        path.push(".sig");
    }
    path.into()
}

fn warn_if_weak(set: Set) {
    if set.is_paper() {
        tell(format_args!(
            "qcstern: warning: {set} falls short of 128-bit security; prefer {}",
            Set::default()
        ));
    }
}
