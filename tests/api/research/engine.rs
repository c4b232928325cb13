//! The extractor and the simulator against the real prover and verifier.

use qc_stern::Set;
use qc_stern::research::Coins;
use qc_stern::research::engine::{self, Challenge, RewindableProver};

use crate::common::key;

fn random_challenges(rounds: usize, choices: usize, coins: &mut Coins) -> Vec<Challenge> {
    (0..rounds).map(|_| Challenge { first: coins.below(choices), bit: coins.bit() }).collect()
}

#[test]
fn rewinding_the_real_prover_recovers_every_secret() {
    for &set in Set::ALL {
        let mut coins = Coins::new(b"rewind");
        let prover = RewindableProver::new(set, &mut coins);
        let (key, public) = (prover.verifying_key(), engine::public_key(prover.verifying_key()));
        let (k, round) = (public.code().k(), 4);
        let others = random_challenges(9, public.first_challenges(), &mut coins);
        let run = |first, bit| {
            let mut challenges = others.clone();
            challenges[round] = Challenge { first, bit };
            prover.run(&challenges).unwrap()
        };
        let firsts = (0..public.syndromes().len()).map(|j| j * k + coins.below(k));
        let forks = Vec::from_iter(firsts.map(|first| [run(first, false), run(first, true)]));
        let solution = engine::extract(key, round, &forks).unwrap();
        assert_eq!(
            solution.secrets(&public),
            Vec::from_iter(prover.secrets().into_iter().enumerate())
        );

        assert_eq!(engine::extract(key, round + 1, &forks), None);
        assert_eq!(engine::extract(key, 9, &forks), None);
        assert_eq!(engine::extract(key, round, &[[run(1, false), run(2, true)]]), None);
    }
}

#[test]
fn simulated_runs_pass_the_real_verifier_for_their_own_challenges() {
    for &set in Set::ALL {
        let (mut coins, key, other) = (Coins::new(b"simulate"), key(set, 1), key(set, 2));
        let challenges =
            random_challenges(129, engine::public_key(key.as_ref()).first_challenges(), &mut coins);
        let mut run = engine::simulate(key.as_ref(), &challenges, &mut coins).unwrap();
        assert!(engine::accepts(key.as_ref(), &run));
        assert!(!engine::accepts(other.as_ref(), &run));
        run.challenges[0].bit ^= true;
        assert!(!engine::accepts(key.as_ref(), &run));
    }
}

#[test]
fn challenges_out_of_range_are_named() {
    let prover = RewindableProver::new(Set::PaperS1, &mut Coins::new(b""));
    let cause = |challenges: &[Challenge]| prover.run(challenges).err().unwrap().to_string();
    assert!(cause(&[]).contains("rounds"));
    assert!(cause(&[Challenge { first: 653, bit: true }]).contains("below s·k"));
}
