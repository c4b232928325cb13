//! Section 2: the hashes, with changes 1 and 2 of section 11.

use k12::{Kt128, Kt256};
use sha3::{Digest, Sha3_256, Sha3_384, Sha3_512};
use shake::{ExtendableOutput, Shake128, Shake256, XofReader};
use turboshake::{TurboShake128, TurboShake256};

use crate::bits::{Bits, unpack};
use crate::sets::Set;

#[derive(Clone, Copy)]
pub enum Tag {
    KeySeeds = 1,
    Matrix = 2,
    Secret = 3,
    PublicKey = 4,
    Message = 5,
    SignSeeds = 6,
    Theta = 7,
    Xi = 8,
    Permutation = 9,
    Mask = 10,
    C1 = 11,
    C2 = 12,
    Node1 = 13,
    Node2 = 14,
    C3 = 15,
    Commit1 = 16,
    Challenge1 = 17,
    Commit2 = 18,
    Challenge2 = 19,
    Wiring = 20,
}

/// X(tag, i, data) = XOF(data ‖ u16(i) ‖ u8(tag)). `data` is a list of parts, which are joined.
pub fn X(set: &Set, tag: Tag, i: usize, data: &[&[u8]]) -> Output {
    match (set.version, set.lambda) {
        (1, 128) => Output::of::<Shake128>(&tagged(tag, i, data)),
        (1, _) => Output::of::<Shake256>(&tagged(tag, i, data)),
        _ => T(set, tag, i, data),
    }
}

/// T(tag, i, data) = Stream(data ‖ u16(i) ‖ u8(tag)), with TurboSHAKE's default domain byte.
pub fn T(set: &Set, tag: Tag, i: usize, data: &[&[u8]]) -> Output {
    match set.lambda {
        128 => Output::of::<TurboShake128>(&tagged(tag, i, data)),
        _ => Output::of::<TurboShake256>(&tagged(tag, i, data)),
    }
}

fn tagged(tag: Tag, i: usize, data: &[&[u8]]) -> Vec<u8> {
    let i = u16::try_from(i).expect("every index fits 16 bits");
    let mut input = data.concat();
    input.extend(i.to_le_bytes());
    input.push(tag as u8);
    input
}

pub fn MessageDigest(set: &Set, M: &[u8]) -> Vec<u8> {
    match (set.version, set.lambda) {
        (1, 128) => Sha3_256::digest(M).to_vec(),
        (1, 192) => Sha3_384::digest(M).to_vec(),
        (1, _) => Sha3_512::digest(M).to_vec(),
        (_, 128) => Output::of::<Kt128>(M).bytes(set.D()),
        (_, _) => Output::of::<Kt256>(M).bytes(set.D()),
    }
}

/// The endless output of a hash. Each read takes the bytes after the last one's.
pub struct Output(Box<dyn XofReader>);

impl Output {
    pub fn of<H: ExtendableOutput<Reader: 'static> + Default>(input: &[u8]) -> Self {
        let mut hash = H::default();
        hash.update(input);
        Self(Box::new(hash.finalize_xof()))
    }

    pub fn bytes(&mut self, len: usize) -> Vec<u8> {
        let mut bytes = vec![0; len];
        self.0.read(&mut bytes);
        bytes
    }

    /// Reading m bits takes ⌈m/8⌉ bytes, and drops the bits that are left over.
    pub fn bits(&mut self, m: usize) -> Bits {
        let mut bits = unpack(&self.bytes(m.div_ceil(8)));
        bits.truncate(m);
        bits
    }

    pub fn array<const LEN: usize>(&mut self) -> [u8; LEN] {
        let mut bytes = [0; LEN];
        self.0.read(&mut bytes);
        bytes
    }
}
