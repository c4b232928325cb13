//! The points at which a value derived from secrets becomes public.

/// States that `values` are public from here on, so that code may branch on them.
///
/// In an ordinary build this does nothing. With `--cfg qc_stern_valgrind` it tells memcheck, which
/// otherwise reports every branch and address that depends on a secret.
#[inline(always)]
pub(crate) fn declassify<T>(values: &mut [T]) {
    const MAKE_MEM_DEFINED: usize = 0x4D43_0002;
    client_request(MAKE_MEM_DEFINED, values);
}

/// States that `values` are secret. Only the checks of constant time need to.
#[cfg(qc_stern_internals)]
#[inline(always)]
pub(crate) fn classify<T>(values: &mut [T]) {
    const MAKE_MEM_UNDEFINED: usize = 0x4D43_0001;
    client_request(MAKE_MEM_UNDEFINED, values);
}

#[cfg(not(all(qc_stern_valgrind, target_arch = "x86_64")))]
#[inline(always)]
fn client_request<T>(_code: usize, _values: &mut [T]) {}

/// Makes one of memcheck's requests about a range of memory.
#[cfg(all(qc_stern_valgrind, target_arch = "x86_64"))]
#[inline(always)]
fn client_request<T>(code: usize, values: &mut [T]) {
    let request: [usize; 6] =
        [code, values.as_mut_ptr().expose_provenance(), size_of_val(values), 0, 0, 0];
    // SAFETY: this is valgrind's client-request sequence. The rotations add up to two full turns
    // and the exchange is of a register with itself, so a real CPU changes only its flags.
    // Valgrind reads `request` and writes rdx.
    unsafe {
        core::arch::asm!(
            "rol rdi, 3", "rol rdi, 13", "rol rdi, 61", "rol rdi, 51", "xchg rbx, rbx",
            in("rax") request.as_ptr(),
            inout("rdx") 0usize => _,
            options(nostack),
        );
    }
}
