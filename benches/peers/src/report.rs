//! The results, as Markdown tables.

use crate::Row;
use crate::schemes::DALEK;

pub fn print(rows: &[Row]) {
    println!(
        "| Scheme | Code | Public key, B | Signature, B | Keygen, µs | Sign, µs | Verify, µs |"
    );
    println!("|---|---|--:|--:|--:|--:|--:|");
    for Row { name, code, public_key_len, signature_len, keygen, sign, verify } in rows {
        let sizes = format!("{public_key_len} | {signature_len}");
        println!("| {name} | {code} | {sizes} | {keygen:.0} | {sign:.0} | {verify:.0} |");
    }

    println!("\n| Hybrid, as a share of its two halves together | Sign | Verify |");
    println!("|---|--:|--:|");
    let find = |name: &str, code: &str| {
        rows.iter().find(|row| row.name == name && row.code == code).expect("both halves are timed")
    };
    for hybrid in rows.iter().filter(|row| row.is_ours()) {
        let Some(inner) = hybrid.name.strip_suffix("Ed25519") else { continue };
        let (inner, ed25519) = (find(inner, hybrid.code), find("Ed25519", DALEK));
        let sign = hybrid.sign / (inner.sign + ed25519.sign);
        let verify = hybrid.verify / (inner.verify + ed25519.verify);
        println!("| {} | {sign:.2} | {verify:.2} |", hybrid.name);
    }
}
