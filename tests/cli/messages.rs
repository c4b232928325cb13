//! What messages say, and what they never repeat.

use base64ct::{Base64, Base64UrlUnpadded, Encoding};
use qc_stern::pkcs8::{EncodePrivateKey, LineEnding};
use qc_stern::{AnySigningKey, Set};

use crate::Desk;
use crate::common::{contains, pem, rng};

/// Every place for an argument. A `%` stands for it.
const PLACES: [&str; 14] = [
    "%",
    "help %",
    "sign --key % file",
    "sign --key=% file",
    "sign -k% file",
    "sign --key key %",
    "sign --key key --out=missing/% file",
    "verify --pub=% file",
    "verify --pub pub --sig=% file",
    "verify --pub pub -- %",
    "inspect -- %",
    "passwd --key=%",
    "keygen --out new --set=%",
    "keygen --out new --force=%",
];

fn fill(place: &str, text: &str) -> Vec<String> {
    place.split(' ').map(|word| word.replace('%', text)).collect()
}

#[test]
fn a_key_in_place_of_a_path_is_not_repeated() {
    use qc_stern::signature::rand_core::Rng;
    let (desk, mut rng) = (Desk::new(), rng(2));
    let before = desk.snapshot();
    for _ in 0..4 {
        let mut seed = [0; 32];
        rng.fill_bytes(&mut seed);
        let key = AnySigningKey::from_seed(Set::QcStern128, &seed);
        let (text, der) = (key.to_pkcs8_pem(LineEnding::LF).unwrap(), key.to_pkcs8_der().unwrap());
        for form in [
            text.trim_end().to_owned(),
            text.replace('\n', "\\n"),
            text.lines().nth(2).unwrap().to_owned(),
            Base64::encode_string(text.as_bytes()),
            Base64::encode_string(der.as_bytes()),
            Base64::encode_string(&seed),
            Base64UrlUnpadded::encode_string(&seed),
            hex::encode(seed),
            seed.map(|byte| format!("{byte:02X}")).join(":"),
            format!("{seed:?}"),
            hex::encode(seed) + ".key",
            format!("file.{}", hex::encode(seed)),
            format!("..{}", hex::encode(seed)),
            Base64UrlUnpadded::encode_string(&seed) + ".pub",
        ] {
            for place in PLACES {
                let run = desk.run_each(&fill(place, &form)).ends(2, "a path belongs there");
                let repeats = |part| contains(run.stderr.as_bytes(), part);
                assert!(
                    run.stdout.is_empty() && !form.as_bytes().windows(12).any(repeats),
                    "{}",
                    run.stderr
                );
            }
        }
    }
    desk.run_each(&fill("pubkey --key key --out=%", &desk.text("key"))).ends(2, "a path belongs");
    #[cfg(unix)]
    for script in [
        "$0 sign --key $(cat key) file",
        "$0 sign --key \"$(sed '1d;$d' key | base64 -d | tr -d '\\0')\" file",
    ] {
        let run = desk.shell(script).ends(2, "a path belongs there");
        assert!(run.stderr.len() < 200 && !run.stderr.contains("\\x"), "{}", run.stderr);
    }
    assert_eq!(desk.snapshot(), before);
}

#[test]
fn a_passphrase_in_place_of_its_file_is_not_repeated() {
    let desk = Desk::new();
    for arguments in [
        "keygen --out new --passphrase-file sesame",
        "keygen --out new --encrypt sesame",
        "keygen --out new --encrypt=sesame",
        "keygen --out new --passphrase=sesame",
        "passwd --key key --new-passphrase-file sesame",
    ] {
        let run = desk.run(arguments).ends(2, "");
        assert!(!run.stderr.contains("sesame"), "{}", run.stderr);
    }
}

#[test]
fn ordinary_names_are_shown_as_they_are() {
    let desk = Desk::new();
    let hash = "9f86d081884c7d659a2feaa0c55ad015a3bf4f1b2b0b822cd15d6c15b0f00a08";
    for name in ["größe e\u{301}.txt", "署名", "שלום", "می\u{200c}خواهم", "👩\u{200d}🔬 it's", hash]
    {
        desk.write(name, "message");
        desk.run_each(&fill("verify --pub pub %", name)).ends(2, &format!("{name}.sig: "));
        desk.run_each(&fill("sign --key key %", name)).succeeds();
        let run = desk.run_each(&fill("verify --pub pub %", name)).succeeds();
        assert_eq!(run.stdout, format!("{name}: good QcStern128 signature\n").as_bytes());
    }
    for missing in [
        "/Users/Alice/Documents/Projects/Release/Keys/signing",
        "dist/qc-stern-0.1.0-x86_64-unknown-linux-gnu.tar.gz",
        "MyApp_Setup_v2_Win64_ReleaseCandidate3.exe",
        "550e8400-e29b-41d4-a716-446655440000.bin",
        "/Users/SomeOne/OneDrive/MyKeys/QcStern/Release2025.key",
        "/Users/SomeOne/OneDrive/MyKeys/QcStern/Release2025",
        r"C:\Users\JohnDoe\AppData\Local\MyApp\SigningKeys\ProdKeyV2.pem",
        "TheReleaseSigningKeyOfTheFirmwareTeam",
        "dist/app-2fd4e1c67a2d28fced849ee1bb76e7391b93eb12.tar.gz",
        "keys/MyCoV2/Q3/x64/iOSApp/Win64.key",
    ] {
        for place in ["sign --key % file", "inspect %", "verify --pub pub %"] {
            desk.run_each(&fill(place, missing)).ends(2, &format!("{missing}: "));
        }
    }
}

