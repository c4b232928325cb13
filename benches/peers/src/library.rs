//! The library's insides, compiled a second time. They are not public, and one build of the
//! library always picks the same back end.

#![allow(dead_code)]

#[path = "../../../src/backend/mod.rs"]
pub mod backend;
#[path = "../../../src/engine/mod.rs"]
pub mod engine;
#[path = "../../../src/params.rs"]
pub mod params;
#[path = "../../../src/primitives/mod.rs"]
pub mod primitives;
