//! Keygen and signing wipe all the stack that they use, whatever they leave there.

use std::hint::black_box;
use std::os::unix::fs::FileExt;

use qc_stern::signature::Signer;
use qc_stern::{AnySigningKey, Set};

/// The frames of the public functions, which hold no secret, and of the search itself.
const CALLERS: usize = 8 * 1024;

/// How many bytes that are not zero `work` leaves below those frames.
fn litter(work: impl FnOnce() + Send) -> usize {
    let on_new_stack = || {
        let memory = std::fs::File::open("/proc/self/mem").unwrap();
        let mut stack = vec![0; 512 * 1024];
        let end = black_box(&raw const memory).addr() - CALLERS;
        work();
        memory.read_exact_at(&mut stack, (end - 512 * 1024) as u64).unwrap();
        stack.iter().filter(|&&byte| byte != 0).count()
    };
    // The C library keeps no stack of this size for reuse, so it starts as zeros.
    let thread = std::thread::Builder::new().stack_size(64 << 20);
    std::thread::scope(|scope| thread.spawn_scoped(scope, on_new_stack).unwrap().join().unwrap())
}

#[test]
fn the_search_sees_a_frame_that_is_not_wiped() {
    #[inline(never)]
    fn careless() {
        black_box(&mut [1u8; 2 * CALLERS]);
    }
    assert!(litter(careless) >= CALLERS / 2);
}

#[test]
fn keygen_and_signing_leave_zeros() {
    for &set in Set::ALL.iter().chain(Set::HYBRIDS) {
        let key = AnySigningKey::from_seed(set, &[1; 32]);
        // The wipe's own call to `memset` leaves a few words.
        assert!(litter(|| drop(AnySigningKey::from_seed(set, &[1; 32]))) < 64, "{set}");
        assert!(litter(|| drop(key.sign(b""))) < 64, "{set}");
    }
}
