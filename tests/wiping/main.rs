//! No freed heap block holds a secret, and nor does the stack.
//!
//! Each secret is also looked for in the blocks in use, where it must be found. That shows that
//! the search would find it in a freed one.

mod allocator;
#[path = "../common/mod.rs"]
mod common;
#[cfg(target_os = "linux")]
mod stack;

use std::collections::HashSet;

use allocator::{Record, record};
use common::{bytes, contains, utf16, vector};
use qc_stern::pkcs8::{DecodePrivateKey, EncodePrivateKey, LineEnding};
use qc_stern::signature::Signer;
use qc_stern::{AnySigningKey, Set};
use serde_json::Value;
use shake::{ExtendableOutput, Shake128, Update};
use turboshake::TurboShake128;

fn assert_wiped(record: &Record, name: &str, is_in: impl Fn(&[u8]) -> bool) {
    assert!(record.held.iter().any(|block| is_in(block)), "{name} was never seen in use");
    assert!(!record.freed.iter().any(|block| is_in(block)), "{name} was freed unwiped");
}

/// X of a 128-bit set.
fn x(set: Set, tag: u8, i: usize, data: &[&[u8]], len: usize) -> Vec<u8> {
    let input = [&data.concat()[..], &[i as u8, 0, tag]].concat();
    match set {
        Set::QcStern128 => Shake128::default().chain(input).finalize_boxed(len).into(),
        _ => <TurboShake128>::default().chain(input).finalize_boxed(len).into(),
    }
}

/// Whether `block` has a list that starts as `p` does, in 16-bit entries of any fixed spacing.
/// An entry may be shifted up by one payload bit, and have a key above it.
fn has_list(block: &[u8], p: &[u16]) -> bool {
    let entries =
        Vec::from_iter(block.as_chunks().0.iter().map(|&entry| u16::from_ne_bytes(entry)));
    [1, 2, 4, 8, 16, 32].into_iter().flat_map(|spacing| [(spacing, 0), (spacing, 1)]).any(
        |(spacing, shift)| {
            let mut windows = entries.windows(p.len() * spacing);
            windows.any(|window| {
                p.iter()
                    .enumerate()
                    .all(|(t, &entry)| (window[t * spacing] >> shift) % 2048 == entry)
            })
        },
    )
}

#[test]
fn the_allocator_sees_a_block_that_is_not_wiped() {
    let ((), record) = record(|| drop(std::hint::black_box(b"left behind".to_vec())));
    assert_eq!(record.freed, [b"left behind"]);
}

#[test]
fn keygen_and_signing_leave_nothing_in_version_1() {
    let (record, trace, _) = keygen_and_signing_leave_nothing(Set::QcStern128, 1, 156);
    let p = trace["round0"]["p"].as_str().unwrap().split(' ').take(6);
    let p = Vec::from_iter(p.map(|entry| entry.parse().unwrap()));
    assert_wiped(&record, "p", |block| has_list(block, &p));
}

#[test]
fn keygen_and_signing_leave_nothing_in_version_2() {
    let (record, trace, theta) = keygen_and_signing_leave_nothing(Set::QcStern128f, 7, 154);
    // Bit-sliced, one word has the first bit of the streams of 64 rounds.
    let salt = bytes(&trace["salt"]);
    let first_bit = |i: usize| x(Set::QcStern128f, 9, i, &[&salt, &theta[i]], 1)[0] & 1;
    let cell = (0..64).fold(0, |cell, i| cell | u64::from(first_bit(i)) << i);
    assert_wiped(&record, "the swaps", |block| contains(block, &cell.to_le_bytes()));
}

