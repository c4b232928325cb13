//! Runs an operation in both crates, and panics unless they agree. The fuzz target uses this too.

use qc_stern::signature::rand_core::{TryCryptoRng, TryRng};
use qc_stern::signature::{Keypair, RandomizedSigner, Verifier};
use qc_stern::{AnySignature, AnySigningKey, AnyVerifyingKey, Set};
use qc_stern_embedded::{MessageHasher, ParameterSet, Signature, SigningKey, VerifyingKey};

pub fn main_set<P: ParameterSet>() -> Set {
    P::NAME.parse().unwrap()
}

/// A generator that gives its 32 bytes, and nothing of another length.
struct Rnd([u8; 32]);

impl TryRng for Rnd {
    type Error = std::array::TryFromSliceError;

    fn try_next_u32(&mut self) -> Result<u32, Self::Error> {
        self.0[..].try_into().map(u32::from_le_bytes)
    }

    fn try_next_u64(&mut self) -> Result<u64, Self::Error> {
        self.0[..].try_into().map(u64::from_le_bytes)
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Self::Error> {
        bytes.try_into().map(|bytes: &mut [u8; 32]| *bytes = self.0)
    }
}

impl TryCryptoRng for Rnd {}

/// The public key and the signature.
pub fn sign<P: ParameterSet>(
    seed: &[u8; 32],
    message: &[u8],
    context: &[u8],
    rnd: &[u8; 32],
) -> (Vec<u8>, Vec<u8>) {
    let key = SigningKey::<P>::from_seed(seed);
    let (mut pk, mut signature) = (vec![0xFF; P::PUBLIC_KEY_LEN], vec![0xFF; P::SIGNATURE_LEN]);
    key.public_key_into(&mut pk).unwrap();
    key.sign_into(message, context, rnd, &mut signature).unwrap();

    let key = AnySigningKey::from_seed(main_set::<P>(), seed);
    let expected = key.with_context(context).unwrap().try_sign_with_rng(&mut Rnd(*rnd), message);
    assert!(pk == key.verifying_key().as_bytes(), "the public keys differ");
    assert!(signature == expected.unwrap().as_bytes(), "the signatures differ");
    (pk, signature)
}

/// Whether the key, the context and the signature are read, and the signature is valid.
pub fn accept<P: ParameterSet>(pk: &[u8], message: &[u8], context: &[u8], bytes: &[u8]) -> bool {
    let (ours, theirs) =
        (VerifyingKey::<P>::try_from(pk), AnyVerifyingKey::from_bytes(main_set::<P>(), pk));
    assert_eq!(ours.is_ok(), theirs.is_ok(), "reading the key");
    let (Ok(ours), Ok(theirs)) = (ours, theirs) else { return false };

    let (ours, theirs) = (ours.with_context(context), theirs.with_context(context));
    assert_eq!(ours.is_ok(), theirs.is_ok(), "reading the context");
    let (Ok(ours), Ok(theirs)) = (ours, theirs) else { return false };

    let signature = Signature::<P>::try_from(bytes);
    let any = AnySignature::from_bytes(bytes).ok().filter(|any| any.set() == main_set::<P>());
    assert_eq!(signature.is_ok(), any.is_some(), "reading the signature");
    let (Ok(signature), Some(any)) = (signature, any) else { return false };

    let valid = ours.verify(message, &signature).is_ok();
    assert_eq!(valid, theirs.verify(message, &any).is_ok(), "verifying");
    valid
}

pub fn digest<'a, P: ParameterSet>(pieces: impl IntoIterator<Item = &'a [u8]>) -> Vec<u8> {
    let mut hasher = MessageHasher::<P>::new();
    pieces.into_iter().for_each(|piece| hasher.update(piece));
    hasher.finalize().to_vec()
}
