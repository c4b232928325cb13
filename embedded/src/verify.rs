//! Verifying (spec, section 8). Nothing here is secret.
//!
//! The verifier goes over the rounds twice, once for h1 and once for h2, and keeps nothing of a
//! round. The two passes are not inlined, so that they take turns on the same stack.

use crate::batch::Batch;
use crate::bits::{Digest, Seed};
use crate::challenge::{FirstChallenge, SecondChallenge};
use crate::code;
use crate::error::Invalid;
use crate::hash::{Hash, Tag};
use crate::message::Message;
use crate::params::Params;
use crate::permutation::Revealed;
use crate::public_key::PublicKey;
use crate::round::{self, Commitments, Round};
use crate::wire::{Answer, Header, Response};

/// The caller has checked the key, and the lengths of the message's parts and of the signature.
pub fn verify(key: PublicKey, message: Message, signature: &[u8]) -> Result<(), Invalid> {
    let params = key.params;
    let header = Header::read(params, signature);
    let b = SecondChallenge::new(params, header.h2, header.counter);
    let response = Response::read(params, &b, signature)?;
    let proof = Proof { params, header, response };

    if *proof.first_commitment(key, message) != *header.h1 {
        return Err(Invalid);
    }
    if *proof.second_commitment()? != *header.h2 {
        return Err(Invalid);
    }
    Ok(())
}

struct Proof<'a> {
    params: &'a Params,
    header: Header<'a>,
    response: Response<'a>,
}

impl<'a> Proof<'a> {
    /// Recomputes h1. A round with b_i = 0 lets c1_i be computed, and one with b_i = 1 lets c2_i.
    /// What cannot be computed is given.
    #[inline(never)]
    fn first_commitment(&self, key: PublicKey, message: Message) -> Digest {
        let params = self.params;
        let a = key.a();
        let mu = message.mu(params, &key.hash());
        let mut challenge = FirstChallenge::new(params, self.header.h1);
        let mut answers = self.response.answers();

        let mut h1 = Hash::x(params);
        h1.absorb(&[self.header.salt, &mu]);
        for g in 0..params.groups() {
            let mut n1 = Node::UNKNOWN;
            let mut n2 = Node::UNKNOWN;
            for answer in answers.by_ref().take(2) {
                let round = self.round(&answer);
                let rotation = challenge.draw();
                if let Some(z) = answer.z {
                    // H·u_i = H·z_i + rot(y^(j_i), r_i).
                    let mut syndrome = code::syndrome(params, &a, z);
                    let y = key.y(rotation.j);
                    code::add_rotated_polynomial(params, &mut syndrome, y, rotation.r);
                    n1.add_computed(&round.c1(&self.theta(&answer), &syndrome));
                    n2.add_given(&answer);
                } else {
                    n1.add_given(&answer);
                    n2.add_computed(&round.c2(&self.xi(&answer)));
                }
            }
            h1.absorb(&[&n1.finish(|c1| round::node1(params, g, c1))]);
            h1.absorb(&[&n2.finish(|c2| round::node2(params, g, c2))]);
        }
        h1.end(Tag::Commit1, 0);
        h1.read(params.digest_len())
    }

    /// Recomputes h2. Each c3_i commits to π_i\[u_i + x_i\], which is π_i\[z_i\] where b_i = 0, and
    /// v_i + π_i\[x_i\] where b_i = 1.
    #[inline(never)]
    fn second_commitment(&self) -> Result<Digest, Invalid> {
        let params = self.params;
        let mut sparse_words = self.response.sparse_words();
        let mut dense_rounds = self.response.answers().filter_map(|answer| self.revealed(&answer));
        let mut batch = Batch::EMPTY;

        let mut h2 = Hash::x(params);
        h2.absorb(&[self.header.h1]);
        for answer in self.response.answers() {
            if answer.z.is_some() {
                h2.absorb(&[batch.next_c3(params, &mut dense_rounds)?]);
            } else {
                let round = self.round(&answer);
                let mut word = round.v(&self.xi(&answer));
                sparse_words.add_word(params, &mut word)?;
                h2.absorb(&[&round.c3(&word)]);
            }
        }
        sparse_words.finish()?;
        h2.end(Tag::Commit2, 0);
        Ok(h2.read(params.digest_len()))
    }

    fn round(&self, answer: &Answer) -> Round<'a> {
        Round { params: self.params, salt: self.header.salt, i: answer.i }
    }

    /// θ_i, for a round with b_i = 0.
    fn theta(&self, answer: &Answer) -> Seed {
        let seed = answer.opening.seed;
        if answer.is_for_group { self.round(answer).theta(seed) } else { Seed::copy_of(seed) }
    }

    /// ξ_i, for a round with b_i = 1.
    fn xi(&self, answer: &Answer) -> Seed {
        let seed = answer.opening.seed;
        if answer.is_for_group { self.round(answer).xi(seed) } else { Seed::copy_of(seed) }
    }

    /// π_i and z_i, if b_i = 0.
    fn revealed(&self, answer: &Answer<'a>) -> Option<Revealed<'a>> {
        let z = answer.z?;
        let pi = self.round(answer).pi(&self.theta(answer));
        Some(Revealed { pi, z })
    }
}

/// What is known of N1_g or N2_g: the commitments under it, or else the node itself.
struct Node<'a> {
    commitments: Commitments,
    given: Option<&'a [u8]>,
}

impl<'a> Node<'a> {
    const UNKNOWN: Self = Self { commitments: Commitments::EMPTY, given: None };

    fn add_computed(&mut self, commitment: &[u8]) {
        self.commitments.append(commitment);
    }

    fn add_given(&mut self, answer: &Answer<'a>) {
        if answer.is_for_group {
            self.given = Some(answer.opening.digest);
        } else {
            self.commitments.append(answer.opening.digest);
        }
    }

    fn finish(&self, hash: impl FnOnce(&Commitments) -> Digest) -> Digest {
        match self.given {
            Some(node) => Digest::copy_of(node),
            None => hash(&self.commitments),
        }
    }
}
