//! Signing (spec, section 6).
//!
//! There is no room to keep the rounds. So the signer goes over them three times, for h1, for h2
//! and for the response, and each pass derives what it needs from the seeds. The passes are not
//! inlined, so that they take turns on the same stack.

use crate::bits::{self, Digest, Seed, Word};
use crate::challenge::{Bit, FirstChallenge, Rotation, SecondChallenge};
use crate::code;
use crate::error::Improbable;
use crate::hash::{Hash, Tag};
use crate::message::Message;
use crate::params::Params;
use crate::round::{self, Commitments, Round};
use crate::secret::declassify;
use crate::secret_key::SecretKey;
use crate::wire::{Header, Layout, Writer};

/// Writes the signature over `out`, which is all zeros and has the set's length.
pub fn sign(
    key: &SecretKey,
    message: Message,
    rnd: &[u8; 32],
    out: &mut [u8],
) -> Result<(), Improbable> {
    let params = key.params;
    let mu = message.mu(params, &key.public_key_hash()?);

    let mut seeds = Hash::x(params);
    seeds.absorb(&[key.seed, &mu, rnd]);
    seeds.end(Tag::SignSeeds, params.id);
    let salt: Digest = seeds.read(params.digest_len());
    let prover = Prover { params, key, salt: &salt, group_seeds: &seeds };

    let h1 = prover.first_commitment(&mu)?;
    let h2 = prover.second_commitment(&h1)?;

    // Answering two challenges would reveal the key. So this answers the first that fits, and a
    // failure after that is final.
    for counter in 0..=u16::MAX {
        let b = SecondChallenge::new(params, &h2, counter);
        if let Some(layout) = Layout::fitting(params, &b) {
            let header = Header { salt: &salt, h1: &h1, h2: &h2, counter };
            return prover.respond(&h1, &b, &mut Writer::new(params, &header, &layout, out));
        }
    }
    Err(Improbable)
}

struct Prover<'a> {
    params: &'a Params,
    key: &'a SecretKey<'a>,
    salt: &'a [u8],
    /// X(SIGN_SEEDS, …), read up to Θ_0. Each pass reads on from a copy.
    group_seeds: &'a Hash,
}

/// Group g, with its seeds Θ_g and Ξ_g.
struct Group {
    g: usize,
    theta: Seed,
    xi: Seed,
}

impl Prover<'_> {
    /// h1.
    #[inline(never)]
    fn first_commitment(&self, mu: &[u8]) -> Result<Digest, Improbable> {
        let mut hash = Hash::x(self.params);
        hash.absorb(&[self.salt, mu]);
        let mut seeds = self.group_seeds.clone();
        for g in 0..self.params.groups() {
            let group = self.read_group(g, &mut seeds);
            hash.absorb(&[&self.node1(&group)?]);
            hash.absorb(&[&self.node2(&group)]);
        }
        hash.end(Tag::Commit1, 0);
        let mut h1 = hash.read(self.params.digest_len());
        declassify(&mut h1);
        Ok(h1)
    }

    /// h2.
    #[inline(never)]
    fn second_commitment(&self, h1: &[u8]) -> Result<Digest, Improbable> {
        let mut challenge = FirstChallenge::new(self.params, h1);
        let mut hash = Hash::x(self.params);
        hash.absorb(&[h1]);
        let mut seeds = self.group_seeds.clone();
        for g in 0..self.params.groups() {
            let group = self.read_group(g, &mut seeds);
            for i in self.params.rounds_of(g) {
                let c3 = self.round(&group, i).c3(challenge.draw())?;
                hash.absorb(&[&c3]);
            }
        }
        hash.end(Tag::Commit2, 0);
        let mut h2 = hash.read(self.params.digest_len());
        declassify(&mut h2);
        Ok(h2)
    }

    /// Writes parts 2 to 4 of the signature.
    #[inline(never)]
    fn respond(&self, h1: &[u8], b: &SecondChallenge, out: &mut Writer) -> Result<(), Improbable> {
        let mut challenge = FirstChallenge::new(self.params, h1);
        let mut seeds = self.group_seeds.clone();
        for g in 0..self.params.groups() {
            let group = self.read_group(g, &mut seeds);
            self.open(&group, b, out)?;
            for i in self.params.rounds_of(g) {
                self.round(&group, i).reveal_word(challenge.draw(), b.bit(i), out)?;
            }
        }
        Ok(())
    }

    /// Writes a group's share of part 2. A round gives up θ_i or ξ_i, and never both.
    #[inline(never)]
    fn open(&self, group: &Group, b: &SecondChallenge, out: &mut Writer) -> Result<(), Improbable> {
        match b.common_bit(group.g) {
            Some(Bit::Zero) => out.write_opening(&group.theta, &self.node2(group)),
            Some(Bit::One) => out.write_opening(&group.xi, &self.node1(group)?),
            None => {
                for i in self.params.rounds_of(group.g) {
                    let round = self.round(group, i);
                    match b.bit(i) {
                        Bit::Zero => out.write_opening(&round.theta, &round.c2()),
                        Bit::One => out.write_opening(&round.xi, &round.c1()?),
                    }
                }
            }
        }
        Ok(())
    }

    /// N1_g.
    fn node1(&self, group: &Group) -> Result<Digest, Improbable> {
        let mut c1 = Commitments::EMPTY;
        for i in self.params.rounds_of(group.g) {
            c1.append(&self.round(group, i).c1()?);
        }
        Ok(round::node1(self.params, group.g, &c1))
    }

    /// N2_g.
    fn node2(&self, group: &Group) -> Digest {
        let mut c2 = Commitments::EMPTY;
        for i in self.params.rounds_of(group.g) {
            c2.append(&self.round(group, i).c2());
        }
        round::node2(self.params, group.g, &c2)
    }

    fn read_group(&self, g: usize, seeds: &mut Hash) -> Group {
        let theta = seeds.read(self.params.seed_len());
        let xi = seeds.read(self.params.seed_len());
        Group { g, theta, xi }
    }

    fn round(&self, group: &Group, i: usize) -> SecretRound<'_> {
        let round = Round { params: self.params, salt: self.salt, i };
        SecretRound::new(self.key, round, &group.theta, &group.xi)
    }
}

