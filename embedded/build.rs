//! Derives the wirings of section 11. They are public, so this is section 4 with a plain sort.
//! Also says how large the stack frames of this build are.

#[allow(dead_code)]
#[path = "src"]
mod src {
    pub mod bits;
    pub mod sponge;
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    for (lambda, n, key_bits) in [(128, 1354usize, 20), (192, 2038, 20), (256, 2614, 19)] {
        let mut wirings = Vec::new();
        for layer in 0..20 {
            // Perm(WIRING, ℓ, empty, empty). Attempt 0 succeeds in every layer of every set.
            let mut stream = src::sponge::Sponge::shake(lambda, true);
            let words =
                stream.absorb(&[0, layer, 0, 20]).pad(0x1F).read::<7000>(64 * n.div_ceil(3));
            let field = |j: usize| src::bits::field(&words, 64 * (j / 3) + 21 * (j % 3), 21);
            let mut p = Vec::from_iter((0..n).map(|j| (field(j) % (1 << key_bits), j as u16)));
            p.sort();
            for t in 0..n - 1 {
                if p[t].0 == p[t + 1].0 && field(t) >> 20 == 1 {
                    p.swap(t, t + 1);
                }
            }
            wirings.extend(p.iter().flat_map(|(_, j)| j.to_le_bytes()));
        }
        std::fs::write(format!("{}/wirings-{n}", std::env::var("OUT_DIR")?), wirings)?;
    }
    // The signer must wipe the frames of `keccak` too, which has vector code for 64-bit processors.
    let is_64_bit: bool = std::env::var("CARGO_CFG_TARGET_POINTER_WIDTH")? == "64";
    let frames: &str = match (&*std::env::var("OPT_LEVEL")?, is_64_bit) {
        ("0", _) => "unoptimised",
        ("3", _) | ("1" | "2" | "s", false) => "small",
        _ => "large",
    };
    println!("cargo::rustc-cfg=frames=\"{frames}\"");
    Ok(())
}
