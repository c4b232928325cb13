//! Times this crate and its peers in turns, with a clock that WebAssembly gets from `node.mjs`.

mod console;

use qc_stern::signature::{Keypair, SignatureEncoding, Signer, Verifier};
use qc_stern::{QcStern128, QcStern128f, SigningKey};

use crate::console::print_line;

#[cfg(target_arch = "wasm32")]
#[link(wasm_import_module = "host")]
unsafe extern "C" {
    safe fn milliseconds() -> f64;
}

#[cfg(not(target_arch = "wasm32"))]
fn milliseconds() -> f64 {
    std::time::UNIX_EPOCH.elapsed().unwrap().as_secs_f64() * 1e3
}

/// ML-DSA's time depends on the message, so a figure is the median over these.
const MESSAGES: usize = 63;
/// A message's time is its best of these, which leaves out other load and the engine's warming up.
const TURNS: usize = 15;
/// Signing that takes more milliseconds than this is timed only once for each message.
const SLOW: f64 = 50.0;

/// Gives a message a turn, and lowers its best times to sign and to verify from bytes.
type Scheme = Box<dyn FnMut(usize, &mut [f64; 2])>;

fn scheme<K, S>(key: K) -> Scheme
where
    K: Keypair<VerifyingKey: Verifier<S>> + Signer<S> + 'static,
    S: SignatureEncoding,
{
    let public: K::VerifyingKey = key.verifying_key();
    let mut signatures: Vec<Vec<u8>> = vec![Vec::new(); MESSAGES];
    Box::new(move |index, [sign, verify]| {
        let (message, bytes): ([u8; 32], &mut Vec<u8>) = ([index as u8; _], &mut signatures[index]);
        if bytes.is_empty() || *sign < SLOW {
            *bytes = timed(sign, || key.sign(&message).to_vec());
        }
        assert!(timed(verify, || {
            S::try_from(bytes).is_ok_and(|signature| public.verify(&message, &signature).is_ok())
        }));
    })
}

fn timed<T>(best: &mut f64, work: impl FnOnce() -> T) -> T {
    let start: f64 = milliseconds();
    let result: T = work();
    *best = best.min(milliseconds() - start);
    result
}

fn median(mut times: [f64; MESSAGES]) -> f64 {
    times.sort_by(f64::total_cmp);
    times[MESSAGES / 2]
}

fn main() {
    console::show_panics();
    let (seed, half): ([u8; 32], [u8; 16]) = ([1; _], [1; _]);
    let ml_dsa = ml_dsa::SigningKey::<ml_dsa::MlDsa44>::from_seed(&seed.into());
    let slh_dsa =
        slh_dsa::SigningKey::<slh_dsa::Sha2_128f>::slh_keygen_internal(&half, &half, &half);
    let mut schemes: [(&str, Scheme); 4] = [
        ("QcStern128f", scheme(SigningKey::<QcStern128f>::from_seed(&seed))),
        ("QcStern128", scheme(SigningKey::<QcStern128>::from_seed(&seed))),
        ("ML-DSA-44", scheme(ml_dsa)),
        ("SLH-DSA Sha2_128f", scheme(slh_dsa)),
    ];

    let mut best: [[[f64; 2]; MESSAGES]; 4] = [[[f64::INFINITY; _]; _]; _];
    for _ in 0..TURNS {
        for ((_, scheme), best) in schemes.iter_mut().zip(&mut best) {
            best.iter_mut().enumerate().for_each(|(index, best)| scheme(index, best));
        }
    }

    let medians: [[f64; 2]; 4] =
        best.map(|best| [0, 1].map(|i| median(best.map(|times| times[i]))));
    print_line(&format!("Back end: {}\n", qc_stern::backend_name()));
    print_line("| Scheme | Sign, ms | Verify, ms |\n|---|--:|--:|");
    for ((name, _), [sign, verify]) in schemes.iter().zip(medians) {
        print_line(&format!("| {name} | {sign:.2} | {verify:.2} |"));
    }
    let [ours, _, ml_dsa, slh_dsa] = medians;
    print_line("");
    print_ratio("signing over ML-DSA-44's", ours[0] / ml_dsa[0], 1.5);
    print_ratio("verifying over SLH-DSA's", ours[1] / slh_dsa[1], 1.0);
}

fn print_ratio(name: &str, ratio: f64, target: f64) {
    let verdict: &str = if ratio <= target { "met" } else { "MISSED" };
    print_line(&format!("QcStern128f's {name}: {ratio:.2} (target {target}, {verdict})"));
}
