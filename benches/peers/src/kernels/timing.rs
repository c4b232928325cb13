//! Whether the time of any code that handles secrets depends on them, in both crates.

use std::hint::black_box;

use qc_stern::internals::Backend;
use qc_stern::internals::secret_work::{self, Secret};
use qc_stern::pkcs8::EncodePrivateKey;
use qc_stern::pkcs8::der::pem;
use qc_stern::{AnySigningKey, Set};
use qc_stern_embedded::internals::{self as embedded, Output, SECRET_LEN};
use qc_stern_embedded::{QcStern128, QcStern128f};

use crate::dudect::{SAMPLES, leakage};

/// A column of the table.
struct Case {
    name: &'static str,
    set: Set,
    work: fn(Backend, Set, &Secret) -> Vec<u8>,
}

const CASES: [Case; 6] = [
    Case { name: "Keccak", set: Set::QcStern128, work: secret_work::keccak },
    Case { name: "H·x", set: Set::QcStern128, work: secret_work::syndrome },
    Case { name: "Rotation", set: Set::QcStern128, work: secret_work::rotation },
    Case { name: "`Perm`", set: Set::QcStern128, work: secret_work::permutation },
    Case { name: "`Shuffle`", set: Set::QcStern128f, work: secret_work::permutation },
    Case { name: "Control: Rice coding", set: Set::QcStern128, work: secret_work::rice },
];

/// The same columns for `qc-stern-embedded`.
const EMBEDDED: [fn(&[u8], &mut Output); CASES.len()] = [
    embedded::keccak::<QcStern128>,
    embedded::syndrome::<QcStern128>,
    embedded::rotation::<QcStern128>,
    embedded::permutation::<QcStern128>,
    embedded::permutation::<QcStern128f>,
    embedded::rice::<QcStern128>,
];

/// The largest |t| for `work` on a secret of `LEN` bytes, as a cell of the table.
fn cell<const LEN: usize>(work: impl Fn(&[u8; LEN])) -> String {
    let copy = |secret: &[u8], input: &mut [u8; LEN]| input.copy_from_slice(secret);
    format!("{:.1}", leakage(LEN, [0; LEN], copy, |input| work(input)))
}

/// Reads a PEM file with a secret seed, which includes making the key.
fn key_file() -> f64 {
    let der = AnySigningKey::from_seed(Set::PaperS1, &[0; 32]).to_pkcs8_der().expect("keys encode");
    let prepare = |seed: &[u8], file: &mut String| {
        let der = [&der.as_bytes()[..der.as_bytes().len() - 32], seed].concat();
        *file = pem::encode_string("PRIVATE KEY", pem::LineEnding::LF, &der).expect("DER encodes");
    };
    leakage(32, String::new(), prepare, |file| {
        drop(black_box(AnySigningKey::from_key_file(file.as_bytes())))
    })
}

pub fn run() {
    println!("The largest |t| of {SAMPLES} calls, cropped at three percentiles.\n");
    println!("| Code | {} |", CASES.map(|case| case.name).join(" | "));
    println!("|---|{}", "--:|".repeat(CASES.len()));
    for backend in Backend::available() {
        let cells = CASES
            .map(|case| cell(|secret| drop(black_box((case.work)(backend, case.set, secret)))));
        println!("| {} | {} |", backend.name(), cells.join(" | "));
    }
    let cells =
        EMBEDDED.map(|work| cell::<SECRET_LEN>(|secret| work(secret, black_box(&mut [0; _]))));
    println!("| embedded | {} |", cells.join(" | "));
    println!("\nReading a PEM key: {:.1}", key_file());
}
