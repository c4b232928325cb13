//! Sorting networks over rows, which sort one list in each lane.
//!
//! Which rows meet depends on the length alone, so the time does too.

#![forbid(unsafe_code)]

use core::cell::Cell;

use super::vector::{Row, accelerated, unrolled};

/// Lists are padded to a multiple of this many rows.
pub(crate) const BLOCK: usize = 16;

/// Sorts each 32-bit lane into increasing order.
pub(crate) fn sort_lanes<R: Row>(rows: &mut [R]) {
    if R::IS_REGISTER {
        Network::<false>::sort(rows, true)
    } else {
        merge_exchange(rows, R::min_max)
    }
}

/// Sorts each 16-bit half of each lane into increasing order. Halves must be below 2^15.
pub(crate) fn sort_halves<R: Row>(rows: &mut [R]) {
    if R::IS_REGISTER {
        Network::<true>::sort(rows, true)
    } else {
        merge_exchange(rows, R::min_max_halves)
    }
}

/// Batcher's merge exchange (Knuth, volume 3, algorithm 5.2.2M). It makes few comparisons, in
/// short loops that compilers can vectorise.
fn merge_exchange<R: Row>(rows: &mut [R], min_max: impl Fn(R, R) -> (R, R)) {
    let rows = Cell::from_mut(rows).as_slice_of_cells();
    let top = power_of_two_below(rows.len());
    let halvings = |from: usize| core::iter::successors(Some(from), |&q| (q > 1).then_some(q / 2));
    for p in halvings(top) {
        let later = halvings(top).take_while(|&q| q > p).map(|q| (p, q - p));
        // Compare rows i and i + d for each i whose bit p is r.
        for (r, d) in core::iter::once((0, p)).chain(later) {
            let (low, high) = (&rows[r..rows.len() - d], &rows[r + d..]);
            match p {
                1 => exchange_runs::<R, 1>(low, high, p, &min_max),
                2 => exchange_runs::<R, 2>(low, high, p, &min_max),
                _ => exchange_runs::<R, 4>(low, high, p, &min_max),
            }
        }
    }
}

/// Orders `low[i]` and `high[i]` for each i whose bit p is clear, `RUN` neighbours at a time.
#[inline(always)]
fn exchange_runs<R: Row, const RUN: usize>(
    low: &[Cell<R>],
    high: &[Cell<R>],
    p: usize,
    min_max: impl Fn(R, R) -> (R, R),
) {
    let (low, high, p) = (low.as_chunks::<RUN>().0, high.as_chunks::<RUN>().0, p / RUN);
    let mut i = 0;
    while let (Some(low), Some(high)) = (low.get(i), high.get(i)) {
        for (a, b) in low.iter().zip(high) {
            let (min, max) = min_max(a.get(), b.get());
            a.set(min);
            b.set(max);
        }
        i = (i + 1 + p) & !p;
    }
}

/// A bitonic network. With a row to a register, stores set the speed, not comparisons. So each
/// pass takes 16 rows through up to four layers in registers, and the recursion finishes a block
/// while it is in the cache.
struct Network<const HALVES: bool>;

impl<const HALVES: bool> Network<HALVES> {
    fn sort<R: Row>(rows: &mut [R], up: bool) {
        assert!(rows.len().is_multiple_of(BLOCK) && (BLOCK..4096).contains(&rows.len()));
        if rows.len() > BLOCK {
            // The two runs form a valley (a peak, going down). It stays one when padded to a
            // power of two with values that would never move, so those need not exist.
            let (first, second) = rows.split_at_mut(rows.len() - power_of_two_below(rows.len()));
            Self::sort(first, !up);
            Self::sort(second, up);
        }
        if up {
            Passes::<HALVES, true>::finish(rows);
        } else {
            Passes::<HALVES, false>::finish(rows);
        }
    }
}

fn power_of_two_below(len: usize) -> usize {
    len.next_power_of_two() / 2
}

/// The passes over memory, for one element width and one direction.
struct Passes<const HALVES: bool, const UP: bool>;

impl<const HALVES: bool, const UP: bool> Passes<HALVES, UP> {
    fn finish<R: Row>(rows: &mut [R]) {
        match rows.try_into() {
            Ok(block) => Self::sort_block(block),
            Err(_) => Self::merge(rows),
        }
    }

    /// Sorts a bitonic list.
    fn merge<R: Row>(rows: &mut [R]) {
        match rows.len() {
            16 => {}
            32 => Self::butterflies::<R, 2, 16>(rows),
            64 => Self::butterflies::<R, 4, 16>(rows),
            128 => Self::butterflies::<R, 8, 16>(rows),
            256 => Self::butterflies::<R, 16, 16>(rows),
            512 => Self::butterflies::<R, 2, 256>(rows),
            1024 => Self::butterflies::<R, 4, 256>(rows),
            2048 => Self::butterflies::<R, 8, 256>(rows),
            len => {
                let (low, high) = rows.split_at_mut(power_of_two_below(len));
                accelerated!(R, {
                    for (a, b) in low.iter_mut().zip(high.iter_mut()) {
                        (*a, *b) = Self::ordered(*a, *b);
                    }
                });
                Self::merge(low);
                return Self::merge(high);
            }
        }
        if rows.len() > 256 {
            rows.chunks_mut(256).for_each(Self::merge);
        } else {
            Self::butterflies::<R, 16, 1>(rows);
        }
    }

