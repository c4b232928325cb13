//! Output that also works on `wasm32-unknown-unknown`, where `node.mjs` supplies it.

#[cfg(not(target_arch = "wasm32"))]
pub fn print_line(line: &str) {
    println!("{line}");
}

#[cfg(target_arch = "wasm32")]
pub fn print_line(line: &str) {
    #[link(wasm_import_module = "host")]
    unsafe extern "C" {
        safe fn print(start: *const u8, len: usize);
    }
    print(line.as_ptr(), line.len());
}

/// Prints the message of a panic, which WebAssembly would drop.
pub fn show_panics() {
    std::panic::set_hook(Box::new(|panic| print_line(&panic.to_string())));
}
