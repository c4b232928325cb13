//! A public key that looks like unwritten memory is refused, wherever it is read.

use qc_stern::pkcs8::DecodePublicKey;
use qc_stern::signature::Keypair;
use qc_stern::{AnyVerifyingKey, Error, Set, VerifyingKey};

use crate::common::{der, key};

const BLANK: Option<Error> = Some(Error::BlankPublicKey);

/// A good public key, whose syndromes a test replaces.
struct Layout {
    set: Set,
    k: usize,
    good: Vec<u8>,
}

impl Layout {
    fn of_each_set() -> impl Iterator<Item = Self> {
        let ks = [653, 1019, 1307, 653, 653, 653, 677, 1019, 1307];
        Set::ALL.iter().zip(ks).map(|(&set, k)| Self {
            set,
            k,
            good: key(set, 1).verifying_key().as_bytes().to_vec(),
        })
    }

    fn syndromes(&self) -> std::slice::Chunks<'_, u8> {
        self.good[self.set.digest_len() / 2..].chunks(self.k.div_ceil(8))
    }

    fn refusal_with(&self, j: usize, syndrome: &[u8]) -> Option<Error> {
        let mut changed = self.good.clone();
        let start = self.set.digest_len() / 2 + j * syndrome.len();
        changed[start..][..syndrome.len()].copy_from_slice(syndrome);
        AnyVerifyingKey::from_bytes(self.set, &changed).err()
    }

    /// A syndrome whose last `weight` bits are set.
    fn of_weight(&self, weight: usize) -> Vec<u8> {
        let mut syndrome = vec![0; self.k.div_ceil(8)];
        for bit in self.k - weight..self.k {
            syndrome[bit / 8] |= 1 << (bit % 8);
        }
        syndrome
    }
}

#[test]
fn each_syndrome_has_between_a_quarter_and_three_quarters_of_ones() {
    for layout in Layout::of_each_set() {
        let lightest = layout.k.div_ceil(4);
        let heaviest = 3 * layout.k / 4;
        for j in 0..layout.syndromes().len() {
            for weight in [0, lightest - 1, heaviest + 1, layout.k] {
                assert_eq!(layout.refusal_with(j, &layout.of_weight(weight)), BLANK);
            }
            for weight in [lightest, heaviest] {
                assert_eq!(layout.refusal_with(j, &layout.of_weight(weight)), None);
            }
        }
    }
}

#[test]
fn no_two_syndromes_are_equal() {
    for layout in Layout::of_each_set() {
        for (i, syndrome) in layout.syndromes().enumerate() {
            let mut near = syndrome.to_vec();
            near[layout.k / 8] ^= 1;
            for j in (0..layout.syndromes().len()).filter(|&j| j != i) {
                assert_eq!(layout.refusal_with(j, syndrome), BLANK);
                assert_eq!(layout.refusal_with(j, &near), None);
            }
        }
    }
}

#[test]
fn zeroed_patterned_and_half_written_memory_is_refused() {
    for Layout { set, good, .. } in Layout::of_each_set() {
        let mut half_written = good.clone();
        half_written[good.len() / 8..].fill(0);
        for memory in [vec![0; good.len()], vec![1; good.len()], half_written] {
            assert_eq!(AnyVerifyingKey::from_bytes(set, &memory).err(), BLANK, "{set}");
        }
        let erased = vec![0xFF; good.len()];
        assert_eq!(AnyVerifyingKey::from_bytes(set, &erased), Err(Error::PublicKeyPadding));
    }
}

/// Anyone can sign under this key, as `tests/vectors/blank-key.json` shows.
#[test]
fn every_reader_refuses_the_key_of_zeros() {
    type Typed = VerifyingKey;
    let raw = [0; 1656];
    let algorithm = der(0x30, &[Set::QcStern128.oid_der()]);
    let spki = der(0x30, &[&algorithm, &der(3, &[&[0], &raw])]);

    assert_eq!(Typed::from_bytes(&raw).err(), BLANK);
    assert_eq!(hex::encode(raw).parse::<Typed>().err(), BLANK);
    assert_eq!(hex::encode(&spki).parse::<Typed>().err(), BLANK);
    assert_eq!(hex::encode(&spki).parse::<AnyVerifyingKey>().err(), BLANK);
    assert!(Typed::try_from(&raw[..]).is_err());
    assert!(Typed::from_public_key_der(&spki).is_err());
    assert!(AnyVerifyingKey::from_public_key_der(&spki).is_err());
    for message in [
        AnyVerifyingKey::from_key_file(&spki).unwrap_err().to_string(),
        #[cfg(feature = "serde")]
        serde_json::from_value::<Typed>(hex::encode(raw).into()).unwrap_err().to_string(),
        #[cfg(feature = "serde")]
        serde_json::from_value::<AnyVerifyingKey>(hex::encode(&spki).into())
            .unwrap_err()
            .to_string(),
    ] {
        assert!(message.contains("blank or damaged"), "{message}");
    }
}
