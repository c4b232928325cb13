//! The tagged hashes X and T (spec, section 2).

use crate::bits::{self, Bytes, Digest};
use crate::params::{Params, Version};
use crate::sponge::{Rounds, Sponge, XOF_DOMAIN};

/// What a hash is for. The last tag, WIRING, is used in `build.rs`.
#[derive(Clone, Copy)]
pub enum Tag {
    KeySeeds = 1,
    Matrix = 2,
    Secret = 3,
    PublicKey = 4,
    Message = 5,
    SignSeeds = 6,
    Theta = 7,
    Xi = 8,
    Permutation = 9,
    Mask = 10,
    C1 = 11,
    C2 = 12,
    Node1 = 13,
    Node2 = 14,
    C3 = 15,
    Commit1 = 16,
    Challenge1 = 17,
    Commit2 = 18,
    Challenge2 = 19,
}

/// The first D bytes of X(tag, i, data). `data` is the input's parts, in order.
#[inline(never)] // So that its sponge is in no caller's frame.
pub fn digest(params: &Params, tag: Tag, i: usize, data: &[&[u8]]) -> Digest {
    let mut hash = Hash::x(params);
    hash.absorb(data);
    hash.end(tag, i);
    hash.read(params.digest_len())
}

/// m bits read from X(tag, i, data).
#[inline(never)] // Likewise.
pub fn vector<const MAX: usize>(
    params: &Params,
    tag: Tag,
    i: usize,
    data: &[&[u8]],
    m: usize,
) -> Bytes<MAX> {
    let mut hash = Hash::x(params);
    hash.absorb(data);
    hash.end(tag, i);
    let mut vector = hash.read(m.div_ceil(8));
    bits::clear_padding(&mut vector, m);
    vector
}

/// The strength of the set's SHAKE, TurboSHAKE and KangarooTwelve.
pub fn strength(params: &Params) -> usize {
    if params.lambda == 128 { 128 } else { 256 }
}

/// X or T, for an input or an output too long to keep: absorb the data, end it, then read.
///
/// It changes in place from one stage to the next, since each move would cost stack.
#[derive(Clone)]
pub struct Hash(Sponge);

impl Hash {
    /// X: SHAKE in version 1, and the same as T in version 2.
    pub fn x(params: &Params) -> Self {
        let rounds = match params.version {
            Version::One => Rounds::Full,
            Version::Two => Rounds::Turbo,
        };
        Self(Sponge::new(strength(params), rounds))
    }

    /// T: TurboSHAKE.
    pub fn t(params: &Params) -> Self {
        Self(Sponge::new(strength(params), Rounds::Turbo))
    }

    pub fn absorb(&mut self, data: &[&[u8]]) {
        for part in data {
            self.0.absorb(part);
        }
    }

    /// Ends the input with u16(i) ‖ u8(tag).
    pub fn end(&mut self, tag: Tag, i: usize) {
        let [low, high] = (i as u16).to_le_bytes();
        self.0.absorb(&[low, high, tag as u8]);
        self.0.pad(XOF_DOMAIN);
    }

    /// The next `len` bytes of output.
    pub fn read<const MAX: usize>(&mut self, len: usize) -> Bytes<MAX> {
        let mut output = Bytes::zeros(len);
        self.0.squeeze(&mut output);
        output
    }

    /// The next `LEN` bytes of output.
    pub fn read_array<const LEN: usize>(&mut self) -> [u8; LEN] {
        let mut output = [0; LEN];
        self.0.squeeze(&mut output);
        output
    }
}
