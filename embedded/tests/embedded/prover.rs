//! A prover that can cheat. It shares no code with either crate, and has a byte for each bit.
//!
//! Its seeds are fixed, so it commits once and answers many challenges. It has no key to lose.

use qc_stern_embedded::ParameterSet;
use shake::{ExtendableOutput, Shake128, Shake256, Update};
use turboshake::{TurboShake128, TurboShake256};

use crate::both;

pub const MESSAGE: &[u8] = b"message";

/// How to depart from the protocol. The default is honest.
#[derive(Clone, Debug, Default)]
pub struct Cheat {
    /// Positions to flip in every secret word. Those below w start as ones, the others as zeros.
    pub flips: Vec<usize>,
    /// Whether the public key has the syndromes from before those flips.
    pub old_syndromes: bool,
    /// The set positions to commit to, and to reveal, as the last round's π[x].
    pub last_word: Option<Vec<usize>>,
    /// Whether to take a counter whose challenge just fails to fit.
    pub oversized: bool,
    /// Whether to set a padding bit in the last z.
    pub padded: bool,
    /// Where the search for a counter starts.
    pub counter: u16,
}

struct Round {
    /// θ and ξ, then c1 and c2.
    seeds: [Vec<u8>; 2],
    commitments: [Vec<u8>; 2],
    p: Vec<usize>,
    u: Vec<u8>,
    v: Vec<u8>,
}

#[derive(Default)]
pub struct Prover {
    pub n: usize,
    pub w: usize,
    id: usize,
    k: usize,
    seed_len: usize,
    sparse: usize,
    signature_len: usize,
    message_digest: Vec<u8>,
    salt: Vec<u8>,
    a: Vec<u8>,
    rounds: Vec<Round>,
    nodes: Vec<[Vec<u8>; 2]>,
}

fn pack(bits: &[u8]) -> Vec<u8> {
    bits.chunks(8).map(|byte| byte.iter().rfold(0, |sum, bit| 2 * sum + bit)).collect()
}

fn sum(a: &[u8], b: &[u8]) -> Vec<u8> {
    a.iter().zip(b).map(|(a, b)| a ^ b).collect()
}

impl Prover {
    pub fn new<P: ParameterSet>() -> Self {
        let (id, k, w, delta, sparse) = match P::NAME {
            "QcStern128" => (1, 653, 137, 156, 81),
            "QcStern192" => (2, 1019, 209, 226, 124),
            "QcStern256" => (3, 1307, 276, 305, 163),
            "QcStern128f" => (7, 677, 140, 154, 83),
            "QcStern192f" => (8, 1019, 209, 226, 124),
            _ => (9, 1307, 276, 305, 163),
        };
        let (n, seed_len, signature_len) = (2 * k, P::DIGEST_LEN / 2, P::SIGNATURE_LEN);
        let (salt, message_digest) = (vec![1; 2 * seed_len], both::digest::<P>([MESSAGE]));
        let empty = Self { n, w, id, k, seed_len, sparse, signature_len, ..Self::default() };
        let mut this = Self { salt, message_digest, ..empty };
        this.a = this.bits(2, 0, &[&this.phi2()], k);
        let wirings = Vec::from_iter((0..20).map(|layer| this.perm(20, layer, &[])));
        this.rounds = (0..delta).map(|i| this.round(i, &wirings)).collect();
        let node = |g: usize, group: &[Round], side: usize| {
            let commitments = group.iter().map(|round| &round.commitments[side][..]);
            this.digest(13 + side as u8, g, &Vec::from_iter(commitments))
        };
        let groups = this.rounds.chunks(2).enumerate();
        this.nodes = groups.map(|(g, group)| [0, 1].map(|side| node(g, group, side))).collect();
        this
    }

    fn hash(&self, turbo: bool, tag: u8, i: usize, data: &[&[u8]], len: usize) -> Vec<u8> {
        let input = [&data.concat()[..], &(i as u16).to_le_bytes(), &[tag]].concat();
        match (turbo || self.id > 6, self.seed_len) {
            (false, 16) => Shake128::default().chain(input).finalize_boxed(len).into(),
            (false, _) => Shake256::default().chain(input).finalize_boxed(len).into(),
            (true, 16) => TurboShake128::default().chain(input).finalize_boxed(len).into(),
            (true, _) => TurboShake256::default().chain(input).finalize_boxed(len).into(),
        }
    }

