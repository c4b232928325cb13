//! δ rounds of QC-Stern, with Fiat-Shamir on top.
//!
//! A signature is a salt, the hashes h1 and h2 of the first and the third moves, and for each round
//! the commitment that stays closed and the response.

use super::{FinalProver, Prover, Response, Transcript, open};
use crate::research::commitment::complete;
use crate::research::fiat_shamir::{Session, take};
use crate::research::{Coins, Commitment, Error, KeyPair, Metric, PublicKey, field};

/// Signs with `rounds` rounds. [`estimate`](crate::research::estimate) says how many are needed.
///
/// # Errors
/// Unless there are from 1 to 2¹⁶ rounds.
pub fn sign<M: Metric>(
    key: &KeyPair<M>,
    rounds: usize,
    message: &[u8],
    coins: &mut Coins,
) -> Result<Vec<u8>, Error> {
    let session = Session::new("QC-Stern", &key.public, rounds, message, coins.bytes())?;
    let mut coins = session.coins(key);
    let provers = Vec::from_iter(
        session.statements().map(|round| Prover::honest(key, round.salt, &mut coins)),
    );
    let h1 = session.digest(provers.iter().flat_map(Prover::commitments));

    let firsts = session.challenges(&h1, key.public.first_challenges());
    let provers =
        Vec::from_iter(provers.into_iter().zip(firsts).map(|(prover, first)| prover.answer(first)));
    let h2 = session.digest([h1].into_iter().chain(provers.iter().map(FinalProver::commitment)));

    let mut signature = [session.salt, h1, h2].concat();
    for (prover, bit) in provers.into_iter().zip(session.challenges(&h2, 2)) {
        let Transcript { commitments: [c1, c2, _], response, .. } = prover.respond(bit == 1);
        signature.extend(match response {
            Response::Masked(pi, u_plus_x) => [&c2[..], &pi, &field::encode(&u_plus_x)].concat(),
            Response::Permuted(pi_u, pi_x) => {
                [&c1[..], &field::encode(&pi_u), &key.public.metric.compress(&pi_x)].concat()
            }
        });
    }
    Ok(signature)
}

/// Whether `signature` is one of `rounds` rounds on `message`.
pub fn verify<M: Metric>(
    key: &PublicKey<M>,
    rounds: usize,
    message: &[u8],
    signature: &[u8],
) -> bool {
    let check = |bytes: &mut &[u8]| {
        let session = Session::new("QC-Stern", key, rounds, message, take(bytes)?).ok()?;
        let (h1, h2, n) = (take(bytes)?, take(bytes)?, key.metric.n());
        let challenges = session
            .challenges(&h1, key.first_challenges())
            .into_iter()
            .zip(session.challenges(&h2, 2));
        let (mut first_moves, mut third_moves): (Vec<Commitment>, Vec<Commitment>) =
            (Vec::new(), vec![h1]);
        for (statement, (first, bit)) in session.statements().zip(challenges) {
            let closed = take(bytes)?;
            let response = match bit {
                0 => Response::Masked(take(bytes)?, field::decode(n, bytes)?),
                _ => Response::Permuted(field::decode(n, bytes)?, key.metric.decompress(bytes)?),
            };
            let [c1, c2, c3] = complete(open(statement, first, bit == 1, &response)?, closed);
            first_moves.extend([c1, c2]);
            third_moves.push(c3);
        }
        Some(
            bytes.is_empty()
                && session.digest(first_moves) == h1
                && session.digest(third_moves) == h2,
        )
    };
    check(&mut { signature }) == Some(true)
}
