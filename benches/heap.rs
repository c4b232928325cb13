//! The peak heap and the number of allocations of each operation, as a Markdown table.
//!
//! `cargo bench --bench heap`

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use qc_stern::signature::{Signer, Verifier};
use qc_stern::{AnySignature, AnySigningKey, Set};

static IN_USE: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);
static ALLOCATIONS: AtomicUsize = AtomicUsize::new(0);

struct Counter;

#[global_allocator]
static ALLOCATOR: Counter = Counter;

// SAFETY: every block comes from, and goes back to, the system's allocator with its own layout.
unsafe impl GlobalAlloc for Counter {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        PEAK.fetch_max(IN_USE.fetch_add(layout.size(), Relaxed) + layout.size(), Relaxed);
        ALLOCATIONS.fetch_add(1, Relaxed);
        // SAFETY: the caller upholds the contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        IN_USE.fetch_sub(layout.size(), Relaxed);
        // SAFETY: the caller upholds the contract.
        unsafe { System.dealloc(block, layout) }
    }
}

/// The most bytes that any of several calls needed, and the fewest and most allocations.
#[derive(Clone, Copy)]
struct Worst {
    bytes: usize,
    allocations: (usize, usize),
}

impl Worst {
    const NONE: Self = Self { bytes: 0, allocations: (usize::MAX, 0) };

    fn cell(self) -> String {
        match (self.bytes.div_ceil(1024), self.allocations) {
            (kib, (fewest, most)) if fewest == most => format!("{kib} ({most})"),
            (kib, (fewest, most)) => format!("{kib} ({fewest}–{most})"),
        }
    }

    fn watch<T>(&mut self, work: impl FnOnce() -> T) -> T {
        let before = IN_USE.load(Relaxed);
        PEAK.store(before, Relaxed);
        ALLOCATIONS.store(0, Relaxed);
        let result = work();
        self.bytes = self.bytes.max(PEAK.load(Relaxed) - before);
        let ((fewest, most), count) = (self.allocations, ALLOCATIONS.load(Relaxed));
        self.allocations = (fewest.min(count), most.max(count));
        result
    }
}

fn main() {
    const CALLS: u8 = 255;
    println!(
        "Peak KiB (and allocations), the worst of {CALLS} calls on {}.\n",
        qc_stern::backend_name()
    );
    println!("| Set | Keygen | Sign | Verify | Kept |\n|---|--:|--:|--:|--:|");
    for &set in Set::ALL.iter().chain(Set::HYBRIDS) {
        // A fast set keeps its wirings from the first use on.
        let before: usize = IN_USE.load(Relaxed);
        AnySigningKey::from_seed(set, &[0; 32]).sign(b"");
        let kept: usize = (IN_USE.load(Relaxed) - before).div_ceil(1024);

        let [mut keygen, mut sign, mut verify] = [Worst::NONE; 3];
        for i in 0..CALLS {
            let key = keygen.watch(|| AnySigningKey::from_seed(set, &[i; 32]));
            let signature = sign.watch(|| key.sign(&[i]));
            let check =
                || key.as_ref().verify(&[i], &AnySignature::try_from(signature.as_bytes())?);
            assert!(verify.watch(check).is_ok());
        }
        println!("| `{set}` | {} | {kept} |", [keygen, sign, verify].map(Worst::cell).join(" | "));
    }
}
