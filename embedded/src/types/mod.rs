//! The public types. They check every length, so that the scheme need not.

pub mod hasher;
pub mod sets;
pub mod signing_key;
pub mod verifying_key;