    /// The merge layers at distances `STRIDE · RADIX / 2` down to `STRIDE`.
    fn butterflies<R: Row, const RADIX: usize, const STRIDE: usize>(rows: &mut [R]) {
        accelerated!(R, {
            for block in rows.chunks_exact_mut(RADIX * STRIDE) {
                for column in 0..STRIDE {
                    let mut held = [block[column]; RADIX];
                    for (i, row) in held.iter_mut().enumerate() {
                        *row = block[column + i * STRIDE];
                    }
                    // Finishing two rows at a time frees registers early, so that few are spilled.
                    unrolled!(AT in [0, 2, 4, 6, 8, 10, 12, 14] {
                        if const { AT < RADIX } {
                            unrolled!(DISTANCE in [8, 4, 2, 1] {
                                if const { DISTANCE < RADIX && AT.is_multiple_of(2 * DISTANCE) } {
                                    for i in AT..AT + DISTANCE {
                                        Self::exchange(&mut held, i, i + DISTANCE);
                                    }
                                }
                            });
                            for i in AT..AT + 2 {
                                block[column + i * STRIDE] = held[i];
                            }
                        }
                    });
                }
            }
        });
    }

    /// Batcher's odd-even merge sort, which needs 63 comparisons where the bitonic one needs 80.
    fn sort_block<R: Row>(block: &mut [R; BLOCK]) {
        accelerated!(R, {
            let mut held = *block;
            macro_rules! exchange {
                ($at:expr; $($i:literal $j:literal),*) => {
                    $(Self::exchange(&mut held, $at + $i, $at + $j);)*
                };
            }
            unrolled!(AT in [0, 4, 8, 12] { exchange!(AT; 0 1, 2 3, 0 2, 1 3, 1 2); });
            unrolled!(AT in [0, 8] { exchange!(AT; 0 4, 1 5, 2 6, 3 7, 2 4, 3 5, 1 2, 3 4, 5 6); });
            exchange!(0; 0 8, 1 9, 2 10, 3 11, 4 12, 5 13, 6 14, 7 15, 4 8, 5 9, 6 10, 7 11);
            exchange!(0; 2 4, 3 5, 6 8, 7 9, 10 12, 11 13, 1 2, 3 4, 5 6, 7 8, 9 10, 11 12, 13 14);
            *block = held;
        });
    }

    #[inline(always)]
    fn exchange<R: Row>(held: &mut [R], i: usize, j: usize) {
        (held[i], held[j]) = Self::ordered(held[i], held[j]);
    }

    #[inline(always)]
    fn ordered<R: Row>(a: R, b: R) -> (R, R) {
        let (min, max) = if HALVES { a.min_max_halves(b) } else { a.min_max(b) };
        if UP { (min, max) } else { (max, min) }
    }
}

#[cfg(test)]
mod tests {
    use chacha20::rand_core::Rng;

    use super::{BLOCK, Row, sort_halves, sort_lanes};
    use crate::backend::{Backend, Kernel};
    use crate::testing::rng;

    struct Check {
        len: usize,
        /// Few bits make many ties.
        mask: u32,
    }

    impl Kernel for Check {
        type Output = ();

        fn run<R: Row>(self) {
            let mut rng = rng(self.len as u64);
            let mut rows = vec![R::splat(0); self.len];
            rows.iter_mut().flat_map(R::lanes_mut).for_each(|x| *x = rng.next_u32() & self.mask);
            let halves: Vec<R> = rows.iter().map(|row| row.and(R::splat(0x7FFF_7FFF))).collect();

            let check = |input: &[R], sort: fn(&mut [R]), part: fn(u32) -> u32| {
                let mut output = input.to_vec();
                sort(&mut output);
                for lane in 0..R::LANES {
                    let column =
                        |rows: &[R]| Vec::from_iter(rows.iter().map(|row| part(row.lanes()[lane])));
                    let mut expected = column(input);
                    expected.sort_unstable();
                    assert_eq!(column(&output), expected, "{} rows", self.len);
                }
            };
            check(&rows, sort_lanes, |x| x);
            check(&halves, sort_halves, |x| x & 0xFFFF);
            check(&halves, sort_halves, |x| x >> 16);
        }
    }

    #[test]
    fn every_length_sorts_as_the_standard_library_does() {
        for backend in Backend::available() {
            for len in (BLOCK..4096).step_by(BLOCK) {
                backend.run(Check { len, mask: u32::MAX });
                backend.run(Check { len, mask: 0x8001_0001 });
            }
        }
    }
}
