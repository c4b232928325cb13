//! The library, through its public API. These are one program, since each program is linked and
//! optimised on its own.

mod blank_keys;
mod changed_signatures;
#[path = "../common/mod.rs"]
mod common;
#[cfg(feature = "encryption")]
mod encryption;
mod hybrids;
mod identify;
mod key_encodings;
mod key_files;
mod known_answers;
mod owned_keys;
#[cfg(feature = "research")]
mod research;
#[cfg(feature = "serde")]
mod serde;
mod stack;
mod text;
mod threads;
mod traits;
