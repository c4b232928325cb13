//! The cost of attacks with Grover's search (spec, section 10).

use super::logs::log_binomial;
use super::parameters::Parameters;
use crate::Set;

/// The gates in one round of Keccak on a quantum computer, by the specification's own count.
const KECCAK_ROUND_GATES: usize = 44_800;
/// The depth of those gates.
const KECCAK_ROUND_DEPTH: usize = 28;

/// The gates that the known attacks on a set take on a quantum computer, as base-2 logarithms.
///
/// ```
/// use qc_stern::Set;
/// use qc_stern::research::estimate::QuantumCosts;
///
/// let costs = QuantumCosts::new(Set::QcStern128, 64);
/// assert_eq!(costs.decoding.round(), 99.0);
/// assert_eq!(costs.seed.round(), 93.0);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct QuantumCosts {
    /// Finding a secret word from the public key, by Prange's algorithm.
    pub decoding: f64,
    /// Guessing a seed of λ bits.
    pub seed: f64,
    /// The Kales-Zaverucha forgery, by a cheat that is ready for α* − 1 first challenges.
    pub forgery: f64,
}

impl QuantumCosts {
    /// The costs for `set`, if no circuit may be deeper than 2^`max_depth` gates. NIST considers
    /// 40, 64 and 96.
    ///
    /// For a hybrid these are the costs of its QC-Stern half, since a quantum computer breaks Ed25519.
    pub fn new(set: Set, max_depth: u32) -> Self {
        let params = set.params();
        let (k, w) = (params.k, params.w);

        // Any of the s·k syndromes will do. The whole of that factor is granted to the attacker, and
        // the circuit that solves k equations is counted low.
        let syndromes = ((params.s * k) as f64).log2();
        let information_sets = log_binomial(params.n(), w) - log_binomial(k, w) - syndromes;
        let elimination = Circuit { gates: k * k, depth: k };

        let rounds = params.format.xof_rounds;
        let keccak =
            Circuit { gates: KECCAK_ROUND_GATES * rounds, depth: KECCAK_ROUND_DEPTH * rounds };
        let search_by_hashing = |candidates: f64| keccak.search(candidates, max_depth);

        Self {
            decoding: elimination.search(information_sets, max_depth),
            seed: search_by_hashing(params.lambda as f64),
            forgery: Parameters::from(set).forgery_cost_by(params.alpha - 1, search_by_hashing),
        }
    }
}

/// What it takes to test one candidate.
struct Circuit {
    gates: usize,
    depth: usize,
}

impl Circuit {
    /// The gates of Grover's search among 2^`candidates`. A search that would be deeper than
    /// 2^`max_depth` has to be split among many machines, which costs more in all.
    fn search(&self, candidates: f64, max_depth: u32) -> f64 {
        let gates = (self.gates as f64).log2();
        let depth = (self.depth as f64).log2();
        let on_one_machine = candidates / 2.0 + gates;
        let split = candidates + gates + depth - f64::from(max_depth);
        on_one_machine.max(split)
    }
}
