//! A public key that looks like unwritten memory is refused when it is read.

use qc_stern::AnyVerifyingKey;
use qc_stern_embedded::{Error, ParameterSet, QcStern128, VerifyingKey};
use qc_stern_reference::bits::pack;
use qc_stern_reference::keys::PublicKey;

use crate::all_three::{self, Signed};
use crate::known_answers::{bytes, vector};

/// Whether this crate calls the key blank. It must otherwise be good, and the others must agree.
fn is_blank<P: ParameterSet>(pk: &[u8]) -> bool {
    let error = VerifyingKey::<P>::try_from(pk).err();
    assert!(matches!(error, None | Some(Error::BlankPublicKey)), "{error:?}");

    let set = all_three::row::<P>();
    let main = AnyVerifyingKey::from_bytes(all_three::main_set::<P>(), pk);
    assert_eq!(error.is_some(), main.is_err());
    assert_eq!(error.is_some(), PublicKey::decode(set, &pk[..set.public_key_len]).is_err());
    error.is_some()
}

/// Where y^j lies in a key.
fn syndrome<P: ParameterSet>(j: usize) -> std::ops::Range<usize> {
    let set = all_three::row::<P>();
    let len = set.k.div_ceil(8);
    set.S() + j * len..set.S() + (j + 1) * len
}

fn a_weight_must_be_from_a_quarter_to_three_quarters<P: ParameterSet>() {
    let set = all_three::row::<P>();
    let good = all_three::reference::<P>().public_key(&[1; 32]);
    // k is odd, so neither bound is a whole number.
    let lightest = set.k / 4 + 1;
    let heaviest = 3 * set.k / 4;
    for j in 0..set.s {
        for weight in [0, lightest - 1, lightest, heaviest, heaviest + 1, set.k] {
            // The set bits come first in one syndrome, and last in the next.
            let mut y = Vec::from_iter((0..set.k).map(|t| t < weight));
            if j % 2 == 1 {
                y.reverse();
            }
            let mut pk = good.clone();
            pk[syndrome::<P>(j)].copy_from_slice(&pack(&y));
            let expected = weight < lightest || weight > heaviest;
            assert_eq!(is_blank::<P>(&pk), expected, "y^{j} of weight {weight}");
        }
    }
}
for_each_set!(all, a_weight_must_be_from_a_quarter_to_three_quarters);

fn no_two_syndromes_may_be_equal<P: ParameterSet>() {
    let good = all_three::reference::<P>().public_key(&[1; 32]);
    for j in 0..all_three::row::<P>().s {
        for earlier in 0..j {
            let mut pk = good.clone();
            pk.copy_within(syndrome::<P>(earlier), syndrome::<P>(j).start);
            assert!(is_blank::<P>(&pk), "y^{j} = y^{earlier}");

            // One bit of difference is enough, at either end.
            let place = syndrome::<P>(j);
            pk[if earlier % 2 == 0 { place.start } else { place.end - 1 }] ^= 1;
            assert!(!is_blank::<P>(&pk), "y^{j} is nearly y^{earlier}");
        }
    }
}
for_each_set!(all, no_two_syndromes_may_be_equal);

fn unwritten_memory_is_no_key<P: ParameterSet>() {
    let mut half_written = all_three::reference::<P>().public_key(&[1; 32]);
    half_written[P::PUBLIC_KEY_LEN / 2..].fill(0);
    assert!(is_blank::<P>(&half_written));
    assert!(is_blank::<P>(&vec![0; P::PUBLIC_KEY_LEN]));
    // This pattern has a fair weight, and sets no padding bit in any set.
    assert!(is_blank::<P>(&vec![0x07; P::PUBLIC_KEY_LEN]));

    let erased = vec![0xFF; P::PUBLIC_KEY_LEN];
    let error = VerifyingKey::<P>::try_from(&erased[..]).unwrap_err();
    assert_eq!(error, Error::PublicKeyPadding);
    assert!(error.to_string().starts_with("the public key is blank or damaged"));
}
for_each_set!(all, unwritten_memory_is_no_key);

#[test]
fn a_signature_made_without_any_secret_is_refused() {
    let case = vector("blank-key");
    let signed = Signed {
        pk: vec![0; QcStern128::PUBLIC_KEY_LEN],
        message: bytes(&case["message"]),
        context: Vec::new(),
        signature: bytes(&case["signature"]),
    };
    assert!(!all_three::accept::<QcStern128>(&signed));

    let error = VerifyingKey::<QcStern128>::try_from(&signed.pk[..]).unwrap_err();
    assert_eq!(error.to_string(), "the public key is blank or damaged");
}
