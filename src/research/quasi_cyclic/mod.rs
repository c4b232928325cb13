//! QC-Stern's five-move protocol (Figure 2), whose soundness error is near 1/2.
//!
//! The prover sends c1 = Com(π, H·u) and c2 = Com(π\[u\]). The first challenge picks a rotated
//! secret x_r, and the prover sends c3 = Com(π\[u + x_r\]). The second challenge is a bit that picks
//! two commitments to open. With s syndromes there are s·k first challenges; the figure has s = 1.
//!
//! ```
//! use qc_stern::research::quasi_cyclic::{Prover, extract};
//! use qc_stern::research::{Binary, Coins, KeyPair, Statement};
//!
//! let mut coins = Coins::new(b"rewinding");
//! let key = KeyPair::generate(Binary::new(202, 22)?, 1, &mut coins)?;
//! let statement = Statement { key: key.public(), salt: coins.bytes() };
//!
//! // The same coins give the same commitments.
//! let run = |first, bit| Prover::honest(&key, statement.salt, &mut coins.clone()).run(first, bit);
//! let solution = extract(statement, &[[run(5, false), run(5, true)]]).unwrap();
//! assert_eq!(solution.secrets(key.public()), [(0, key.secrets()[0].clone())]);
//! # Ok::<(), qc_stern::research::Error>(())
//! ```

mod dsd;
mod signature;

pub use self::dsd::DsdSolution;
pub use self::signature::{sign, verify};
use super::commitment::{self, Opened};
use super::{Coins, Commitment, KeyPair, Metric, Seed, Statement, Word, field};

/// The prover's last move.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Response<F> {
    /// For bit 0: π, as a seed, and u + x_r.
    Masked(Seed, Vec<F>),
    /// For bit 1: π\[u\] and π\[x_r\].
    Permuted(Vec<F>, Vec<F>),
}

/// All five moves of a round.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Transcript<F> {
    /// c1 and c2 from the first move, and c3 from the third.
    pub commitments: [Commitment; 3],
    /// The first challenge, j·k + r.
    pub first: usize,
    /// The second challenge.
    pub bit: bool,
    /// The fifth move.
    pub response: Response<F>,
}

/// Gives the word to use as x_r for a first challenge.
type Strategy<'a, M> = Box<dyn FnOnce(usize) -> Word<M> + 'a>;

/// A prover that awaits the first challenge.
pub struct Prover<'a, M: Metric> {
    statement: Statement<'a, M>,
    pi: Seed,
    u: Word<M>,
    first_move: [Commitment; 2],
    strategy: Strategy<'a, M>,
}

impl<'a, M: Metric> Prover<'a, M> {
    /// The prover of Figure 2.
    pub fn honest(key: &'a KeyPair<M>, salt: [u8; 32], coins: &mut Coins) -> Self {
        let statement = Statement { key: &key.public, salt };
        Self::with(statement, &statement.zero(), Box::new(|first| key.rotated_secret(first)), coins)
    }

    /// A prover without the secret. It is ready for both bits after the α first challenges that
    /// `solution` answers, and for the bit `guess` after any other.
    ///
    /// So it wins with probability α/(s·k) + (1 − α/(s·k))/2 = (s·k + α)/(2·s·k).
    pub fn cheating(
        statement: Statement<'a, M>,
        solution: &'a DsdSolution<M::Field>,
        guess: bool,
        coins: &mut Coins,
    ) -> Self {
        let key = statement.key;
        let any_of_weight_w = key.metric.random_of_weight_w(coins);
        let strategy =
            move |first: usize| match solution.answers.iter().find(|(known, _)| *known == first) {
                Some((_, z)) => z.clone(),
                None if guess => any_of_weight_w,
                None => {
                    key.code.any_solution(&field::sub(&key.rotated_syndrome(first), &solution.c))
                }
            };
        Self::with(statement, &solution.c, Box::new(strategy), coins)
    }

    /// Commits to H·u − c, which lets any z with H·z + c = rot(y, r) pass for x_r under bit 0.
    fn with(
        statement: Statement<'a, M>,
        c: &[M::Field],
        strategy: Strategy<'a, M>,
        coins: &mut Coins,
    ) -> Self {
        let (pi, u) = (coins.bytes(), field::random(statement.key.metric.n(), coins));
        let first_move = [statement.c1(&pi, &u, c), statement.c2(&statement.apply(&pi, &u))];
        Self { statement, pi, u, first_move, strategy }
    }

