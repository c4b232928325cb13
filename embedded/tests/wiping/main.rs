//! Keygen and signing leave nothing on the stack that depends on a secret. `checks/stack` also runs
//! this at each level of optimisation, since frames differ between them.

mod stack;

use std::mem::MaybeUninit;

use qc_stern_embedded::signature::Verifier;
use qc_stern_embedded::*;

use crate::stack::left_by;

/// The longest run of bytes in which two stacks differ, with gaps of one equal byte.
///
/// Callers' registers are saved above the wiped part, and may hold counters and addresses that
/// differ in a byte or two. A seed, a word or a Keccak lane differs in eight or more.
fn longest_difference([a, b]: [Vec<u8>; 2]) -> usize {
    let differs = Vec::from_iter(a.iter().rev().zip(b.iter().rev()).map(|(a, b)| a != b));
    let pairs = Vec::from_iter(differs.windows(2).map(|pair| pair[0] || pair[1]));
    pairs.split(|differs| !differs).map(<[bool]>::len).max().unwrap()
}

fn nothing_is_left<P: ParameterSet>() {
    let (mut pk, mut signature) = (vec![0; P::PUBLIC_KEY_LEN], vec![0; P::SIGNATURE_LEN]);
    let [first, second] = [[0x11; 32], [0x22; 32]].map(|secret| {
        let key = Box::new(SigningKey::<P>::from_seed(&secret));
        let keygen = left_by(&mut || key.public_key_into(&mut pk).unwrap());
        let sign = left_by(&mut || key.sign_into(b"", b"", &secret, &mut signature).unwrap());
        let key = VerifyingKey::<P>::try_from(&pk[..]).unwrap();
        let signature = Signature::try_from(&signature[..]).unwrap();
        [keygen, sign, left_by(&mut || key.verify(b"", &signature).unwrap())]
    });
    let [keygen, sign, verify] =
        [0, 1, 2].map(|i| longest_difference([first[i].clone(), second[i].clone()]));
    assert!(keygen < 8 && sign < 8, "{}: {keygen} and {sign} bytes in a row are left", P::NAME);
    // Verifying wipes nothing, which shows that the comparison would see what was left.
    assert!(verify >= 32);
}

#[test]
fn nothing_is_left_at_128_bits() {
    nothing_is_left::<QcStern128>();
    nothing_is_left::<QcStern128f>();
}

#[test]
fn nothing_is_left_at_192_bits() {
    nothing_is_left::<QcStern192>();
    nothing_is_left::<QcStern192f>();
}

#[test]
fn nothing_is_left_at_256_bits() {
    nothing_is_left::<QcStern256>();
    nothing_is_left::<QcStern256f>();
}

#[test]
fn a_dropped_key_is_zeros() {
    let mut place = MaybeUninit::new(SigningKey::<QcStern128>::from_seed(&[0x11; 32]));
    assert_eq!(size_of_val(&place), 32);
    // SAFETY: the key is its 32 bytes, which stay initialised when it is dropped in place.
    let [before, after] = unsafe {
        let before = place.as_ptr().cast::<[u8; 32]>().read();
        place.assume_init_drop();
        [before, place.as_ptr().cast::<[u8; 32]>().read()]
    };
    assert_eq!([before, after], [[0x11; 32], [0; 32]]);
}
