//! The memory that `memory.x` lays out.

/// What `cortex-m-rt` fills the stack with at reset.
const PAINT: u32 = 0xCCCC_CCCC;

// SAFETY: the linker gives each name its address. The two arrays have their regions' lengths, and
// nothing writes to them while this program runs.
unsafe extern "C" {
    #[link_name = "key_page"]
    safe static KEY_PAGE: [u8; 4 << 10];
    #[link_name = "image_slot"]
    safe static IMAGE_SLOT: [u8; 1 << 20];
    static program_end: u8;
    static _stack_end: u32;
    static _stack_start: u32;
}

/// The flash page that starts with the raw public key. A real device write-protects it.
pub fn key_page() -> &'static [u8] {
    &KEY_PAGE
}

/// The flash that an update is written to.
pub fn image_slot() -> &'static [u8] {
    &IMAGE_SLOT
}

/// The bytes of this whole program, which starts at address 0.
pub fn flash_used() -> usize {
    (&raw const program_end).addr()
}

/// The most bytes that the stack has held since reset.
pub fn stack_used() -> usize {
    let (bottom, top) = ((&raw const _stack_end).addr(), (&raw const _stack_start).addr());
    // SAFETY: every word between the two is RAM, which was painted at reset.
    let word = |at| unsafe { core::ptr::with_exposed_provenance::<u32>(at).read_volatile() };
    top - (bottom..top).step_by(4).find(|&at| word(at) != PAINT).unwrap_or(top)
}
