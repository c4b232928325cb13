//! Two sorts for `Perm`: one for the signer's secret lists, and a faster one for public lists.

use ctutils::{Choice, CtSelect};

/// Sorts in constant time, by Batcher's merge exchange. The length alone decides which entries
/// meet. The names are those of Knuth's algorithm 5.2.2M.
pub fn secret(list: &mut [u32]) {
    let top = list.len().next_power_of_two() / 2;
    let mut p = top;
    while p > 0 {
        exchange_pass(list, p, 0, p);
        let mut q = top;
        while q > p {
            exchange_pass(list, p, p, q - p);
            q /= 2;
        }
        p /= 2;
    }
}

/// Puts entries i and i + d in order, for each i with i & p = r.
fn exchange_pass(list: &mut [u32], p: usize, r: usize, d: usize) {
    let mut i = r;
    while i + d < list.len() {
        let (low, high) = (list[i], list[i + d]);
        let swap = 0.ct_select(&(low ^ high), Choice::from_u32_lt(high, low));
        list[i] = low ^ swap;
        list[i + d] = high ^ swap;

        // Such i come in runs of p, with gaps of p between them.
        i += 1;
        if i & p != r {
            i += p;
        }
    }
}

/// Splitting by this many top bits leaves runs of a few entries, since keys are hash output.
const SPLIT_BITS: u32 = 8;

/// Sorts in variable time. The standard library's sort would take more flash and stack.
pub fn public(list: &mut [u32]) {
    split(list, SPLIT_BITS);
    insertion_sort(list);
}

/// Orders the entries by the `bits` lowest of their top [`SPLIT_BITS`] bits.
fn split(list: &mut [u32], bits: u32) {
    if bits == 0 {
        return;
    }
    let bit = u32::BITS - SPLIT_BITS + bits - 1;
    let mut zeros = 0;
    for t in 0..list.len() {
        let is_zero = (list[t] >> bit) & 1 == 0;
        list.swap(t, zeros);
        zeros += usize::from(is_zero);
    }
    let (low, high) = list.split_at_mut(zeros);
    split(low, bits - 1);
    split(high, bits - 1);
}

fn insertion_sort(list: &mut [u32]) {
    for end in 1..list.len() {
        let entry = list[end];
        let mut t = end;
        while t > 0 && list[t - 1] > entry {
            list[t] = list[t - 1];
            t -= 1;
        }
        list[t] = entry;
    }
}
