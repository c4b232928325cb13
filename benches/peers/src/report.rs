//! The results, as Markdown tables.

use crate::Row;
use crate::schemes::{CROSS, ML_DSA, SLH_DSA};

type Operation = (&'static str, fn(&Row) -> f64);

const KEYGEN: Operation = ("keygen", |row| row.keygen);
const SIGN: Operation = ("sign", |row| row.sign);
const VERIFY: Operation = ("verify", |row| row.verify);

pub fn print(rows: &[Row]) {
    println!("| Scheme | Public key, B | Signature, B | Keygen, µs | Sign, µs | Verify, µs |");
    println!("|---|--:|--:|--:|--:|--:|");
    for Row { name, public_key_len, signature_len, keygen, sign, verify } in rows {
        println!(
            "| {name} | {public_key_len} | {signature_len} | {keygen:.0} | {sign:.0} | {verify:.0} |"
        );
    }

    println!("\n| Time of | over that of | Ratios (and targets) |\n|---|---|---|");
    let compare = |ours: &str, theirs: &str, targets: &[(Operation, f64)]| {
        let find = |name: &str| rows.iter().find(|row| row.name == name);
        let (Some(a), Some(b)) = (find(ours), find(theirs)) else { return };
        let ratios = Vec::from_iter(targets.iter().map(|&((operation, time), target)| {
            let ratio = time(a) / time(b);
            let verdict = if ratio <= target { "" } else { ", **missed**" };
            format!("{operation} {ratio:.2} (≤ {target}{verdict})")
        }));
        println!("| {ours} | {theirs} | {} |", ratios.join(", "));
    };
    compare("QcStern128 avx512", CROSS, &[(SIGN, 0.55), (VERIFY, 0.5)]);
    compare("QcStern128 avx512", ML_DSA, &[(KEYGEN, 1.0), (SIGN, 1.0)]);
    compare("QcStern128 avx2", CROSS, &[(SIGN, 1.0), (VERIFY, 0.9)]);
    compare("QcStern128 avx2", ML_DSA, &[(KEYGEN, 1.0)]);
    compare("QcStern128 avx2", SLH_DSA, &[(SIGN, 0.125), (VERIFY, 1.0)]);
    compare("QcStern128 portable", SLH_DSA, &[(SIGN, 0.3), (VERIFY, 2.5)]);
    for backend in ["avx512", "avx2", "portable"] {
        for (set, target) in [("QcStern192", 3.0), ("QcStern256", 6.0)] {
            let (larger, default) = (format!("{set} {backend}"), format!("QcStern128 {backend}"));
            compare(&larger, &default, &[(SIGN, target), (VERIFY, target)]);
        }
    }
}
