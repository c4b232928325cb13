//! Section 3: the quasi-cyclic code, over F₂\[X\]/(X^k − 1).

use crate::bits::{Bits, Polynomial, Word, add, add_range, bit};

/// Adds rot(x, r) to `sum`, for a word x of two halves or a polynomial of one. r is public.
pub fn add_rot(k: usize, sum: &mut [u8], x: &[u8], r: usize) {
    for start in (0..8 * x.len() / k).map(|half| half * k) {
        add_range(sum, start + r, x, start, k - r);
        add_range(sum, start, x, start + k - r, r);
    }
}

/// H·x = x_L + a·x_R. It branches on a, which is public.
pub fn syndrome(k: usize, a: &[u8], x: &[u8]) -> Polynomial {
    let (mut y, mut product) = (Polynomial::zero(k), Word::zero(k.next_multiple_of(256)));
    // X^j·x_R is the k bits of x_R ‖ x_R from position k − j on. Dropping the first 1 to 8 bits
    // of that string puts each such position at the start of a byte.
    for dropped in 1..9 {
        let mut twice = Bits::<360>::zero(2 * k + 256);
        add_range(&mut twice, 0, x, k + dropped, k - dropped);
        add_range(&mut twice, k - dropped, x, k, k);
        for start in (dropped..k + 1).step_by(8).filter(|start| bit(a, k - start) == 1) {
            add(&mut product, &twice[(start - dropped) / 8..]);
        }
    }
    [x, &product].into_iter().for_each(|term| add_range(&mut y, 0, term, 0, k));
    y
}
