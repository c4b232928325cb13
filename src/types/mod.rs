//! The public types: thin wrappers that give the engine the `signature` traits.

mod any;
mod context;
mod message;
mod operations;
pub(crate) mod set;
mod signature;
mod signing_key;
mod traits;
mod verifying_key;

pub use self::any::{AnySignature, AnySigningKey, AnyVerifyingKey};
pub use self::context::WithContext;
pub use self::message::MessageHasher;
#[cfg(feature = "getrandom")]
pub(crate) use self::operations::randomness;
pub use self::signature::Signature;
pub use self::signing_key::SigningKey;
pub use self::verifying_key::VerifyingKey;
