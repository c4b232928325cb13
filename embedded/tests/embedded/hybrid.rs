//! One good half of a hybrid is never enough.

use curve25519_dalek::Scalar;
use curve25519_dalek::constants::EIGHT_TORSION;
use ed25519_dalek::Verifier;
use qc_stern_embedded::{
    Error, ParameterSet, QcStern128, QcStern128Ed25519, QcStern128f, QcStern128fEd25519,
    VerifyingKey,
};
use qc_stern_reference::Scheme;
use qc_stern_reference::hybrid::Hybrid;
use sha2::{Digest, Sha512};

use crate::all_three::{self, Signed, accept};

const SEED: [u8; 32] = [1; 32];

fn hybrid<P: ParameterSet>() -> &'static Hybrid {
    match all_three::reference::<P>() {
        Scheme::Hybrid(hybrid) => hybrid,
        Scheme::Plain(_) => panic!("{} is no hybrid", P::NAME),
    }
}

/// A valid signature.
fn sign<P: ParameterSet>(seed: &[u8; 32], message: &[u8], context: &[u8]) -> Signed {
    let signed = all_three::main_crate_signs::<P>(seed, message, context, &[0; 32]);
    assert!(accept::<P>(&signed));
    signed
}

fn good<P: ParameterSet>() -> Signed {
    sign::<P>(&SEED, b"message", b"context")
}

/// `first`, but for its last `len` bytes, which are those of `second`.
fn join(first: &[u8], second: &[u8], len: usize) -> Vec<u8> {
    [&first[..first.len() - len], &second[second.len() - len..]].concat()
}

fn with_sig2(signed: &Signed, sig2: &[u8]) -> Signed {
    Signed { signature: join(&signed.signature, sig2, 64), ..signed.clone() }
}

fn each_half_spoiled<P: ParameterSet>() {
    let good = good::<P>();
    let sig2 = P::SIGNATURE_LEN - 64;
    for at in [0, sig2 / 2, sig2 - 1, sig2, sig2 + 31, sig2 + 32, sig2 + 63] {
        let mut spoiled = good.clone();
        spoiled.signature[at] ^= 1;
        assert!(!accept::<P>(&spoiled), "byte {at}");
    }
    for half in [0..sig2, sig2..sig2 + 64] {
        let mut spoiled = good.clone();
        spoiled.signature[half.clone()].fill(0);
        assert!(!accept::<P>(&spoiled), "zeros in {half:?}");
    }
}
for_each_set!(hybrid, each_half_spoiled);

fn each_half_from_another_message_context_or_key<P: ParameterSet>() {
    let good = good::<P>();
    for other in [
        sign::<P>(&SEED, b"massage", b"context"),
        sign::<P>(&SEED, b"message", b"contest"),
        sign::<P>(&SEED, b"message", b""),
        sign::<P>(&[2; 32], b"message", b"context"),
    ] {
        for (first, second) in [(&good, &other), (&other, &good)] {
            let signature = join(&first.signature, &second.signature, 64);
            assert!(!accept::<P>(&Signed { signature, ..good.clone() }));
        }
    }
}
for_each_set!(hybrid, each_half_from_another_message_context_or_key);

fn the_halves_of_two_keys<P: ParameterSet>() {
    let first = good::<P>();
    let second = sign::<P>(&[2; 32], b"message", b"context");
    let pk = join(&first.pk, &second.pk, 32);
    for signed in [first, second] {
        assert!(!accept::<P>(&Signed { pk: pk.clone(), ..signed }));
    }
}
for_each_set!(hybrid, the_halves_of_two_keys);

