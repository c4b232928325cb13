//! The tagged hashes X and T (spec, section 2).

use core::ops::{Deref, DerefMut};

use crate::backend::Backend;
use crate::backend::keccak::{Function, PADDING};
use crate::backend::sponge::{Reader, Sponge};
use crate::backend::sponges::{Batch, Message};
use crate::backend::vector::MAX_WORD_LANES;
use crate::params::{MAX_DIGEST_LEN, Params};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Tag {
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

/// What a hash is for. The value is added to every tag, so no input belongs to both.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Domain {
    /// Keys and signatures.
    Signature = 0,
    /// The interactive protocol.
    #[cfg(feature = "getrandom")]
    Identification = 0x80,
}

/// D public bytes: a salt or the output of a hash.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Digest {
    bytes: [u8; MAX_DIGEST_LEN],
    len: usize,
}

impl Digest {
    pub fn zeroed(params: &Params) -> Self {
        Self { bytes: [0; _], len: params.digest_len() }
    }

    pub fn copy_of(bytes: &[u8]) -> Self {
        let mut digest = Self { bytes: [0; _], len: bytes.len() };
        digest.copy_from_slice(bytes);
        digest
    }
}

impl Deref for Digest {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.bytes[..self.len]
    }
}

impl DerefMut for Digest {
    fn deref_mut(&mut self) -> &mut [u8] {
        &mut self.bytes[..self.len]
    }
}

/// A parameter set, the domain of its hashes, and the back end that does the work.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Suite {
    pub params: &'static Params,
    pub domain: Domain,
    pub backend: Backend,
}

impl Suite {
    /// For keys and signatures, on the selected back end.
    pub fn new(params: &'static Params) -> Self {
        Self { params, domain: Domain::Signature, backend: Backend::selected() }
    }

    /// u16(i) ‖ u8(tag), which ends every input, and then the padding byte.
    pub fn ending(self, tag: Tag, i: usize) -> u32 {
        debug_assert!(i <= usize::from(u16::MAX));
        u32::from_le_bytes([i as u8, (i >> 8) as u8, tag as u8 + self.domain as u8, PADDING])
    }

    /// The function of X.
    fn xof(self) -> Function {
        Function { rounds: self.params.format.xof_rounds, ..self.stream() }
    }

    /// The function of T.
    pub fn stream(self) -> Function {
        Function { rate: if self.params.lambda == 128 { 168 } else { 136 }, rounds: 12 }
    }

