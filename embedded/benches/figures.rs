//! Stack and time for each set on the host, beside the main crate's time to verify `QcStern128`.
//!
//! `RUSTFLAGS='--cfg qc_stern_backend="portable"' cargo bench -p qc-stern-embedded`
//!
//! With `-- 128` it measures only the 128-bit sets.

#[path = "../tests/embedded/wiping/stack.rs"]
mod stack;

use cpu_time::ThreadTime;
use qc_stern::signature::{Keypair, Signer};
use qc_stern_embedded::signature::Verifier;
use qc_stern_embedded::{
    ParameterSet, QcStern128, QcStern128f, QcStern192, QcStern192f, QcStern256, QcStern256f,
    Signature, SigningKey, VerifyingKey,
};

/// The work depends on the message, through the second challenge, so messages vary.
const MESSAGES: usize = 16;
/// Turns at each message, of which the fastest counts. Signing is slow, and takes only the first.
const TURNS: usize = 30;
const SEED: [u8; 32] = [1; 32];

/// An operation on message number m, and its fastest time for each m.
struct Timed(Box<dyn FnMut(usize)>, [f64; MESSAGES]);

impl Timed {
    fn new(work: impl FnMut(usize) + 'static) -> Self {
        Self(Box::new(work), [f64::MAX; MESSAGES])
    }

    fn run(&mut self, m: usize) {
        let start = ThreadTime::now();
        self.0(m);
        self.1[m] = self.1[m].min(start.elapsed().as_secs_f64());
    }

    fn milliseconds(&self) -> f64 {
        1e3 * self.1.iter().sum::<f64>() / MESSAGES as f64
    }

    fn stack(&mut self, messages: usize) -> usize {
        (0..messages).map(|m| stack::left_by(&mut || self.0(m)).len()).max().unwrap_or(0)
    }
}

/// The set's name, verifying and signing.
fn row<P: ParameterSet>() -> (&'static str, Timed, Timed) {
    let sign = |m: usize, out: &mut [u8]| {
        assert!(
            SigningKey::<P>::from_seed(&SEED).sign_into(&[m as u8], &[], &[0; 32], out).is_ok()
        );
    };
    let (mut public, mut out) = (vec![0; P::PUBLIC_KEY_LEN], vec![0; P::SIGNATURE_LEN]);
    assert!(SigningKey::<P>::from_seed(&SEED).public_key_into(&mut public).is_ok());
    let signer = qc_stern::AnySigningKey::from_seed(P::NAME.parse().expect("a set"), &SEED);
    let signatures = Vec::from_iter((0..MESSAGES).map(|m| signer.sign(&[m as u8])));
    let verify = move |m: usize| {
        let key = VerifyingKey::<P>::try_from(&public[..]).expect("a key");
        let signature = Signature::<P>::try_from(signatures[m].as_bytes()).expect("a signature");
        assert!(key.verify(&[m as u8], &signature).is_ok());
    };
    (P::NAME, Timed::new(verify), Timed::new(move |m| sign(m, &mut out)))
}

fn main_crate() -> Timed {
    let key = qc_stern::SigningKey::<qc_stern::QcStern128>::from_seed(&SEED);
    let signatures = Vec::from_iter((0..MESSAGES).map(|m| key.sign(&[m as u8])));
    let public = key.verifying_key();
    Timed::new(move |m| assert!(public.verify(&[m as u8], &signatures[m]).is_ok()))
}

fn main() {
    let (mut yardstick, mut rows) = (main_crate(), vec![row::<QcStern128>(), row::<QcStern128f>()]);
    #[cfg(feature = "hybrid")]
    rows.extend([
        row::<qc_stern_embedded::QcStern128Ed25519>(),
        row::<qc_stern_embedded::QcStern128fEd25519>(),
    ]);
    if !std::env::args().any(|argument| argument == "128") {
        rows.extend([row::<QcStern192>(), row::<QcStern192f>()]);
        rows.extend([row::<QcStern256>(), row::<QcStern256f>()]);
    }
    // The operations take turns, so that a busy machine slows them all alike.
    for (turn, m) in (0..TURNS).flat_map(|turn| (0..MESSAGES).map(move |m| (turn, m))) {
        yardstick.run(m);
        for (_, verify, sign) in &mut rows {
            verify.run(m);
            if turn == 0 {
                sign.run(m);
            }
        }
    }

    println!(
        "| Set | Stack to verify | Stack to sign | Verify, ms | Sign, ms |\n|---|--:|--:|--:|--:|"
    );
    for (name, verify, sign) in &mut rows {
        print!("| `{name}` | {} | {} ", verify.stack(MESSAGES), sign.stack(1));
        println!("| {:.2} | {:.0} |", verify.milliseconds(), sign.milliseconds());
    }
    let [main, slow, fast] = [&yardstick, &rows[0].1, &rows[1].1].map(Timed::milliseconds);
    let backend = qc_stern::backend_name();
    println!(
        "\nVerifying QcStern128 takes {:.2} of qc-stern's {main:.2} ms ({backend}).",
        slow / main
    );
    println!("Verifying QcStern128f takes {:.2} of QcStern128's time.", fast / slow);
}
