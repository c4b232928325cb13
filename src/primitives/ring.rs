//! The ring F₂\[X\]/(X^k − 1) and the quasi-cyclic code over it (spec, section 3).
//!
//! Polynomials may be secret. Lengths, offsets and rotation amounts are public.

use crate::backend::{Backend, MAX_LIMBS, Product};

/// A polynomial of degree below k, in 64-bit limbs, least significant first.
#[derive(Clone, Copy)]
pub(crate) struct Poly([u64; MAX_LIMBS]);

/// Up to 2k bits: an n-bit word, or a polynomial that is not yet reduced.
type Wide = Product;

#[derive(Clone, Copy)]
pub(crate) struct Ring {
    pub k: usize,
}

impl Ring {
    /// The polynomial in the first k bits of `vector`.
    pub fn decode(self, vector: &[u8]) -> Poly {
        self.extract(&widen(vector), 0)
    }

    /// Writes `poly` as a k-bit vector.
    pub fn encode(self, poly: &Poly, vector: &mut [u8]) {
        narrow(&poly.0, vector);
    }

    /// H·x = x_L + a·x_R, for a public `a`.
    pub fn syndrome(self, backend: Backend, a: &Poly, word: &[u8]) -> Poly {
        let (word, limbs) = (widen(word), self.limbs());
        let right = self.extract(&word, self.k);
        let product = backend.carryless_mul(&a.0[..limbs], &right.0[..limbs]);
        self.add(self.reduce(&product), &self.extract(&word, 0))
    }

    pub fn add(self, mut sum: Poly, term: &Poly) -> Poly {
        for (sum, term) in sum.0[..self.limbs()].iter_mut().zip(&term.0) {
            *sum ^= term;
        }
        sum
    }

    /// X^r · poly, for r < k.
    pub fn rotate(self, poly: &Poly, r: usize) -> Poly {
        let mut shifted: Wide = [0; _];
        self.deposit(&mut shifted, poly, r);
        self.reduce(&shifted)
    }

    /// rot(x, r): both halves of an n-bit word, rotated.
    pub fn rotate_word(self, word: &[u8], r: usize, rotated: &mut [u8]) {
        let word = widen(word);
        let mut halves: Wide = [0; _];
        for offset in [0, self.k] {
            self.deposit(&mut halves, &self.rotate(&self.extract(&word, offset), r), offset);
        }
        narrow(&halves, rotated);
    }

    fn limbs(self) -> usize {
        self.k.div_ceil(64)
    }

    /// X^k = 1, so the upper k bits fold onto the lower.
    fn reduce(self, wide: &Wide) -> Poly {
        self.add(self.extract(wide, 0), &self.extract(wide, self.k))
    }

    /// The k bits from `offset` on.
    #[inline]
    fn extract(self, wide: &Wide, offset: usize) -> Poly {
        let (limbs, shift) = (self.limbs(), offset % 64);
        let source = &wide[offset / 64..][..=limbs];
        let mut poly = [0; MAX_LIMBS];
        for (limb, (low, high)) in poly.iter_mut().zip(source.iter().zip(&source[1..])) {
            *limb = low >> shift | high << 1 << (63 - shift);
        }
        poly[limbs - 1] &= u64::MAX >> (64 * limbs - self.k);
        Poly(poly)
    }

    /// Adds X^offset · poly.
    #[inline]
    fn deposit(self, wide: &mut Wide, poly: &Poly, offset: usize) {
        let (limbs, shift) = (self.limbs(), offset % 64);
        let target = &mut wide[offset / 64..][..=limbs];
        let mut carry = 0;
        for (sum, limb) in target.iter_mut().zip(&poly.0[..limbs]) {
            *sum ^= limb << shift | carry;
            carry = limb >> 1 >> (63 - shift);
        }
        target[limbs] ^= carry;
    }
}

#[inline]
fn widen(vector: &[u8]) -> Wide {
    let mut wide: Wide = [0; _];
    let whole = vector.as_chunks().0;
    for (limb, bytes) in wide.iter_mut().zip(whole) {
        *limb = u64::from_le_bytes(*bytes);
    }
    wide[whole.len()] = super::bits::limb_at(vector, 8 * whole.len());
    wide
}

#[inline]
fn narrow(limbs: &[u64], vector: &mut [u8]) {
    let (whole, tail) = vector.as_chunks_mut();
    for (bytes, limb) in whole.iter_mut().zip(limbs) {
        *bytes = limb.to_le_bytes();
    }
    for (i, byte) in tail.iter_mut().enumerate() {
        *byte = (limbs[whole.len()] >> (8 * i)) as u8;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{pack, random_bits, rng};

    const SIZES: [usize; 10] = [1, 5, 63, 64, 65, 128, 512, 653, 1019, 1307];

    fn rotated(poly: &[bool], r: usize) -> Vec<bool> {
        (0..poly.len()).map(|j| poly[(j + poly.len() - r) % poly.len()]).collect()
    }

    fn encoded(ring: Ring, poly: Poly) -> Vec<u8> {
        let mut vector = vec![0xFF; ring.k.div_ceil(8)];
        ring.encode(&poly, &mut vector);
        vector
    }

    #[test]
    fn the_syndrome_is_the_left_half_plus_a_convolution() {
        let mut rng = rng(1);
        for k in SIZES {
            let random = (random_bits(&mut rng, k), random_bits(&mut rng, 2 * k));
            for (a, x) in [random, (vec![true; k], vec![true; 2 * k])] {
                let expected: Vec<bool> = (0..k)
                    .map(|j| (0..k).fold(x[j], |sum, i| sum ^ (a[i] & x[k + (j + k - i) % k])))
                    .collect();
                for backend in Backend::available() {
                    let ring = Ring { k };
                    let syndrome = ring.syndrome(backend, &ring.decode(&pack(&a)), &pack(&x));
                    assert_eq!(encoded(ring, syndrome), pack(&expected), "k = {k}, {backend:?}");
                }
            }
        }
    }

    #[test]
    fn rotation_moves_bit_j_to_j_plus_r_in_each_half() {
        let mut rng = rng(2);
        for k in SIZES {
            let (ring, x) = (Ring { k }, random_bits(&mut rng, 2 * k));
            for r in 0..k {
                let (left, right) = (rotated(&x[..k], r), rotated(&x[k..], r));
                assert_eq!(encoded(ring, ring.rotate(&ring.decode(&pack(&x)), r)), pack(&left));
                let mut word = vec![0xFF; (2 * k).div_ceil(8)];
                ring.rotate_word(&pack(&x), r, &mut word);
                assert_eq!(word, pack(&[left, right].concat()), "k = {k}, r = {r}");
            }
        }
    }
}
