//! Sections 6 and 7: signing. Nothing of a round is kept, so each pass derives what it needs.

use crate::{
    bits::*, code::*, hash::Tag, keys::SecretKey, perm::*, rice, secret::*, transcript::*,
};

/// Writes the signature over `out`, which is all zeros and has the set's length.
pub fn sign(key: &SecretKey, message: Message, rnd: &[u8; 32], mut out: &mut [u8]) -> Option<()> {
    let (p, mut pk, mut hash) = (key.p, key.p.xof(), key.p.xof());
    key.public_key(&mut |piece| _ = pk.absorb(piece))?;
    let mu = p.mu(&mut pk, message);
    let mut seeds = p.x(Tag::SignSeeds, p.id, &[key.seed, &mu, rnd]);
    let salt: &Short = &seeds.read(2 * p.lambda);
    let for_each_group = |work: &mut dyn FnMut(usize, &Group) -> Option<()>| {
        let mut seeds = seeds.clone();
        let mut next = || Group { key, salt, seeds: [seeds.read(p.lambda), seeds.read(p.lambda)] };
        (0..p.delta.div_ceil(2)).try_for_each(|g| work(g, &next()))
    };

    // The first commitment.
    hash.absorb(salt).absorb(&mu);
    for_each_group(&mut |g, group| group.nodes(g).map(|n| _ = hash.absorb(&n[0]).absorb(&n[1])))?;
    let h1: &[u8] = &declassify(p.finish(Tag::Commit1, 0, &mut hash));

    // The first challenge, and the second commitment.
    let (mut challenge, mut hash) = (p.x(Tag::Challenge1, 0, &[h1]), p.xof());
    hash.absorb(h1);
    for_each_group(&mut |g, group| {
        p.group(g).try_for_each(|i| {
            let mut sum = group.permuted_x(i, p.first_challenge(&mut challenge))?;
            add(&mut sum, &group.v(i));
            hash.absorb(&p.digest(Tag::C3, i, &[&sum]));
            Some(())
        })
    })?;
    let h2: &[u8] = &declassify(p.finish(Tag::Commit2, 0, &mut hash));

    // The second challenge. Answering two of them would reveal the key, so this takes the smallest
    // counter that fits, and a failure below is final.
    let fitting = |counter: u16| Some((counter, p.second_challenge(h2, counter)?));
    let (counter, (b, part2, part3)) = (0..=u16::MAX).find_map(fitting)?;

    // The signature: part 1, then parts 2, 3 and 4 side by side. Part 5 is what remains.
    write(&mut out, &[salt, h1, h2, &counter.to_le_bytes()]);
    let (mut openings, mut words) = (out.split_off_mut(..part2)?, out.split_off_mut(..part3)?);
    let (mut challenge, mut at) = (p.x(Tag::Challenge1, 0, &[h1]), 0);
    for_each_group(&mut |g, group| {
        // Of each pair below, bit 0 opens the first seed and gives the second digest.
        let common = p.common_bit(&b, g).map(usize::from);
        if let Some(b_g) = common {
            write(&mut openings, &[&group.seeds[b_g], &group.nodes(g)?[1 - b_g]]);
        }
        p.group(g).try_for_each(|i| {
            let (b_i, (j, r)) = (usize::from(bit(&b, i)), p.first_challenge(&mut challenge));
            if common.is_none() {
                write(&mut openings, &[&group.seed(i, b_i), &group.commitments(i)?[1 - b_i]]);
            }
            if b_i == 1 {
                return rice::encode(p, &declassify(group.permuted_x(i, (j, r))?), out, &mut at);
            }
            let mut z = group.u(i)?;
            add_rot(p.k, &mut z, &key.x(j)?, r);
            write(&mut words, &[&z]);
            Some(())
        })
    })
}

/// Copies `parts` to the front of `out`, which has room for them, and moves `out` past them.
pub fn write(out: &mut &mut [u8], parts: &[&[u8]]) {
    parts.iter().for_each(|part| out.split_off_mut(..part.len()).unwrap().copy_from_slice(part));
}

/// A group with its seeds (Θ_g, Ξ_g). The methods give the values of its round i.
struct Group<'a> {
    key: &'a SecretKey<'a>,
    salt: &'a [u8],
    seeds: [Short; 2],
}

impl Group<'_> {
    /// θ_i for bit 0, and ξ_i for bit 1.
    fn seed(&self, i: usize, bit: usize) -> Short {
        self.key.p.round_seed(bit, i, self.salt, &self.seeds[bit])
    }

    fn pi(&self, i: usize, how: Move, word: &[u8]) -> Option<Word> {
        apply(self.key.p, (how, Tag::Permutation, self.salt), i, self.seed(i, 0), word)
    }

    fn v(&self, i: usize) -> Word {
        self.key.p.bits(Tag::Mask, i, &[self.salt, &self.seed(i, 1)], self.key.p.n)
    }

    fn u(&self, i: usize) -> Option<Word> {
        self.pi(i, Move::Inverse, &self.v(i))
    }

    /// (c1_i, c2_i).
    fn commitments(&self, i: usize) -> Option<[Short; 2]> {
        let (p, h_u) = (self.key.p, syndrome(self.key.p.k, &self.key.a, &self.u(i)?));
        let c1 = p.digest(Tag::C1, i, &[self.salt, &self.seed(i, 0), &h_u]);
        Some([c1, p.digest(Tag::C2, i, &[self.salt, &self.seed(i, 1)])])
    }

    /// (N1_g, N2_g).
    fn nodes(&self, g: usize) -> Option<[Short; 2]> {
        let (p, mut n1, mut n2) = (self.key.p, self.key.p.xof(), self.key.p.xof());
        for i in p.group(g) {
            self.commitments(i).map(|[c1, c2]| (n1.absorb(&c1), n2.absorb(&c2)))?;
        }
        Some([p.finish(Tag::Node1, g, &mut n1), p.finish(Tag::Node2, g, &mut n2)])
    }

    /// π_i\[x_i\], where x_i = rot(x^j, r).
    fn permuted_x(&self, i: usize, (j, r): (usize, usize)) -> Option<Word> {
        let mut x = Word::zero(self.key.p.n);
        add_rot(self.key.p.k, &mut x, &self.key.x(j)?, r);
        self.pi(i, Move::Forward, &x)
    }
}
