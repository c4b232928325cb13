//! Looks at the stack that some work leaves behind.

use std::hint::black_box;

const PAINT: u8 = 0xA5;
const DEPTH: usize = 256 * 1024;

/// Paints the stack below the caller's frame, and returns the lowest address painted.
#[inline(never)]
fn paint() -> usize {
    let mut region = [PAINT; DEPTH];
    black_box(&mut region).as_ptr().expose_provenance()
}

/// Runs `work` on a painted stack. Returns that stack, from the deepest byte that changed up to
/// the frame that called `work`.
#[inline(never)]
pub fn left_by(work: &mut dyn FnMut()) -> Vec<u8> {
    let mut copy = vec![0; DEPTH];
    let start: *const u8 = std::ptr::with_exposed_provenance(paint());
    black_box(work)();
    let mut i = 0;
    let target: &mut [u8] = &mut copy;
    while i < DEPTH {
        // SAFETY: the bytes are mapped and belong to this thread, whose frames have just left
        // them. Rust gives no meaning to a dead frame, so the read is volatile.
        target[i] = unsafe { start.add(i).read_volatile() };
        i += 1;
    }
    let deepest = copy.iter().position(|&byte| byte != PAINT).unwrap_or(DEPTH);
    assert!(deepest > 0, "the work went deeper than the paint");
    copy.split_off(deepest)
}
