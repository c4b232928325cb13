//! Section 4: permutations.

use crate::bits::{Bits, ceil_log2};
use crate::hashes::{T, Tag};
use crate::sets::Set;
use crate::shuffle::Shuffle;

/// The permutation π, as the list p.
#[derive(Clone)]
pub struct Permutation {
    pub p: Vec<usize>,
}

impl Permutation {
    /// What sections 5, 6 and 8 call `Perm`. In version 2, `Shuffle` replaces it there.
    pub fn draw(set: &Set, tag: Tag, i: usize, salt: &[u8], seed: &[u8]) -> Self {
        match set.version {
            1 => Self { p: Perm(set, tag, i, salt, seed) },
            _ => Self { p: Shuffle(set, tag, i, salt, seed) },
        }
    }

    /// π⁻¹\[v\]: bit t is v\[p\[t\]\].
    pub fn inverse(&self, v: &[bool]) -> Bits {
        (0..v.len()).map(|t| v[self.p[t]]).collect()
    }

    /// π\[z\]: bit p\[t\] is z\[t\].
    pub fn apply(&self, z: &[bool]) -> Bits {
        let mut moved = vec![false; z.len()];
        for t in 0..z.len() {
            moved[self.p[t]] = z[t];
        }
        moved
    }
}

/// # Panics
///
/// Where the spec says to fail, after attempt 255. No input is known to get there.
pub fn Perm(set: &Set, tag: Tag, i: usize, salt: &[u8], seed: &[u8]) -> Vec<usize> {
    let n = set.n();
    let B = 31 - ceil_log2(n);
    for attempt in 0..=255 {
        // Step 1.
        let mut stream = T(set, tag, i, &[salt, seed, &[attempt]]);
        let words = Vec::from_iter((0..n.div_ceil(3)).map(|_| u64::from_le_bytes(stream.array())));
        let field = |j: usize| (words[j / 3] >> (21 * (j % 3))) % (1 << 21);
        let key = Vec::from_iter((0..n).map(|j| field(j) % (1 << B)));
        let coin = Vec::from_iter((0..n).map(|j| field(j) >> 20));

        // Step 2.
        let mut p = Vec::from_iter(0..n);
        p.sort_by_key(|&j| (key[j], j));

        // Step 3. In a sorted list, equal keys are neighbours.
        if (0..n - 2).any(|t| key[p[t]] == key[p[t + 2]]) {
            continue;
        }

        // Step 4.
        for t in 0..n - 1 {
            if key[p[t]] == key[p[t + 1]] && coin[t] == 1 {
                p.swap(t, t + 1);
            }
        }
        return p;
    }
    panic!("256 attempts in a row had three equal keys")
}
