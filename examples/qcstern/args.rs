//! The command line.

use std::path::PathBuf;

use clap::{Args, Parser};
use qc_stern::Set;

/// Sign and verify files with the QC-Stern post-quantum signature.
#[derive(Parser)]
#[command(
    name = "qcstern",
    version,
    after_help = "Exit status: 0 for success, 1 for a signature that does not verify, 2 for any \
                  other trouble."
)]
pub enum Command {
    /// Make a private key
    Keygen(Keygen),
    /// Write the public key of a private key
    Pubkey(Pubkey),
    /// Sign a file
    Sign(Sign),
    /// Check a file's signature
    Verify(Verify),
    /// Say what a key or signature file is
    Inspect(Inspect),
}

#[derive(Args)]
pub struct Keygen {
    /// QcStern128, QcStern192 or QcStern256; or the weaker PaperS1, PaperS4 or PaperS20
    #[arg(long, default_value_t)]
    pub set: Set,
    /// Where to write the private key
    #[arg(long, value_name = "KEY")]
    pub out: PathBuf,
    /// Where to write the public key too
    #[arg(long = "pub", value_name = "PUB")]
    pub public: Option<PathBuf>,
    /// Protect the private key with a passphrase, asked for without echo
    #[arg(long)]
    pub encrypt: bool,
    /// Protect the private key with the first line of this file
    #[arg(long, value_name = "F")]
    pub passphrase_file: Option<PathBuf>,
    /// Replace existing files
    #[arg(long)]
    pub force: bool,
}

#[derive(Args)]
pub struct PrivateKey {
    /// The private key, PEM or DER
    #[arg(long)]
    pub key: PathBuf,
    /// Take an encrypted key's passphrase from the first line of this file, and do not ask
    #[arg(long, value_name = "F")]
    pub passphrase_file: Option<PathBuf>,
}

#[derive(Args)]
pub struct Pubkey {
    #[command(flatten)]
    pub private: PrivateKey,
    /// Where to write the public key [default: standard output]
    #[arg(long, value_name = "PUB")]
    pub out: Option<PathBuf>,
    /// Replace an existing file
    #[arg(long)]
    pub force: bool,
}

#[derive(Args)]
pub struct Sign {
    #[command(flatten)]
    pub private: PrivateKey,
    /// What the signature is for, up to 255 bytes. The verifier must give the same text
    #[arg(long, value_name = "TEXT")]
    pub context: Option<String>,
    /// Use no fresh randomness. A hardware fault can then reveal the key
    #[arg(long)]
    pub deterministic: bool,
    /// Where to write the signature [default: FILE.sig, or standard output if FILE is -]
    #[arg(long, value_name = "SIG")]
    pub out: Option<PathBuf>,
    /// Replace an existing file
    #[arg(long)]
    pub force: bool,
    /// The file to sign, or - for standard input
    pub file: PathBuf,
}

#[derive(Args)]
pub struct Verify {
    /// The public key, PEM or DER. An X.509 certificate serves for its key alone: its issuer,
    /// dates and purpose are not checked
    #[arg(long = "pub", value_name = "PUB")]
    pub public: PathBuf,
    /// The context that the file was signed with
    #[arg(long, value_name = "TEXT")]
    pub context: Option<String>,
    /// The signature [default: FILE.sig]
    #[arg(long)]
    pub sig: Option<PathBuf>,
    /// The signed file, or - for standard input
    pub file: PathBuf,
}

#[derive(Args)]
pub struct Inspect {
    /// Open an encrypted key with the first line of this file
    #[arg(long, value_name = "F")]
    pub passphrase_file: Option<PathBuf>,
    /// A key, certificate or signature, or - for standard input
    pub file: PathBuf,
}
