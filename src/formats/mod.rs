//! Keys and signatures in the formats of other software.

mod der;
#[cfg(feature = "pem")]
pub(crate) mod key_file;
mod pkcs8;
#[cfg(feature = "serde")]
mod serde;
