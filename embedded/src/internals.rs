//! The code that handles secrets, a piece at a time, for the checks of constant time.
//!
//! It exists only with `--cfg qc_stern_internals`, and is no part of the API. Each function cuts its
//! secret inputs from the first [`SECRET_LEN`] bytes of `secret`, which may be any bytes. Its public
//! inputs are fixed, and its results are added to the front of `out`.
//!
//! For a few secrets in a thousand `Perm` draws again, which is public but changes the trace.

use core::hint::black_box;

use crate::bits::{self, MAX_K, Seed, Word};
use crate::challenge::Rotation;
use crate::hash::{Hash, Tag};
use crate::params::Params;
use crate::permutation::Permutation;
use crate::round::Round;
use crate::scheme::Scheme;
use crate::secret_key::SecretKey;
use crate::sign::SecretRound;
use crate::types::sets::ParameterSet;
use crate::{code, rice};

/// Three seeds, and then a word.
pub const SECRET_LEN: usize = 3 * 32 + (2 * MAX_K).div_ceil(8);

/// Room for any piece's results.
pub type Output = [u8; 1024];

/// Stands for the salt, for φ₂ and for a.
const PUBLIC: &[u8] = &[0x1B; MAX_K.div_ceil(8)];
const ROTATION: Rotation = Rotation { j: 12, r: 274 };

/// X and T, over several blocks of input and of output.
pub fn keccak<P: ParameterSet>(secret: &[u8], out: &mut Output) {
    let hashes = [Hash::x(params::<P>()), Hash::t(params::<P>())];
    for (mut hash, out) in hashes.into_iter().zip(out.chunks_mut(200)) {
        hash.absorb(&[&secret[..SECRET_LEN]]);
        hash.end(Tag::Mask, 0);
        bits::add(out, &hash.read_array::<200>());
    }
}

/// `Perm` or `Shuffle`, in both directions.
pub fn permutation<P: ParameterSet>(secret: &[u8], out: &mut Output) {
    let params = params::<P>();
    let salt = &PUBLIC[..params.digest_len()];
    let pi = Permutation { tag: Tag::Permutation, i: 0, salt, seed: seed(params, secret, 0) };
    let word = word(params, secret);
    bits::add(out, &pi.inverse(params, &word).unwrap());
    bits::add(out, &pi.forward(params, &word).unwrap());
}

/// H·x.
pub fn syndrome<P: ParameterSet>(secret: &[u8], out: &mut Output) {
    let params = params::<P>();
    bits::add(out, &code::syndrome(params, black_box(PUBLIC), &word(params, secret)));
}

/// rot(x, r), for a few r.
pub fn rotation<P: ParameterSet>(secret: &[u8], out: &mut Output) {
    let params = params::<P>();
    for r in [0, 1, ROTATION.r, params.k - 1] {
        code::add_rotated_word(params, out, &word(params, secret), black_box(r));
    }
}

/// The choice of the secret word x^j, which derives it from φ₁.
pub fn secret_word<P: ParameterSet>(secret: &[u8], out: &mut Output) {
    let key = key(params::<P>(), secret);
    bits::add(out, &key.x(black_box(ROTATION.j)).unwrap());
}

/// All that the signer computes in one round.
pub fn round<P: ParameterSet>(secret: &[u8], out: &mut Output) {
    let params = params::<P>();
    let key = key(params, secret);
    let round = Round { params, salt: &PUBLIC[..params.digest_len()], i: black_box(1) };
    let round = SecretRound::new(&key, round, &seed(params, secret, 1), &seed(params, secret, 2));
    bits::add(out, &round.c1().unwrap());
    bits::add(out, &round.c2());
    bits::add(out, &round.c3(black_box(ROTATION)).unwrap());
    bits::add(out, &round.z(black_box(ROTATION)).unwrap());
}

/// The Rice coder, which is for public words only. It branches, so a check must catch it.
pub fn rice<P: ParameterSet>(secret: &[u8], out: &mut Output) {
    let params = params::<P>();
    black_box(&rice::Writer::new(out).write_word(params, &word(params, secret)));
}

fn params<P: ParameterSet>() -> &'static Params {
    black_box(P::ROW.params())
}

fn key<'a>(params: &'a Params, secret: &[u8]) -> SecretKey<'a> {
    let phi2 = Seed::copy_of(&PUBLIC[..params.seed_len()]);
    SecretKey::from_parts(params, &[0; 32], seed(params, secret, 0), phi2)
}

fn seed(params: &Params, secret: &[u8], which: usize) -> Seed {
    Seed::copy_of(&secret[32 * which..][..params.seed_len()])
}

fn word(params: &Params, secret: &[u8]) -> Word {
    let mut word = Word::copy_of(&secret[3 * 32..][..params.word_len()]);
    bits::clear_padding(&mut word, params.n());
    word
}
