//! The tagged hashes X and T (spec, section 2).

use core::ops::{Deref, DerefMut};

use shake::{ExtendableOutput, Shake128, Shake256, Update, XofReader};

use crate::backend::Backend;
use crate::backend::keccak::{Messages, Sponge};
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

    /// u16(i) ‖ u8(tag), which ends every input.
    pub fn suffix(self, tag: Tag, i: usize) -> [u8; 3] {
        debug_assert!(i <= usize::from(u16::MAX));
        [i as u8, (i >> 8) as u8, tag as u8 + self.domain as u8]
    }

    fn xof_sponge(self) -> Sponge {
        Sponge { rate: if self.params.lambda == 128 { 168 } else { 136 }, rounds: 24 }
    }

    /// The sponge of T.
    pub fn stream_sponge(self) -> Sponge {
        Sponge { rounds: 12, ..self.xof_sponge() }
    }

    /// Lets `read` take as much of X(tag, i, data) as it wants.
    pub fn read<'a, T>(
        self,
        tag: Tag,
        i: usize,
        data: impl IntoIterator<Item = &'a [u8]>,
        read: impl FnOnce(&mut dyn XofReader) -> T,
    ) -> T {
        fn absorb<'a, X: Default + Update + ExtendableOutput>(
            data: impl IntoIterator<Item = &'a [u8]>,
            suffix: [u8; 3],
        ) -> X::Reader {
            let mut xof = X::default();
            data.into_iter().for_each(|part| xof.update(part));
            xof.chain(suffix).finalize_xof()
        }

        match self.params.lambda {
            128 => read(&mut absorb::<Shake128>(data, self.suffix(tag, i))),
            _ => read(&mut absorb::<Shake256>(data, self.suffix(tag, i))),
        }
    }

    /// The first D bytes of X(tag, i, data).
    pub fn digest<'a>(
        self,
        tag: Tag,
        i: usize,
        data: impl IntoIterator<Item = &'a [u8]>,
    ) -> Digest {
        let mut digest = Digest::zeroed(self.params);
        self.read(tag, i, data, |reader| reader.read(&mut digest));
        digest
    }

    /// Fills each output i with X(tag, i, data(i)), several at a time. `None` skips an output.
    pub fn hash_each<'a, 'b, const PARTS: usize>(
        self,
        tag: Tag,
        outputs: impl Iterator<Item = (usize, &'b mut [u8])>,
        data: impl Fn(usize) -> Option<[&'a [u8]; PARTS]>,
    ) {
        let mut messages = Messages::new(self.xof_sponge());
        let mut batch: [&mut [u8]; MAX_WORD_LANES] = Default::default();
        let (mut lanes, mut batch_len) = (0, 0);
        for (i, output) in outputs {
            let Some(parts) = data(i) else { continue };
            let len: usize = parts.iter().map(|part| part.len()).sum();
            if lanes == MAX_WORD_LANES || len != batch_len {
                messages.hash(self.backend, &mut batch[..lanes]);
                (lanes, batch_len) = (0, len);
            }
            messages.set(lanes, parts, self.suffix(tag, i));
            batch[lanes] = output;
            lanes += 1;
        }
        messages.hash(self.backend, &mut batch[..lanes]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{random_bytes, rng, suites};

    fn plain(suite: Suite, input: &[u8], len: usize) -> Vec<u8> {
        match suite.params.lambda {
            128 => Shake128::default().chain(input).finalize_boxed(len).into(),
            _ => Shake256::default().chain(input).finalize_boxed(len).into(),
        }
    }

    #[test]
    fn the_index_and_the_tag_follow_the_data() {
        for suite in suites() {
            let len = suite.params.digest_len();
            let digest = suite.digest(Tag::C1, 0x0102, [&b"ab"[..], b"c"]);
            assert_eq!(*digest, plain(suite, b"abc\x02\x01\x0B", len));
            let suite = Suite { domain: Domain::Identification, ..suite };
            assert_eq!(*suite.digest(Tag::C1, 0, []), plain(suite, b"\x00\x00\x8B", len));
        }
    }

    #[test]
    fn a_batch_may_skip_outputs_and_mix_lengths() {
        let data = random_bytes(&mut rng(3), 400);
        let input = |i: usize| (i % 7 != 3).then(|| [&data[i..][..9], &data[..i / 11 * 80]]);
        for suite in suites() {
            let mut outputs: Vec<Vec<u8>> = (0..40).map(|i| vec![0; 9 * i]).collect();
            suite.hash_each(
                Tag::Mask,
                outputs.iter_mut().map(Vec::as_mut_slice).enumerate(),
                input,
            );
            for (i, output) in outputs.iter().enumerate() {
                let expected = input(i).map_or(vec![0; 9 * i], |[a, b]| {
                    plain(suite, &[a, b, &[i as u8, 0, 10]].concat(), 9 * i)
                });
                assert_eq!(*output, expected, "{suite:?}, output {i}");
            }
        }
    }
}
