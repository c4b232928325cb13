//! Section 8: verifying, in one pass over the rounds. Everything here is public.

use crate::code::{add_rot, syndrome};
use crate::{Params, bits::*, hash::Tag, perm::Move, rice, transcript::Message};

/// `Some` if the signature is valid. The caller has checked all lengths, and pk's padding.
pub fn verify(p: &Params, pk: &[u8], message: Message, mut signature: &[u8]) -> Option<()> {
    let (seed_len, mut take) = (p.lambda / 8, |len: usize| signature.split_off(..len));
    let (salt, h1, h2) = (take(2 * seed_len)?, take(2 * seed_len)?, take(2 * seed_len)?);
    let (b, part2, part3) = p.second_challenge(h2, field(take(2)?, 0, 16) as u16)?;
    let mut openings = take(part2)?.chunks(3 * seed_len).map(|both| both.split_at(seed_len));
    let mut words = take(part3)?.chunks(p.n.div_ceil(8));
    let (stream, mut at) = (signature, 0);

    let a: Polynomial = p.x(Tag::Matrix, 0, &[&pk[..seed_len]]).read(p.k);
    let mut challenge = p.x(Tag::Challenge1, 0, &[h1]);
    let (mut commit1, mut commit2) = (p.xof(), p.xof());
    commit1.absorb(salt).absorb(&p.mu(p.xof().absorb(pk), message));
    commit2.absorb(h1);
    for g in 0..p.delta.div_ceil(2) {
        // A round with bit 0 lets c1 be computed, and one with bit 1 lets c2. The other is given:
        // for each round of a mixed group, and otherwise as the group's node.
        let common = p.common_bit(&b, g);
        let (whole, mut nodes) = (common.and_then(|_| openings.next()), [p.xof(), p.xof()]);
        for i in p.group(g) {
            let (b_i, (j, r)) = (usize::from(bit(&b, i)), p.first_challenge(&mut challenge));
            let seed: &[u8] = match whole {
                Some((seed, _)) => &p.round_seed([Tag::Theta, Tag::Xi][b_i], i, salt, seed),
                None => openings.next().inspect(|(_, c)| _ = nodes[1 - b_i].absorb(c))?.0,
            };
            let mut word = Word::zero(p.n);
            if b_i == 0 {
                word.copy_from_slice(words.next().filter(|z| is_zero_from(z, p.n))?);
                let mut h_u = syndrome(p.k, &a, &word);
                add_rot(p.k, &mut h_u, pk[seed_len..].chunks(p.k.div_ceil(8)).nth(j)?, r);
                nodes[0].absorb(&p.digest(Tag::C1, i, &[salt, seed, &h_u]));
                (p.permute)(p, (Tag::Permutation, i, salt, seed), Move::Revealed, &mut word)?;
            } else {
                nodes[1].absorb(&p.digest(Tag::C2, i, &[salt, seed]));
                word = p.x(Tag::Mask, i, &[salt, seed]).read(p.n);
                rice::add_decoded(p, &mut word, stream, &mut at)?;
            }
            commit2.absorb(&p.digest(Tag::C3, i, &[&word]));
        }
        for (node, (tag, given_if)) in nodes.iter_mut().zip([(Tag::Node1, 1), (Tag::Node2, 0)]) {
            match whole {
                Some((_, given)) if common == Some(given_if) => commit1.absorb(given),
                _ => commit1.absorb(&p.finish(tag, g, node)),
            };
        }
    }
    let first = *p.finish(Tag::Commit1, 0, &mut commit1) == *h1;
    let second = *p.finish(Tag::Commit2, 0, &mut commit2) == *h2;
    (first && second && is_zero_from(stream, at)).then_some(())
}
