#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]
#![allow(non_snake_case, reason = "the names are the spec's")]
#![allow(clippy::needless_range_loop, reason = "the indices are the spec's")]

pub mod bits;
pub mod code;
pub mod hashes;
pub mod hybrid;
pub mod keys;
pub mod perm;
pub mod sets;
pub mod shuffle;
pub mod sign;
pub mod signature;
#[cfg(test)]
mod tests;
pub mod verify;

use hybrid::{HYBRIDS, Hybrid};
use keys::SecretKey;
use sets::{SETS, Set};

/// Signing found no counter that fits, or its stream overran the signature.
#[derive(Debug, PartialEq, Eq)]
pub struct Failed;

/// The verifier rejects.
#[derive(Debug, PartialEq, Eq)]
pub struct Rejected;

/// Any set of the spec.
#[derive(Clone, Copy)]
pub enum Scheme {
    Plain(&'static Set),
    Hybrid(&'static Hybrid),
}

impl Scheme {
    pub fn named(name: &str) -> Option<Self> {
        let plain = SETS.iter().find(|set| set.name == name).map(Self::Plain);
        let hybrid = HYBRIDS.iter().find(|hybrid| hybrid.name == name).map(Self::Hybrid);
        plain.or(hybrid)
    }

    pub fn public_key(self, seed: &[u8; 32]) -> Vec<u8> {
        match self {
            Self::Plain(set) => SecretKey::new(set, seed).public_key(),
            Self::Hybrid(hybrid) => hybrid.public_key(seed),
        }
    }

    pub fn sign(
        self,
        seed: &[u8; 32],
        M: &[u8],
        ctx: &[u8],
        rnd: &[u8; 32],
    ) -> Result<Vec<u8>, Failed> {
        match self {
            Self::Plain(set) => sign::sign(&SecretKey::new(set, seed), M, ctx, rnd),
            Self::Hybrid(hybrid) => hybrid.sign(seed, M, ctx, rnd),
        }
    }

    pub fn verify(self, pk: &[u8], M: &[u8], ctx: &[u8], signature: &[u8]) -> Result<(), Rejected> {
        match self {
            Self::Plain(set) => verify::verify(set, pk, M, ctx, signature),
            Self::Hybrid(hybrid) => hybrid.verify(pk, M, ctx, signature),
        }
    }
}
