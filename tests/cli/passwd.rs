//! `passwd`.

use crate::Desk;
use crate::common::utf16;
use crate::passphrases::assert_encrypted_with;

#[test]
fn a_passphrase_is_added_changed_and_removed() {
    let desk = Desk::new();
    desk.write("one", "first\n");
    desk.write("two", "second\n");
    desk.write("empty", "");
    let plain = desk.snapshot();
    desk.run("passwd --key key --remove").ends(0, "no passphrase to remove");
    desk.run("passwd --key key --new-passphrase-file one").succeeds();
    assert_encrypted_with(&desk, b"first");

    let before = desk.snapshot();
    for (arguments, message) in [
        ("--key key --passphrase-file two --remove", "the passphrase is wrong"),
        ("--key key --passphrase-file one --new-passphrase-file empty", "is empty"),
        ("--key key --passphrase-file one --new-passphrase-file key", "its own passphrase"),
        ("--key key --new-passphrase-file two --remove", "cannot be used with"),
        ("--key - --remove", "must be a regular file"),
        ("--key pub --new-passphrase-file two", "holds a public key"),
    ] {
        desk.run(&format!("passwd {arguments}")).ends(2, message);
        assert_eq!(desk.snapshot(), before, "{arguments}");
    }
    #[cfg(unix)]
    desk.shell("ulimit -f 0; exec $0 passwd --key key --passphrase-file one --remove")
        .ends(2, "too large");
    assert_eq!(desk.snapshot(), before);

    desk.run("passwd --key key --passphrase-file one --new-passphrase-file two").succeeds();
    assert_encrypted_with(&desk, b"second");
    desk.run("passwd --key key --passphrase-file two --remove").succeeds();
    assert_eq!(desk.snapshot(), plain);
}

#[test]
fn the_file_keeps_its_form_and_all_else_that_it_holds() {
    let desk = Desk::new();
    let text = desk.text("key");
    let both =
        format!("\u{feff}Die Schlüssel:\n{}{text}bye\n", desk.text("pub")).replace('\n', "\r\n");
    for saved in [
        qc_stern::pkcs8::der::pem::decode_vec(text.as_bytes()).unwrap().1,
        utf16(&both, u16::to_be_bytes),
        format!("key: |\n  {}", text.replace('\n', "\n  ")).into_bytes(),
        serde_json::json!({ "key": text }).to_string().into_bytes(),
    ] {
        desk.write("key", &saved);
        desk.run("passwd --key key --new-passphrase-file file").succeeds();
        desk.run("inspect key").succeeds().prints("encrypted private key");
        desk.run("passwd --key key --passphrase-file file --remove").succeeds();
        assert_eq!(desk.read("key"), saved);
    }
    desk.write("key", text.repeat(2));
    desk.run("passwd --key key --new-passphrase-file file").ends(2, "keep one copy");
    assert_eq!(desk.text("key"), text.repeat(2));
}

#[cfg(unix)]
#[test]
fn a_symbolic_link_is_followed_and_a_hard_link_draws_a_warning() {
    use std::os::unix::fs::PermissionsExt;
    let desk = Desk::new();
    desk.shell("chmod 644 key; ln -s key soft; ln key hard; $0 passwd --key soft --new-passphrase-file file")
        .ends(0, "other hard links keep the key as it was");
    assert_encrypted_with(&desk, b"message");
    assert_eq!(desk.path("key").metadata().unwrap().permissions().mode() & 0o777, 0o600);
}
