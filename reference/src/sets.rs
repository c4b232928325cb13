//! Section 1: the parameter sets, with those of section 11.

use std::ops::Range;

pub struct Set {
    pub name: &'static str,
    /// The format version, 1 or 2.
    pub version: u8,
    pub id: usize,
    pub lambda: usize,
    pub k: usize,
    pub w: usize,
    pub s: usize,
    pub delta: usize,
    pub sparse: usize,
    pub public_key_len: usize,
    pub signature_len: usize,
}

#[rustfmt::skip]
pub static SETS: [Set; 9] = [
    Set { name: "QcStern128",  version: 1, id: 1, lambda: 128, k:  653, w: 137, s: 20, delta: 156, sparse:  81, public_key_len: 1656, signature_len: 23300 },
    Set { name: "QcStern192",  version: 1, id: 2, lambda: 192, k: 1019, w: 209, s: 20, delta: 226, sparse: 124, public_key_len: 2584, signature_len: 52000 },
    Set { name: "QcStern256",  version: 1, id: 3, lambda: 256, k: 1307, w: 276, s: 20, delta: 305, sparse: 163, public_key_len: 3312, signature_len: 92000 },
    Set { name: "PaperS1",     version: 1, id: 4, lambda: 128, k:  653, w: 137, s:  1, delta: 151, sparse:  81, public_key_len:   98, signature_len: 24100 },
    Set { name: "PaperS4",     version: 1, id: 5, lambda: 128, k:  653, w: 137, s:  4, delta: 145, sparse:  81, public_key_len:  344, signature_len: 23100 },
    Set { name: "PaperS20",    version: 1, id: 6, lambda: 128, k:  653, w: 137, s: 20, delta: 141, sparse:  81, public_key_len: 1656, signature_len: 22500 },
    Set { name: "QcStern128f", version: 2, id: 7, lambda: 128, k:  677, w: 140, s: 20, delta: 154, sparse:  83, public_key_len: 1716, signature_len: 23500 },
    Set { name: "QcStern192f", version: 2, id: 8, lambda: 192, k: 1019, w: 209, s: 20, delta: 226, sparse: 124, public_key_len: 2584, signature_len: 51900 },
    Set { name: "QcStern256f", version: 2, id: 9, lambda: 256, k: 1307, w: 276, s: 20, delta: 305, sparse: 163, public_key_len: 3312, signature_len: 91900 },
];

impl Set {
    pub fn n(&self) -> usize {
        2 * self.k
    }

    /// The length of a seed.
    pub fn S(&self) -> usize {
        self.lambda / 8
    }

    /// The length of a digest.
    pub fn D(&self) -> usize {
        2 * self.S()
    }

    /// The number of groups.
    pub fn G(&self) -> usize {
        self.delta.div_ceil(2)
    }

    /// Group g holds rounds 2g and 2g + 1. When δ is odd, the last group holds one round.
    pub fn group(&self, g: usize) -> Range<usize> {
        2 * g..self.delta.min(2 * g + 2)
    }
}
