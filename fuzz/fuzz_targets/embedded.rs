//! The embedded crate and the main one make the same bytes and give the same verdicts.
//!
//! An input is a short program, so it needs no seed corpus: a set, then a signature to make, a
//! cheat to try, or changes to a valid signature, its key, its message and its context.

#![no_main]

#[path = "../../embedded/tests/embedded/both.rs"]
mod both;
#[path = "../../embedded/tests/embedded/prover.rs"]
mod prover;

use std::sync::OnceLock;

use libfuzzer_sys::arbitrary::{Result, Unstructured};
use prover::{Cheat, MESSAGE, Prover};
use qc_stern_embedded::*;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    static PROVERS: [OnceLock<Prepared>; 6] = [const { OnceLock::new() }; 6];
    let mut input = Unstructured::new(input);
    // The 128-bit sets are the quickest, so they get most of the choices. The others get bytes
    // that the fuzzer does not favour.
    let _ = match input.arbitrary::<u8>().unwrap_or(0) {
        105 => run::<QcStern256f>(&PROVERS[5], input),
        104 => run::<QcStern256>(&PROVERS[4], input),
        103 => run::<QcStern192f>(&PROVERS[3], input),
        102 => run::<QcStern192>(&PROVERS[2], input),
        odd if odd % 2 == 1 => run::<QcStern128f>(&PROVERS[1], input),
        _ => run::<QcStern128>(&PROVERS[0], input),
    };
});

/// A prover, and the public key, message, context and signature of its honest proof.
type Prepared = (Prover, [Vec<u8>; 4]);

fn run<P: ParameterSet>(prepared: &OnceLock<Prepared>, mut input: Unstructured) -> Result<()> {
    let (prover, honest) = prepared.get_or_init(|| {
        let prover = Prover::new::<P>();
        let (pk, signature) = prover.prove(&Cheat::default()).unwrap();
        (prover, [pk, MESSAGE.to_vec(), Vec::new(), signature])
    });
    match input.arbitrary::<u8>()? {
        // Signing takes as long as thirty verifications, so only the quickest sets do it here.
        100 if P::DIGEST_LEN == 32 => sign::<P>(input),
        192.. => cheat::<P>(prover, input),
        _ => change::<P>(honest, input),
    }
}

fn sign<P: ParameterSet>(mut input: Unstructured) -> Result<()> {
    let (seed, rnd, context_len): (_, _, u8) = input.arbitrary()?;
    let message_len = input.arbitrary::<u16>()?.into();
    let text = input.take_rest().iter().copied().chain([0]).cycle();
    let context = Vec::from_iter(text.clone().take(context_len.into()));
    let message = Vec::from_iter(text.take(message_len));
    let (pk, signature) = both::sign::<P>(&seed, &message, &context, &rnd);
    assert!(both::accept::<P>(&pk, &message, &context, &signature));
    Ok(())
}

fn cheat<P: ParameterSet>(prover: &Prover, mut input: Unstructured) -> Result<()> {
    let (n, w) = (prover.n, prover.w);
    let [old_syndromes, oversized, padded, forged] = [1, 2, 4, 8];
    let (flags, counter): (u8, u16) = input.arbitrary()?;
    let has = |flag: u8| flags & flag != 0;
    // The same flips change the secret word, or else the last word revealed, padding included.
    let mut word = Vec::from_iter((0..n.next_multiple_of(8)).map(|j| j < w));
    for _ in 0..(input.len() / 2).min(16) {
        word[input.choose_index(if has(forged) { n.next_multiple_of(8) } else { n })?] ^= true;
    }
    let set = Vec::from_iter((0..word.len()).filter(|&j| word[j]));
    let flips = Vec::from_iter((0..n).filter(|&j| !has(forged) && word[j] != (j < w)));
    let good_word = set.len() == w && set[w - 1] < n;
    let valid = good_word && !has(oversized | padded) && (!has(old_syndromes) || flips.is_empty());
    let cheat = Cheat {
        flips,
        old_syndromes: has(old_syndromes),
        last_word: has(forged).then_some(set),
        oversized: has(oversized),
        padded: has(padded),
        counter,
    };
    if let Some((pk, signature)) = prover.prove(&cheat) {
        assert_eq!(both::accept::<P>(&pk, MESSAGE, &[], &signature), valid, "{cheat:?}");
    }
    Ok(())
}

fn change<P: ParameterSet>(honest: &[Vec<u8>; 4], mut input: Unstructured) -> Result<()> {
    let mut parts = honest.clone();
    while !input.is_empty() {
        let (which, how, byte, at): (u8, u8, u8, u32) = input.arbitrary()?;
        let part = &mut parts[usize::from(which % 8).min(3)];
        let at = at as usize % (part.len() + 1);
        match how % 8 {
            0 => part.resize(at + usize::from(byte), byte),
            1 => part[at..].fill(byte),
            2 => part[at..].iter_mut().take(byte.into()).for_each(|to| *to = 0),
            3 => part[at..].reverse(),
            _ => part[at..].iter_mut().take(1).for_each(|to| *to ^= byte),
        }
    }
    let [pk, message, context, signature] = &parts;
    assert_eq!(both::accept::<P>(pk, message, context, signature), parts == *honest);
    Ok(())
}
