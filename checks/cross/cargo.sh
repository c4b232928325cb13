# Builds for other targets. The scripts that source this file run in the repository's root.
#
# A target is built by rustup's toolchain if that has it. Otherwise it is built, with its standard
# library, by the cargo that CARGO_CROSS names, which must accept -Zbuild-std.

# The host's flags, such as -Ctarget-cpu=native, are wrong for other targets.
unset RUSTFLAGS CARGO_ENCODED_RUSTFLAGS
: "${CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER:=aarch64-linux-gnu-gcc}"
: "${CARGO_TARGET_POWERPC_UNKNOWN_LINUX_GNU_LINKER:=powerpc-linux-gnu-gcc}"
export CARGO_TARGET_{AARCH64,POWERPC}_UNKNOWN_LINUX_GNU_LINKER
built=${CARGO_TARGET_DIR:-target}/cross

is_installed() {
    compgen -G "$(rustc --print target-libdir --target "$1")/libcore-*" >/dev/null
}

# Usage: lacks TARGET [COMMAND...]
# Says what is missing to build for the target and to run the commands. Fails if nothing is.
lacks() {
    local target=$1 tool
    shift
    if ! is_installed "$target" && ! command -v "${CARGO_CROSS:-}" >/dev/null; then
        echo "rustup has no $target, and CARGO_CROSS names no program"
        return
    fi
    for tool; do
        command -v "$tool" >/dev/null || { echo "$tool is not installed" && return; }
    done
    return 1
}

# Usage: cargo_for TARGET SUBCOMMAND [ARGUMENT...]
cargo_for() {
    local target=$1 subcommand=$2 cargo=(cargo "$2") std=std,panic_abort
    shift 2
    [[ $target != *-none* ]] || std=core,alloc
    is_installed "$target" || cargo=("$CARGO_CROSS" "$subcommand" "-Zbuild-std=$std")
    "${cargo[@]}" --quiet --locked --release --target "$target" --target-dir "$built" "$@"
}

# Usage: build TARGET BACKEND PROGRAM [CARGO_ARGUMENT...]
# Builds a program of this folder with a back end forced, or `default`, and prints its path.
#
# RUSTFLAGS would rebuild the standard library for each back end, so the profile gives the flag to
# qc-stern alone where the cargo allows that.
build() {
    local target=$1 backend=$2 program=$3 flags=${target_flags:-} config=() suffix=
    shift 3
    case $target in
    *-linux-*) flags+=" -Ctarget-feature=+crt-static" ;;
    wasm32-*) suffix=.wasm ;;
    esac
    if [ "$backend" = default ]; then
        :
    elif is_installed "$target"; then
        flags+=" --cfg qc_stern_backend=\"$backend\""
    else
        config=(-Zprofile-rustflags --config
            "profile.release.package.qc-stern.rustflags=['--cfg', 'qc_stern_backend=\"$backend\"']")
    fi
    RUSTFLAGS=$flags cargo_for "$target" build -p cross --bin "$program" "${config[@]}" "$@" &&
        echo "$built/$target/release/$program$suffix"
}
