//! The quasi-cyclic code, over F₂\[X\]/(X^k − 1) (spec, section 3).
//!
//! The words may be secret. The polynomial a and the rotation r are public.

use crate::bits::{self, Bytes, MAX_K, Polynomial};
use crate::params::Params;

/// Adds rot(y, r) = X^r·y to `sum`, for a polynomial y.
pub fn add_rotated_polynomial(params: &Params, sum: &mut [u8], y: &[u8], r: usize) {
    add_rotated(params.k, sum, y, 0, r);
}

/// Adds rot(x, r) = (X^r·x_L, X^r·x_R) to `sum`, for a word x.
pub fn add_rotated_word(params: &Params, sum: &mut [u8], x: &[u8], r: usize) {
    add_rotated(params.k, sum, x, 0, r);
    add_rotated(params.k, sum, x, params.k, r);
}

/// Adds the k bits of `term` from `start` on, rotated by r, to the same bits of `sum`.
fn add_rotated(k: usize, sum: &mut [u8], term: &[u8], start: usize, r: usize) {
    bits::add_range(sum, start + r, term, start, k - r);
    bits::add_range(sum, start, term, start + k - r, r);
}

/// The product is summed in limbs of 32 bits.
const LIMB_BITS: usize = 32;
const MAX_LIMBS: usize = limbs(MAX_K);

/// The limbs for k bits, rounded up so that a processor with vectors can add eight at a time.
const fn limbs(k: usize) -> usize {
    k.div_ceil(LIMB_BITS).next_multiple_of(8)
}

/// H·x = x_L + a·x_R.
///
/// The product is the sum of X^j·x_R over the set bits j of a. Each such term is a window of k bits
/// in the string x_R ‖ x_R. That string is shifted down a bit at a time, and each window is added
/// when its start lies at the start of a limb.
#[inline(never)] // So that its limbs are in no caller's frame.
pub fn syndrome(params: &Params, a: &[u8], x: &[u8]) -> Polynomial {
    let k = params.k;
    let twice = &mut right_half_twice(k, x)[..2 * limbs(k)];
    let product = &mut [0; MAX_LIMBS][..limbs(k)];
    for shift in 0..LIMB_BITS {
        for start in (shift..k).step_by(LIMB_BITS) {
            let j = if start == 0 { 0 } else { k - start };
            if bits::get(a, j) == 1 {
                add_limbs(product, &twice[start / LIMB_BITS..]);
            }
        }
        shift_down(twice);
    }

    let mut y = Polynomial::copy_of(&x[..params.syndrome_len()]);
    for (bytes, limb) in y.chunks_mut(LIMB_BITS / 8).zip(product) {
        bits::add(bytes, &limb.to_le_bytes());
    }
    bits::clear_padding(&mut y, k);
    y
}

/// x_R ‖ x_R, in limbs.
fn right_half_twice(k: usize, x: &[u8]) -> [u32; 2 * MAX_LIMBS] {
    const LEN: usize = 2 * MAX_LIMBS * LIMB_BITS / 8;
    let mut bytes = Bytes::<LEN>::zeros(LEN);
    bits::add_range(&mut bytes, 0, x, k, k);
    bits::add_range(&mut bytes, k, x, k, k);
    let mut limbs = [0; 2 * MAX_LIMBS];
    for (limb, &four) in limbs.iter_mut().zip(bytes.as_chunks().0) {
        *limb = u32::from_le_bytes(four);
    }
    limbs
}

fn add_limbs(sum: &mut [u32], term: &[u32]) {
    for (sum, term) in sum.iter_mut().zip(term) {
        *sum ^= term;
    }
}

/// Moves every bit one position down.
fn shift_down(limbs: &mut [u32]) {
    for t in 1..limbs.len() {
        limbs[t - 1] = (limbs[t - 1] >> 1) | (limbs[t] << (LIMB_BITS - 1));
    }
    limbs[limbs.len() - 1] >>= 1;
}
