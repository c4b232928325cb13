//! How well the fast sets' `Shuffle` hides a word of weight w (spec, section 11).

mod degrees;
mod norm;
mod orbits;

use self::degrees::{Pairs, Positions};
use self::norm::log_norm;
use super::logs::{log_binomial, log_difference, log_sum};
use crate::Set;
use crate::params::{Params, Permutation};
use crate::primitives::permutation::shuffle::{LAYERS, wirings};
use crate::research::{Error, require};

/// By Markov's inequality, at most one choice of wirings in 2^this exceeds a mean 2^this-fold.
const MARKOV_MARGIN: f64 = 44.0;

/// The bound ε on |N · Pr\[π\[x\] = y\] − 1|, for any two of the N words of weight w, when π comes
/// from a fast set's `Shuffle`.
///
/// It is the sum of one term d_j · ‖M_j‖ for each degree j from 1 to w. All values are base-2
/// logarithms. No cryptographer has reviewed the argument, which is in section 11 of the
/// specification.
///
/// ```
/// use qc_stern::Set;
/// use qc_stern::research::estimate::ShuffleBound;
///
/// let bound = ShuffleBound::new(Set::QcStern128f)?;
/// assert!(bound.degree_1() < -43.0);
/// assert!(bound.with_layers(16)?.degree_1() > -42.0);
/// # Ok::<(), qc_stern::research::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ShuffleBound {
    params: &'static Params,
    layers: usize,
}

impl ShuffleBound {
    /// The bound for `set`, with all its layers.
    ///
    /// # Errors
    /// If the set draws its permutations uniformly, and so needs no bound.
    pub fn new(set: Set) -> Result<Self, Error> {
        let params = set.params();
        require(params.format.permutation == Permutation::Shuffle, "only the fast sets shuffle")?;
        Ok(Self { params, layers: LAYERS })
    }

    /// The bound if the set had only its first `layers` layers.
    ///
    /// # Errors
    /// Unless `layers` is from 1 to 20.
    pub fn with_layers(self, layers: usize) -> Result<Self, Error> {
        require((1..=LAYERS).contains(&layers), "the layers must be from 1 to 20")?;
        Ok(Self { layers, ..self })
    }

    /// The term of degree 1, for the actual wirings. It dominates.
    pub fn degree_1(&self) -> f64 {
        self.dimension(1) + log_norm(&Positions::new(self.params.n()), &self.wirings())
    }

    /// The term of degree 2, for the actual wirings.
    pub fn degree_2(&self) -> f64 {
        self.dimension(2) + log_norm(&Pairs(Positions::new(self.params.n())), &self.wirings())
    }

    /// A bound on the mean, over random wirings, of all other terms together:
    /// Σ d_j^(3/2) · e_j^(L/2), where a layer keeps the share e_j of the d_j dimensions.
    pub fn higher_degrees(&self) -> f64 {
        let orbits = orbits::by_weight(self.params.n(), self.params.w);
        let terms = (3..=self.params.w).map(|j| {
            let share = log_difference(orbits[j], orbits[j - 1]) - self.dimension(j);
            1.5 * self.dimension(j) + self.layers as f64 / 2.0 * share
        });
        terms.fold(f64::NEG_INFINITY, log_sum)
    }

    /// ε itself, with the higher degrees at 2⁴⁴ times the bound on their mean. At most one choice
    /// of wirings in 2⁴⁴ exceeds that.
    pub fn relative_error(&self) -> f64 {
        log_sum(log_sum(self.degree_1(), self.degree_2()), MARKOV_MARGIN + self.higher_degrees())
    }

    /// d_j = C(n, j) − C(n, j − 1).
    fn dimension(&self, j: usize) -> f64 {
        log_difference(log_binomial(self.params.n(), j), log_binomial(self.params.n(), j - 1))
    }

    fn wirings(&self) -> Vec<Vec<u16>> {
        wirings(self.params).into_iter().take(self.layers).collect()
    }
}
