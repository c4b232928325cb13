//! Section 8: verifying. Everything here is public.

use crate::{Params, bits::*, code::*, hash::Tag, perm::*, rice, transcript::Message};

/// `Some` if the signature is valid. The caller has checked all lengths, and pk's padding.
pub fn verify(p: &Params, pk: &[u8], message: Message, mut signature: &[u8]) -> Option<()> {
    let (digest_len, mut take) = (p.lambda / 4, |len: usize| signature.split_off(..len));
    let (salt, h1, h2) = (take(digest_len)?, take(digest_len)?, take(digest_len)?);
    let (b, part2, part3) = p.second_challenge(h2, field(take(2)?, 0, 16) as u16)?;
    let proof = Proof { p, salt, h1, b, openings: take(part2)?, z: take(part3)? };
    (*proof.h1(pk, message)? == *h1 && *proof.h2(signature)? == *h2).then_some(())
}

/// Parts 1 to 3 of a signature. Its two passes are not inlined, so that they share their stack.
struct Proof<'a> {
    p: &'a Params,
    salt: &'a [u8],
    h1: &'a [u8],
    b: Short,
    openings: &'a [u8],
    z: &'a [u8],
}

impl Proof<'_> {
    /// For each round: i, θ_i or ξ_i, and the digest given with it or with its group's seed.
    fn rounds(&self) -> impl Iterator<Item = (usize, Short, &[u8])> {
        let (p, mut at) = (self.p, 0);
        (0..p.delta).map(move |i| {
            let (seed, given) = self.openings[at..][..3 * p.lambda / 8].split_at(p.lambda / 8);
            let common = p.common_bit(&self.b, i / 2);
            at += if common.is_none() || i % 2 == 1 { 3 * p.lambda / 8 } else { 0 };
            let expand = |b_g: u8| p.round_seed(b_g.into(), i, self.salt, seed);
            (i, common.map_or_else(|| Short::copy_of(seed), expand), given)
        })
    }

    /// A round with bit 0 lets c1 be computed, and one with bit 1 lets c2. The other is given: for
    /// each round of a mixed group, and otherwise as the group's node.
    #[inline(never)]
    fn h1(&self, pk: &[u8], message: Message) -> Option<Short> {
        let (p, salt, (phi2, y)) = (self.p, self.salt, pk.split_at(self.p.lambda / 8));
        let a: Polynomial = p.bits(Tag::Matrix, 0, &[phi2], p.k);
        let (mut challenge, mut hash) = (p.x(Tag::Challenge1, 0, &[self.h1]), p.xof());
        hash.absorb(salt).absorb(&p.mu(p.xof().absorb(pk), message));
        let (mut z, mut nodes) = (self.z.chunks(p.n.div_ceil(8)), [p.xof(), p.xof()]);
        for (i, seed, given) in self.rounds() {
            let (g, (j, r)) = (i / 2, p.first_challenge(&mut challenge));
            nodes[usize::from(1 - bit(&self.b, i))].absorb(given);
            if bit(&self.b, i) == 0 {
                let mut h_u = syndrome(p.k, &a, z.next().filter(|z| is_zero_from(z, p.n))?);
                add_rot(p.k, &mut h_u, y.chunks(p.k.div_ceil(8)).nth(j)?, r);
                nodes[0].absorb(&p.digest(Tag::C1, i, &[salt, &seed, &h_u]));
            } else {
                nodes[1].absorb(&p.digest(Tag::C2, i, &[salt, &seed]));
            }
            if i + 1 == p.group(g).end {
                for (node, (tag, b)) in nodes.iter_mut().zip([(Tag::Node1, 1), (Tag::Node2, 0)]) {
                    let own = p.finish(tag, g, &mut core::mem::replace(node, p.xof()));
                    hash.absorb(if p.common_bit(&self.b, g) == Some(b) { given } else { &own });
                }
            }
        }
        Some(p.finish(Tag::Commit1, 0, &mut hash))
    }

    /// `stream` is parts 4 and 5.
    #[inline(never)]
    fn h2(&self, stream: &[u8]) -> Option<Short> {
        let (p, mut at, mut hash) = (self.p, 0, self.p.xof());
        hash.absorb(self.h1);
        // The rounds with bit 0 are permuted ahead, in batches. Each leaves its c3 in `ready`.
        let zeros = self.rounds().filter(|&(i, ..)| bit(&self.b, i) == 0);
        let mut zeros = zeros.zip(self.z.chunks(p.n.div_ceil(8)));
        let (mut ready, mut used) = ([Short::zero(0); BATCH], 0);
        for (i, seed, _) in self.rounds() {
            if bit(&self.b, i) == 1 {
                let mut sum: Word = p.bits(Tag::Mask, i, &[self.salt, &seed], p.n);
                rice::add_decoded(p, &mut sum, stream, &mut at)?;
                hash.absorb(&p.digest(Tag::C3, i, &[&sum]));
                continue;
            } else if used % BATCH == 0 {
                let mut batch = zeros.by_ref().take(BATCH).map(|((i, seed, _), z)| (i, seed, z));
                let mut c3 = |lane, i, word: &Word| ready[lane] = p.digest(Tag::C3, i, &[word]);
                (p.permute)(p, (Move::Revealed, Tag::Permutation, self.salt), &mut batch, &mut c3)?;
            }
            hash.absorb(&ready[used % BATCH]);
            used += 1;
        }
        is_zero_from(stream, at).then(|| p.finish(Tag::Commit2, 0, &mut hash))
    }
}
