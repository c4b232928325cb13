//! Two deliberate leaks. `checks/traces` must catch each with every tracer.

use core::hint::black_box;

/// Branches on a secret bit.
pub fn branch(secret: u8) -> u8 {
    if secret & 1 == 1 { black_box(secret) } else { secret }
}

/// Reads from a secret address. The instructions are the same for every secret.
pub fn address(secret: u8) -> u8 {
    let table = [0; 256];
    black_box(&table)[usize::from(secret)] ^ secret
}
