//! Signed messages and public keys in COSE. The program `cose` shows them in use.

mod cbor;
pub mod key;
pub mod sign1;
