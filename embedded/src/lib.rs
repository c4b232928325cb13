#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]

mod bits;
mod code;
mod error;
mod hash;
mod keys;
mod params;
mod perm;
mod rice;
mod secret;
mod shuffle;
mod sign;
mod sponge;
mod transcript;
mod types;
mod verify;

pub use {error::Error, hash::MessageHasher, params::*, signature, types::*};
