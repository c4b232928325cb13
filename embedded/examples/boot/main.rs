//! A boot check for a Cortex-M4 with no allocator. `checks/boot` builds it and runs it under QEMU.
//!
//! It verifies the image in its flash slot in place, and prints the verdict, the stack that it used
//! and its own size. It exits with 0 if it would start the image, and with 1 if it refuses.

#![cfg_attr(target_os = "none", no_std, no_main)]

#[cfg(target_os = "none")]
mod board;

use qc_stern_embedded::signature::{self, Verifier};
use qc_stern_embedded::{ParameterSet, Signature, VerifyingKey};

/// `--cfg 'set="QcStern128f"'` picks a set other than `QcStern128`. A hybrid needs its feature.
macro_rules! choose_set {
    ($($name:literal $set:ident)*) => {
        $(#[cfg(set = $name)] type Set = qc_stern_embedded::$set;)*
        #[cfg(not(any($(set = $name),*)))]
        type Set = qc_stern_embedded::QcStern128;
    };
}
choose_set! {
    "QcStern192" QcStern192 "QcStern256" QcStern256
    "QcStern128f" QcStern128f "QcStern192f" QcStern192f "QcStern256f" QcStern256f
    "QcStern128Ed25519" QcStern128Ed25519 "QcStern128fEd25519" QcStern128fEd25519
}

/// `Ok` if `slot` starts with u32(the image's length) ‖ signature ‖ image, signed for booting.
#[cfg_attr(not(target_os = "none"), expect(dead_code))]
fn check(key_page: &[u8], slot: &[u8]) -> signature::Result<()> {
    let key = VerifyingKey::<Set>::try_from(&key_page[..Set::PUBLIC_KEY_LEN])?;
    let (len, rest) = slot.split_first_chunk().ok_or_else(signature::Error::new)?;
    let (signature, rest) = rest.split_at(Set::SIGNATURE_LEN);
    // Nothing vouches for the length yet, and erased flash reads as all ones.
    let image = rest.get(..u32::from_le_bytes(*len) as usize).ok_or_else(signature::Error::new)?;
    key.with_context(b"boot")?.verify(image, &Signature::try_from(signature)?)
}

#[cfg(target_os = "none")]
#[cortex_m_rt::entry]
fn main() -> ! {
    let accepted = check(board::key_page(), board::image_slot()).is_ok();
    let (stack, flash) = (board::stack_used(), board::flash_used());
    let verdict = if accepted { "accepted" } else { "refused" };
    semihosting::println!("{} {verdict}, stack {stack}, flash {flash}", Set::NAME);
    semihosting::process::exit(i32::from(!accepted))
}

#[cfg(not(target_os = "none"))]
fn main() -> std::process::ExitCode {
    eprintln!("This example is for a Cortex-M4. Run `checks/boot` to see it under QEMU.");
    std::process::ExitCode::from(2)
}
