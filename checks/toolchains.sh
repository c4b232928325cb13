# The older Rust toolchains that checks/install takes from conda-forge, for checks/targets.

toolchains=${XDG_CACHE_HOME:-$HOME/.cache}/qc-stern/rust
# The minimum that the crates declare.
oldest_rust=$(sed -n 's/^rust-version = "\(.*\)"$/\1/p' Cargo.toml)
# One that comes with a standard library for aarch64-apple-darwin.
darwin_rust=1.90
