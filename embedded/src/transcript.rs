//! Section 6: μ, the groups and the challenges, which signer and verifier both derive.

use crate::{Params, WORDS, bits::*, hash::Tag, sponge::Sponge};

/// MessageDigest(M), and a context of at most 255 bytes.
pub type Message<'a> = (&'a [u8], &'a [u8]);

impl Params {
    /// μ, for an XOF that has absorbed pk.
    pub fn mu(&self, pk: &mut Sponge, (digest, ctx): Message) -> Short {
        let pk = self.finish(Tag::PublicKey, self.id, pk);
        self.digest(Tag::Message, self.id, &[&pk, digest, &[ctx.len() as u8], ctx])
    }

    /// The rounds of group g.
    pub fn group(&self, g: usize) -> core::ops::Range<usize> {
        2 * g..self.delta.min(2 * g + 2)
    }

    /// θ_i from Θ_g for bit 0, and ξ_i from Ξ_g for bit 1.
    pub fn round_seed(&self, bit: usize, i: usize, salt: &[u8], group_seed: &[u8]) -> Short {
        let both = self.digest([Tag::Theta, Tag::Xi][bit], i / 2, &[salt, group_seed]);
        Short::copy_of(&both[i % 2 * self.lambda / 8..][..self.lambda / 8])
    }

    /// The next (j_i, r_i) from X(CHALLENGE1, 0, h1).
    pub fn first_challenge(&self, xof: &mut Sponge) -> (usize, usize) {
        let mut value = usize::MAX;
        while value >= WORDS * self.k {
            value =
                field(&xof.read::<2>(16), 0, 16) as usize % (WORDS * self.k).next_power_of_two();
        }
        (value / self.k, value % self.k)
    }

    /// b if size(b) fits, with the lengths of the signature's parts 2 and 3.
    pub fn second_challenge(&self, h2: &[u8], counter: u16) -> Option<(Short, usize, usize)> {
        let b: Short = self.bits(Tag::Challenge2, counter.into(), &[h2], self.delta);
        let (seed_len, groups) = (self.lambda / 8, self.delta.div_ceil(2));
        let mixed = (0..groups).filter(|&g| self.common_bit(&b, g).is_none()).count();
        let ones = (0..self.delta).filter(|&i| bit(&b, i) == 1).count();
        let part2 = 3 * seed_len * (groups + mixed);
        let part3 = self.n.div_ceil(8) * (self.delta - ones);
        let size = 6 * seed_len + 2 + part2 + part3 + self.sparse * ones;
        (size <= self.signature_len).then_some((b, part2, part3))
    }

    /// The bit that all rounds of group g have in b, or `None` if the group is mixed.
    pub fn common_bit(&self, b: &[u8], g: usize) -> Option<u8> {
        Some(bit(b, 2 * g)).filter(|&first| first == bit(b, self.group(g).end - 1))
    }
}
