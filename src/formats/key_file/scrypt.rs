//! scrypt (RFC 7914).
//!
//! This is written out because the `scrypt` crate, which `pkcs5` calls, aborts when memory is short.
//! That crate also frees its table unwiped, and the table's first row tests a guess at the passphrase
//! for the price of one HMAC.

use pbkdf2::pbkdf2_hmac;
use sha2::Sha256;

use super::error::KeyFileError;
use crate::primitives::secret::Secret;

/// What Salsa20 works on: 64 bytes.
type Block = [u32; 16];

/// The work of the largest setting in RFC 7914: N = 2^20, r = 8, p = 1. It takes 1 GiB.
pub(super) const MAX_WORK: u64 = 1 << 23;

/// Valid parameters, within [`MAX_WORK`].
#[derive(Clone, Copy)]
pub(super) struct Cost {
    n: usize,
    r: usize,
    p: usize,
    /// max(N, 32, bytes of salt)·r·p.
    pub work: u64,
}

impl Cost {
    pub fn new(n: u64, r: u32, p: u32, salt_len: usize) -> Result<Self, KeyFileError> {
        // Each of the r·p blocks is mixed N times. It also goes through PBKDF2, which costs as much
        // as a small N, and which hashes the whole salt again for every 32 bytes that it gives.
        let work_per_block = n.max(32).max(salt_len as u64);
        let work = work_per_block.saturating_mul(u64::from(r) * u64::from(p));
        if work > MAX_WORK {
            return Err(KeyFileError::KdfTooCostly);
        }
        if n < 2 || !n.is_power_of_two() || r == 0 || p == 0 {
            return Err(KeyFileError::INVALID_COST);
        }
        Ok(Self { n: n as usize, r: r as usize, p: p as usize, work })
    }
}

/// Fills `key`. By design, the rows of the table that are read depend on the passphrase.
pub(super) fn derive(
    passphrase: &[u8],
    salt: &[u8],
    Cost { n, r, p, .. }: Cost,
    key: &mut [u8],
) -> Result<(), KeyFileError> {
    let short = KeyFileError::OutOfMemory { bytes: 128 * r * (n + 2 + p) };
    let mut memory: Secret<Block> = Secret::try_zeroed(2 * r * (n + 2)).ok_or(short)?;
    let mut lanes: Secret<u8> = Secret::try_zeroed(128 * r * p).ok_or(short)?;

    pbkdf2_hmac::<Sha256>(passphrase, salt, 1, &mut lanes);
    for lane in lanes.chunks_mut(128 * r) {
        ro_mix(lane, &mut memory, n);
    }
    pbkdf2_hmac::<Sha256>(passphrase, &lanes, 1, key);
    Ok(())
}

/// scryptROMix. `memory` has n + 2 rows, each as long as `lane`.
fn ro_mix(lane: &mut [u8], memory: &mut [Block], n: usize) {
    let width: usize = memory.len() / (n + 2);
    let lane: &mut [[u8; 4]] = lane.as_chunks_mut().0;
    for (word, bytes) in memory.as_flattened_mut().iter_mut().zip(&*lane) {
        *word = u32::from_le_bytes(*bytes);
    }
    for row in 0..n {
        let (input, rest) = memory[row * width..].split_at_mut(width);
        block_mix(width, |i| input[i], rest);
    }

    let (table, rest) = memory.split_at_mut(n * width);
    let (mut x, mut next) = rest.split_at_mut(width);
    for _ in 0..n {
        let row: &[Block] = &table[(x[width - 1][0] as usize & (n - 1)) * width..];
        block_mix(width, |i| xor(x[i], row[i]), next);
        (x, next) = (next, x);
    }
    for (bytes, word) in lane.iter_mut().zip(x.as_flattened()) {
        *bytes = word.to_le_bytes();
    }
}

/// scryptBlockMix of `width` blocks.
fn block_mix(width: usize, input: impl Fn(usize) -> Block, output: &mut [Block]) {
    let mut x: Block = input(width - 1);
    for i in 0..width {
        x = salsa20_8(xor(x, input(i)));
        output[i / 2 + i % 2 * (width / 2)] = x;
    }
}

#[inline]
fn xor(mut a: Block, b: Block) -> Block {
    for i in 0..a.len() {
        a[i] ^= b[i];
    }
    a
}

#[inline]
fn salsa20_8(input: Block) -> Block {
    let mut x: Block = input;
    let mut quarter_round = |a: usize, b: usize, c: usize, d: usize| {
        x[b] ^= x[a].wrapping_add(x[d]).rotate_left(7);
        x[c] ^= x[b].wrapping_add(x[a]).rotate_left(9);
        x[d] ^= x[c].wrapping_add(x[b]).rotate_left(13);
        x[a] ^= x[d].wrapping_add(x[c]).rotate_left(18);
    };
    for _ in 0..4 {
        // Columns.
        quarter_round(0, 4, 8, 12);
        quarter_round(5, 9, 13, 1);
        quarter_round(10, 14, 2, 6);
        quarter_round(15, 3, 7, 11);
        // Rows.
        quarter_round(0, 1, 2, 3);
        quarter_round(5, 6, 7, 4);
        quarter_round(10, 11, 8, 9);
        quarter_round(15, 12, 13, 14);
    }
    for i in 0..x.len() {
        x[i] = x[i].wrapping_add(input[i]);
    }
    x
}
