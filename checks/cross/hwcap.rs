//! Stands in for an aarch64 processor without PMULL, such as the Raspberry Pi 4's. QEMU has none.

use std::ffi::c_ulong;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

const AT_HWCAP: c_ulong = 16;
/// The bits for AES, PMULL, SHA-1 and SHA-2.
const CRYPTO: c_ulong = 0b1111 << 3;

// The library asks in the same way.
cpufeatures::new!(pmull, "aes");

static IS_HIDDEN: AtomicBool = AtomicBool::new(false);

/// Hides PMULL if the variable `NO_PMULL` is set.
pub fn read_environment() {
    if std::env::var_os("NO_PMULL").is_some() {
        IS_HIDDEN.store(true, Relaxed);
        assert!(!pmull::get());
    }
}

/// Takes the place of glibc's function, from which programs learn what the processor has.
#[unsafe(no_mangle)]
extern "C" fn getauxval(kind: c_ulong) -> c_ulong {
    unsafe extern "C" {
        safe fn __getauxval(kind: c_ulong) -> c_ulong;
    }
    let hidden: c_ulong = if kind == AT_HWCAP && IS_HIDDEN.load(Relaxed) { CRYPTO } else { 0 };
    __getauxval(kind) & !hidden
}
