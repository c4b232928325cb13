//! Whether a kernel's time depends on its secret, on every back end.

use std::hint::black_box;

use qc_stern::pkcs8::EncodePrivateKey;
use qc_stern::pkcs8::der::pem;
use qc_stern::{AnySigningKey, Set};

use crate::backend::vector::{Row, Words};
use crate::backend::{Backend, Kernel, keccak, sort};
use crate::dudect::{SAMPLES, leakage};
use crate::params::{Params, SETS};
use crate::primitives::hash::{Suite, Tag};
use crate::primitives::permutation::Family;
use crate::primitives::ring::Ring;
use crate::primitives::secret::Table;
use crate::primitives::{bits, rice};

struct VectorKernels;

impl Kernel for VectorKernels {
    type Output = [f64; 3];

    fn run<R: Row>(self) -> [f64; 3] {
        const ROWS: usize = 1312;
        let sorting = |mask: u32, sort: fn(&mut [R])| {
            let prepare = |secret: &[u8], rows: &mut Vec<R>| {
                let lanes = rows.iter_mut().flat_map(R::lanes_mut);
                lanes
                    .zip(secret.as_chunks().0)
                    .for_each(|(lane, &bytes)| *lane = u32::from_le_bytes(bytes) & mask);
            };
            leakage(ROWS * size_of::<R>(), vec![R::splat(0); ROWS], prepare, |rows| sort(rows))
        };
        let fill = |secret: &[u8], state: &mut keccak::State<R::Words>| {
            *state = std::array::from_fn(|i| R::Words::load(secret[64 * i..].as_chunks().0));
        };
        [
            leakage(25 * 64, [R::Words::splat_word(0); 25], fill, |state| {
                keccak::permute(state, 24)
            }),
            sorting(u32::MAX, sort::sort_lanes),
            sorting(0x7FFF_7FFF, sort::sort_halves),
        ]
    }
}

fn word_kernel(work: impl Fn(&[u8], &mut [u8])) -> f64 {
    let prepare = |secret: &[u8], (word, _): &mut (Vec<u8>, Vec<u8>)| {
        word.copy_from_slice(secret);
        bits::clear_padding(word, SETS[0].n());
    };
    let len = SETS[0].word_len();
    leakage(len, (vec![0; len], vec![0; 1024]), prepare, |(word, out)| work(word, out))
}

/// Draws permutations from secret seeds, and applies each and its inverse to a secret word.
fn permutations(backend: Backend, params: &'static Params, rounds: usize) -> f64 {
    let (suite, len) = (Suite { backend, ..Suite::new(params) }, params.word_len());
    let prepare = |secret: &[u8], (seeds, words): &mut (Table, Table)| {
        for (i, secret) in secret.chunks(16 + len).enumerate() {
            seeds[i].copy_from_slice(&secret[..16]);
            words[i].copy_from_slice(&secret[16..]);
            bits::clear_padding(&mut words[i], params.n());
        }
    };
    let tables = (Table::zeroed(rounds, 16), Table::zeroed(rounds, len));
    leakage(rounds * (16 + len), tables, prepare, |(seeds, words)| {
        let family = Family { suite, tag: Tag::Permutation, salt: &[0; 32], seeds };
        family.unpermute(words).expect("a permutation is found").permute(words);
    })
}

/// Reads a PEM file with a secret seed, which includes making the key.
fn key_file() -> f64 {
    let der = AnySigningKey::from_seed(Set::PaperS1, &[0; 32]).to_pkcs8_der().expect("keys encode");
    let prepare = |seed: &[u8], file: &mut String| {
        let der = [&der.as_bytes()[..der.as_bytes().len() - 32], seed].concat();
        *file = pem::encode_string("PRIVATE KEY", pem::LineEnding::LF, &der).expect("DER encodes");
    };
    leakage(32, String::new(), prepare, |file| {
        drop(black_box(AnySigningKey::from_key_file(file.as_bytes())))
    })
}

pub fn run() {
    let (ring, syndrome_len, word_len) =
        (Ring { k: SETS[0].k }, SETS[0].syndrome_len(), SETS[0].word_len());
    let a = ring.decode(&vec![0x1B; syndrome_len]);
    println!("The largest |t| of {SAMPLES} calls, cropped at three percentiles.\n");
    println!("| Back end | Keccak | Sort, 32 bits | Sort, 16 bits | H·x | `Perm` | `Shuffle` |");
    println!("|---|--:|--:|--:|--:|--:|--:|");
    for backend in Backend::available() {
        let syndrome =
            word_kernel(|word, out| ring.syndrome(backend, &a, word, &mut out[..syndrome_len]));
        // These many rounds take `Shuffle` through the widest cells and the narrowest.
        let (perm, shuffle) =
            (permutations(backend, &SETS[0], 4), permutations(backend, &SETS[6], 258));
        let values = backend.run(VectorKernels).into_iter().chain([syndrome, perm, shuffle]);
        println!(
            "| {} | {} |",
            backend.name(),
            Vec::from_iter(values.map(|t| format!("{t:.1}"))).join(" | ")
        );
    }
    println!(
        "\nRotating a word: {:.1}",
        word_kernel(|word, out| ring.rotate_word(word, 274, &mut out[..word_len]))
    );
    println!("Reading a PEM key: {:.1}", key_file());
    let control = word_kernel(|word, out| rice::Writer::new(out).write(word));
    println!("Control, the Rice coder that is only for public words: {control:.1}");
}
