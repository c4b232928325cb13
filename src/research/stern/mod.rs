//! Stern's three-move protocol (Figure 1), whose soundness error is 2/3.
//!
//! The prover knows x of weight w with H·x = y. It sends c1 = Com(π, H·u), c2 = Com(π\[u\]) and
//! c3 = Com(π\[u + x\]), and the challenge picks two of them to open. π and u travel as seeds.
//!
//! ```
//! use qc_stern::research::stern::{Challenge, Prover, extract};
//! use qc_stern::research::{Coins, F3, Hamming, KeyPair, Statement};
//!
//! let mut coins = Coins::new(b"rewinding");
//! let key = KeyPair::generate(Hamming::<F3>::new(60, 57)?, 1, &mut coins)?;
//! let statement = Statement { key: key.public(), salt: coins.bytes() };
//!
//! // The same coins give the same commitments.
//! let prover = || Prover::honest(&key, statement.salt, &mut coins.clone());
//! let responses = Challenge::ALL.map(|challenge| prover().respond(challenge));
//! assert_eq!(extract(statement, &prover().commitments(), &responses), Some(key.secrets()[0].clone()));
//! # Ok::<(), qc_stern::research::Error>(())
//! ```

mod signature;

pub use self::signature::{sign, verify};
use super::commitment::{self, Opened};
use super::{Coins, Commitment, KeyPair, Metric, Seed, Statement, Word, field};

/// The verifier's move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Challenge {
    /// Challenge 0: open c1 and c2.
    Mask,
    /// Challenge 1: open c1 and c3.
    Masked,
    /// Challenge 2: open c2 and c3.
    Permuted,
}

impl Challenge {
    /// The three, in the paper's order.
    pub const ALL: [Self; 3] = [Self::Mask, Self::Masked, Self::Permuted];
}

/// The prover's answer to the [`Challenge`] of the same name.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Response<F> {
    /// π and u.
    Mask(Seed, Seed),
    /// π and u + x.
    Masked(Seed, Vec<F>),
    /// π\[u\] and π\[x\].
    Permuted(Vec<F>, Vec<F>),
}

/// A prover that has committed.
pub struct Prover<'a, M: Metric> {
    statement: Statement<'a, M>,
    pi: Seed,
    u: Seed,
    /// The secret, or a cheat's stand-in for it.
    x: Word<M>,
    /// What a cheat subtracts from H·u in c1.
    offset: Word<M>,
}

impl<'a, M: Metric> Prover<'a, M> {
    /// The prover of Figure 1.
    pub fn honest(key: &'a KeyPair<M>, salt: [u8; 32], coins: &mut Coins) -> Self {
        Self::with(Statement { key: &key.public, salt }, key.secrets[0].clone(), coins)
    }

    fn with(statement: Statement<'a, M>, x: Word<M>, coins: &mut Coins) -> Self {
        Self { statement, pi: coins.bytes(), u: coins.bytes(), x, offset: statement.zero() }
    }

    /// A prover without the secret that can answer every challenge but `unready`.
    pub fn cheating(statement: Statement<'a, M>, unready: Challenge, coins: &mut Coins) -> Self {
        let (key, y) = (statement.key, &statement.key.syndromes[0]);
        if unready == Challenge::Permuted {
            // Nobody will see its weight.
            return Self::with(statement, key.code.any_solution(y), coins);
        }
        let mut prover = Self::with(statement, key.metric.random_of_weight_w(coins), coins);
        if unready == Challenge::Mask {
            // c1 = Com(π, H·(u + x) − y), which is what challenge 1 will compute.
            prover.offset = field::sub(y, &key.code.syndrome(&prover.x));
        }
        prover
    }

    /// The first move: c1, c2 and c3.
    pub fn commitments(&self) -> [Commitment; 3] {
        let Self { statement, pi, x, offset, .. } = self;
        let u = statement.word(&self.u);
        let (pi_u, pi_u_plus_x) =
            (statement.apply(pi, &u), statement.apply(pi, &field::add(&u, x)));
        [statement.c1(pi, &u, offset), statement.c2(&pi_u), statement.c3(&pi_u_plus_x)]
    }

    /// The third move.
    pub fn respond(self, challenge: Challenge) -> Response<M::Field> {
        let Self { statement, pi, x, .. } = &self;
        let u = statement.word(&self.u);
        match challenge {
            Challenge::Mask => Response::Mask(*pi, self.u),
            Challenge::Masked => Response::Masked(*pi, field::add(&u, x)),
            Challenge::Permuted => {
                Response::Permuted(statement.apply(pi, &u), statement.apply(pi, x))
            }
        }
    }
}

fn open<M: Metric>(
    statement: Statement<'_, M>,
    challenge: Challenge,
    response: &Response<M::Field>,
) -> Option<Opened> {
    match (challenge, response) {
        (Challenge::Mask, Response::Mask(pi, u)) => {
            let u = statement.word(u);
            Some([
                Some(statement.c1(pi, &u, &statement.zero())),
                Some(statement.c2(&statement.apply(pi, &u))),
                None,
            ])
        }
        (Challenge::Masked, Response::Masked(pi, u_plus_x)) => {
            statement.open_masked(pi, u_plus_x, &statement.key.syndromes[0])
        }
        (Challenge::Permuted, Response::Permuted(pi_u, pi_x)) => {
            statement.open_permuted(pi_u, pi_x)
        }
        _ => None,
    }
}

/// The verifier's check of one round.
pub fn accepts<M: Metric>(
    statement: Statement<'_, M>,
    commitments: &[Commitment; 3],
    challenge: Challenge,
    response: &Response<M::Field>,
) -> bool {
    commitment::matches(open(statement, challenge, response), commitments)
}

/// The knowledge extractor: a solution of weight w, from accepted answers to all three challenges.
///
/// The commitments force one π and one u on all three answers. So x = π⁻¹\[π\[x\]\] has the weight
/// that the third shows, and the syndrome that the first two show.
pub fn extract<M: Metric>(
    statement: Statement<'_, M>,
    commitments: &[Commitment; 3],
    responses: &[Response<M::Field>; 3],
) -> Option<Word<M>> {
    let [Response::Mask(pi, _), _, Response::Permuted(_, pi_x)] = responses else { return None };
    let mut answers = Challenge::ALL.into_iter().zip(responses);
    let accepted =
        answers.all(|(challenge, response)| accepts(statement, commitments, challenge, response));
    accepted.then(|| statement.unapply(pi, pi_x))
}

/// The simulator: an accepted round for a known challenge, made without the secret.
pub fn simulate<M: Metric>(
    statement: Statement<'_, M>,
    challenge: Challenge,
    coins: &mut Coins,
) -> ([Commitment; 3], Response<M::Field>) {
    let unready =
        if challenge == Challenge::Permuted { Challenge::Masked } else { Challenge::Permuted };
    let prover = Prover::cheating(statement, unready, coins);
    (prover.commitments(), prover.respond(challenge))
}