/// Checks what the versions share, and gives the record, the trace and each θ.
fn keygen_and_signing_leave_nothing(
    set: Set,
    id: usize,
    rounds: usize,
) -> (Record, Value, Vec<Vec<u8>>) {
    let trace = vector(&format!("trace-{set}"));
    let xof = |tag, i, data: &[&[u8]], len| x(set, tag, i, data, len);
    let seed: [u8; 32] = bytes(&trace["seed"]).try_into().unwrap();
    // The wirings are public, and are derived once.
    AnySigningKey::from_seed(set, &[0; 32]).sign(b"");
    let (signature, record) = record(|| AnySigningKey::from_seed(set, &seed).clone().sign(b""));

    // Round 0 has bit 0, so its mask and its permuted word stay secret.
    let round = &trace["round0"];
    for (name, secret) in [
        ("the seed", seed.to_vec()),
        ("φ₁", xof(1, id, &[&seed], 16)),
        ("x", bytes(&trace["x0"])),
        ("u", bytes(&round["u"])),
        ("v", bytes(&round["v"])),
        ("π[x]", bytes(&round["permuted_x"])),
    ] {
        assert_wiped(&record, name, |block| contains(block, &secret));
    }

    let stream = xof(6, id, &[&seed, &bytes(&trace["mu"]), &[0; 32]], 32 + rounds * 16);
    let (salt, group_seeds) = stream.split_at(32);
    let seeds = group_seeds.chunks(16).enumerate().flat_map(|(i, group_seed)| {
        [group_seed, &xof(7 + i as u8 % 2, i / 2, &[salt, group_seed], 32)].concat()
    });
    let seeds = Vec::from_iter(seeds);
    let unrevealed: HashSet<&[u8]> =
        seeds.chunks(16).filter(|seed| !contains(signature.as_bytes(), seed)).collect();
    let found_in = |blocks: &mut dyn Iterator<Item = &Vec<u8>>| {
        let windows = blocks.flat_map(|block| block.windows(16));
        windows.filter_map(|window| unrevealed.get(window)).collect::<HashSet<_>>().len()
    };
    assert!(unrevealed.len() > rounds);
    assert_eq!(found_in(&mut record.held.iter()), unrevealed.len());
    assert_eq!(found_in(&mut record.freed.iter()), 0);

    // The working space, whatever its layout, is all zeros. Keygen and signing each have one.
    let large = Vec::from_iter(record.freed.iter().filter(|block| block.len() >= 10_000));
    assert!(large.len() >= 2 && large.iter().all(|block| block.iter().all(|&byte| byte == 0)));

    // Each group has Θ, two θ, Ξ and two ξ.
    let theta = seeds.chunks(6 * 16).flat_map(|group| group[16..48].chunks(16).map(Vec::from));
    (record, trace, theta.collect())
}

#[test]
fn export_and_import_leave_nothing() {
    let key = common::key(Set::QcStern128, 1);
    let pem = key.to_pkcs8_pem(LineEnding::LF).unwrap();
    let utf16 = utf16(&pem, u16::to_le_bytes);
    let truncated = pem.replace("==", "");
    let ((), record) = record(|| {
        let (der, pem) = (key.to_pkcs8_der().unwrap(), key.to_pkcs8_pem(LineEnding::LF).unwrap());
        assert_eq!(AnySigningKey::from_pkcs8_der(der.as_bytes()).unwrap(), key);
        assert_eq!(AnySigningKey::from_pkcs8_pem(&pem).unwrap(), key);
        assert_eq!(AnySigningKey::from_key_file(&utf16).unwrap(), key);
        assert!(AnySigningKey::from_key_file(truncated.as_bytes()).is_err());
        #[cfg(feature = "encryption")]
        {
            let file = key.to_pkcs8_encrypted_der("passphrase").unwrap();
            assert_eq!(
                AnySigningKey::from_encrypted_key_file(file.as_bytes(), b"passphrase").unwrap(),
                key
            );
        }
    });
    let base64 = &pem.lines().nth(2).unwrap().as_bytes()[..32];
    assert_wiped(&record, "the seed", |block| contains(block, &key.as_seed()[..16]));
    assert_wiped(&record, "its base64", |block| contains(block, base64));
}
