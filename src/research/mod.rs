//! The rest of *Quasi-Cyclic Stern Proof of Knowledge*, written to be read beside the paper.
//!
//! **Not for protecting anything.** This code is not constant-time, wipes nothing, and lets a
//! prover be rewound, which gives away its secret. No security level is claimed for it. Its keys
//! are its own: it cannot be given a [`SigningKey`](crate::SigningKey).
//!
//! | The paper | Here |
//! |---|---|
//! | Full-domain linear isometries | [`Metric`], with [`Hamming`] and [`Rank`] |
//! | Quasi-cyclic codes | [`Code`], [`PublicKey`], [`KeyPair`] |
//! | Figure 1, its extractor, simulator and cheats | [`stern`] |
//! | Figure 2, its extractor, simulator and cheat | [`quasi_cyclic`] |
//! | Figure 3's extractor and simulator | [`engine`], on the code that signs |
//! | Parameters, and Tables 1 and 2 | [`estimate`] |
//!
//! ```
//! use qc_stern::research::{Coins, KeyPair, Rank, quasi_cyclic::{sign, verify}};
//!
//! let mut coins = Coins::new(b"an experiment");
//! let key = KeyPair::generate(Rank::<31>::new(34, 8)?, 1, &mut coins)?;
//! let signature = sign(&key, 20, b"message", &mut coins)?;
//! assert!(verify(key.public(), 20, b"message", &signature));
//! # Ok::<(), qc_stern::research::Error>(())
//! ```

mod code;
mod coins;
mod commitment;
pub mod engine;
pub mod estimate;
mod fiat_shamir;
mod field;
mod keys;
mod metric;
pub mod quasi_cyclic;
pub mod stern;

use std::fmt;

pub use self::code::Code;
pub use self::coins::{Coins, Seed};
pub use self::commitment::{Commitment, Statement};
pub use self::field::{F3, Field, Gf};
pub use self::keys::{KeyPair, PublicKey};
pub use self::metric::{Binary, Hamming, Metric, Monomial, Rank, RankIsometry, Word};

/// An argument is out of range. Its text names the cause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Error(&'static str);

fn require(condition: bool, otherwise: &'static str) -> Result<(), Error> {
    if condition { Ok(()) } else { Err(Error(otherwise)) }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }
}

impl std::error::Error for Error {}
