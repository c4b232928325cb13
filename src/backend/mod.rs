//! The instruction sets, behind one selector. All of the library's `unsafe` is in this module.
//!
//! Rounds of the protocol are independent, so every algorithm puts one round in each lane of a
//! vector and is written once, over the traits of [`vector`]. A back end supplies only those
//! lane-wise operations and a carry-less product; [`portable`] is their definition.

#![allow(unsafe_code)]

pub(crate) mod keccak;
mod portable;
pub(crate) mod routes;
pub(crate) mod sliced;
pub(crate) mod sort;
pub(crate) mod sponge;
pub(crate) mod sponges;
pub(crate) mod valgrind;
pub(crate) mod vector;

pub(crate) use valgrind::declassify;
use vector::{Row, Words};

// `native` has the vector back ends of the target: which of them the CPU supports, and how to run
// a kernel on one.
cfg_if::cfg_if! {
    if #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))] {
        mod avx2;
        mod avx512;
        mod x86;
        use x86 as native;
    } else if #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))] {
        mod comb;
        mod neon;
        use neon as native;
    } else if #[cfg(all(target_arch = "wasm32", any(target_feature = "simd128", qc_stern_backend = "simd128")))] {
        mod comb;
        mod simd128;
        use simd128 as native;
    } else {
        mod scalar;
        use scalar as native;
    }
}

/// The back end named by `--cfg qc_stern_backend`, if any.
const FORCED: Option<&str> = if cfg!(qc_stern_backend = "portable") {
    Some("portable")
} else if cfg!(qc_stern_backend = "avx2") {
    Some("avx2")
} else if cfg!(qc_stern_backend = "avx512") {
    Some("avx512")
} else if cfg!(qc_stern_backend = "neon") {
    Some("neon")
} else if cfg!(qc_stern_backend = "simd128") {
    Some("simd128")
} else {
    None
};

const _: () = assert!(
    FORCED.is_none() || cfg!(qc_stern_backend = "portable") || native::IS_FORCED,
    "the back end that is forced needs another target: avx2 and avx512 need x86-64 with vector \
     registers, neon needs little-endian aarch64 with them, and simd128 needs wasm32"
);

/// A computation that can run on the vectors of any back end.
pub(crate) trait Kernel {
    type Output;

    fn run<R: Row>(self) -> Self::Output;
}

/// A back end that this CPU can run. Only [`Backend::available`] makes one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Backend(Kind);

#[derive(Clone, Copy, Debug)]
enum Kind {
    Vectors(native::Vectors),
    Portable,
}

impl Backend {
    /// Every back end that this CPU supports, fastest first.
    pub fn available() -> impl Iterator<Item = Self> {
        native::Vectors::supported().map(Kind::Vectors).chain([Kind::Portable]).map(Self)
    }

    /// The forced back end if this CPU has it, otherwise the fastest that it has.
    pub fn selected() -> Self {
        Self::available()
            .find(|backend| Some(backend.name()) == FORCED)
            .or_else(|| Self::available().next())
            .unwrap_or(Self(Kind::Portable))
    }

    pub fn name(self) -> &'static str {
        match self.0 {
            Kind::Vectors(vectors) => vectors.name(),
            Kind::Portable => "portable",
        }
    }

    /// Runs `kernel` on this back end's vectors.
    ///
    /// This is the only way to the vector types. So code that is generic over [`Row`] meets them
    /// only after the CPU check, which is what their `unsafe` blocks rely on.
    pub fn run<K: Kernel>(self, kernel: K) -> K::Output {
        match self.0 {
            Kind::Vectors(vectors) => vectors.run(kernel),
            Kind::Portable => kernel.run::<portable::Lanes>(),
        }
    }

    /// Calls `work` in a function compiled for this back end's instructions. Mark the closure, and
    /// what it calls, `#[inline(always)]`.
    pub fn accelerated<T>(self, work: impl FnOnce() -> T) -> T {
        struct Call<F>(F);

        impl<T, F: FnOnce() -> T> Kernel for Call<F> {
            type Output = T;

            fn run<R: Row>(self) -> T {
                R::Words::accelerated(self.0)
            }
        }

        self.run(Call(work))
    }

    /// Bytes in this back end's [`Row`].
    pub fn row_len(self) -> usize {
        struct Size;

        impl Kernel for Size {
            type Output = usize;

            fn run<R: Row>(self) -> usize {
                size_of::<R>()
            }
        }

        self.run(Size)
    }
}

/// Views `bytes`, which must start on a 64-byte boundary, as whole rows.
pub(crate) fn as_rows<R: Row>(bytes: &mut [u8]) -> &mut [R] {
    // SAFETY: a `u32` is four bytes, and both are valid for every bit pattern.
    let (misaligned, lanes, _) = unsafe { bytes.align_to_mut::<u32>() };
    assert!(misaligned.is_empty());
    R::rows(lanes)
}

/// The most 64-bit limbs in a factor of [`Row::carryless_mul`].
pub(crate) const MAX_LIMBS: usize = crate::params::MAX_K.div_ceil(64);

/// The limbs of a product, least significant first, rounded up to whole vectors.
pub(crate) type Product = [u64; (2 * MAX_LIMBS + 1).next_multiple_of(8)];
