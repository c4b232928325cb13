//! Bad input gets the error that names its cause, and changes no buffer.

use qc_stern_embedded::signature::hazmat::PrehashVerifier;
use qc_stern_embedded::{
    Error, ParameterSet, QcStern128, QcStern128f, Signature, SigningKey, VerifyingKey,
};

use crate::all_three::{self, Signed};

fn bad_keys_and_signatures<P: ParameterSet>() {
    let zeros = vec![0; 2 * P::SIGNATURE_LEN];
    for len in [0, 1, P::PUBLIC_KEY_LEN - 1, P::PUBLIC_KEY_LEN + 1] {
        assert_eq!(VerifyingKey::<P>::try_from(&zeros[..len]), Err(Error::PublicKeyLength));
    }
    for len in [0, 1, P::SIGNATURE_LEN - 1, P::SIGNATURE_LEN + 1] {
        assert_eq!(Signature::<P>::try_from(&zeros[..len]), Err(Error::SignatureLength));
    }
    let set = all_three::row::<P>();
    let syndrome_len = set.k.div_ceil(8);
    for j in 0..set.s {
        for padding in set.k..8 * syndrome_len {
            let mut pk = vec![0; P::PUBLIC_KEY_LEN];
            pk[set.S() + j * syndrome_len + padding / 8] = 1 << (padding % 8);
            assert_eq!(VerifyingKey::<P>::try_from(&pk[..]), Err(Error::PublicKeyPadding));
        }
    }

    let Signed { pk, signature, .. } =
        all_three::main_crate_signs::<P>(&[1; 32], b"", b"", &[0; 32]);
    let key = VerifyingKey::<P>::try_from(&pk[..]).unwrap();
    let signature = Signature::try_from(&signature[..]).unwrap();
    assert_eq!(key.with_context(&zeros[..256]), Err(Error::ContextTooLong));
    // The extra zero is what an empty context adds to the input of μ.
    let digest = [all_three::digest::<P>([]), vec![0]].concat();
    for len in [0, P::DIGEST_LEN - 1, P::DIGEST_LEN, P::DIGEST_LEN + 1] {
        assert_eq!(key.verify_prehash(&digest[..len], &signature).is_ok(), len == P::DIGEST_LEN);
    }
}
for_each_set!(all, bad_keys_and_signatures);

fn bad_arguments_to_the_signer<P: ParameterSet>() {
    let (key, rnd) = (SigningKey::<P>::from_seed(&[1; 32]), &[0; 32]);
    let mut out = vec![0xEE; P::SIGNATURE_LEN];
    for len in [0, P::PUBLIC_KEY_LEN - 1] {
        assert_eq!(key.public_key_into(&mut out[..len]), Err(Error::BufferTooShort));
    }
    for len in [0, P::SIGNATURE_LEN - 1] {
        assert_eq!(key.sign_into(b"", b"", rnd, &mut out[..len]), Err(Error::BufferTooShort));
    }
    assert_eq!(key.sign_into(b"", &[0; 256], rnd, &mut out), Err(Error::ContextTooLong));
    for len in [0, P::DIGEST_LEN - 1, P::DIGEST_LEN + 1] {
        let result = key.sign_prehash_into(&vec![0; len], b"", rnd, &mut out);
        assert_eq!(result, Err(Error::PrehashLength));
    }
    assert!(out.iter().all(|&byte| byte == 0xEE));
}
for_each_set!(all, bad_arguments_to_the_signer);

#[test]
fn debug_shows_nothing_of_the_seed() {
    let [a, b] = [[1; 32], [2; 32]].map(|seed| SigningKey::<QcStern128>::from_seed(&seed));
    assert_eq!(format!("{a:#?}"), format!("{b:#?}"));
}

#[test]
fn a_long_buffer_keeps_its_tail() {
    let key = SigningKey::<QcStern128f>::from_seed(&[1; 32]);
    let Signed { pk, signature, .. } =
        all_three::main_crate_signs::<QcStern128f>(&[1; 32], b"", b"", &[0; 32]);
    let mut out = vec![0xEE; signature.len() + 9];
    key.public_key_into(&mut out).unwrap();
    assert!(out.strip_prefix(&pk[..]).unwrap().iter().all(|&byte| byte == 0xEE));
    key.sign_into(b"", b"", &[0; 32], &mut out).unwrap();
    assert_eq!(out.strip_prefix(&signature[..]).unwrap(), [0xEE; 9]);
}
