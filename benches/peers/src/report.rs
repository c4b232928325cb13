//! The results, as Markdown tables.

use crate::Row;
use crate::schemes::{CROSS, SLH_DSA};

pub fn print(rows: &[Row]) {
    println!("| Scheme | Public key, B | Signature, B | Keygen, µs | Sign, µs | Verify, µs |");
    println!("|---|--:|--:|--:|--:|--:|");
    for Row { name, public_key_len, signature_len, keygen, sign, verify } in rows {
        println!(
            "| {name} | {public_key_len} | {signature_len} | {keygen:.0} | {sign:.0} | {verify:.0} |"
        );
    }

    println!("\n| Time of | as a share of | Sign | Verify |\n|---|---|--:|--:|");
    for ours in rows {
        let Some((set, backend)) = ours.name.split_once(' ') else { continue };
        let yardstick: String = match (set, backend) {
            ("QcStern128" | "QcStern128f", "portable") => SLH_DSA.into(),
            ("QcStern128" | "QcStern128f", _) => CROSS.into(),
            ("QcStern192f" | "QcStern256f", _) => format!("QcStern128f {backend}"),
            _ => continue,
        };
        if let Some(theirs) = rows.iter().find(|row| row.name == yardstick) {
            let (sign, verify) = (ours.sign / theirs.sign, ours.verify / theirs.verify);
            println!("| {} | {yardstick} | {sign:.2} | {verify:.2} |", ours.name);
        }
    }
}
