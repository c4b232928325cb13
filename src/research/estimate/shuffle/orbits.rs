//! Counts the orbits of one layer's moves on words, by Burnside's lemma.
//!
//! A polynomial in t is the list of its coefficients' base-2 logarithms, the constant first.

use crate::primitives::permutation::shuffle::blocks;
use crate::research::estimate::logs::{log_binomial, log_sum};

/// O_0 to O_w: the orbits on the words of length n and each weight.
pub(super) fn by_weight(n: usize, w: usize) -> Vec<f64> {
    blocks(n).fold(vec![0.0], |orbits, (_, size)| product(&orbits, &of_block(size), w))
}

/// ((1 + t)^m + (m − 1)·(1 + t²)^(m/2)) / m: one of a block's m moves fixes every word, and each
/// of the others swaps m/2 pairs.
fn of_block(m: usize) -> Vec<f64> {
    let fixed_by_others = |weight: usize| match weight % 2 {
        0 => ((m - 1) as f64).log2() + log_binomial(m / 2, weight / 2),
        _ => f64::NEG_INFINITY,
    };
    let fixed = (0..=m).map(|weight| log_sum(log_binomial(m, weight), fixed_by_others(weight)));
    fixed.map(|fixed| fixed - (m as f64).log2()).collect()
}

/// a·b, up to t^`degree`.
fn product(a: &[f64], b: &[f64], degree: usize) -> Vec<f64> {
    let mut product = vec![f64::NEG_INFINITY; degree + 1];
    for (i, a) in a.iter().enumerate() {
        for (sum, b) in product[i..].iter_mut().zip(b) {
            *sum = log_sum(*sum, a + b);
        }
    }
    product
}

#[cfg(test)]
mod tests {
    use super::by_weight;

    #[test]
    fn the_formula_agrees_with_a_count_of_the_least_word_in_each_orbit() {
        // The blocks are bits 0 to 7, 8 to 11, and 12 to 13.
        const N: usize = 14;
        let moved = |word: u32, c: u32| -> u32 {
            let offset = |t: u32| [c & 7, c & 7, c >> 3 & 3, c >> 5][t as usize / 4];
            (0..N as u32).map(|t| (word >> (t ^ offset(t)) & 1) << t).sum()
        };
        let mut counted = [0.0; N + 1];
        for word in (0..1 << N).filter(|&word| (0..64).all(|c| moved(word, c) >= word)) {
            counted[word.count_ones() as usize] += 1.0;
        }
        let computed: Vec<f64> = by_weight(N, N).iter().map(|log| log.exp2().round()).collect();
        assert_eq!(computed, counted);
    }
}
