//! What the unit tests share.

use chacha20::ChaCha8Rng;
use chacha20::rand_core::{Rng, SeedableRng};
use proptest::test_runner::{Config, RngSeed};

use crate::backend::Backend;
use crate::params::SETS;
use crate::primitives::bits;
use crate::primitives::hash::Suite;

/// Every set on every back end that this CPU has.
pub fn suites() -> impl Iterator<Item = Suite> {
    SETS.iter().flat_map(|params| {
        Backend::available().map(|backend| Suite { backend, ..Suite::new(params) })
    })
}

pub fn rng(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

pub fn random_bytes(rng: &mut impl Rng, len: usize) -> Vec<u8> {
    let mut bytes = vec![0; len];
    rng.fill_bytes(&mut bytes);
    bytes
}

pub fn random_bits(rng: &mut impl Rng, len: usize) -> Vec<bool> {
    unpack(&random_bytes(rng, len.div_ceil(8)), len)
}

pub fn pack(bits: &[bool]) -> Vec<u8> {
    bits.chunks(8)
        .map(|byte| byte.iter().rev().fold(0, |sum, &bit| 2 * sum + u8::from(bit)))
        .collect()
}

pub fn unpack(vector: &[u8], len: usize) -> Vec<bool> {
    (0..len).map(|j| bits::get(vector, j)).collect()
}

/// The `n`-bit word with these positions set.
pub fn word_with(n: usize, positions: &[usize]) -> Vec<u8> {
    let mut word = vec![0; n.div_ceil(8)];
    positions.iter().for_each(|&j| bits::set(&mut word, j));
    word
}

/// The bytes of a hex string in a vector file.
pub fn bytes(value: &serde_json::Value) -> Vec<u8> {
    hex::decode(value.as_str().unwrap()).unwrap()
}
