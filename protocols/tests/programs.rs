//! Runs each program as a user does.

use std::process::Command;

const TLS: &str = env!("CARGO_BIN_EXE_tls");
const COSE: &str = env!("CARGO_BIN_EXE_cose");

fn run(program: &str) -> String {
    let output = Command::new(program).output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
    String::from_utf8(output.stdout).unwrap()
}

/// The indented lines under `heading` must start as `expected` says.
fn assert_section(output: &str, heading: &str, expected: &[impl AsRef<str>]) {
    let lines = output.lines().skip_while(|line| !line.starts_with(heading)).skip(1);
    let lines: Vec<&str> = lines.map_while(|line| line.strip_prefix("  ")).collect();
    assert_eq!(lines.len(), expected.len(), "{heading}\n{output}");
    for (line, start) in lines.iter().zip(expected) {
        assert!(line.starts_with(start.as_ref()), "{line}");
    }
}

#[test]
fn tls() {
    let output = run(TLS);
    for set in ["QcStern128", "QcStern128f", "QcStern128Ed25519", "QcStern128fEd25519"] {
        let expected = [
            "X.509 chain: authenticated",
            "X.509 chain, wrong key: refused by the client",
            "X.509 chain, changed certificate: refused by the client",
            "raw public key: authenticated",
            "raw public key, wrong key: refused by the client",
            "raw public key, another server's: refused by the client",
            "client certificate: authenticated",
            "client certificate, wrong key: refused by the server",
            "client certificate, changed certificate: refused by the server",
            "client certificate, none shown: refused by the server",
        ];
        assert_section(&output, &format!("TLS 1.3 with {set},"), &expected);
    }
    assert!(output.contains("QcStern192f, raw public key: authenticated"));
    assert_eq!(output.matches("and rustls receives at most 65535").count(), 12);
}

#[test]
fn cose() {
    let output = run(COSE);
    let mut expected = vec!["public key: sent as a COSE_Key".to_string()];
    for place in ["attached", "detached"] {
        expected.push(format!("{place} payload: signed and verified"));
        for what in
            ["changed payload", "changed protected header", "another key", "wrong algorithm"]
        {
            expected.push(format!("{place}, {what}: refused"));
        }
    }
    for scheme in
        ["QcStern128", "QcStern128f", "QcStern128Ed25519", "QcStern128fEd25519", "Ed25519"]
    {
        assert_section(&output, &format!("COSE_Sign1 with {scheme},"), &expected);
    }
}

#[test]
fn an_argument_is_a_usage_error() {
    for program in [TLS, COSE] {
        let output = Command::new(program).arg("--set").output().unwrap();
        assert_eq!(output.status.code(), Some(2));
        assert!(String::from_utf8(output.stderr).unwrap().contains("takes no arguments"));
    }
}

#[test]
fn a_closed_output_is_an_error_and_no_panic() {
    for program in [TLS, COSE] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = Command::new(program).stdout(writer).output().unwrap();
        assert_eq!(output.status.code(), Some(1), "{output:?}");
    }
}
