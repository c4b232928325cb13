//! The instruction sets, behind one selector. All of the library's `unsafe` is in this module.
//!
//! Rounds of the protocol are independent, so every algorithm puts one round in each lane of a
//! vector and is written once, over the traits of [`vector`]. A back end supplies only those
//! lane-wise operations and a carry-less product; [`portable`] is their definition.

#![allow(unsafe_code)]

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod avx2;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod avx512;
#[cfg(any(
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"),
    all(target_arch = "wasm32", any(target_feature = "simd128", qc_stern_backend = "simd128"))
))]
mod comb;
pub(crate) mod keccak;
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
mod neon;
mod portable;
#[cfg(all(target_arch = "wasm32", any(target_feature = "simd128", qc_stern_backend = "simd128")))]
mod simd128;
pub(crate) mod sliced;
pub(crate) mod sort;
pub(crate) mod sponge;
pub(crate) mod sponges;
mod valgrind;
pub(crate) mod vector;

pub(crate) use valgrind::declassify;
use vector::{Row, Words};

#[cfg(all(
    any(qc_stern_backend = "avx2", qc_stern_backend = "avx512"),
    not(all(target_arch = "x86_64", target_feature = "sse2"))
))]
compile_error!("the avx2 and avx512 back ends need an x86-64 target with vector registers");
#[cfg(all(
    qc_stern_backend = "neon",
    not(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))
))]
compile_error!("the neon back end needs a little-endian aarch64 target with vector registers");
#[cfg(all(qc_stern_backend = "simd128", not(target_arch = "wasm32")))]
compile_error!("the simd128 back end needs a wasm32 target");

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
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    Avx512,
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    Avx2,
    #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
    Neon {
        sha3: bool,
    },
    #[cfg(all(
        target_arch = "wasm32",
        any(target_feature = "simd128", qc_stern_backend = "simd128")
    ))]
    Simd128,
    Portable,
}

impl Backend {
    /// Every back end that this CPU supports, fastest first.
    pub fn available() -> impl Iterator<Item = Self> {
        [
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            avx512::is_supported().then_some(Kind::Avx512),
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            avx2::is_supported().then_some(Kind::Avx2),
            #[cfg(all(
                target_arch = "aarch64",
                target_feature = "neon",
                target_endian = "little"
            ))]
            neon::has_sha3().then_some(Kind::Neon { sha3: true }),
            #[cfg(all(
                target_arch = "aarch64",
                target_feature = "neon",
                target_endian = "little"
            ))]
            Some(Kind::Neon { sha3: false }),
            #[cfg(all(
                target_arch = "wasm32",
                any(target_feature = "simd128", qc_stern_backend = "simd128")
            ))]
            Some(Kind::Simd128),
            Some(Kind::Portable),
        ]
        .into_iter()
        .flatten()
        .map(Self)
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
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Kind::Avx512 => "avx512",
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Kind::Avx2 => "avx2",
            #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
            Kind::Neon { .. } => "neon",
            #[cfg(all(
                target_arch = "wasm32",
                any(target_feature = "simd128", qc_stern_backend = "simd128")
            ))]
            Kind::Simd128 => "simd128",
            Kind::Portable => "portable",
        }
    }

    /// Runs `kernel` on this back end's vectors.
    ///
    /// This is the only place that names the vector types. So code that is generic over
    /// [`Row`] meets them only after the CPU check, which is what their `unsafe` blocks rely on.
    pub fn run<K: Kernel>(self, kernel: K) -> K::Output {
        match self.0 {
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Kind::Avx512 => kernel.run::<avx512::Zmm>(),
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Kind::Avx2 => kernel.run::<avx2::Ymm>(),
            #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
            Kind::Neon { sha3: true } => kernel.run::<neon::Neon<true>>(),
            #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
            Kind::Neon { sha3: false } => kernel.run::<neon::Neon<false>>(),
            #[cfg(all(
                target_arch = "wasm32",
                any(target_feature = "simd128", qc_stern_backend = "simd128")
            ))]
            Kind::Simd128 => kernel.run::<core::arch::wasm32::v128>(),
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

    /// Multiplies two binary polynomials of equally many limbs, in time independent of `secret`.
    pub fn carryless_mul(self, public: &[u64], secret: &[u64]) -> Product {
        struct Multiply<'a>(&'a [u64], &'a [u64]);

        impl Kernel for Multiply<'_> {
            type Output = Product;

            fn run<R: Row>(self) -> Product {
                R::carryless_mul(self.0, self.1)
            }
        }

        assert!(public.len() == secret.len() && public.len() <= MAX_LIMBS);
        self.run(Multiply(public, secret))
    }
}

/// The most 64-bit limbs in a factor of [`Backend::carryless_mul`].
pub(crate) const MAX_LIMBS: usize = crate::params::MAX_K.div_ceil(64);

/// The limbs of a product, least significant first, rounded up to whole vectors.
pub(crate) type Product = [u64; (2 * MAX_LIMBS + 1).next_multiple_of(8)];
