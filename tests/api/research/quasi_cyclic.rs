//! Figure 2.

use std::collections::HashMap;

use qc_stern::research::quasi_cyclic::{self as protocol, DsdSolution, Prover, Response};
use qc_stern::research::{
    Binary, Coins, F3, Field, Gf, Hamming, Metric, PublicKey, Statement, Word, engine,
};
use qc_stern::{AnyVerifyingKey, Set};

use super::{assert_signs, assert_wins, for_each_metric, is_uniform, setup, statement};
use crate::common::{bytes, vector};

fn signs_and_verifies<M: Metric>(metric: M) {
    let (key, mut coins) = setup(metric, 4);
    let signature = protocol::sign(&key, 145, b"message", &mut coins).unwrap();
    assert_signs(&signature, 145, |rounds, message, bytes| {
        protocol::verify(key.public(), rounds, message, bytes)
    });
}
for_each_metric!(signs_and_verifies, realistic);

fn the_extractor_recovers_the_secrets<M: Metric>(metric: M) {
    let (key, mut coins) = setup(metric, 2);
    let (statement, k) = (statement(&key, &mut coins), key.public().code().k());
    let fork = |first, coins: &Coins| {
        [false, true]
            .map(|bit| Prover::honest(&key, statement.salt, &mut coins.clone()).run(first, bit))
    };
    let solution = protocol::extract(statement, &[fork(3, &coins), fork(k + 5, &coins)]).unwrap();
    assert!(solution.c.iter().all(|element| element.index() == 0));
    assert_eq!(
        solution.secrets(key.public()),
        Vec::from_iter(key.secrets().iter().cloned().enumerate())
    );

    let ([zero, _], [_, one]) = (fork(3, &coins), fork(4, &coins));
    let other_first_move = [fork(3, &coins), fork(4, &Coins::new(b"other"))];
    for no_fork in [&[][..], &[[zero, one]], &other_first_move, &[fork(3, &coins), fork(3, &coins)]]
    {
        assert_eq!(protocol::extract(statement, no_fork), None);
    }
}
for_each_metric!(the_extractor_recovers_the_secrets, realistic);

fn simulated_rounds_pass_for_their_own_challenges<M: Metric>(metric: M) {
    let (key, mut coins) = setup(metric, 2);
    let statement = statement(&key, &mut coins);
    for bit in [false, true] {
        let mut transcript = protocol::simulate(statement, 7, bit, &mut coins);
        assert!(protocol::accepts(statement, &transcript));
        // Only bit 0 checks the syndrome.
        transcript.first += 1;
        assert_eq!(protocol::accepts(statement, &transcript), bit);
        transcript.bit = !bit;
        assert!(!protocol::accepts(statement, &transcript));
    }
}
for_each_metric!(simulated_rounds_pass_for_their_own_challenges, realistic);

#[test]
fn simulated_words_are_distributed_as_real_ones() {
    let (key, mut coins) = setup(Hamming::<F3>::new(4, 4).unwrap(), 1);
    let statement = statement(&key, &mut coins);
    let words = |response| match response {
        Response::Masked(_, word) => word,
        Response::Permuted(pi_u, pi_x) => [pi_u, pi_x].concat(),
    };
    for (bit, outcomes) in [(false, 81), (true, 81 * 16)] {
        assert!(is_uniform(outcomes, || words(
            Prover::honest(&key, statement.salt, &mut coins).run(1, bit).response
        )));
        assert!(is_uniform(outcomes, || words(
            protocol::simulate(statement, 1, bit, &mut coins).response
        )));
    }
}

/// Solves DSD(α) with c ≠ 0 by a table of syndromes, which only a toy size allows. The solution
/// has every first challenge that its c can answer.
fn solve_dsd<M: Metric>(key: &PublicKey<M>, coins: &mut Coins) -> DsdSolution<M::Field> {
    let words = Vec::from_iter((0..20_000).map(|_| key.metric().random_of_weight_w(coins)));
    let table: HashMap<Word<M>, &Word<M>> =
        words.iter().map(|z| (key.code().syndrome(z), z)).collect();
    let minus = |a: Word<M>, b: &Word<M>| Vec::from_iter(a.into_iter().zip(b).map(|(a, &b)| a - b));
    let mut solutions = words.iter().map(|z| {
        let c = minus(key.rotated_syndrome(0), &key.code().syndrome(z));
        let answer =
            |first| Some((first, table.get(&minus(key.rotated_syndrome(first), &c))?.to_vec()));
        DsdSolution { answers: (0..key.first_challenges()).filter_map(answer).collect(), c }
    });
    let is_useful = |alpha: usize| (2..key.first_challenges() - 1).contains(&alpha);
    solutions.find(|found| is_useful(found.answers.len()) && found.secrets(key).is_empty()).unwrap()
}

fn a_dsd_solution_wins_as_the_theorem_says<M: Metric>(metric: M) {
    let (key, mut coins) = setup(metric, 2);
    let solution = solve_dsd(key.public(), &mut coins);
    assert!(solution.is_valid(key.public()));
    let (choices, alpha) = (key.public().first_challenges(), solution.answers.len());
    assert_wins((choices + alpha) as f64 / (2 * choices) as f64, 10_000, || {
        let statement = statement(&key, &mut coins);
        let guess = coins.bit();
        let cheat = Prover::cheating(statement, &solution, guess, &mut coins);
        protocol::accepts(statement, &cheat.run(coins.below(choices), coins.bit()))
    });

    let statement = statement(&key, &mut coins);
    let run = |first, bit| {
        Prover::cheating(statement, &solution, false, &mut coins.clone()).run(first, bit)
    };
    let forks = Vec::from_iter(
        solution.answers.iter().map(|&(first, _)| [run(first, false), run(first, true)]),
    );
    assert_eq!(protocol::extract(statement, &forks), Some(solution));
}
for_each_metric!(a_dsd_solution_wins_as_the_theorem_says, (14, 2), (4, 1), (4, 3), 3, (6, 1));

#[test]
fn at_full_size_a_public_key_is_enough_for_three_first_challenges() {
    let file = vector("three-answers");
    let word = |value: &serde_json::Value, len: usize| -> Word<Binary> {
        let bytes = bytes(value);
        (0..len).map(|j| Gf::from_index((bytes[j / 8] >> (j % 8)).into())).collect()
    };
    let key = engine::public_key(
        &AnyVerifyingKey::from_bytes(Set::PaperS1, &bytes(&file["public_key"])).unwrap(),
    );
    let answers = file["answers"].as_array().unwrap().iter();
    let answers =
        answers.map(|answer| (answer["r"].as_u64().unwrap() as usize, word(&answer["z"], 1306)));
    let solution = DsdSolution { c: word(&file["c"], 653), answers: answers.collect() };
    assert!(solution.is_valid(&key) && solution.secrets(&key).is_empty());

    let statement = Statement { key: &key, salt: [0; 32] };
    let run = |first, bit| {
        Prover::cheating(statement, &solution, true, &mut Coins::new(b"cheat")).run(first, bit)
    };
    assert!((0..653).step_by(20).all(|first| protocol::accepts(statement, &run(first, true))));
    let ready_for_both =
        Vec::from_iter((0..653).filter(|&first| protocol::accepts(statement, &run(first, false))));
    assert_eq!(ready_for_both, [0, 9, 361]);
    let forks = [0, 361, 9].map(|first| [run(first, false), run(first, true)]);
    assert_eq!(protocol::extract(statement, &forks), Some(solution));
}