#[test]
fn the_ed25519_half_cut_off() {
    fn check<P: ParameterSet, Inner: ParameterSet>() {
        let good = good::<P>();
        let signature = good.signature[..Inner::SIGNATURE_LEN].to_vec();
        assert!(!accept::<P>(&Signed { signature: signature.clone(), ..good.clone() }));

        let pk = good.pk[..Inner::PUBLIC_KEY_LEN].to_vec();
        let cut = Signed { pk, signature, ..good.clone() };
        let label = hybrid::<P>().Label;
        for context in [&good.context[..], b"", label] {
            assert!(!accept::<Inner>(&Signed { context: context.to_vec(), ..cut.clone() }));
        }

        // All that it signs is M', under the label.
        let message = hybrid::<P>().M_prime(&good.message, &good.context);
        assert!(accept::<Inner>(&Signed { message, context: label.to_vec(), ..cut }));
    }
    check::<QcStern128Ed25519, QcStern128>();
    check::<QcStern128fEd25519, QcStern128f>();
}

fn s_plus_the_order<P: ParameterSet>() {
    let mut signed = good::<P>();
    let s = &mut signed.signature[P::SIGNATURE_LEN - 32..];
    let reduced = Scalar::from_bytes_mod_order(s.try_into().unwrap());

    // Adds the order less one, with a carry of one to start.
    let mut carry = 1;
    for (byte, term) in s.iter_mut().zip((-Scalar::ONE).to_bytes()) {
        let sum = u16::from(*byte) + u16::from(term) + carry;
        *byte = sum as u8;
        carry = sum >> 8;
    }
    assert_eq!(Scalar::from_bytes_mod_order(s.try_into().unwrap()), reduced);
    assert!(!accept::<P>(&signed));
}
for_each_set!(hybrid, s_plus_the_order);

fn a_point_of_small_order_as_r<P: ParameterSet>() {
    let good = good::<P>();
    let key = ed25519_dalek::SigningKey::from_bytes(&hybrid::<P>().seeds(&SEED).seed2);
    let public = key.verifying_key();
    let message = hybrid::<P>().M_prime(&good.message, &good.context);

    let mut accepted_without_the_rule = 0;
    for point in EIGHT_TORSION {
        // With this S, the equation holds with the cofactor, and for the identity without it too.
        let r = point.compress().to_bytes();
        let k = Sha512::digest([&r[..], public.as_bytes(), &message].concat());
        let s = Scalar::from_bytes_mod_order_wide(&k.into()) * key.to_scalar();
        let sig2 = ed25519_dalek::Signature::from_components(r, s.to_bytes());
        accepted_without_the_rule += usize::from(public.verify(&message, &sig2).is_ok());
        assert!(!accept::<P>(&with_sig2(&good, &sig2.to_bytes())));
    }
    assert_eq!(accepted_without_the_rule, 1);
}
for_each_set!(hybrid, a_point_of_small_order_as_r);

fn bad_points_as_the_key<P: ParameterSet>() {
    let good = good::<P>();
    let is_refused = |pk2: [u8; 32]| {
        let signed = Signed { pk: join(&good.pk, &pk2, 32), ..good.clone() };
        assert!(!all_three::both_crates_accept::<P>(&signed));
        VerifyingKey::<P>::try_from(&signed.pk[..]) == Err(Error::Ed25519PublicKey)
    };

    // Small order, with either sign. Where x = 0, one of the two is not canonical.
    for point in EIGHT_TORSION {
        let mut pk2 = point.compress().to_bytes();
        assert!(is_refused(pk2));
        pk2[31] ^= 0x80;
        assert!(is_refused(pk2));
    }

    // y + 2^255 − 19 encodes y too, for y below 19. Some such y give no point, and some a good one.
    let mut good_points = 0;
    for y in 0..19 {
        let mut canonical = [0; 32];
        canonical[0] = y;
        let is_good =
            ed25519_dalek::VerifyingKey::from_bytes(&canonical).is_ok_and(|key| !key.is_weak());
        assert_eq!(is_refused(canonical), !is_good, "y = {y}");
        good_points += usize::from(is_good);

        let mut too_large = [0xFF; 32];
        too_large[0] = 0xED + y;
        too_large[31] = 0x7F;
        assert!(is_refused(too_large), "y = {y}");
    }
    assert!((1..17).contains(&good_points));
}
for_each_set!(hybrid, bad_points_as_the_key);
