//! On random inputs, this crate and the main one make the same bytes and give the same verdicts.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed};
use qc_stern_embedded::signature::{MultipartVerifier, hazmat::PrehashVerifier};
use qc_stern_embedded::*;

use crate::both;

/// `cases` at λ = 128, and fewer for the slower sets.
fn seeded<P: ParameterSet>(cases: u32) -> Config {
    let cases = if P::DIGEST_LEN == 32 { cases } else { cases / 4 };
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

fn the_same_bytes<P: ParameterSet>() {
    let (message, context) = (vec(any::<u8>(), 0..30_000), vec(any::<u8>(), 0..=255));
    let inputs = (any::<[[u8; 32]; 2]>(), message, context, 1..10_000usize);
    proptest!(seeded::<P>(8), |(([seed, rnd], message, context, piece) in inputs)| {
        let (pk, bytes) = both::sign::<P>(&seed, &message, &context, &rnd);
        prop_assert!(both::accept::<P>(&pk, &message, &context, &bytes));

        let key = VerifyingKey::<P>::try_from(&pk[..])?.with_context(&context)?;
        let (signature, digest) = (Signature::try_from(&bytes[..])?, both::digest::<P>(message.chunks(piece)));
        prop_assert!(key.multipart_verify(&Vec::from_iter(message.chunks(piece)), &signature).is_ok());
        prop_assert!(key.verify_prehash(&digest, &signature).is_ok());
        let mut again = vec![0; P::SIGNATURE_LEN];
        SigningKey::<P>::from_seed(&seed).sign_prehash_into(&digest, &context, &rnd, &mut again)?;
        prop_assert!(again == bytes);
    });
}
for_each_set!(the_same_bytes);

#[derive(Clone, Debug)]
enum Change {
    Flip(Index, u8),
    FillFrom(Index, u8),
    Cut(Index),
    Append(u8),
}

fn change() -> impl Strategy<Value = Change> {
    prop_oneof![
        5 => (any::<Index>(), 0..8u8).prop_map(|(at, bit)| Change::Flip(at, bit)),
        2 => (any::<Index>(), prop_oneof![Just(0), Just(0xFF), any::<u8>()])
            .prop_map(|(at, byte)| Change::FillFrom(at, byte)),
        1 => any::<Index>().prop_map(Change::Cut),
        1 => any::<u8>().prop_map(Change::Append),
    ]
}

fn any_change_is_refused<P: ParameterSet>() {
    let (message, context) = (b"message".to_vec(), vec![7; 255]);
    let (pk, signature) = both::sign::<P>(&[1; 32], &message, &context, &[2; 32]);
    let good = [pk, message, context, signature];
    let accept = |[pk, m, ctx, signature]: &[Vec<u8>; 4]| both::accept::<P>(pk, m, ctx, signature);

    // More than half of the changes are to the signature.
    proptest!(seeded::<P>(200), |(which in 0..8usize, change in change())| {
        let mut inputs = good.clone();
        let bytes = &mut inputs[which.min(3)];
        match change {
            Change::Flip(at, bit) => *at.get_mut(bytes) ^= 1 << bit,
            Change::FillFrom(at, byte) => bytes.iter_mut().rev().take(at.index(P::SIGNATURE_LEN) + 1).for_each(|b| *b = byte),
            Change::Cut(at) => bytes.truncate(at.index(bytes.len())),
            Change::Append(byte) => bytes.push(byte),
        }
        prop_assert_eq!(accept(&inputs), inputs == good);
    });

    // Random positions would miss the short fields: the salt, h1, h2, the counter and the padding.
    let digests = [0, 1, 2, 3].map(|field| field * P::DIGEST_LEN);
    for at in digests.into_iter().chain([3 * P::DIGEST_LEN + 1, P::SIGNATURE_LEN - 1]) {
        let mut inputs = good.clone();
        inputs[3][at] ^= 0x80;
        assert!(!accept(&inputs), "byte {at}");
    }
}
for_each_set!(any_change_is_refused);
