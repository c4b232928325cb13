//! Arithmetic on base-2 logarithms.

/// log₂ C(n, k), which is −∞ for k > n.
pub(super) fn log_binomial(n: usize, k: usize) -> f64 {
    if k > n {
        return f64::NEG_INFINITY;
    }
    (0..k.min(n - k)).map(|i| ((n - i) as f64 / (i + 1) as f64).log2()).sum()
}

/// log₂(2^a + 2^b).
pub(super) fn log_sum(a: f64, b: f64) -> f64 {
    let (smaller, larger) = (a.min(b), a.max(b));
    if larger.is_infinite() { larger } else { larger + (1.0 + (smaller - larger).exp2()).log2() }
}

/// log₂(2^a − 2^b), for a > b.
pub(super) fn log_difference(a: f64, b: f64) -> f64 {
    a + (1.0 - (b - a).exp2()).log2()
}
