//! Section 2: the tagged hashes X and T, and the message digest: SHA-3, or KT128 or KT256.

use crate::{ParameterSet, Params, bits::*, sponge::Sponge};

#[derive(Clone, Copy)]
#[rustfmt::skip]
pub enum Tag {
    KeySeeds = 1, Matrix, Secret, PublicKey, Message, SignSeeds, Theta, Xi, Permutation, Mask,
    C1 = 11, C2, Node1, Node2, C3, Commit1, Challenge1, Commit2, Challenge2,
}

impl Params {
    /// The XOF before any data. In version 2 it is the Stream, so that X = T.
    pub fn xof(&self) -> Sponge {
        Sponge::shake(self.lambda, self.version == 2)
    }

    /// X(tag, i, data), ready to be read.
    pub fn x(&self, tag: Tag, i: usize, data: &[&[u8]]) -> Sponge {
        end(&mut self.xof(), tag, i, data).clone()
    }

    /// m bits read from X(tag, i, data).
    #[inline(never)] // So that its sponge is in no caller's frame.
    pub fn bits<const M: usize>(&self, tag: Tag, i: usize, data: &[&[u8]], m: usize) -> Bits<M> {
        end(&mut self.xof(), tag, i, data).read(m)
    }

    /// The first D bytes of X(tag, i, data).
    pub fn digest(&self, tag: Tag, i: usize, data: &[&[u8]]) -> Short {
        self.bits(tag, i, data, 2 * self.lambda)
    }

    /// The same, for an XOF that has absorbed the data.
    pub fn finish(&self, tag: Tag, i: usize, xof: &mut Sponge) -> Short {
        end(xof, tag, i, &[]).read(2 * self.lambda)
    }
}

/// Ends the input of X or T with data ‖ u16(i) ‖ u8(tag).
pub fn end<'a>(xof: &'a mut Sponge, tag: Tag, i: usize, data: &[&[u8]]) -> &'a mut Sponge {
    data.iter().for_each(|part| _ = xof.absorb(part));
    xof.absorb(&[i as u8, (i >> 8) as u8, tag as u8]).pad(0x1F)
}

/// KT128 and KT256 cut a message into chunks. The first enters the root, and each other one a leaf.
const CHUNK: u64 = 8192;

/// Hashes a message that comes in pieces. Its digest is the prehash that is signed and verified.
#[derive(Clone)]
pub struct MessageHasher<P> {
    root: Sponge,
    leaf: Sponge,
    len: u64,
    set: core::marker::PhantomData<P>,
}

impl<P: ParameterSet> MessageHasher<P> {
    /// Starts an empty message.
    pub fn new() -> Self {
        let p = P::PARAMS;
        let root = if p.version == 1 { Sponge::new(2 * P::DIGEST_LEN, false) } else { p.xof() };
        Self { root, leaf: p.xof(), len: 0, set: core::marker::PhantomData }
    }

    /// Appends `bytes` to the message.
    pub fn update(&mut self, mut bytes: &[u8]) {
        while P::PARAMS.version == 2 && !bytes.is_empty() {
            if self.len == CHUNK {
                self.root.absorb(&3u64.to_le_bytes());
            } else if self.len > CHUNK && self.len.is_multiple_of(CHUNK) {
                self.end_leaf();
            }
            let len = bytes.len().min((CHUNK - self.len % CHUNK) as usize);
            if self.len < CHUNK { &mut self.root } else { &mut self.leaf }.absorb(&bytes[..len]);
            (bytes, self.len) = (&bytes[len..], self.len + len as u64);
        }
        self.root.absorb(bytes); // Version 2 has left nothing.
    }

    /// The digest, of [`ParameterSet::DIGEST_LEN`] bytes.
    pub fn finalize(mut self) -> impl core::ops::Deref<Target = [u8]> {
        if P::PARAMS.version == 2 {
            self.update(&[0]); // The length of the empty customisation string.
        }
        if self.len > CHUNK {
            self.end_leaf();
            let leaves = (self.len - 1) / CHUNK;
            let digits = &leaves.to_be_bytes()[leaves.leading_zeros() as usize / 8..];
            self.root.absorb(digits).absorb(&[digits.len() as u8, 0xFF, 0xFF]);
        }
        let domain = if P::PARAMS.version == 2 && self.len <= CHUNK { 0x07 } else { 0x06 };
        self.root.pad(domain).read::<64>(8 * P::DIGEST_LEN)
    }

    fn end_leaf(&mut self) {
        self.root.absorb(&self.leaf.pad(0x0B).read::<64>(8 * (200 - self.root.rate)));
        self.leaf = P::PARAMS.xof();
    }

    #[inline(never)] // So that the sponges leave the stack before the proof needs it.
    pub(crate) fn digest(parts: &[&[u8]]) -> impl core::ops::Deref<Target = [u8]> {
        let mut hasher = Self::new();
        parts.iter().for_each(|part| hasher.update(part));
        hasher.finalize()
    }
}
