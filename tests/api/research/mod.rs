//! The rest of the paper.

mod engine;
mod estimate;
mod metrics;
mod quasi_cyclic;
mod stern;

use std::collections::HashMap;
use std::hash::Hash;

use qc_stern::research::{Coins, KeyPair, Metric, Statement};

/// Makes a test of `name(metric)` for each of the four metrics, at the sizes given.
macro_rules! for_each_metric {
    ($name:ident, realistic) => {
        crate::research::for_each_metric!($name, (1306, 137), (256, 80), (600, 570), 31, (34, 8));
    };
    ($name:ident, small) => {
        crate::research::for_each_metric!($name, (82, 8), (26, 6), (62, 59), 13, (14, 3));
    };
    ($name:ident, $binary:tt, $bytes:tt, $ternary:tt, $m:literal, $rank:tt) => {
        mod $name {
            use qc_stern::research::{Binary, F3, Gf, Hamming, Rank};
            crate::research::for_each_metric!(@one $name, binary, Binary, $binary);
            crate::research::for_each_metric!(@one $name, gf256, Hamming<Gf<8>>, $bytes);
            crate::research::for_each_metric!(@one $name, large_weight, Hamming<F3>, $ternary);
            crate::research::for_each_metric!(@one $name, rank, Rank<$m>, $rank);
        }
    };
    (@one $name:ident, $test:ident, $metric:ty, ($n:literal, $w:literal)) => {
        #[test]
        fn $test() {
            super::$name(<$metric>::new($n, $w).unwrap());
        }
    };
}
pub(crate) use for_each_metric;

fn setup<M: Metric>(metric: M, s: usize) -> (KeyPair<M>, Coins) {
    let mut coins = Coins::new(b"tests");
    (KeyPair::generate(metric, s, &mut coins).unwrap(), coins)
}

fn statement<'a, M: Metric>(key: &'a KeyPair<M>, coins: &mut Coins) -> Statement<'a, M> {
    Statement { key: key.public(), salt: coins.bytes() }
}

/// Asserts that `play` wins within four standard deviations of how often it should.
#[track_caller]
fn assert_wins(probability: f64, trials: usize, mut play: impl FnMut() -> bool) {
    let (wins, trials) = ((0..trials).filter(|_| play()).count() as f64, trials as f64);
    let deviation = (trials * probability * (1.0 - probability)).sqrt();
    assert!(
        (wins - trials * probability).abs() < 4.0 * deviation,
        "{wins} of {trials}, at {probability}"
    );
}

/// Pearson's test that `draw` is uniform on `outcomes` values, at five standard deviations.
fn is_uniform<T: Hash + Eq>(outcomes: usize, mut draw: impl FnMut() -> T) -> bool {
    const EACH: f64 = 50.0;
    let mut counts: HashMap<T, f64> = HashMap::new();
    (0..outcomes * EACH as usize).for_each(|_| *counts.entry(draw()).or_default() += 1.0);
    let statistic: f64 = counts.values().map(|count| (count - EACH).powi(2) / EACH).sum();
    let freedom = outcomes as f64 - 1.0;
    counts.len() == outcomes && statistic < freedom + 5.0 * (2.0 * freedom).sqrt()
}

/// Checks a signature scheme's verdicts on a good signature and on changed ones.
fn assert_signs(signature: &[u8], rounds: usize, verify: impl Fn(usize, &[u8], &[u8]) -> bool) {
    assert!(verify(rounds, b"message", signature));
    assert!(!verify(rounds, b"massage", signature));
    assert!(!verify(rounds - 1, b"message", signature) && !verify(0, b"message", &signature[..64]));
    assert!(!verify(rounds, b"message", &signature[..signature.len() - 1]));
    assert!(!verify(rounds, b"message", &[signature, &[0]].concat()));
    for at in [0, 40, 70, 100, 140, signature.len() / 2, signature.len() - 1] {
        let mut changed = signature.to_vec();
        changed[at] ^= 1;
        assert!(!verify(rounds, b"message", &changed), "byte {at}");
    }
}
