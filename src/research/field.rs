//! Finite fields, and vectors over them.

use std::fmt::Debug;
use std::hash::Hash;
use std::ops::{Add, Mul, Sub};

use super::Coins;

/// A finite field whose elements are numbered from 0, so that 0 is zero and 1 is one.
pub trait Field:
    Copy + Eq + Hash + Debug + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self>
{
    /// The number of elements, at most 2³¹.
    const ORDER: u32;

    /// The element with this number, modulo the order.
    fn from_index(index: u32) -> Self;
    /// This element's number.
    fn index(self) -> u32;

    /// The inverse of a non-zero element, as its power `ORDER` − 2.
    fn inverse(self) -> Self {
        (0..u32::BITS).rev().fold(Self::from_index(1), |power, bit| {
            if ((Self::ORDER - 2) >> bit) & 1 == 1 { power * power * self } else { power * power }
        })
    }
}

/// F₃, where minus is not plus.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct F3(u8);

/// GF(2^M) for M from 1 to 31, modulo the smallest irreducible polynomial of degree M.
///
/// Bit i of an element's number is its coefficient of X^i.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Gf<const M: u32>(u32);

impl Field for F3 {
    const ORDER: u32 = 3;

    fn from_index(index: u32) -> Self {
        Self((index % 3) as u8)
    }

    fn index(self) -> u32 {
        self.0.into()
    }
}

impl<const M: u32> Field for Gf<M> {
    const ORDER: u32 = 1 << M;

    fn from_index(index: u32) -> Self {
        Self(index % Self::ORDER)
    }

    fn index(self) -> u32 {
        self.0
    }
}

macro_rules! operator {
    ([$($generics:tt)*] $field:ty, $trait:ident, $method:ident, |$a:ident, $b:ident| $result:expr) => {
        #[allow(clippy::suspicious_arithmetic_impl)]
        impl<$($generics)*> $trait for $field {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                let ($a, $b) = (self.0, other.0);
                Self($result)
            }
        }
    };
}

operator!([] F3, Add, add, |a, b| (a + b) % 3);
operator!([] F3, Sub, sub, |a, b| (a + 3 - b) % 3);
operator!([] F3, Mul, mul, |a, b| a * b % 3);
operator!([const M: u32] Gf<M>, Add, add, |a, b| a ^ b);
operator!([const M: u32] Gf<M>, Sub, sub, |a, b| a ^ b);
operator!([const M: u32] Gf<M>, Mul, mul, |a, b| multiply(a, b, const { irreducible(M) }));

/// The product of two binary polynomials of lower degree than `modulus`, by Horner's rule.
#[inline]
const fn multiply(a: u32, b: u32, modulus: u32) -> u32 {
    let degree = modulus.ilog2();
    let (mut product, mut i) = (0, degree);
    while i > 0 {
        i -= 1;
        product = (product << 1) ^ ((product >> (degree - 1)) * modulus) ^ (((b >> i) & 1) * a);
    }
    product
}

/// The smallest irreducible polynomial of this degree that has a constant term.
const fn irreducible(degree: u32) -> u32 {
    assert!(degree >= 1 && degree <= 31, "Gf<M> needs M from 1 to 31");
    let mut candidate = (1 << degree) + 1;
    // X^(2^i) − X is the product of the irreducible polynomials whose degree divides i.
    let (mut i, mut power) = (1, 0b10);
    while i <= degree / 2 {
        power = multiply(power, power, candidate);
        i += 1;
        if gcd(candidate, power ^ 0b10) != 1 {
            (candidate, i, power) = (candidate + 2, 1, 0b10);
        }
    }
    candidate
}

const fn gcd(mut a: u32, mut b: u32) -> u32 {
    while b != 0 {
        (a, b) = if a < b { (b, a) } else { (b, a ^ (b << (a.ilog2() - b.ilog2()))) };
    }
    a
}

pub(super) fn zeros<F: Field>(len: usize) -> Vec<F> {
    vec![F::from_index(0); len]
}

pub(super) fn random<F: Field>(len: usize, coins: &mut Coins) -> Vec<F> {
    (0..len).map(|_| F::from_index(coins.below(F::ORDER as usize) as u32)).collect()
}

pub(super) fn add<F: Field>(a: &[F], b: &[F]) -> Vec<F> {
    a.iter().zip(b).map(|(&a, &b)| a + b).collect()
}

pub(super) fn sub<F: Field>(a: &[F], b: &[F]) -> Vec<F> {
    a.iter().zip(b).map(|(&a, &b)| a - b).collect()
}

/// Bits in an element's number.
fn width<F: Field>() -> usize {
    F::ORDER.next_power_of_two().ilog2() as usize
}

/// The elements' numbers in as few bits each as hold any, packed from the least significant.
pub(super) fn encode<F: Field>(vector: &[F]) -> Vec<u8> {
    let mut bytes = vec![0; (vector.len() * width::<F>()).div_ceil(8)];
    for j in 0..vector.len() * width::<F>() {
        bytes[j / 8] |=
            ((vector[j / width::<F>()].index() >> (j % width::<F>())) as u8 & 1) << (j % 8);
    }
    bytes
}

/// Takes the encoding of `len` elements from the front of `bytes`.
pub(super) fn decode<F: Field>(len: usize, bytes: &mut &[u8]) -> Option<Vec<F>> {
    let encoded = bytes.split_off(..(len * width::<F>()).div_ceil(8))?;
    let bit = |j: usize| u32::from(encoded[j / 8] >> (j % 8)) & 1;
    let index = |i: usize| (0..width::<F>()).map(|j| bit(i * width::<F>() + j) << j).sum();
    let vector: Vec<F> = (0..len).map(|i| F::from_index(index(i))).collect();
    (encode(&vector) == encoded).then_some(vector)
}

#[cfg(test)]
mod tests {
    use super::{Coins, F3, Field, Gf, decode, encode, irreducible, random};

    #[test]
    fn moduli_are_the_well_known_ones() {
        assert_eq!(
            [1, 2, 3, 4, 8, 31].map(irreducible),
            [0b11, 0b111, 0b1011, 0b10011, 0x11B, 0x8000_0009]
        );
        // The example of FIPS 197, section 4.2.
        assert_eq!(Gf::<8>(0x57) * Gf(0x83), Gf(0xC1));
    }

    fn is_a_field<F: Field>() {
        let mut coins = Coins::new(b"field");
        for _ in 0..300 {
            let vector = random::<F>(3, &mut coins);
            let (a, b, c) = (vector[0], vector[1], vector[2]);
            assert_eq!((a - b) + b, a);
            assert_eq!((a + b) * c, c * a + c * b);
            assert_eq!((a * b) * c, a * (b * c));
            assert_eq!((a * a.inverse()).index(), a.index().min(1));
            assert_eq!(decode(3, &mut &encode(&vector)[..]), Some(vector));
        }
    }

    #[test]
    fn the_axioms_hold() {
        is_a_field::<F3>();
        is_a_field::<Gf<1>>();
        is_a_field::<Gf<8>>();
        is_a_field::<Gf<30>>();
        is_a_field::<Gf<31>>();
    }

    #[test]
    fn decoding_is_strict() {
        let read = |byte: u8| decode::<F3>(2, &mut &[byte][..]);
        assert_eq!(read(0b1001), Some(vec![F3(1), F3(2)]));
        assert_eq!((read(0b0011), read(0b1_0000)), (None, None));
    }
}
