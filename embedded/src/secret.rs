//! Where secrets become public, and how they are wiped.

/// States that `bytes` are public from here on. An ordinary build does nothing.
/// For `checks/memcheck` it looks each byte up in a table. Memcheck takes the result as public,
/// and is told to allow a secret address in this function alone.
#[cfg_attr(qc_stern_valgrind, inline(never))]
pub fn declassify<T: core::ops::DerefMut<Target = [u8]>>(mut bytes: T) -> T {
    if cfg!(qc_stern_valgrind) {
        let identity: [u8; 256] = core::hint::black_box(core::array::from_fn(|i| i as u8));
        bytes.iter_mut().for_each(|byte| *byte = identity[usize::from(*byte)]);
    }
    bytes
}

/// Runs `work`, then wipes more stack than it used. Every secret but the seed lives only there.
pub fn wiping_stack(lambda: usize, work: &mut dyn FnMut() -> Option<()>) -> Option<()> {
    const MORE: usize = if cfg!(frames = "large") { 8 } else { 0 }; // `build.rs` says when.
    let result = core::hint::black_box(work)(); // An opaque call has its frames below this one.
    match lambda {
        _ if cfg!(frames = "unoptimised") => zeroize::zeroize_stack::<{ 96 * 1024 }>(),
        128 => zeroize::zeroize_stack::<{ (15 + MORE) * 1024 }>(),
        _ => zeroize::zeroize_stack::<{ (22 + MORE) * 1024 }>(),
    }
    result
}
