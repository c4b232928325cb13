//! Both crates and the reference reject provers that cheat.
//!
//! A cheat runs the reference's steps, and changes what passes between them. Each has a twin that
//! differs only in the rule under test, and that must verify.

use qc_stern_embedded::{ParameterSet, QcStern128};
use qc_stern_reference::keys::SecretKey;
use qc_stern_reference::sign::{self, Commitment};
use qc_stern_reference::signature::{Header, encode};

use crate::all_three::{self, Signed};

/// How to depart from the protocol. The default is honest.
#[derive(Default)]
struct Cheat {
    /// How many ones to clear in every secret word, and how many zeros to set.
    cleared: usize,
    added: usize,
    /// Whether the public key has the syndromes from before that change.
    old_syndromes: bool,
    /// The set positions to commit to, and to reveal, as the last round's π[x].
    last_word: Option<Vec<usize>>,
    /// Whether to set the first padding bit of the last z.
    padded: bool,
    /// Whether to commit to a wrong h1, and go on from that.
    wrong_h1: bool,
    /// Where the search for a counter starts.
    first_counter: u16,
    /// By how many bytes size(b) must exceed the signature's length, if it need not just fit.
    excess: Option<std::ops::RangeInclusive<usize>>,
}

/// It commits once and answers many challenges, since it has no key to lose.
struct Prover {
    key: SecretKey,
    commitment: Commitment,
}

impl Prover {
    fn new<P: ParameterSet>() -> Self {
        let key = SecretKey::new(all_three::row::<P>(), &[1; 32]);
        let commitment = sign::commit(&key, b"", &[0; 32]);
        Self { key, commitment }
    }

    fn prove(&self, cheat: &Cheat) -> Signed {
        let set = self.key.set;
        let mut commitment = self.commitment.clone();
        let key = self.changed_key(cheat);
        let pk = if cheat.old_syndromes { self.key.public_key() } else { key.public_key() };

        let mu = sign::mu(set, &pk, b"message", b"");
        let mut h1 = sign::h1(set, &commitment.salt, &mu, &commitment.nodes);
        h1[set.D() - 1] ^= u8::from(cheat.wrong_h1);

        let mut answers = sign::answers(&key, &commitment.rounds, &sign::first_challenge(set, &h1));
        let last = set.delta - 1;
        if let Some(positions) = &cheat.last_word {
            // The padding of a word's last byte has room for positions from n up.
            let len = set.n().next_multiple_of(8);
            commitment.rounds[last].v.resize(len, false);
            answers[last].permuted_x = (0..len).map(|t| positions.contains(&t)).collect();
        }
        let h2 = sign::second_commitment(set, &h1, &commitment.rounds, &answers);

        for counter in cheat.first_counter..=u16::MAX {
            let b = sign::second_challenge(set, &h2, counter);
            let size = sign::size(set, &b);
            let suits = match &cheat.excess {
                None => size <= set.signature_len,
                Some(excess) => {
                    size.checked_sub(set.signature_len).is_some_and(|by| excess.contains(&by))
                }
            };
            if !suits || !b[last] {
                continue;
            }
            if cheat.padded {
                answers[b.iter().rposition(|&bit| !bit).unwrap()].z.push(true);
            }
            let salt = commitment.salt.clone();
            let header = Header { salt, h1: h1.clone(), h2: h2.clone(), counter };
            if let Ok(signature) = encode(set, &header, &commitment, &answers) {
                return Signed { pk, message: b"message".to_vec(), context: Vec::new(), signature };
            }
        }
        panic!("no counter suits the cheat");
    }

    fn changed_key(&self, cheat: &Cheat) -> SecretKey {
        let mut key = self.key.clone();
        for x in &mut key.x {
            let ones = (0..x.len()).filter(|&t| x[t]).take(cheat.cleared);
            let zeros = (0..x.len()).filter(|&t| !x[t]).take(cheat.added);
            for t in Vec::from_iter(ones.chain(zeros)) {
                x[t] = !x[t];
            }
        }
        key
    }
}

fn cheats_fail_and_their_twins_verify<P: ParameterSet>() {
    let prover = Prover::new::<P>();
    let n = prover.key.set.n();
    let w = prover.key.set.w;
    let honest = Cheat::default;
    let secret = |cleared: usize, added: usize| Cheat { cleared, added, ..honest() };
    // The last round's word ends the stream, so nothing after it is thrown out of step.
    let word = |weight: usize, top: usize| Cheat {
        last_word: Some((0..weight - 1).chain([top]).collect()),
        ..honest()
    };
    for (name, cheat, valid) in [
        ("no cheat", honest(), true),
        ("another secret of weight w", secret(1, 1), true),
        ("a secret of weight w − 1", secret(1, 0), false),
        ("a secret of weight w + 1", secret(0, 1), false),
        ("a wrong syndrome", Cheat { old_syndromes: true, ..secret(1, 1) }, false),
        ("an h1 that is wrong in its last byte", Cheat { wrong_h1: true, ..honest() }, false),
        ("a word that ends at position n − 1", word(w, n - 1), true),
        ("a word that ends at position n", word(w, n), false),
        ("a word of weight w − 1", word(w - 1, n - 1), false),
        ("a word of weight w + 1", word(w + 1, n - 1), false),
        ("a late counter", Cheat { first_counter: 30_000, ..honest() }, true),
        ("a counter that does not fit", Cheat { excess: Some(1..=99), ..honest() }, false),
        ("a padding bit in z", Cheat { padded: true, ..honest() }, false),
    ] {
        assert_eq!(all_three::accept::<P>(&prover.prove(&cheat)), valid, "{name}");
    }
}
for_each_set!(plain, cheats_fail_and_their_twins_verify);

/// Of the sizes that a challenge is likely to have, these are the nearest to the limit.
#[test]
fn the_limit_on_size_is_exact() {
    let prover = Prover::new::<QcStern128>();
    for (excess, valid) in [(0..=0, true), (1..=9, false)] {
        let signed = prover.prove(&Cheat { excess: Some(excess), ..Cheat::default() });
        assert_eq!(all_three::accept::<QcStern128>(&signed), valid);
    }
}
