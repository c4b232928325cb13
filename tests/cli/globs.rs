//! A directory that is signed and verified as `dist/*`, which lists the signatures too.

use crate::Desk;

const GOOD: &str = "a: good QcStern128 signature\nb: good QcStern128 signature\n";

/// With the files `a` and `b`, both signed.
fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("a", "a");
    desk.write("b", "b");
    desk.run("sign -k key a b").succeeds();
    desk
}

#[test]
fn a_signature_beside_its_file_is_not_a_file_to_sign_or_verify() {
    let desk = desk();
    for files in ["a a.sig b b.sig", "a.sig a b", "a ./a.sig b"] {
        assert_eq!(desk.run(&format!("verify -p pub {files}")).succeeds().stdout, GOOD.as_bytes());
    }
    desk.run("sign -k key a a.sig b b.sig").ends(2, "a.sig: the file exists");
    desk.write("b", "changed");
    desk.run("verify -p pub a a.sig b b.sig").ends(1, "b: the signature in b.sig does not verify");
    desk.run("sign -f -k key a a.sig b b.sig").succeeds();
    assert_eq!(desk.run("verify -p pub a a.sig b b.sig").succeeds().stdout, GOOD.as_bytes());
    assert!(!desk.path("a.sig.sig").exists());
}

#[test]
fn an_unsigned_file_still_fails() {
    let desk = desk();
    let run = desk.run("verify -p pub a a.sig b b.sig file").ends(2, "file.sig: ");
    assert_eq!(run.stdout, GOOD.as_bytes());
    desk.run("verify -p pub a.sig").ends(2, "a.sig.sig: ").ends(2, "give a as FILE");

    // Another name for a listed file's signature is no signature of a listed file.
    #[cfg(unix)]
    desk.shell("ln -s a.sig c.sig; $0 verify -p pub a c.sig").ends(2, "c.sig.sig: ");
    std::fs::create_dir(desk.path("other")).unwrap();
    desk.write("other/a.sig", "unsigned");
    desk.run("verify -p pub a other/a.sig").ends(2, "other/a.sig.sig: ");
}

#[test]
fn a_signature_whose_file_is_gone_fails_with_a_hint() {
    const HINT: &str = "b.sig looks like the signature of b, which is missing";
    let desk = desk();
    std::fs::remove_file(desk.path("b")).unwrap();
    let before = desk.snapshot();
    desk.run("verify -p pub a a.sig b.sig").ends(2, HINT).prints("a: good");
    desk.run("verify -p pub b b.sig").ends(2, "b: ");
    desk.run("sign -f -k key a a.sig b.sig").ends(2, HINT);
    assert_eq!(desk.snapshot(), before);
    desk.run("sign -k key file b.sig").ends(0, &format!("warning: {HINT}"));
}

#[test]
fn a_signature_that_has_a_signature_is_a_file_like_any_other() {
    let desk = desk();
    desk.run("sign -k key a.sig").succeeds();
    desk.run("verify -p pub a a.sig a.sig.sig").succeeds().prints("a: good").prints("a.sig: good");
    desk.write("a.sig.sig", desk.read("b.sig"));
    desk.run("verify -p pub a a.sig a.sig.sig").ends(1, "a.sig: the signature in a.sig.sig");
    desk.run("sign -f -k key a a.sig").ends(2, "inputs");
}
