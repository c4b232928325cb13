//! The public types: thin wrappers that give the engine the `signature` traits.

mod any;
mod context;
#[cfg(feature = "pkcs8")]
mod identifiers;
mod message;
mod operations;
#[cfg(feature = "getrandom")]
mod randomized;
mod scheme;
pub(crate) mod set;
mod signature;
mod signing_key;
mod text;
mod traits;
mod verifying_key;

pub use self::any::{AnySignature, AnySigningKey, AnyVerifyingKey};
pub use self::context::{OwnedWithContext, WithContext};
pub use self::message::{Kt128_256, Kt256_384, Kt256_512, MessageHasher};
#[cfg(feature = "getrandom")]
pub(crate) use self::operations::randomness;
#[cfg(feature = "getrandom")]
pub use self::randomized::Randomized;
pub use self::signature::Signature;
pub use self::signing_key::SigningKey;
pub use self::verifying_key::VerifyingKey;
