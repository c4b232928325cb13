//! `keygen` and `pubkey`.

use std::path::Path;

use qc_stern::{AnySigningKey, SysRng};

use crate::args::{Keygen, Pubkey};
use crate::failure::{About, Failure, Result, note};
use crate::input::{Input, Inputs, is_dash};
use crate::install::Content;
use crate::keys;
use crate::name::Name;
use crate::output::{self, Output};
use crate::passphrase::Source;
use crate::spelling::{Bytes, Text};

pub fn run(args: &Keygen) -> Result<()> {
    let inputs: Inputs = Inputs::new(&args.passphrase_file)?;
    let private: Output = Output::new(&args.out, Content::Secret, args.force, &inputs)?;
    let Some(private_path) = private.path() else {
        return Err(Failure::new("--out", "a private key is never printed; name a file"));
    };
    let public: Option<Output> = match &args.public {
        None => None,
        Some(name)
            if !is_dash(name) && output::resolve(name).is_ok_and(|path| path == private_path) =>
        {
            return Err(Failure::new(Name(&args.out), "--out and --pub name the same file"));
        }
        Some(name) => Some(Output::new(name, Content::Public, args.force, &inputs)?),
    };
    keys::warn_if_weak(args.set);
    let source: Source<'_> = Source::of(args.passphrase_file.as_deref());
    let encrypt: bool = args.encrypt || args.passphrase_file.is_some();
    let passphrase: Option<Bytes> = encrypt.then(|| source.fresh(Input(&args.out))).transpose()?;

    let key: AnySigningKey = AnySigningKey::try_generate_from_rng(args.set, &mut SysRng)
        .about("the random generator")?;
    let private_pem: Text = keys::private_pem(&key, passphrase.as_ref())?;
    let public_pem: String = keys::public_pem(key.as_ref())?;
    // The private key goes last: an old one is replaced only when all else has worked.
    let mut outputs = Vec::from_iter(public.as_ref().map(|public| (public, public_pem.as_bytes())));
    outputs.push((&private, private_pem.as_bytes()));
    output::write(&outputs)?;
    note(format_args!("fingerprint: {}", key.as_ref().fingerprint()));
    Ok(())
}

pub fn pubkey(args: &Pubkey) -> Result<()> {
    let inputs: Inputs = Inputs::new(args.private.paths())?;
    let name: &Path = args.out.as_deref().unwrap_or("-".as_ref());
    let out: Output = Output::new(name, Content::Public, args.force, &inputs)?;
    output::write(&[(&out, keys::public_pem(args.private.load()?.as_ref())?.as_bytes())])
}
