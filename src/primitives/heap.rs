//! Keeping the heap's pages mapped from one signature to the next.

use alloc::vec::Vec;

/// Tells glibc that the caller is about to use, and then free, up to `len` bytes in many blocks.
///
/// Its allocator gives the top of the heap back to the kernel once that is twice as large as the
/// largest block freed so far, and it grows the heap by 128 KiB more than it is asked for
/// (mallopt(3), `M_MMAP_THRESHOLD` and `M_TOP_PAD`). A program that only signs would fault those
/// pages in again for each signature, in a fifth of its time. So free one block that is large
/// enough. It is never touched.
pub(crate) fn expect_use_of(len: usize) {
    const GROWTH: usize = 128 * 1024;

    if cfg!(all(target_os = "linux", target_env = "gnu")) {
        let mut block: Vec<u8> = Vec::new();
        // If memory is short, this is only a hint lost.
        let _ = block.try_reserve_exact((len + GROWTH) / 2);
        core::hint::black_box(block);
    }
}
