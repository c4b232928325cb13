//! The interactive protocol.

use crate::common::{Script, key, rng};
use qc_stern::identify::{Error, Options, Prover, Verifier};
use qc_stern::signature::Keypair;
use qc_stern::{AnySigningKey, AnyVerifyingKey, Set};

/// A run in which `network` may change each message, given its number.
fn run(
    (key, proving): (&AnySigningKey, Options<'_>),
    (public, verifying): (&AnyVerifyingKey, Options<'_>),
    mut network: impl FnMut(u8, &mut Vec<u8>),
) -> Result<(), Error> {
    let mut send = |number: u8, mut message: Vec<u8>| {
        network(number, &mut message);
        message
    };
    let (prover, message) = Prover::commit(key, proving)?;
    let (verifier, message) =
        Verifier::challenge(public, verifying, &send(1, message), &mut rng(1))?;
    let (prover, message) = prover.answer(&send(2, message))?;
    let (verifier, message) = verifier.challenge_again(&send(3, message), &mut rng(2))?;
    let message = prover.respond(&send(4, message))?;
    verifier.finish(&send(5, message))
}

fn run_changing(set: Set, number: u8, change: impl Fn(&mut Vec<u8>)) -> Result<(), Error> {
    let (key, options) = (key(set, 1), Options::default().with_soundness(20));
    run((&key, options), (key.as_ref(), options), |sent, message| {
        if sent == number {
            change(message);
        }
    })
}

#[test]
fn an_honest_prover_passes_with_the_documented_messages() {
    for (id, &set) in (1..).zip(Set::ALL) {
        let version = if set.name().ends_with('f') { 2 } else { 1 };
        let (key, options) = (key(set, 1), Options::new(b"context").unwrap());
        for options in [options, options.with_soundness(1), options.with_soundness(33)] {
            let (rounds, d) = (options.rounds(set).unwrap(), set.digest_len());
            let check = |number: u8, message: &mut Vec<u8>| match number {
                1 => assert_eq!(
                    (&message[..5], message.len()),
                    (&[1, version, id, rounds as u8, (rounds / 256) as u8][..], 5 + 2 * d)
                ),
                2 => assert_eq!((message[0], message.len()), (2, 1 + 2 * rounds)),
                3 => assert_eq!((message[0], message.len()), (3, 1 + d)),
                4 => assert_eq!((message[0], message.len()), (4, 1 + rounds.div_ceil(8))),
                _ => assert_eq!(message[0], 5),
            };
            assert_eq!(run((&key, options), (key.as_ref(), options), check), Ok(()));
        }
    }
}

#[test]
fn rounds_are_the_fewest_that_meet_the_bound() {
    let sets = [(13060, 53), (20380, 31), (26140, 54), (653, 42), (2612, 46), (13060, 53)];
    let sets = [&sets[..], &[(13540, 38), (20380, 31), (26140, 54)]].concat();
    assert_eq!(sets.len(), Set::ALL.len());
    for (&set, (choices, alpha)) in Set::ALL.iter().zip(sets) {
        let bits_a_round = -(f64::from(choices + alpha - 1) / f64::from(2 * choices)).log2();
        let lambda = 4 * set.digest_len() as u16;
        let rounds = |bits| Options::default().with_soundness(bits).rounds(set);
        for bits in 1..=lambda {
            assert_eq!(rounds(bits), Ok((f64::from(bits) / bits_a_round).ceil() as usize));
        }
        assert_eq!(Options::default().rounds(set), rounds(lambda));
        for bits in [0, lambda + 1, u16::MAX] {
            assert_eq!(rounds(bits), Err(Error::Soundness { bits, set }));
        }
    }
}

#[test]
fn both_sides_must_agree_on_key_context_set_and_soundness() {
    let (ours, options) = (key(Set::QcStern128, 1), Options::new(b"here").unwrap());
    let against =
        |public: AnyVerifyingKey, theirs| run((&ours, options), (&public, theirs), |_, _| {});
    assert_eq!(against(key(Set::QcStern128, 2).verifying_key(), options), Err(Error::Rejected));
    assert_eq!(
        against(ours.verifying_key(), Options::new(b"there").unwrap()),
        Err(Error::Rejected)
    );
    assert_eq!(
        against(ours.verifying_key(), options.with_soundness(20)),
        Err(Error::Rounds { expected: 21, found: 129 })
    );
    for expected in [Set::PaperS20, Set::QcStern128f] {
        let wrong_set = qc_stern::Error::WrongSet { expected, found: Set::QcStern128 };
        assert_eq!(against(key(expected, 1).verifying_key(), options), Err(wrong_set.into()));
    }
    assert_eq!(
        Options::new(&[0; 256]).err(),
        Some(qc_stern::Error::ContextTooLong { len: 256 }.into())
    );
}

#[test]
fn no_two_runs_share_a_commitment() {
    let key = key(Set::QcStern128, 1);
    let [(prover, one), (_, another)] =
        [(); 2].map(|()| Prover::commit(&key, Options::default()).unwrap());
    assert_ne!(one, another);
    assert_eq!(format!("{prover:?}"), "Prover { rounds: 129, .. }");
}

#[test]
fn decoding_is_strict() {
    decodes_strictly(Set::QcStern128, 13060);
    decodes_strictly(Set::QcStern128f, 13540);
}

fn decodes_strictly(set: Set, choices: u16) {
    let is_malformed = |number: u8, change: &dyn Fn(&mut Vec<u8>), cause: &str| {
        let text = run_changing(set, number, change).unwrap_err().to_string();
        assert!(
            text.starts_with(&format!("message {number} is malformed")) && text.contains(cause),
            "{text}"
        );
    };
    for number in 1..=5 {
        is_malformed(number, &Vec::clear, "number");
        is_malformed(number, &|message| message[0] += 1, "number");
        is_malformed(number, &|message| message.push(0), "length");
        is_malformed(number, &|message| message.resize(1 << 20, 0), "too long");
        for kept in [1, 2, 3] {
            assert!(run_changing(set, number, |message| message.truncate(kept)).is_err());
        }
        assert!(run_changing(set, number, |message| message.truncate(message.len() - 1)).is_err());
    }
    is_malformed(1, &|message| message[1] ^= 3, "version");
    is_malformed(1, &|message| message[1] = 3, "version");
    is_malformed(1, &|message| message[2] = 10, "set");
    is_malformed(2, &|message| message[1..3].copy_from_slice(&choices.to_le_bytes()), "range");
    is_malformed(4, &|message| message[3] |= 1 << 5, "padding");
}

#[test]
fn a_changed_message_is_rejected() {
    [Set::QcStern128, Set::QcStern128f].into_iter().for_each(rejects_changes);
}

fn rejects_changes(set: Set) {
    for (number, places) in [(1, 5..69), (3, 1..33), (4, 1..4), (5, 1..2000)] {
        for at in places.step_by(if number == 5 { 37 } else { 1 }) {
            assert_eq!(run_changing(set, number, |message| message[at] ^= 1), Err(Error::Rejected));
        }
    }
    assert_eq!(run_changing(set, 2, |message| message[1..].rotate_left(2)), Err(Error::Rejected));
}

#[test]
fn a_failing_or_stuck_generator_gives_no_challenge() {
    let (key, options) = (key(Set::QcStern128, 1), Options::default());
    let (prover, message) = Prover::commit(&key, options).unwrap();
    let failure = Some(Error::Scheme(qc_stern::Error::Random));
    for mut broken in [Script(&[]), Script(&[0xFF; 10_000])] {
        assert_eq!(
            Verifier::challenge(key.as_ref(), options, &message, &mut broken).err(),
            failure
        );
    }
    let (verifier, message) =
        Verifier::challenge(key.as_ref(), options, &message, &mut rng(1)).unwrap();
    let (_, message) = prover.answer(&message).unwrap();
    assert_eq!(verifier.challenge_again(&message, &mut Script(&[])).err(), failure);
}
