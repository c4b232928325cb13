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

/// The most that any of several calls needed.
#[derive(Clone, Copy, Default)]
struct Worst {
    bytes: usize,
    allocations: usize,
}

impl Worst {
    fn watch<T>(&mut self, work: impl FnOnce() -> T) -> T {
        let before = IN_USE.load(Relaxed);
        PEAK.store(before, Relaxed);
        ALLOCATIONS.store(0, Relaxed);
        let result = work();
        self.bytes = self.bytes.max(PEAK.load(Relaxed) - before);
        self.allocations = self.allocations.max(ALLOCATIONS.load(Relaxed));
        result
    }
}

fn main() {
    const CALLS: u8 = 255;
    println!(
        "Peak KiB (and allocations), the worst of {CALLS} calls on {}.\n",
        qc_stern::backend_name()
    );
    println!("| Set | Keygen | Sign | Verify |\n|---|--:|--:|--:|");
    for &set in Set::ALL {
        let [mut keygen, mut sign, mut verify] = [Worst::default(); 3];
        for i in 0..CALLS {
            let key = keygen.watch(|| AnySigningKey::from_seed(set, &[i; 32]));
            let signature = sign.watch(|| key.sign(&[i]));
            let check =
                || key.as_ref().verify(&[i], &AnySignature::try_from(signature.as_bytes())?);
            assert!(verify.watch(check).is_ok());
        }
        let cells = [keygen, sign, verify]
            .map(|worst| format!("{} ({})", worst.bytes.div_ceil(1024), worst.allocations));
        println!("| `{set}` | {} |", cells.join(" | "));
    }
}