/// A round with both of its seeds, θ_i and ξ_i.
pub struct SecretRound<'a> {
    key: &'a SecretKey<'a>,
    round: Round<'a>,
    theta: Seed,
    xi: Seed,
}

impl<'a> SecretRound<'a> {
    pub fn new(key: &'a SecretKey, round: Round<'a>, group_theta: &Seed, group_xi: &Seed) -> Self {
        Self { key, round, theta: round.theta(group_theta), xi: round.xi(group_xi) }
    }

    /// u_i = π_i⁻¹\[v_i\].
    fn u(&self) -> Result<Word, Improbable> {
        let v = self.round.v(&self.xi);
        self.round.pi(&self.theta).inverse(self.key.params, &v)
    }

    /// x_i = rot(x^(j_i), r_i).
    fn x(&self, rotation: Rotation) -> Result<Word, Improbable> {
        let mut x = Word::zeros(self.key.params.word_len());
        code::add_rotated_word(self.key.params, &mut x, &self.key.x(rotation.j)?, rotation.r);
        Ok(x)
    }

    /// π_i\[x_i\].
    fn permuted_x(&self, rotation: Rotation) -> Result<Word, Improbable> {
        self.round.pi(&self.theta).forward(self.key.params, &self.x(rotation)?)
    }

    /// z_i = u_i + x_i.
    pub fn z(&self, rotation: Rotation) -> Result<Word, Improbable> {
        let mut z = self.x(rotation)?;
        bits::add(&mut z, &self.u()?);
        Ok(z)
    }

    pub fn c1(&self) -> Result<Digest, Improbable> {
        let syndrome = self.key.syndrome(&self.u()?);
        Ok(self.round.c1(&self.theta, &syndrome))
    }

    pub fn c2(&self) -> Digest {
        self.round.c2(&self.xi)
    }

    pub fn c3(&self, rotation: Rotation) -> Result<Digest, Improbable> {
        let mut sum = self.permuted_x(rotation)?;
        bits::add(&mut sum, &self.round.v(&self.xi));
        Ok(self.round.c3(&sum))
    }

    /// Writes the round's share of part 3 or 4.
    #[inline(never)]
    fn reveal_word(&self, rotation: Rotation, b: Bit, out: &mut Writer) -> Result<(), Improbable> {
        match b {
            Bit::Zero => {
                out.write_dense_word(&self.z(rotation)?);
                Ok(())
            }
            Bit::One => {
                let mut word = self.permuted_x(rotation)?;
                declassify(&mut word);
                out.write_sparse_word(&word)
            }
        }
    }
}
