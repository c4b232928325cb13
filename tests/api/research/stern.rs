//! Figure 1.

use qc_stern::research::stern::{self, Challenge, Prover, Response};
use qc_stern::research::{F3, Hamming, Metric};

use super::{assert_signs, assert_wins, for_each_metric, is_uniform, setup, statement};

fn signs_and_verifies<M: Metric>(metric: M) {
    let (key, mut coins) = setup(metric, 1);
    let signature = stern::sign(&key, 219, b"message", &mut coins).unwrap();
    assert_signs(&signature, 219, |rounds, message, bytes| {
        stern::verify(key.public(), rounds, message, bytes)
    });
}
for_each_metric!(signs_and_verifies, realistic);

fn the_extractor_needs_all_three_answers<M: Metric>(metric: M) {
    let (key, mut coins) = setup(metric, 1);
    let statement = statement(&key, &mut coins);
    let honest = || Prover::honest(&key, statement.salt, &mut coins.clone());
    let responses = Challenge::ALL.map(|challenge| honest().respond(challenge));
    assert_eq!(
        stern::extract(statement, &honest().commitments(), &responses).as_ref(),
        key.secrets().first()
    );

    for unready in Challenge::ALL {
        let cheat = || Prover::cheating(statement, unready, &mut coins.clone());
        let responses = Challenge::ALL.map(|challenge| cheat().respond(challenge));
        assert_eq!(stern::extract(statement, &cheat().commitments(), &responses), None);
    }
}
for_each_metric!(the_extractor_needs_all_three_answers, realistic);

fn each_cheat_wins_two_rounds_in_three<M: Metric>(metric: M) {
    let (key, mut coins) = setup(metric, 1);
    for unready in Challenge::ALL {
        assert_wins(2.0 / 3.0, 1500, || {
            let statement = statement(&key, &mut coins);
            let cheat = Prover::cheating(statement, unready, &mut coins);
            let (commitments, challenge) = (cheat.commitments(), Challenge::ALL[coins.below(3)]);
            let wins =
                stern::accepts(statement, &commitments, challenge, &cheat.respond(challenge));
            assert_eq!(wins, challenge != unready);
            wins
        });
    }
}
for_each_metric!(each_cheat_wins_two_rounds_in_three, small);

fn simulated_rounds_pass_for_their_own_challenge<M: Metric>(metric: M) {
    let (key, mut coins) = setup(metric, 1);
    let statement = statement(&key, &mut coins);
    for made_for in Challenge::ALL {
        let (commitments, response) = stern::simulate(statement, made_for, &mut coins);
        for challenge in Challenge::ALL {
            assert_eq!(
                stern::accepts(statement, &commitments, challenge, &response),
                challenge == made_for
            );
        }
    }
}
for_each_metric!(simulated_rounds_pass_for_their_own_challenge, realistic);

#[test]
fn simulated_words_are_distributed_as_real_ones() {
    let (key, mut coins) = setup(Hamming::<F3>::new(2, 1).unwrap(), 1);
    let statement = statement(&key, &mut coins);
    let words = |response| match response {
        Response::Mask(..) => vec![],
        Response::Masked(_, word) => word,
        Response::Permuted(pi_u, pi_x) => [pi_u, pi_x].concat(),
    };
    for (challenge, outcomes) in [(Challenge::Masked, 9), (Challenge::Permuted, 9 * 4)] {
        assert!(is_uniform(outcomes, || words(
            Prover::honest(&key, statement.salt, &mut coins).respond(challenge)
        )));
        assert!(is_uniform(outcomes, || words(
            stern::simulate(statement, challenge, &mut coins).1
        )));
    }
}
