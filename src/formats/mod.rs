//! Keys and signatures in the formats of other software.

#[cfg(feature = "pem")]
mod armor;
mod der;
#[cfg(feature = "pem")]
pub(crate) mod key_file;
mod pkcs8;
#[cfg(feature = "serde")]
mod serde;
#[cfg(feature = "pem")]
pub(crate) mod signature_file;
#[cfg(feature = "pem")]
mod text;
