//! Section 3: the code. A k-bit vector is a polynomial in F₂\[X\]/(X^k − 1).

use crate::bits::{Bits, add};

/// rot(y, r) = X^r · y, for a polynomial. The coefficient of X^j moves to X^((j + r) mod k).
pub fn rot(y: &[bool], r: usize) -> Bits {
    let mut rotated = y.to_vec();
    rotated.rotate_right(r);
    rotated
}

/// rot(x, r) = (X^r · x_L, X^r · x_R), for a word.
pub fn rot_word(x: &[bool], r: usize) -> Bits {
    let (x_L, x_R) = x.split_at(x.len() / 2);
    [rot(x_L, r), rot(x_R, r)].concat()
}

/// H·x = x_L + a·x_R.
pub fn H(a: &[bool], x: &[bool]) -> Bits {
    let (x_L, x_R) = x.split_at(x.len() / 2);
    add(x_L, &multiply(a, x_R))
}

/// a·y is the sum of X^j · y over the terms X^j of a.
fn multiply(a: &[bool], y: &[bool]) -> Bits {
    let mut product = vec![false; y.len()];
    for j in 0..a.len() {
        if a[j] {
            product = add(&product, &rot(y, j));
        }
    }
    product
}