    /// The first move: c1 and c2.
    pub fn commitments(&self) -> [Commitment; 2] {
        self.first_move
    }

    /// Takes the first challenge.
    pub fn answer(self, first: usize) -> FinalProver<M::Field> {
        let Self { statement, pi, u, first_move: [c1, c2], strategy } = self;
        let x = strategy(first);
        let (pi_u, pi_x) = (statement.apply(&pi, &u), statement.apply(&pi, &x));
        let c3 = statement.c3(&field::add(&pi_u, &pi_x));
        let responses = [Response::Masked(pi, field::add(&u, &x)), Response::Permuted(pi_u, pi_x)];
        FinalProver { commitments: [c1, c2, c3], first, responses }
    }

    /// A whole round against these two challenges.
    pub fn run(self, first: usize, bit: bool) -> Transcript<M::Field> {
        self.answer(first).respond(bit)
    }
}

/// A prover that awaits the second challenge.
pub struct FinalProver<F> {
    commitments: [Commitment; 3],
    first: usize,
    responses: [Response<F>; 2],
}

impl<F> FinalProver<F> {
    /// The third move: c3.
    pub fn commitment(&self) -> Commitment {
        self.commitments[2]
    }

    /// Takes the second challenge, and ends the round.
    pub fn respond(self, bit: bool) -> Transcript<F> {
        let Self { commitments, first, responses: [masked, permuted] } = self;
        Transcript { commitments, first, bit, response: if bit { permuted } else { masked } }
    }
}

fn open<M: Metric>(
    statement: Statement<'_, M>,
    first: usize,
    bit: bool,
    response: &Response<M::Field>,
) -> Option<Opened> {
    match (bit, response) {
        _ if first >= statement.key.first_challenges() => None,
        (false, Response::Masked(pi, u_plus_x)) => {
            statement.open_masked(pi, u_plus_x, &statement.key.rotated_syndrome(first))
        }
        (true, Response::Permuted(pi_u, pi_x)) => statement.open_permuted(pi_u, pi_x),
        _ => None,
    }
}

/// The verifier's check of one round.
pub fn accepts<M: Metric>(statement: Statement<'_, M>, transcript: &Transcript<M::Field>) -> bool {
    let Transcript { commitments, first, bit, response } = transcript;
    commitment::matches(open(statement, *first, *bit, response), commitments)
}

/// The knowledge extractor: a solution of DSD(α), from one first move and, for α different first
/// challenges, accepted answers to bit 0 and to bit 1.
pub fn extract<M: Metric>(
    statement: Statement<'_, M>,
    forks: &[[Transcript<M::Field>; 2]],
) -> Option<DsdSolution<M::Field>> {
    let first_move = &forks.first()?[0].commitments[..2];
    let opened = forks.iter().map(|[zero, one]| {
        let (Response::Masked(pi, u_plus_x), Response::Permuted(_, pi_x)) =
            (&zero.response, &one.response)
        else {
            return None;
        };
        let is_fork = zero.commitments[..2] == *first_move
            && (zero.commitments, zero.first) == (one.commitments, one.first);
        let is_accepted = is_fork && accepts(statement, zero) && accepts(statement, one);
        is_accepted.then(|| (zero.first, u_plus_x.clone(), statement.unapply(pi, pi_x)))
    });
    DsdSolution::from_openings(statement.key, opened.collect::<Option<_>>()?)
}

/// The simulator: an accepted round for known challenges, made without the secret.
///
/// It is the honest prover with a stand-in for x_r: for bit 0 any word with the right syndrome, and
/// for bit 1 a uniform word of weight w.
pub fn simulate<M: Metric>(
    statement: Statement<'_, M>,
    first: usize,
    bit: bool,
    coins: &mut Coins,
) -> Transcript<M::Field> {
    let nothing = DsdSolution { c: statement.zero(), answers: Vec::new() };
    Prover::cheating(statement, &nothing, bit, coins).run(first, bit)
}
