//! The tool's commands, as they succeed and as they fail with a secret in hand.

const OLD: usize = 0;
const NEW: usize = 1;

/// The arguments, the passphrases that are typed, and the exit status.
pub const CASES: &[(&str, &[usize], i32)] = &[
    ("keygen --out out --pub out.pub", &[], 0),
    ("keygen --out out --set QcStern256f", &[], 0),
    ("keygen --out out --set QcStern128Ed25519", &[], 0),
    ("keygen --out out --passphrase-file new", &[], 0),
    ("keygen --out out --passphrase-file old.utf16", &[], 0),
    ("keygen --out out --encrypt", &[NEW, NEW], 0),
    ("keygen --out out --encrypt", &[NEW, OLD], 2),
    ("pubkey --key key", &[], 0),
    ("pubkey --key key.der", &[], 0),
    ("pubkey --key key.utf16", &[], 0),
    ("pubkey --key key.cut", &[], 2),
    ("pubkey --key key.scrypt --passphrase-file old", &[], 0),
    ("pubkey --key key.pbkdf2 --passphrase-file old.utf16", &[], 0),
    ("pubkey --key key.pbkdf2 --passphrase-file new", &[], 2),
    ("pubkey --key key.der --force --out key", &[], 2),
    ("passwd --key key --new-passphrase-file new", &[], 0),
    ("passwd --key key.scrypt --passphrase-file old --new-passphrase-file new", &[], 0),
    ("passwd --key key.scrypt --passphrase-file old --remove", &[], 0),
    ("passwd --key key.scrypt", &[OLD, NEW, NEW], 0),
    ("sign --key key --force file pub", &[], 0),
    ("sign --key key --deterministic --text --out - file", &[], 0),
    ("sign --key key.scrypt --passphrase-file old --force file", &[], 0),
    ("sign --key key.pbkdf2 --force file", &[OLD], 0),
    ("sign --key hybrid --force file", &[], 0),
    ("sign --key key missing", &[], 2),
    ("verify --pub pub file", &[], 0),
    ("verify --pub key file", &[], 2),
    ("verify --pub pub --sig key file", &[], 2),
    ("inspect hybrid", &[], 0),
    ("inspect key", &[], 0),
    ("inspect key.scrypt --passphrase-file old", &[], 0),
    ("completions bash", &[], 0),
];
