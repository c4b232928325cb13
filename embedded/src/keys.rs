//! Section 5: keys.

use crate::{Params, WORDS, bits::*, code::syndrome, hash::Tag, perm::*, secret::declassify};

pub struct SecretKey<'a> {
    pub p: &'a Params,
    pub seed: &'a [u8; 32],
    pub a: Polynomial,
    phi: [Short; 2],
}

impl<'a> SecretKey<'a> {
    pub fn new(p: &'a Params, seed: &'a [u8; 32]) -> Self {
        let mut seeds = p.x(Tag::KeySeeds, p.id, &[seed]);
        let (phi1, phi2): (Short, Short) = (seeds.read(p.lambda), declassify(seeds.read(p.lambda)));
        Self { p, seed, a: p.bits(Tag::Matrix, 0, &[&phi2], p.k), phi: [phi1, phi2] }
    }

    /// x^j. It is derived at each use, since keeping all s words would take up to 6.5 kB.
    pub fn x(&self, j: usize) -> Option<Word> {
        let (p, [phi1, phi2], mut e) = (self.p, &self.phi, Word::zero(self.p.n));
        (0..p.w).for_each(|t| add_bit(&mut e, t, 1));
        apply(p, (Move::Inverse, Tag::Secret, phi2), j, *phi1, &e)
    }

    /// Hands pk = φ₂ ‖ y^0 ‖ … ‖ y^(s-1) to `emit`, in those pieces.
    pub fn public_key(&self, emit: &mut dyn FnMut(&[u8])) -> Option<()> {
        emit(&self.phi[1]);
        (0..WORDS).try_for_each(|j| self.x(j).map(|x| emit(&syndrome(self.p.k, &self.a, &x))))
    }
}
