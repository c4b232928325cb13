//! The bytes of a signature (spec, section 7).
//!
//! | Part | Holds |
//! |---|---|
//! | 1 | The [`Header`]. |
//! | 2 | An [`Opening`] for each group, or two for a mixed group. |
//! | 3 | The word z_i of each round with b_i = 0. |
//! | 4, 5 | The Rice-coded word π_i\[x_i\] of each round with b_i = 1, then zeros. |

use crate::bits;
use crate::challenge::{Bit, SecondChallenge};
use crate::error::{Improbable, Invalid};
use crate::params::Params;
use crate::rice;

const COUNTER_LEN: usize = 2;

/// Part 1.
#[derive(Clone, Copy)]
pub struct Header<'a> {
    pub salt: &'a [u8],
    pub h1: &'a [u8],
    pub h2: &'a [u8],
    pub counter: u16,
}

impl<'a> Header<'a> {
    /// `signature` has the set's length.
    pub fn read(params: &Params, mut signature: &'a [u8]) -> Self {
        let salt = take(&mut signature, params.digest_len());
        let h1 = take(&mut signature, params.digest_len());
        let h2 = take(&mut signature, params.digest_len());
        let counter = u16::from_le_bytes([signature[0], signature[1]]);
        Self { salt, h1, h2, counter }
    }
}

/// A seed, and the digest that cannot be computed from it.
///
/// | | Bit 0 | Bit 1 |
/// |---|---|---|
/// | A round of a mixed group | θ_i, c2_i | ξ_i, c1_i |
/// | Any other group | Θ_g, N2_g | Ξ_g, N1_g |
#[derive(Clone, Copy)]
pub struct Opening<'a> {
    pub seed: &'a [u8],
    pub digest: &'a [u8],
}

fn opening_len(params: &Params) -> usize {
    params.seed_len() + params.digest_len()
}

/// The lengths of parts 1 to 3. Parts 4 and 5 have the rest.
pub struct Layout {
    header_len: usize,
    openings_len: usize,
    dense_len: usize,
}

impl Layout {
    /// The layout for the challenge b, or `None` if size(b) exceeds the signature's length.
    pub fn fitting(params: &Params, b: &SecondChallenge) -> Option<Self> {
        let header_len = 3 * params.digest_len() + COUNTER_LEN;
        let openings_len = opening_len(params) * (params.groups() + b.mixed_groups());
        let dense_len = params.word_len() * b.zeros();
        let sparse_len = params.sparse_len * b.ones();
        let size = header_len + openings_len + dense_len + sparse_len;
        (size <= params.signature_len).then_some(Self { header_len, openings_len, dense_len })
    }
}

/// Parts 2 to 5 of a signature, which stay where they are.
pub struct Response<'a> {
    params: &'a Params,
    b: &'a SecondChallenge<'a>,
    openings: &'a [u8],
    dense: &'a [u8],
    sparse: &'a [u8],
}

/// What a [`Response`] holds for round i, but for its Rice-coded word.
pub struct Answer<'a> {
    pub i: usize,
    pub opening: Opening<'a>,
    /// Whether the opening is that of the round's whole group.
    pub is_for_group: bool,
    /// z_i, if b_i = 0.
    pub z: Option<&'a [u8]>,
}

impl<'a> Response<'a> {
    /// Refuses a challenge that does not fit, and a padding bit in any z_i. `signature` has the
    /// set's length.
    pub fn read(
        params: &'a Params,
        b: &'a SecondChallenge<'a>,
        signature: &'a [u8],
    ) -> Result<Self, Invalid> {
        let layout = Layout::fitting(params, b).ok_or(Invalid)?;
        let mut rest = &signature[layout.header_len..];
        let openings = take(&mut rest, layout.openings_len);
        let dense = take(&mut rest, layout.dense_len);
        for z in dense.chunks(params.word_len()) {
            if !bits::is_zero_from(z, params.n()) {
                return Err(Invalid);
            }
        }
        Ok(Self { params, b, openings, dense, sparse: rest })
    }

    /// Each round's answer, in order.
    pub fn answers(&self) -> impl Iterator<Item = Answer<'a>> {
        let Self { params, b, mut openings, mut dense, .. } = *self;
        let mut opening = Opening { seed: &[], digest: &[] };
        (0..params.rounds).map(move |i| {
            // The second round of a group shares the first one's opening, unless the group is mixed.
            let is_for_group = b.common_bit(i / 2).is_some();
            if i.is_multiple_of(2) || !is_for_group {
                opening.seed = take(&mut openings, params.seed_len());
                opening.digest = take(&mut openings, params.digest_len());
            }
            let z = match b.bit(i) {
                Bit::Zero => Some(take(&mut dense, params.word_len())),
                Bit::One => None,
            };
            Answer { i, opening, is_for_group, z }
        })
    }

    pub fn sparse_words(&self) -> rice::Reader<'a> {
        rice::Reader::new(self.sparse)
    }
}

/// Writes parts 2, 3 and 4 side by side, so that the signer need visit each round only once.
pub struct Writer<'a> {
    params: &'a Params,
    openings: &'a mut [u8],
    dense: &'a mut [u8],
    sparse: rice::Writer<'a>,
}

impl<'a> Writer<'a> {
    /// Writes part 1. `out` is all zeros, and has the set's length.
    pub fn new(
        params: &'a Params,
        header: &Header,
        layout: &Layout,
        mut out: &'a mut [u8],
    ) -> Self {
        put(&mut out, header.salt);
        put(&mut out, header.h1);
        put(&mut out, header.h2);
        put(&mut out, &header.counter.to_le_bytes());
        let (openings, rest) = out.split_at_mut(layout.openings_len);
        let (dense, rest) = rest.split_at_mut(layout.dense_len);
        Self { params, openings, dense, sparse: rice::Writer::new(rest) }
    }

    pub fn write_opening(&mut self, seed: &[u8], digest: &[u8]) {
        put(&mut self.openings, seed);
        put(&mut self.openings, digest);
    }

    pub fn write_dense_word(&mut self, z: &[u8]) {
        put(&mut self.dense, z);
    }

    /// The word must be public.
    pub fn write_sparse_word(&mut self, word: &[u8]) -> Result<(), Improbable> {
        self.sparse.write_word(self.params, word)
    }
}

/// Splits the first `len` bytes off `input`. The layout ensures that it has them.
fn take<'a>(input: &mut &'a [u8], len: usize) -> &'a [u8] {
    let (front, rest) = input.split_at(len);
    *input = rest;
    front
}

/// Copies `bytes` to the front of `out`, and moves `out` past them. The layout ensures room.
fn put(out: &mut &mut [u8], bytes: &[u8]) {
    let (front, rest) = core::mem::take(out).split_at_mut(bytes.len());
    front.copy_from_slice(bytes);
    *out = rest;
}