    /// All of X(tag, i, data).
    pub fn x<'a>(self, tag: Tag, i: usize, data: impl IntoIterator<Item = &'a [u8]>) -> Reader {
        self.reader(self.xof(), tag, i, data)
    }

    /// All of T(tag, i, data).
    pub fn t<'a>(self, tag: Tag, i: usize, data: impl IntoIterator<Item = &'a [u8]>) -> Reader {
        self.reader(self.stream(), tag, i, data)
    }

    fn reader<'a>(
        self,
        function: Function,
        tag: Tag,
        i: usize,
        data: impl IntoIterator<Item = &'a [u8]>,
    ) -> Reader {
        let mut sponge = Sponge::new(self.backend, function);
        data.into_iter().for_each(|part| sponge.absorb(part));
        let [suffix @ .., padding] = self.ending(tag, i).to_le_bytes();
        sponge.absorb(&suffix);
        sponge.finish(padding)
    }

    /// The first D bytes of X(tag, i, data).
    pub fn digest<'a>(
        self,
        tag: Tag,
        i: usize,
        data: impl IntoIterator<Item = &'a [u8]>,
    ) -> Digest {
        let mut digest = Digest::zeroed(self.params);
        self.x(tag, i, data).read(&mut digest);
        digest
    }

    /// Fills each output i with X(tag, i, salt ‖ data(i)), several at a time. `None` skips an
    /// output. The data have one or two parts, and only the last may end inside a 64-bit word.
    pub fn hash_each<'a, 'b, const PARTS: usize>(
        self,
        tag: Tag,
        salt: &[u8],
        outputs: impl Iterator<Item = (usize, &'b mut [u8])>,
        data: impl Fn(usize) -> Option<[&'a [u8]; PARTS]>,
    ) {
        let hash = |messages: &[Message<'_>], outputs: &mut [&mut [u8]]| {
            Batch { function: self.xof(), prefix: salt, messages }.hash(self.backend, outputs);
        };
        let mut messages = [Message::default(); MAX_WORD_LANES];
        let mut places: [&mut [u8]; MAX_WORD_LANES] = Default::default();
        let mut lanes = 0;
        for (i, output) in outputs {
            let Some(data) = data(i) else { continue };
            let mut parts: [&[u8]; 2] = [&[]; 2];
            parts[2 - PARTS..].copy_from_slice(&data);
            let same_lengths = parts.map(<[u8]>::len) == messages[0].parts.map(<[u8]>::len);
            if lanes == MAX_WORD_LANES || !same_lengths {
                hash(&messages[..lanes], &mut places[..lanes]);
                lanes = 0;
            }
            messages[lanes] = Message { parts, ending: self.ending(tag, i) };
            places[lanes] = output;
            lanes += 1;
        }
        hash(&messages[..lanes], &mut places[..lanes]);
    }

    /// The smallest i for which `accept` holds of the first `LEN` bytes of X(tag, i, digest).
    pub fn first_accepted<const LEN: usize>(
        self,
        tag: Tag,
        digest: &[u8],
        accept: impl Fn(&[u8; LEN]) -> bool,
    ) -> Option<u16> {
        (0..=u16::MAX).step_by(MAX_WORD_LANES).find_map(|start| {
            let mut outputs = [[0; LEN]; MAX_WORD_LANES];
            let places =
                (usize::from(start)..).zip(outputs.iter_mut().map(|output| &mut output[..]));
            self.hash_each(tag, digest, places, |_| Some([]));
            let lane = self.backend.accelerated(
                #[inline(always)]
                || {
                    for (lane, output) in outputs.iter().enumerate() {
                        if accept(output) {
                            return Some(lane);
                        }
                    }
                    None
                },
            );
            lane.map(|lane| start + lane as u16)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{plain_x, random_bytes, rng, suites};

    #[test]
    fn the_index_and_the_tag_follow_the_data() {
        for suite in suites() {
            let (params, len) = (suite.params, suite.params.digest_len());
            let digest = suite.digest(Tag::C1, 0x0102, [&b"ab"[..], b"c"]);
            assert_eq!(*digest, plain_x(params, b"abc\x02\x01\x0B", len));
            let suite = Suite { domain: Domain::Identification, ..suite };
            assert_eq!(*suite.digest(Tag::C1, 0, []), plain_x(params, b"\x00\x00\x8B", len));
        }
    }

    #[test]
    fn a_batch_may_skip_outputs_and_mix_lengths() {
        let (salt, data) = ([5; 16], random_bytes(&mut rng(3), 400));
        let input = |i: usize| (i % 7 != 3).then(|| [&data[i..][..8], &data[..i / 11 * 81]]);
        for suite in suites() {
            let mut outputs: Vec<Vec<u8>> = (0..40).map(|i| vec![0; 9 * i]).collect();
            let places = outputs.iter_mut().map(Vec::as_mut_slice).enumerate();
            suite.hash_each(Tag::Mask, &salt, places, input);
            for (i, output) in outputs.iter().enumerate() {
                let expected = input(i).map_or(vec![0; 9 * i], |[a, b]| {
                    plain_x(suite.params, &[&salt, a, b, &[i as u8, 0, 10]].concat(), 9 * i)
                });
                assert_eq!(*output, expected, "{suite:?}, output {i}");
            }
        }
    }
}
