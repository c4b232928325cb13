//! Builds the library's own source with the back end that the package's name ends in.
//!
//! A back end is forced for a whole crate. One copy for each lets them all take turns in one run.

fn main() {
    let backend = env!("CARGO_PKG_NAME").trim_start_matches("qc-stern-");
    if std::env::var("CARGO_CFG_TARGET_ARCH").is_ok_and(|arch| arch == "x86_64") {
        println!("cargo::rustc-cfg=qc_stern_backend=\"{backend}\"");
    }
    for name in ["feature", "qc_stern_backend", "qc_stern_valgrind"] {
        println!("cargo::rustc-check-cfg=cfg({name}, values(any()))");
    }
}
