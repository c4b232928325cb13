//! On random inputs, both crates make the reference's bytes and give its verdicts.

use proptest::collection::vec;
use proptest::prelude::{Just, Strategy, any};
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed};
use proptest::{prop_assert, prop_assert_eq, prop_oneof, proptest};
use qc_stern_embedded::signature::MultipartVerifier;
use qc_stern_embedded::signature::hazmat::PrehashVerifier;
use qc_stern_embedded::{ParameterSet, Signature, SigningKey, VerifyingKey};

use crate::all_three::{self, Signed};

/// `cases` for the plain sets at λ = 128, and fewer for the others.
fn seeded<P: ParameterSet>(cases: u32) -> Config {
    let cases = if P::DIGEST_LEN == 32 { cases } else { cases / 4 };
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// Bytes of a length in the range. Proptest would take longer to draw each than we take to sign.
fn text(lengths: std::ops::Range<usize>) -> impl Strategy<Value = Vec<u8>> {
    (vec(any::<u8>(), 251), lengths)
        .prop_map(|(pattern, len)| pattern.into_iter().cycle().take(len).collect())
}

fn the_same_bytes<P: ParameterSet>() {
    let inputs = (any::<[[u8; 32]; 2]>(), text(0..30_000), text(0..256), 1..10_000usize);
    proptest!(seeded::<P>(4), |(([seed, rnd], message, context, piece) in inputs)| {
        let signed = all_three::sign::<P>(&seed, &message, &context, &rnd);
        prop_assert!(all_three::accept::<P>(&signed));

        let key = VerifyingKey::<P>::try_from(&signed.pk[..])?.with_context(&context)?;
        let signature = Signature::try_from(&signed.signature[..])?;
        let pieces = Vec::from_iter(message.chunks(piece));
        let digest = all_three::digest::<P>(message.chunks(piece));
        prop_assert!(key.multipart_verify(&pieces, &signature).is_ok());
        prop_assert!(key.verify_prehash(&digest, &signature).is_ok());

        let mut again = vec![0; P::SIGNATURE_LEN];
        SigningKey::<P>::from_seed(&seed).sign_prehash_into(&digest, &context, &rnd, &mut again)?;
        prop_assert!(again == signed.signature);
    });
}
for_each_set!(all, the_same_bytes);

#[derive(Clone, Debug)]
enum Change {
    Flip(Index, u8),
    FillEnd(Index, u8),
    Cut(Index),
    Append(u8),
}

impl Change {
    fn any() -> impl Strategy<Value = Self> {
        prop_oneof![
            5 => (any::<Index>(), 0..8u8).prop_map(|(at, bit)| Self::Flip(at, bit)),
            2 => (any::<Index>(), prop_oneof![Just(0), Just(0xFF), any::<u8>()])
                .prop_map(|(at, byte)| Self::FillEnd(at, byte)),
            1 => any::<Index>().prop_map(Self::Cut),
            1 => any::<u8>().prop_map(Self::Append),
        ]
    }

    fn apply(self, bytes: &mut Vec<u8>) {
        let len = bytes.len();
        match self {
            Self::Flip(at, bit) => bytes[at.index(len)] ^= 1 << bit,
            Self::FillEnd(at, byte) => bytes[at.index(len)..].fill(byte),
            Self::Cut(at) => bytes.truncate(at.index(len)),
            Self::Append(byte) => bytes.push(byte),
        }
    }
}

/// More than half of the choices are the signature.
fn part(signed: &mut Signed, choice: usize) -> &mut Vec<u8> {
    match choice % 8 {
        0 => &mut signed.pk,
        1 => &mut signed.message,
        2 => &mut signed.context,
        _ => &mut signed.signature,
    }
}

fn any_change_is_refused<P: ParameterSet>() {
    let good = all_three::main_crate_signs::<P>(&[1; 32], b"message", &[7; 255], &[2; 32]);
    assert!(all_three::accept::<P>(&good));
    proptest!(seeded::<P>(200), |(choice in 0..64usize, change in Change::any())| {
        let mut changed = good.clone();
        change.apply(part(&mut changed, choice));
        // The right verdict is known, so the slow reference is asked only one time in eight.
        let accept = if choice < 8 { all_three::accept::<P> } else { all_three::both_crates_accept::<P> };
        prop_assert_eq!(accept(&changed), changed == good);
    });

    // Random positions would miss the short fields: the salt, h1, h2, the counter and the padding.
    let set = all_three::row::<P>();
    let counter = 3 * set.D();
    for at in [0, set.D(), 2 * set.D(), counter, counter + 1, set.signature_len - 1] {
        let mut changed = good.clone();
        changed.signature[at] ^= 0x80;
        assert!(!all_three::accept::<P>(&changed), "byte {at}");
    }
}
for_each_set!(all, any_change_is_refused);
