//! The ring F₂\[X\]/(X^k − 1) and the quasi-cyclic code over it (spec, section 3).
//!
//! Polynomials may be secret. Lengths, offsets and rotation amounts are public.

use crate::backend::{Backend, MAX_LIMBS, Product};

/// A polynomial of degree below k, in 64-bit limbs, least significant first. The last is zero.
pub(crate) type Poly = [u64; MAX_LIMBS + 1];

#[derive(Clone, Copy)]
pub(crate) struct Ring {
    pub k: usize,
}

impl Ring {
    /// The polynomial in a k-bit vector.
    pub fn decode(self, vector: &[u8]) -> Poly {
        to_limbs(vector)
    }

    /// Writes H·x = x_L + a·x_R, for a public `a`, as a k-bit vector.
    pub fn syndrome(self, backend: Backend, a: &Poly, x: &[u8], syndrome: &mut [u8]) {
        let (k, limbs) = (self.k, self.k.div_ceil(64));
        let mut x: Product = to_limbs(x);
        let mut right: Poly = [0; _];
        add_bits(&mut right, 0, &x, k, k);
        let product = backend.carryless_mul(&a[..limbs], &right[..limbs]);
        // X^k = 1, so both halves of the product fold onto x_L.
        add_bits(&mut x, 0, &product, 0, k);
        add_bits(&mut x, 0, &product, k, k);
        from_limbs(&x, syndrome);
        super::bits::clear_padding(syndrome, k);
    }

    /// Adds rot(y, r) to `sum`, for k-bit vectors and r < k.
    pub fn add_rotated(self, sum: &mut [u8], y: &[u8], r: usize) {
        let mut limbs: Poly = to_limbs(sum);
        self.add_rotated_at(0, &mut limbs, &self.decode(y), r);
        from_limbs(&limbs, sum);
    }

    /// Writes rot(x, r): both halves of an n-bit word, rotated.
    pub fn rotate_word(self, x: &[u8], r: usize, rotated: &mut [u8]) {
        let (x, mut sum): (Product, Product) = (to_limbs(x), [0; _]);
        self.add_rotated_at(0, &mut sum, &x, r);
        self.add_rotated_at(self.k, &mut sum, &x, r);
        from_limbs(&sum, rotated);
    }

    /// Adds X^r · `term` to `sum`, where both polynomials start at bit `start`.
    #[inline(always)]
    fn add_rotated_at(self, start: usize, sum: &mut [u64], term: &[u64], r: usize) {
        add_bits(sum, start + r, term, start, self.k - r);
        add_bits(sum, start, term, start + self.k - r, r);
    }
}

/// Adds the `len` bits of `term` from bit `from` on to those of `sum` from bit `to` on. Both need
/// a limb to spare after those bits.
#[inline(always)]
fn add_bits(sum: &mut [u64], to: usize, term: &[u64], from: usize, len: usize) {
    let join = |low: u64, high: u64, shift: usize| low >> shift | high << 1 << (63 - shift);
    let few = |from: usize, len: usize| {
        join(term[from / 64], term[from / 64 + 1], from % 64) & !(u64::MAX << len)
    };

    let head = len.min(to.wrapping_neg() % 64);
    sum[to / 64] ^= few(from, head) << (to % 64);
    let (first, from, whole) = ((to + head) / 64, from + head, (len - head) / 64);
    let source = &term[from / 64..][..=whole];
    for (sum, (&low, &high)) in sum[first..].iter_mut().zip(source.iter().zip(&source[1..])) {
        *sum ^= join(low, high, from % 64);
    }
    sum[first + whole] ^= few(from + 64 * whole, (len - head) % 64);
}

#[inline(always)]
fn to_limbs<const LIMBS: usize>(vector: &[u8]) -> [u64; LIMBS] {
    let mut limbs = [0; LIMBS];
    let whole = vector.as_chunks().0;
    for (limb, bytes) in limbs.iter_mut().zip(whole) {
        *limb = u64::from_le_bytes(*bytes);
    }
    limbs[whole.len()] = super::bits::limb_at(vector, 8 * whole.len());
    limbs
}

#[inline(always)]
fn from_limbs(limbs: &[u64], vector: &mut [u8]) {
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
                    let (ring, mut syndrome) = (Ring { k }, vec![0xFF; k.div_ceil(8)]);
                    ring.syndrome(backend, &ring.decode(&pack(&a)), &pack(&x), &mut syndrome);
                    assert_eq!(syndrome, pack(&expected), "k = {k}, {backend:?}");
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
                let mut sum = pack(&x[k..]);
                ring.add_rotated(&mut sum, &pack(&x[..k]), r);
                assert_eq!(sum, pack(&Vec::from_iter((0..k).map(|j| x[k + j] ^ left[j]))));
                let mut word = vec![0xFF; (2 * k).div_ceil(8)];
                ring.rotate_word(&pack(&x), r, &mut word);
                assert_eq!(word, pack(&[left, right].concat()), "k = {k}, r = {r}");
            }
        }
    }
}
