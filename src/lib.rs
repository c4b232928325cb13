//! The Quasi-Cyclic Stern signature.
#![cfg_attr(not(test), no_std)]
#![deny(unsafe_code)]

extern crate alloc;

mod backend;
mod engine;
mod params;
mod primitives;
#[cfg(test)]
mod testing;
