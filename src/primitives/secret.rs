//! Memory that is wiped after use.

use alloc::vec;
use alloc::vec::Vec;
use core::hint::black_box;
use core::ops::{Deref, DerefMut};

/// A heap buffer that never moves and is wiped when dropped. It has no `Debug`.
///
/// `Zeroizing` writes one element at a time, which is too slow for half a megabyte a signature.
#[derive(Clone)]
pub(crate) struct Secret<T: Copy + Default>(Vec<T>);

impl<T: Copy + Default> Secret<T> {
    pub fn zeroed(len: usize) -> Self {
        Self(vec![T::default(); len])
    }

    /// `None` if memory is short.
    #[cfg(feature = "encryption")]
    pub fn try_zeroed(len: usize) -> Option<Self> {
        let mut values: Vec<T> = Vec::new();
        values.try_reserve_exact(len).ok()?;
        values.resize(len, T::default());
        Some(Self(values))
    }

    pub fn copy_of(values: &[T]) -> Self {
        Self(values.to_vec())
    }
}

impl<T: Copy + Default> Deref for Secret<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T: Copy + Default> DerefMut for Secret<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}

impl<T: Copy + Default> Drop for Secret<T> {
    fn drop(&mut self) {
        self.0.fill(T::default());
        zeroize::optimization_barrier(self.0.as_slice());
    }
}

/// More stack than optimised code uses below [`wiping_stack`].
const SMALL_WIPE: usize = 32 * 1024;
/// The same for unoptimised code, which needs up to 90 KiB.
const LARGE_WIPE: usize = 112 * 1024;

/// Runs `work`, then wipes the stack that it used: Keccak states, polynomials, spilled registers.
pub(crate) fn wiping_stack<T>(work: impl FnOnce() -> T) -> T {
    #[inline(never)]
    fn in_new_frame<T>(work: impl FnOnce() -> T) -> T {
        work()
    }

    let result = in_new_frame(work);
    // In a debug build, other crates may be unoptimised even if this one is not.
    if cfg!(debug_assertions) || !frames_are_compact() {
        zeroize::zeroize_stack::<LARGE_WIPE>();
    } else {
        zeroize::zeroize_stack::<SMALL_WIPE>();
    }
    result
}

/// Whether the compiler lets variables that are never alive together share their place.
///
/// Unoptimised code does not, which is why its frames are large. No `cfg` gives the level of
/// optimisation, and a build script misses one set by `RUSTFLAGS`, so this asks the code itself.
#[inline(never)]
fn frames_are_compact() -> bool {
    let first: usize = {
        let mut variable = [0u8; 64];
        black_box(&raw mut variable).addr()
    };
    let second: usize = {
        let mut variable = [0u8; 64];
        black_box(&raw mut variable).addr()
    };
    black_box(first) == black_box(second)
}
