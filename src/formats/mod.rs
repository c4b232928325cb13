//! Keys and signatures in the formats of other software.

#[cfg(feature = "pem")]
mod armor;
#[cfg(feature = "pem")]
mod bare;
mod der;
#[cfg(feature = "pem")]
mod foreign;
#[cfg(feature = "pem")]
pub(crate) mod key_file;
#[cfg(feature = "pem")]
mod kind;
mod pkcs8;
#[cfg(feature = "serde")]
mod serde;
#[cfg(feature = "pem")]
pub(crate) mod signature_file;
#[cfg(feature = "pem")]
mod text;
