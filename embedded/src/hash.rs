//! Section 2: the tagged hashes X and T.

use crate::{Params, bits::*, sponge::Sponge};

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