    fn digest(&self, tag: u8, i: usize, data: &[&[u8]]) -> Vec<u8> {
        self.hash(false, tag, i, data, 2 * self.seed_len)
    }

    fn bits(&self, tag: u8, i: usize, data: &[&[u8]], m: usize) -> Vec<u8> {
        let bytes = self.hash(false, tag, i, data, m.div_ceil(8));
        (0..m).map(|j| bytes[j / 8] >> (j % 8) & 1).collect()
    }

    fn perm(&self, tag: u8, i: usize, seeds: &[u8]) -> Vec<usize> {
        let attempt = |attempt: u8| {
            let stream = self.hash(true, tag, i, &[seeds, &[attempt]], 8 * self.n.div_ceil(3));
            let field = |j: usize| u64::from_le_bytes(stream.as_chunks().0[j / 3]) >> (j % 3 * 21);
            let key = |j: usize| field(j) % (1 << if self.n <= 2048 { 20 } else { 19 });
            let mut p = Vec::from_iter(0..self.n);
            p.sort_by_cached_key(|&j| key(j));
            for t in 0..self.n - 1 {
                if key(p[t]) == key(p[t + 1]) && field(t) >> 20 & 1 == 1 {
                    p.swap(t, t + 1);
                }
            }
            p.windows(3).all(|three| key(three[0]) != key(three[2])).then_some(p)
        };
        (0..=255).find_map(attempt).unwrap()
    }

    fn shuffle(&self, i: usize, seeds: &[u8], wirings: &[Vec<usize>]) -> Vec<usize> {
        let mut stream = self.bits(9, i, &[seeds], 5040).into_iter();
        let mut p = Vec::from_iter(0..self.n);
        for wiring in wirings {
            let (old, mut o) = (p.clone(), 0);
            while o < self.n {
                let log_m = (self.n - o).min(64).ilog2();
                let c: usize = (0..log_m).map(|j| usize::from(stream.next().unwrap()) << j).sum();
                (0..1 << log_m).for_each(|t| p[wiring[o + t]] = old[wiring[o + (t ^ c)]]);
                o += 1 << log_m;
            }
        }
        p
    }

    fn rot(&self, x: &[u8], r: usize) -> Vec<u8> {
        let halves = x.chunks(self.k).map(|half| [&half[self.k - r..], &half[..self.k - r]]);
        Vec::from_iter(halves.flatten()).concat()
    }

    fn syndrome(&self, x: &[u8]) -> Vec<u8> {
        let (left, right) = x.split_at(self.k);
        let set = (0..self.k).filter(|&j| right[j] == 1);
        pack(&set.fold(left.to_vec(), |y, j| sum(&y, &self.rot(&self.a, j))))
    }

    fn phi2(&self) -> Vec<u8> {
        vec![2; self.seed_len]
    }

    /// Θ_g or Ξ_g.
    fn group_seed(&self, g: usize, side: usize) -> Vec<u8> {
        vec![(g + side) as u8; self.seed_len]
    }

    fn round(&self, i: usize, wirings: &[Vec<usize>]) -> Round {
        let seeds = [0, 1].map(|side| {
            let two =
                self.digest(7 + side, i / 2, &[&self.salt, &self.group_seed(i / 2, side.into())]);
            two[i % 2 * self.seed_len..][..self.seed_len].to_vec()
        });
        let [theta, xi] = seeds.each_ref().map(|seed| [&self.salt[..], seed].concat());
        let p =
            if self.id > 6 { self.shuffle(i, &theta, wirings) } else { self.perm(9, i, &theta) };
        let v = self.bits(10, i, &[&xi], self.n);
        let u = Vec::from_iter(p.iter().map(|&j| v[j]));
        let c1 = self.digest(11, i, &[&theta, &self.syndrome(&u)]);
        Round { seeds, commitments: [c1, self.digest(12, i, &[&xi])], p, u, v }
    }

