//! The cost of information-set decoding, with memory free.
//!
//! An operation on a row or a list entry counts as n bit operations.

use super::logs::{log_binomial, log_sum};

/// Row operations to reduce H by the method of the four Russians, r columns at a time: a table of
/// 2^r sums, and then one addition for each row.
fn elimination(n: usize, k: usize) -> f64 {
    let cost = |r: usize| (n.div_ceil(r) * (r * r + (1 << r) + (n - k))) as f64;
    (1..=12).map(cost).fold(f64::INFINITY, f64::min).log2()
}

/// The whole cost, given the words of weight w that one iteration would find, and its work.
fn total(n: usize, k: usize, w: usize, found: f64, work: f64) -> f64 {
    let words = log_binomial(n, w);
    let solutions = (words - (n - k) as f64).max(0.0);
    (words - found - solutions).max(0.0) + work + (n as f64).log2()
}

/// Prange: hope that the information set has no error.
pub(super) fn prange(n: usize, k: usize, w: usize) -> f64 {
    total(n, k, w, log_binomial(n - k, w), elimination(n, k))
}

/// Stern: hope for p errors in each half of the information set and none in a window of l other
/// positions, and match the two halves' lists on that window.
pub(super) fn stern(n: usize, k: usize, w: usize) -> f64 {
    let costs = (0..=(w / 2).min(32)).flat_map(|p| {
        let list = log_binomial(k / 2, p);
        // The best window is close to the logarithm of the list's length.
        let windows = (list as usize).saturating_sub(8)..=(list as usize + 8).min(n - k);
        windows.map(move |l| {
            let found = 2.0 * list + log_binomial(n - k - l, w - 2 * p);
            let search = log_sum(1.0 + list, 2.0 * list - l as f64);
            total(n, k, w, found, log_sum(elimination(n, k), search))
        })
    });
    costs.fold(f64::INFINITY, f64::min)
}
