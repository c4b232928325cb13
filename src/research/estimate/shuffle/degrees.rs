//! Degrees 1 and 2, as functions on positions and on pairs of positions.

use std::ops::Range;

use super::norm::{Degree, Link};
use crate::primitives::permutation::shuffle::blocks;

/// Degree 1: the functions on positions whose sum is zero. The orbits are the blocks.
pub(super) struct Positions {
    blocks: Vec<Range<usize>>,
    /// The block of each entry.
    block: Vec<usize>,
}

impl Positions {
    pub fn new(n: usize) -> Self {
        let blocks: Vec<_> = blocks(n).map(|(start, size)| start..start + size).collect();
        let block = (0..).zip(&blocks).flat_map(|(a, entries)| vec![a; entries.len()]).collect();
        Self { blocks, block }
    }

    /// The sum of `f` over all entries.
    fn total(&self, f: &[f64]) -> f64 {
        self.blocks.iter().zip(f).map(|(entries, x)| entries.len() as f64 * x).sum()
    }
}

impl Degree for Positions {
    fn sizes(&self) -> Vec<usize> {
        self.blocks.iter().map(Range::len).collect()
    }

    fn sums(&self, f: &[f64], link: &Link) -> Vec<f64> {
        let sum = |entries: &Range<usize>| -> f64 {
            link.last[entries.clone()].iter().map(|&i| f[self.block[i]]).sum()
        };
        self.blocks.iter().map(sum).collect()
    }

    fn project(&self, f: &mut [f64]) {
        let mean = self.total(f) / self.block.len() as f64;
        f.iter_mut().for_each(|x| *x -= mean);
    }
}

/// Degree 2: the symmetric functions on pairs (i, j), i ≠ j, whose sum over j is zero for each i.
///
/// The pairs *across* two blocks are one orbit. So are those *within* a block that have the same
/// i xor j. A function lists the first kind as a square table with an empty diagonal, and then the
/// second, each at its block's start plus i xor j.
pub(super) struct Pairs(pub Positions);

impl Pairs {
    /// The place in the list of the orbit across the blocks `a` and `b`.
    fn across(&self, a: usize, b: usize) -> usize {
        a * self.0.blocks.len() + b
    }

    /// The place in the list of the orbit within `block` with i xor j = `distance`.
    fn within(&self, block: &Range<usize>, distance: usize) -> usize {
        self.0.blocks.len().pow(2) + block.start + distance
    }

    /// The place in the list of the orbit of (i, j).
    fn orbit(&self, i: usize, j: usize) -> usize {
        let (a, b) = (self.0.block[i], self.0.block[j]);
        if a == b { self.within(&self.0.blocks[a], i ^ j) } else { self.across(a, b) }
    }

    /// Each orbit that is not empty: its place, the blocks of i and j, and how many j each i has.
    fn orbits(&self) -> impl Iterator<Item = (usize, usize, usize, usize)> {
        let blocks = move || self.0.blocks.iter().enumerate();
        blocks().flat_map(move |(a, own)| {
            let others = blocks().filter(move |&(b, _)| b != a);
            let across = others.map(move |(b, other)| (self.across(a, b), a, b, other.len()));
            across.chain((1..own.len()).map(move |distance| (self.within(own, distance), a, a, 1)))
        })
    }

    fn len(&self) -> usize {
        self.0.blocks.len().pow(2) + self.0.block.len()
    }
}

impl Degree for Pairs {
    fn sizes(&self) -> Vec<usize> {
        let mut sizes = vec![0; self.len()];
        for (orbit, a, _, partners) in self.orbits() {
            sizes[orbit] = self.0.blocks[a].len() * partners;
        }
        sizes
    }

    /// Visits only the pairs within a block of either layer. The others are summed by the block.
    fn sums(&self, f: &[f64], link: &Link) -> Vec<f64> {
        let Positions { blocks, block } = &self.0;
        let mut sums = vec![0.0; self.len()];
        for (a, entries) in blocks.iter().enumerate() {
            // From across two blocks to across two: first over i, for each last block of j.
            let mut row = vec![0.0; blocks.len()];
            for &i in &link.last[entries.clone()] {
                row.iter_mut().zip(&f[self.across(block[i], 0)..]).for_each(|(sum, x)| *sum += x);
            }
            for (b, sum) in self.0.sums(&row, link).into_iter().enumerate() {
                sums[self.across(a, b)] += sum;
            }
            for i in entries.clone() {
                for distance in 1..entries.len() {
                    let (j, within) = (i ^ distance, self.within(entries, distance));
                    // From anywhere to within a block.
                    sums[within] += f[self.orbit(link.last[i], link.last[j])];
                    // From within a block to across two.
                    sums[self.across(block[link.next[i]], block[link.next[j]])] += f[within];
                }
            }
        }
        (0..blocks.len()).for_each(|a| sums[self.across(a, a)] = 0.0);
        sums
    }

    /// Makes `f` symmetric, and subtracts the g(i) + g(j) that has the same sums over j.
    fn project(&self, f: &mut [f64]) {
        for (orbit, a, b, _) in self.orbits().filter(|(_, a, b, _)| a < b) {
            f[orbit] = f[orbit].midpoint(f[self.across(b, a)]);
            f[self.across(b, a)] = f[orbit];
        }
        let mut rows = vec![0.0; self.0.blocks.len()];
        self.orbits().for_each(|(orbit, a, _, partners)| rows[a] += partners as f64 * f[orbit]);
        // Row i of g(i) + g(j) sums to (n − 2)·g(i) + Σ g, and all rows to (2n − 2)·Σ g.
        let n = self.0.block.len() as f64;
        let sum_of_g = self.0.total(&rows) / (2.0 * n - 2.0);
        let g = |a: usize| (rows[a] - sum_of_g) / (n - 2.0);
        self.orbits().for_each(|(orbit, a, b, _)| f[orbit] -= g(a) + g(b));
    }
}