#[cfg(unix)]
#[test]
fn names_cannot_steer_the_terminal() {
    let desk = Desk::new();
    for (name, shown) in [
        ("a\nb: good QcStern128 signature", r"a\nb: good QcStern128 signature"),
        ("a\r\u{1b}[2Kb\u{7f}", r"a\r\u{1b}[2Kb\u{7f}"),
        ("a\u{9b}b\u{85}\u{2028}", r"a\u{9b}b\u{85}\u{2028}"),
        ("a\u{202e}b\u{2066}\u{200f}", r"a\u{202e}b\u{2066}\u{200f}"),
    ] {
        for place in PLACES[..PLACES.len() - 1].iter().chain(&["sign --%"]) {
            desk.run_each(&fill(place, name)).ends(2, shown);
        }
        desk.write(name, "message");
        desk.run_each(&fill("sign --key key %", name)).succeeds();
        desk.run_each(&fill("sign --key key %", name))
            .ends(2, &format!("{shown}.sig: the file exists"));
        let run = desk.run_each(&fill("verify --pub pub %", name)).succeeds();
        assert_eq!(run.stdout, format!("{shown}: good QcStern128 signature\n").as_bytes());
    }
    desk.shell(r#"$0 inspect "$(printf 'a\233b')""#).ends(2, r"a\x9bb: ");
}

#[test]
fn a_file_of_the_wrong_kind_is_named_for_what_it_is() {
    let desk = Desk::new();
    desk.run("sign --key key file").succeeds();
    desk.run("sign --key key --text --out text file").succeeds();
    desk.write("empty", "");
    desk.write("ssh", pem("OPENSSH PRIVATE KEY", b"openssh-key-v1"));
    let minisign = Base64::encode_string(&[&b"Ed"[..], &[1; 40]].concat());
    desk.write(
        "mini",
        format!("untrusted comment: minisign public key 0101010101010101\n{minisign}\n"),
    );
    for (name, cause) in [("empty", "empty"), ("ssh", "OpenSSH"), ("mini", "minisign")] {
        for place in ["sign --key % --out new file", "verify --pub % file", "inspect %"] {
            let run = desk.run_each(&fill(place, name)).ends(2, "");
            assert!(
                run.stderr.split_once(&format!("{name}: ")).unwrap().1.contains(cause),
                "{}",
                run.stderr
            );
        }
    }
    for (arguments, cause) in [
        ("verify --pub file.sig file", "signature, where a key belongs"),
        ("verify --pub text file", "signature, where a key belongs"),
        ("pubkey --key file.sig", "signature, where a key belongs"),
        ("verify --pub pub --sig key file", "private key"),
        ("verify --pub pub --sig pub file", "public key"),
        ("verify --pub pub --sig empty file", "is empty"),
    ] {
        desk.run(arguments).ends(2, cause);
    }
}

#[test]
fn another_keys_public_half_draws_a_warning() {
    let desk = Desk::new();
    desk.run("keygen -q --out other --pub other.pub").succeeds();
    desk.run("sign --key other file").succeeds();
    desk.write("mixed", desk.text("key") + &desk.text("other.pub"));
    for arguments in [
        "sign --key mixed --out new file",
        "pubkey --key mixed",
        "inspect mixed",
        "verify --pub mixed file",
    ] {
        desk.run(arguments)
            .ends(0, "warning: mixed: the file holds a public key that does not belong");
    }
    desk.run("verify --pub pub --sig new file").succeeds();
}

#[cfg(unix)]
#[test]
fn a_private_key_that_others_can_read_draws_a_warning() {
    let desk = Desk::new();
    for (mode, script) in [
        ("644", "$0 sign --key key file"),
        ("640", "$0 inspect key"),
        ("604", "$0 pubkey --key - < key"),
    ] {
        desk.shell(&format!("chmod {mode} key; {script}"))
            .ends(0, &format!("others can read this unencrypted private key (mode 0{mode})"));
    }
    desk.shell("cat key | $0 pubkey --key /dev/stdin").succeeds();
    #[cfg(feature = "encryption")]
    desk.shell("$0 passwd --key key --new-passphrase-file file; chmod 644 key; $0 pubkey --key key --passphrase-file file").succeeds();
}
