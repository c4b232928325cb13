//! Both crates reject provers that cheat.
//!
//! Each cheat has a twin that differs only in the rule under test and that must verify.

use qc_stern_embedded::ParameterSet;

use crate::both;
use crate::prover::{Cheat, MESSAGE, Prover};

fn cheats_fail_and_their_twins_verify<P: ParameterSet>() {
    let prover = Prover::new::<P>();
    let (n, w, honest) = (prover.n, prover.w, Cheat::default);
    let flips = |flips: &[usize]| Cheat { flips: flips.to_vec(), ..honest() };
    // The last round's word ends the stream, so nothing after it is thrown out of step.
    let word = |weight: usize, top: usize| Cheat {
        last_word: Some((0..weight - 1).chain([top]).collect()),
        ..honest()
    };
    for (name, cheat, valid) in [
        ("no cheat", honest(), true),
        ("another secret of weight w", flips(&[0, n - 1]), true),
        ("a secret of weight w − 1", flips(&[0]), false),
        ("a secret of weight w + 1", flips(&[n - 1]), false),
        ("a wrong syndrome", Cheat { old_syndromes: true, ..flips(&[0, n - 1]) }, false),
        ("a word that ends at position n − 1", word(w, n - 1), true),
        ("a word that ends at position n", word(w, n), false),
        ("a word of weight w − 1", word(w - 1, n - 1), false),
        ("a word of weight w + 1", word(w + 1, n - 1), false),
        ("a late counter", Cheat { counter: 30_000, ..honest() }, true),
        ("a counter that does not fit", Cheat { oversized: true, ..honest() }, false),
        ("a padding bit in z", Cheat { padded: true, ..honest() }, false),
    ] {
        let (pk, signature) = prover.prove(&cheat).unwrap();
        assert_eq!(both::accept::<P>(&pk, MESSAGE, &[], &signature), valid, "{name}");
    }
}
for_each_set!(cheats_fail_and_their_twins_verify);