    /// A public key whose s words are all the same, and a signature on [`MESSAGE`].
    /// `None` if no counter suits the cheat.
    pub fn prove(&self, cheat: &Cheat) -> Option<(Vec<u8>, Vec<u8>)> {
        let honest = Vec::from_iter((0..self.n).map(|j| u8::from(j < self.w)));
        let mut x = honest.clone();
        cheat.flips.iter().for_each(|&j| x[j] ^= 1);
        let y = self.syndrome(if cheat.old_syndromes { &honest } else { &x });
        let pk = [self.phi2(), y.repeat(20)].concat();
        let mu = self.digest(
            5,
            self.id,
            &[&self.digest(4, self.id, &[&pk]), &self.message_digest, &[0]],
        );
        let h1 = self.digest(16, 0, &[&self.salt, &mu, &self.nodes.as_flattened().concat()]);

        let stream = self.hash(false, 17, 0, &[&h1], 8 * self.rounds.len());
        let values = stream.as_chunks().0.iter().map(|&two| usize::from(u16::from_le_bytes(two)));
        let values = values.map(|value| value % (20 * self.k).next_power_of_two());
        let rotations = values.filter(|&value| value < 20 * self.k).map(|value| value % self.k);
        let (mut answers, mut c3) = (Vec::new(), Vec::new());
        for ((i, round), r) in self.rounds.iter().enumerate().zip(rotations) {
            // A word has room for positions in its padding.
            let (x, mut word) = (self.rot(&x, r), vec![0; self.n.next_multiple_of(8)]);
            match &cheat.last_word {
                Some(set) if i == self.rounds.len() - 1 => set.iter().for_each(|&j| word[j] = 1),
                _ => round.p.iter().zip(&x).for_each(|(&j, &bit)| word[j] = bit),
            }
            c3.extend(self.digest(15, i, &[&sum(&pack(&round.v), &pack(&word))]));
            answers.push((pack(&sum(&round.u, &x)), word));
        }
        let h2 = self.digest(18, 0, &[&h1, &c3]);

        let signature = (cheat.counter..=u16::MAX).find_map(|counter| {
            let b = self.bits(19, counter.into(), &[&h2], self.rounds.len());
            let start = [&self.salt[..], &h1, &h2, &counter.to_le_bytes()];
            self.suits(cheat, &b).then(|| self.respond(cheat, start.concat(), &b, &answers))?
        })?;
        Some((pk, signature))
    }

    fn suits(&self, cheat: &Cheat, b: &[u8]) -> bool {
        let ones = b.iter().filter(|&&bit| bit == 1).count();
        let mixed = b.chunks(2).filter(|bits| bits.first() != bits.last()).count();
        let words = self.n.div_ceil(8) * (b.len() - ones) + self.sparse * ones;
        let size = 3 * self.seed_len * (2 + self.nodes.len() + mixed) + 2 + words;
        let fits = size <= self.signature_len;
        fits != cheat.oversized && size < self.signature_len + 100 && b[b.len() - 1] == 1
    }

    /// Appends parts 2 to 5, given each round's z and π[x]. `None` if they overrun the signature.
    fn respond(
        &self,
        cheat: &Cheat,
        mut out: Vec<u8>,
        b: &[u8],
        answers: &[(Vec<u8>, Vec<u8>)],
    ) -> Option<Vec<u8>> {
        for (g, bits) in b.chunks(2).enumerate() {
            let sides = bits.iter().map(|&bit| usize::from(bit));
            if bits.first() == bits.last() {
                out.extend(self.group_seed(g, bits[0].into()));
                out.extend(&self.nodes[g][usize::from(1 - bits[0])]);
                continue;
            }
            for (round, side) in self.rounds[2 * g..].iter().zip(sides) {
                out.extend(round.seeds[side].iter().chain(&round.commitments[1 - side]));
            }
        }
        let mut stream = Vec::new();
        for ((z, word), &bit) in answers.iter().zip(b) {
            if bit == 0 {
                out.extend(z);
                continue;
            }
            for gap in
                word.split_inclusive(|&bit| bit == 1).filter_map(|run| run.strip_suffix(&[1]))
            {
                stream.extend(vec![0; gap.len() / 8]);
                stream.extend(
                    [1, gap.len(), gap.len() >> 1, gap.len() >> 2].map(|bit| bit as u8 & 1),
                );
            }
        }
        *out.last_mut()? |= u8::from(cheat.padded) << 7;
        out.extend(pack(&stream));
        out.extend(vec![0; self.signature_len.checked_sub(out.len())?]);
        Some(out)
    }
}
