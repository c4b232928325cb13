//! Whether a kernel's time depends on its secret, by the main crate's test in the manner of dudect.
//!
//! `cargo bench -p qc-stern-embedded --bench timing`

#![allow(dead_code)]

#[path = "../../benches/peers/src/kernels/dudect.rs"]
mod dudect;

// The kernels are private, so this compiles their source again.
#[path = "../src"]
mod source {
    pub mod bits;
    pub mod code;
    pub mod hash;
    pub mod params;
    pub mod perm;
    pub mod rice;
    pub mod secret;
    pub mod shuffle;
    pub mod sponge;
}

use std::hint::black_box;

use source::{bits::Short, hash::Tag, params::*, perm::Move, *};

/// Prints the largest |t| for `work` on a secret seed and a secret word.
fn row(name: &str, p: &Params, work: impl Fn(Short, &[u8])) {
    let len: usize = 16 + p.n.div_ceil(8);
    let t: f64 = dudect::leakage(
        len,
        vec![0; len],
        |secret, input| input.copy_from_slice(secret),
        |input| work(Short::copy_of(&input[..16]), &input[16..]),
    );
    println!("| {name} | {t:.1} |");
}

fn main() {
    let p: &Params = QcStern128::PARAMS;
    println!("| Kernel | Largest \\|t\\| |\n|---|--:|");
    row("X", p, |seed, word| _ = black_box(p.digest(Tag::C3, 0, &[&seed, word])));
    row("H·x", p, |_, x| _ = black_box(code::syndrome(p.k, black_box(&[0x1B; 82]), x)));
    row("rot", p, |_, x| code::add_rot(p.k, black_box(&mut [0; 164]), x, black_box(274)));
    for (name, p) in [("`Perm`", p), ("`Shuffle`", QcStern128f::PARAMS)] {
        row(name, p, |seed, word| {
            for how in [Move::Inverse, Move::Forward] {
                black_box(perm::apply(p, (how, Tag::Permutation, &[0; 32]), 0, seed, word));
            }
        });
    }
    row("Control: the Rice coder, which is only for public words", p, |_, word| {
        black_box(rice::encode(p, word, black_box(&mut [0; 1024]), &mut 0));
    });
}
