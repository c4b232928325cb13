//! Weights, isometries and codes.

use qc_stern::research::{Binary, Coins, F3, Field, Gf, Hamming, KeyPair, Metric, Rank, Word};

use super::{for_each_metric, is_uniform, setup};

fn isometries_are_linear_invertible_and_keep_weights<M: Metric>(metric: M) {
    let (key, mut coins) = setup(metric.clone(), 2);
    let (a, b) = (&key.secrets()[0], &key.secrets()[1]);
    let minus = |a: &Word<M>, b: &Word<M>| Vec::from_iter(a.iter().zip(b).map(|(&a, &b)| a - b));
    assert_eq!(metric.weight(a), metric.w());
    for _ in 0..5 {
        let pi = metric.random_isometry(&mut coins);
        let image = metric.apply(&pi, &minus(a, b));
        assert_eq!(image, minus(&metric.apply(&pi, a), &metric.apply(&pi, b)));
        assert_eq!(metric.weight(&image), metric.weight(&minus(a, b)));
        assert_eq!(metric.apply(&metric.inverse(&pi), &image), minus(a, b));
    }
    assert_eq!(metric.decompress(&mut &metric.compress(a)[..]).as_ref(), Some(a));
}
for_each_metric!(isometries_are_linear_invertible_and_keep_weights, realistic);

fn the_code_is_quasi_cyclic<M: Metric>(metric: M) {
    let (key, _) = setup(metric.clone(), 2);
    let public = key.public();
    for first in 0..public.first_challenges() {
        let x = key.rotated_secret(first);
        assert_eq!(public.code().syndrome(&x), public.rotated_syndrome(first));
        assert_eq!(metric.weight(&x), metric.w());
    }
    assert_eq!(public.rotated_syndrome(public.code().k() + 1)[1], public.syndromes()[1][0]);
}
for_each_metric!(the_code_is_quasi_cyclic, small);

/// Whether `isometry` sends one word of weight w to a uniform word of that weight.
fn is_full_domain<M: Metric>(
    metric: &M,
    words: usize,
    isometry: impl Fn(&Word<M>, &mut Coins) -> Word<M>,
) -> bool {
    let mut coins = Coins::new(b"uniform");
    let word = metric.random_of_weight_w(&mut coins);
    is_uniform(words, || {
        let image = isometry(&word, &mut coins);
        assert_eq!(metric.weight(&image), metric.w());
        image
    })
}

fn permutation_alone<F: Copy>(word: &[F], coins: &mut Coins) -> Vec<F> {
    let mut word = word.to_vec();
    (0..word.len()).for_each(|t| word.swap(t, coins.below(t + 1)));
    word
}

/// Asserts that the isometry has the full domain, and says whether a permutation has it too.
fn a_permutation_would_do<M: Metric>(metric: M, words: usize) -> bool {
    assert!(is_full_domain(&metric, words, |word, coins| metric
        .apply(&metric.random_isometry(coins), word)));
    is_full_domain(&metric, words, |word, coins| permutation_alone(word, coins))
}

#[test]
fn each_isometry_has_the_full_domain_and_a_permutation_has_it_only_over_f2() {
    assert!(a_permutation_would_do(Binary::new(8, 3).unwrap(), 56));
    assert!(!a_permutation_would_do(Hamming::<Gf<8>>::new(2, 1).unwrap(), 2 * 255));
    assert!(!a_permutation_would_do(Hamming::<Gf<2>>::new(4, 2).unwrap(), 6 * 9));
    assert!(!a_permutation_would_do(Hamming::<F3>::new(6, 5).unwrap(), 6 * 32));
    // There are 7 planes in F₂³, and 15·14 maps from F₂⁴ onto each.
    assert!(!a_permutation_would_do(Rank::<3>::new(4, 2).unwrap(), 7 * 15 * 14));
}

#[test]
fn the_rank_is_the_dimension_of_the_span() {
    let metric = Rank::<3>::new(4, 2).unwrap();
    for number in 0..1u32 << 12 {
        let columns = [0, 3, 6, 9].map(|shift| (number >> shift) % 8);
        let sum = |subset: usize| {
            (0..4).filter(|j| (subset >> j) & 1 == 1).fold(0, |sum, j| sum ^ columns[j])
        };
        let span = std::collections::HashSet::<u32>::from_iter((0..16).map(sum));
        assert_eq!(1 << metric.weight(&columns.map(Gf::from_index)), span.len());
    }
}

#[test]
fn sizes_out_of_range_are_named() {
    let cause = |error: Option<qc_stern::research::Error>| error.unwrap().to_string();
    assert!(cause(Binary::new(7, 1).err()).contains("even"));
    assert!(cause(Binary::new(8, 9).err()).contains("w must"));
    assert!(cause(Rank::<31>::new(66, 1).err()).contains("at most 64"));
    assert!(cause(Rank::<3>::new(8, 4).err()).contains("rank"));
    assert!(
        cause(KeyPair::generate(Binary::new(8, 1).unwrap(), 0, &mut Coins::new(b"")).err())
            .contains("s must")
    );
}
