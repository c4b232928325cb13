//! The problem that QC-Stern's soundness rests on.

use std::collections::HashSet;

use crate::research::{Field, Metric, PublicKey, Word, field};

/// A solution of DSD(α): one c and, for α first challenges, a word z of weight w with
/// H·z + c = rot(y^j, r).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DsdSolution<F> {
    /// The common difference. It is zero for an honest prover.
    pub c: Vec<F>,
    /// Each first challenge j·k + r, with its z.
    pub answers: Vec<(usize, Vec<F>)>,
}

impl<F: Field> DsdSolution<F> {
    /// Whether this solves DSD(α) for `key`, where α is the number of answers.
    pub fn is_valid<M: Metric<Field = F>>(&self, key: &PublicKey<M>) -> bool {
        let mut seen: HashSet<usize> = HashSet::new();
        self.c.len() == key.code.k()
            && self.answers.iter().all(|(first, z)| {
                *first < key.first_challenges()
                    && seen.insert(*first)
                    && key.has_weight_w(z)
                    && field::add(&key.code.syndrome(z), &self.c) == key.rotated_syndrome(*first)
            })
    }

    /// The secrets that this gives away, each with its index j: every z that, rotated back, has
    /// the syndrome y^j. For α ≥ α* the paper expects no solution that gives none.
    pub fn secrets<M: Metric<Field = F>>(&self, key: &PublicKey<M>) -> Vec<(usize, Vec<F>)> {
        let k = key.code.k();
        let rotated_back =
            self.answers.iter().map(|(first, z)| (first / k, key.code.rotate(z, k - first % k)));
        rotated_back
            .filter(|(j, x)| {
                key.has_weight_w(x) && key.syndromes.get(*j) == Some(&key.code.syndrome(x))
            })
            .collect()
    }

    /// The extractor's last step. Each opening is a first challenge, the u + x_r revealed for
    /// bit 0, and z = π⁻¹\[the word revealed for bit 1\].
    ///
    /// c2 and c3 force u = π⁻¹\[v\] = (u + x_r) − z throughout, and c1 forces one
    /// t = H·(u + x_r) − rot(y, r). Then c = H·u − t.
    pub(in crate::research) fn from_openings<M: Metric<Field = F>>(
        key: &PublicKey<M>,
        openings: Vec<(usize, Word<M>, Word<M>)>,
    ) -> Option<Self> {
        let (first, u_plus_x, z) = openings.first()?;
        let t = field::sub(&key.code.syndrome(u_plus_x), &key.rotated_syndrome(*first));
        let c = field::sub(&key.code.syndrome(&field::sub(u_plus_x, z)), &t);
        let answers = openings.into_iter().map(|(first, _, z)| (first, z)).collect();
        Some(Self { c, answers }).filter(|solution| solution.is_valid(key))
    }
}
