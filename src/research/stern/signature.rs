//! δ rounds of Stern's protocol, with Fiat-Shamir on top.
//!
//! A signature is a salt, the hash of all commitments, and for each round the commitment that
//! stays closed and the response.

use super::{Challenge, Prover, Response, open};
use crate::research::commitment::complete;
use crate::research::fiat_shamir::{Session, take};
use crate::research::{Coins, Commitment, Error, KeyPair, Metric, PublicKey, field};

/// Signs with `rounds` rounds. 128 bits of soundness take 219.
///
/// # Errors
/// Unless there are from 1 to 2¹⁶ rounds.
pub fn sign<M: Metric>(
    key: &KeyPair<M>,
    rounds: usize,
    message: &[u8],
    coins: &mut Coins,
) -> Result<Vec<u8>, Error> {
    let session = Session::new("Stern", &key.public, rounds, message, coins.bytes())?;
    let mut coins = session.coins(key);
    let provers = Vec::from_iter(
        session.statements().map(|round| Prover::honest(key, round.salt, &mut coins)),
    );
    let commitments: Vec<[Commitment; 3]> = provers.iter().map(Prover::commitments).collect();
    let digest = session.digest(commitments.concat());

    let mut signature = [session.salt, digest].concat();
    for ((prover, [c1, c2, c3]), i) in
        provers.into_iter().zip(commitments).zip(session.challenges(&digest, 3))
    {
        signature.extend(match prover.respond(Challenge::ALL[i]) {
            Response::Mask(pi, u) => [&c3[..], &pi, &u].concat(),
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
        let session = Session::new("Stern", key, rounds, message, take(bytes)?).ok()?;
        let (digest, n) = (take(bytes)?, key.metric.n());
        let mut commitments: Vec<Commitment> = Vec::new();
        for (statement, i) in session.statements().zip(session.challenges(&digest, 3)) {
            let (challenge, closed) = (Challenge::ALL[i], take(bytes)?);
            let response = match challenge {
                Challenge::Mask => Response::Mask(take(bytes)?, take(bytes)?),
                Challenge::Masked => Response::Masked(take(bytes)?, field::decode(n, bytes)?),
                Challenge::Permuted => {
                    Response::Permuted(field::decode(n, bytes)?, key.metric.decompress(bytes)?)
                }
            };
            commitments.extend(complete(open(statement, challenge, &response)?, closed));
        }
        Some(bytes.is_empty() && session.digest(commitments) == digest)
    };
    check(&mut { signature }) == Some(true)
}
