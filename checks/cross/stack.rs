//! Measures the stack that some work leaves behind, without a heap.

use core::hint::black_box;

const PAINT: u8 = 0xA5;
const PAINTED_LEN: usize = 128 << 10;
/// The top of the stack belongs to the public functions, which hold no secret and wipe nothing.
const CALLERS_LEN: usize = 2 << 10;

pub struct Usage {
    /// The bytes down to the deepest that changed.
    pub depth: u32,
    /// How many of those below the callers' frames are not zero.
    pub litter: u32,
}

/// Paints the stack below the caller's frame, and returns the lowest address painted.
#[inline(never)]
fn paint() -> usize {
    let mut region = [PAINT; PAINTED_LEN];
    black_box(&mut region).as_ptr().expose_provenance()
}

#[inline(never)]
pub fn left_by(work: &mut dyn FnMut()) -> Usage {
    let start: *const u8 = core::ptr::with_exposed_provenance(paint());
    black_box(work)();

    let mut usage = Usage { depth: 0, litter: 0 };
    for i in 0..PAINTED_LEN - CALLERS_LEN {
        // SAFETY: the bytes are this thread's stack, which its frames have just left. Rust gives no
        // meaning to a dead frame, so the read is volatile.
        let byte = unsafe { start.add(i).read_volatile() };
        if usage.depth == 0 && byte != PAINT {
            usage.depth = (PAINTED_LEN - i) as u32;
        }
        usage.litter += u32::from(byte != PAINT && byte != 0);
    }
    usage
}
