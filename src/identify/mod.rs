//! Interactive identification: the five-move protocol of the paper's Figure 3.
//!
//! A prover shows that it holds a secret key, with the keys that also sign. The run proves nothing
//! to anyone but its verifier, and it cannot be turned into a signature.
//!
//! ```
//! use qc_stern::identify::{Options, Prover, Verifier};
//! use qc_stern::signature::Keypair;
//! use qc_stern::{Generate, QcStern128, SigningKey, SysRng};
//!
//! let key = SigningKey::<QcStern128>::try_generate()?;
//! let options = Options::new(b"login to example.org")?;
//!
//! let (prover, message) = Prover::commit(&key, options)?;
//! let (verifier, message) = Verifier::challenge(key.verifying_key(), options, &message, &mut SysRng)?;
//! let (prover, message) = prover.answer(&message)?;
//! let (verifier, message) = verifier.challenge_again(&message, &mut SysRng)?;
//! let message = prover.respond(&message)?;
//! verifier.finish(&message)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # What it does not give
//!
//! - It is *honest-verifier* zero knowledge. Nothing is proved about a verifier that picks its
//!   challenges in another way than at random.
//! - It does not by itself stop a relay: someone in the middle can pass the messages along and be
//!   taken for the prover. Put a value that binds the channel, such as a TLS exporter, in the
//!   context.
//!
//! # One answer for each commitment
//!
//! Answers to two challenges for one commitment give away the key. So the prover draws its
//! randomness from the operating system, each move consumes it, and it cannot be cloned:
//!
//! ```compile_fail,E0382
//! # use qc_stern::identify::FinalProver;
//! fn twice(prover: FinalProver, one: &[u8], another: &[u8]) {
//!     let _ = (prover.respond(one), prover.respond(another));
//! }
//! ```
//! ```compile_fail,E0382
//! # use qc_stern::identify::Prover;
//! fn twice(prover: Prover, one: &[u8], another: &[u8]) {
//!     let _ = (prover.answer(one), prover.answer(another));
//! }
//! ```
//! ```compile_fail,E0599
//! # use qc_stern::identify::{FinalProver, Prover};
//! fn copy(prover: FinalProver) -> FinalProver {
//!     prover.clone()
//! }
//! ```
//!
//! No type can stop a copy of the whole process. Never resume a fork or a snapshot that was made
//! during a run.
//!
//! # Messages
//!
//! Each starts with its number. Integers are little-endian, and the names are those of the
//! specification. Decoding accepts exactly these bytes. Framing is up to the transport: no message
//! is longer than [`MAX_MESSAGE_LEN`].
//!
//! | From | Bytes |
//! |---|---|
//! | prover | `1` ‖ u8(format version) ‖ u8(set id) ‖ u16(rounds) ‖ salt ‖ h1 |
//! | verifier | `2` ‖ u16(j·k + r) for each round, below s·k |
//! | prover | `3` ‖ h2 |
//! | verifier | `4` ‖ the bit of each round, as a vector with no padding bit set |
//! | prover | `5` ‖ parts 2 to 4 of a signature, with zero bits to the end of the last byte |
//!
//! The hashes are the signature's, with 0x80 added to each tag, and with
//! μ = X(MESSAGE, id, key digest ‖ u16(rounds) ‖ u8(len ctx) ‖ ctx). The key digest is the
//! signature's own X(PUBLIC_KEY, id, pk). The format version is 2 for the fast sets, whose wirings
//! keep tag 20, and 1 for the others.

mod error;
mod messages;
mod options;
mod prover;
#[cfg(test)]
mod tests;
mod verifier;

pub use self::error::Error;
pub use self::messages::MAX_MESSAGE_LEN;
pub use self::options::Options;
pub use self::prover::{FinalProver, Prover};
pub use self::verifier::{FinalVerifier, Verifier};
