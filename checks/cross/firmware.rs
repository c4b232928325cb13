//! Makes a public key, signs or verifies with `qc-stern-embedded`, at the 128-bit level.
//!
//! The input is a [`Request`], and then:
//!
//! | Operation | Input | Output |
//! |---|---|---|
//! | `public_key` | seed | the public key |
//! | `sign` | seed ‖ rnd ‖ u8(len context) ‖ context ‖ message | the signature |
//! | `verify` | public key ‖ signature ‖ u8(len context) ‖ context ‖ message | `good` or `bad` |
//! | `stack` | seed | the [`Usage`] of signing and then of verifying, as four u32 |

#![cfg_attr(target_os = "none", no_std, no_main)]

mod stack;
mod system;

use qc_stern_embedded::signature::Verifier;
use qc_stern_embedded::{
    ParameterSet, QcStern128, QcStern128Ed25519, QcStern128f, QcStern128fEd25519, Signature,
    SigningKey, VerifyingKey,
};

use crate::stack::Usage;
use crate::system::Request;

const MAX_LEN: usize = 40 << 10;

/// What is left of the input.
struct Input<'a>(&'a [u8]);

impl<'a> Input<'a> {
    fn take(&mut self, len: usize) -> &'a [u8] {
        self.0.split_off(..len).expect("the input is long enough")
    }

    fn take_32(&mut self) -> &'a [u8; 32] {
        self.take(32).try_into().expect("these are 32 bytes")
    }

    fn take_context(&mut self) -> &'a [u8] {
        let len = self.take(1)[0];
        self.take(len.into())
    }
}

fn public_key<P: ParameterSet>(mut input: Input) {
    let mut out = [0; MAX_LEN];
    SigningKey::<P>::from_seed(input.take_32()).public_key_into(&mut out).unwrap();
    system::write(&out[..P::PUBLIC_KEY_LEN]);
}

fn sign<P: ParameterSet>(mut input: Input) {
    let key = SigningKey::<P>::from_seed(input.take_32());
    let rnd = input.take_32();
    let context = input.take_context();
    let mut out = [0; MAX_LEN];
    key.sign_into(input.0, context, rnd, &mut out).unwrap();
    system::write(&out[..P::SIGNATURE_LEN]);
}

fn verify<P: ParameterSet>(mut input: Input) {
    let key = VerifyingKey::<P>::try_from(input.take(P::PUBLIC_KEY_LEN)).unwrap();
    let signature = Signature::try_from(input.take(P::SIGNATURE_LEN)).unwrap();
    let key = key.with_context(input.take_context()).unwrap();
    let is_good = key.verify(input.0, &signature).is_ok();
    system::write(if is_good { b"good" } else { b"bad" });
}

fn stack<P: ParameterSet>(mut input: Input) {
    let key = SigningKey::<P>::from_seed(input.take_32());
    let mut buffer = [0; MAX_LEN];
    let (pk, out) = buffer.split_at_mut(P::PUBLIC_KEY_LEN);
    let signing = stack::left_by(&mut || {
        key.public_key_into(pk).unwrap();
        key.sign_into(b"", b"", &[0; 32], out).unwrap();
    });
    let verifying = stack::left_by(&mut || {
        let signature = Signature::try_from(&out[..P::SIGNATURE_LEN]).unwrap();
        VerifyingKey::<P>::try_from(&pk[..]).unwrap().verify(b"", &signature).unwrap();
    });
    for Usage { depth, litter } in [signing, verifying] {
        system::write(&depth.to_le_bytes());
        system::write(&litter.to_le_bytes());
    }
}

fn run<P: ParameterSet>(operation: &str, input: Input) {
    match operation {
        "public_key" => public_key::<P>(input),
        "sign" => sign::<P>(input),
        "verify" => verify::<P>(input),
        "stack" => stack::<P>(input),
        _ => panic!("there is no such operation"),
    }
}

fn main() {
    let mut request = [0; Request::LEN];
    let Request { operation, set } = Request::read(&mut request);
    let run = match set {
        QcStern128::NAME => run::<QcStern128>,
        QcStern128f::NAME => run::<QcStern128f>,
        QcStern128Ed25519::NAME => run::<QcStern128Ed25519>,
        QcStern128fEd25519::NAME => run::<QcStern128fEd25519>,
        _ => panic!("there is no such set"),
    };
    let mut buffer = [0; MAX_LEN];
    run(operation, Input(system::read_all(&mut buffer)));
}
