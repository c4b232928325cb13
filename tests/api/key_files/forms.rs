//! One PEM block, as people save it and pass it on.

use qc_stern::pkcs8::{EncodePrivateKey, EncodePublicKey, LineEnding};
use qc_stern::signature::Keypair;

use crate::common::{der, utf16};

/// The private and the public PEM file.
pub fn files<K: EncodePrivateKey + Keypair<VerifyingKey: EncodePublicKey>>(key: &K) -> [String; 2] {
    let private = key.to_pkcs8_pem(LineEnding::LF).unwrap().to_string();
    [private, key.verifying_key().to_public_key_pem(LineEnding::LF).unwrap()]
}

/// The outline of a certificate for `spki`, which is all that is read of one.
pub fn certificate(spki: &[u8]) -> Vec<u8> {
    let signed_part = der(0x30, &[&[2, 1, 1], &[0x30, 0].repeat(4), spki]);
    der(0x30, &[&signed_part, &[0x30, 0, 3, 1, 0]])
}

/// `text` in lines of `width` characters.
pub fn wrapped(text: &str, width: usize) -> String {
    let lines = text.as_bytes().chunks(width);
    lines.map(|line| format!("{}\r\n", str::from_utf8(line).unwrap())).collect()
}

/// Text that looks like a part of a PEM block.
pub const NOTES: &[&str] = &[
    "----- END of notes",
    "----- BEGIN here",
    "-----BEGIN",
    "-----END",
    "-----",
    "-----END NOTE-----",
    "-----END PUBLIC KEY-----",
    "-----BEGIN PRIVATE KEY-----",
    "-----BEGIN QC-STERN SIGNATURE-----",
    "-----BEGIN PGP SIGNED MESSAGE-----\nHash: SHA256\n",
    "----- Forwarded message -----\nENDORSED by us - see below",
    "Copy it from -----BEGIN PUBLIC KEY----- to -----END PUBLIC KEY-----, both included.",
    "It starts with -----BEGIN PUBLIC KEY----- and you must paste all of it, with every dash there is.",
    "C:\\users\\",
    "\\u00",
    "ssh-ed25519 AAAAC3NzaC1lZDI1NTE5AAAAI",
];

pub fn rewrapped(pem: &str, width: usize, line_end: &str) -> String {
    let lines = Vec::from_iter(pem.lines());
    let body = lines[1..lines.len() - 1].concat();
    let body = body.as_bytes().chunks(width).map(|line| str::from_utf8(line).unwrap());
    Vec::from_iter([lines[0]].into_iter().chain(body).chain([lines[lines.len() - 1], ""]))
        .join(line_end)
}

pub fn saved_forms(pem: &str) -> Vec<Vec<u8>> {
    let windows = format!("\u{feff}{}\r\n", pem.replace('\n', "\r\n"));
    let json = serde_json::to_string(pem).unwrap();
    let texts = [
        pem.to_string(),
        pem.trim_end().to_string(),
        format!("\n\n{pem}\n\n"),
        format!("\u{feff}{pem}"),
        pem.replace('\n', "  \t\n"),
        format!("    {}", pem.replace('\n', "\n    ")),
        pem.replace('\n', "\n\u{a0}\u{a0}"),
        pem.replace('\n', "\r"),
        pem.replace('\n', "\n\n"),
        pem.replace('\n', " "),
        format!("{{\"key\": \"{}\"}}", pem.replace('\n', "\\r\\n")),
        rewrapped(pem, 76, "\r\n"),
        rewrapped(pem, usize::MAX, "\n"),
        format!("0 days ago, José wrote -- see below:\n----------\n{pem}-- \nBye\n\x1a"),
        format!("-----BEGIN NOTE-----\nnot base64!\n-----END NOTE-----\n{pem}"),
        format!("{pem}{}", rewrapped(pem, 76, "\n")).repeat(3),
        format!("You wrote:\n> {}", pem.replace('\n', "\n> ")),
        format!(">>{}", pem.replace('\n', "\r\n> >")),
        format!("| {}", pem.replace('\n', "\n| ")),
        format!("# {}", pem.replace('\n', "\n# ")),
        format!("```\n{pem}```"),
        pem.replace("-----BEGIN", "- -----BEGIN").replace("-----END", "- -----END"),
        pem.replace("-----", "\u{2014}\u{2013}"),
        serde_json::to_string_pretty(&Vec::from_iter(pem.lines())).unwrap(),
        json.replace('/', "\\/"),
        json.replace('+', "\\u002B").replace('/', "\\u002f").replace('=', "\\u003d"),
        json.replace("\\n", "\\u000a\\t\\u003e "),
        serde_json::to_string(&json.replace('/', "\\/")).unwrap(),
        pem.replace('\n', "\\n\\\n    "),
    ];
    let wide =
        [&windows, pem].map(|text| [utf16(text, u16::to_le_bytes), utf16(text, u16::to_be_bytes)]);
    let noted = NOTES.iter().flat_map(|note| [format!("{note}\n{pem}"), format!("{pem}{note}")]);
    texts
        .into_iter()
        .chain(noted)
        .map(String::into_bytes)
        .chain(wide.into_iter().flatten())
        .collect()
}
