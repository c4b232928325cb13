# Gives compiler flags to the crates of this workspace alone. A change of RUSTFLAGS would also
# rebuild every dependency, and a standard library that is built from source.

# Usage: with_flags FLAGS COMMAND [ARGUMENT...]
# FLAGS are read by the shell, so quote a value as in --cfg 'name="value"'.
with_flags() {
    local flags=$1 folder wrapper
    shift
    [ -n "${flags// /}" ] || { "$@"; return; }
    folder=$(realpath -m "${CARGO_TARGET_DIR:-target}/checks/flags")
    # Cargo tells builds apart by the wrapper's path, so each set of flags has its own.
    wrapper=$folder/$(cksum <<<"$flags" | cut -d' ' -f1)
    if [ ! -e "$wrapper" ]; then
        mkdir -p "$folder"
        printf '#!/bin/sh\nexec "$@" %s\n' "$flags" >"$wrapper.$BASHPID"
        chmod +x "$wrapper.$BASHPID"
        mv "$wrapper.$BASHPID" "$wrapper"
    fi
    RUSTC_WORKSPACE_WRAPPER=$wrapper "$@"
}

# Usage: force BACKEND
# Prints the flags that force a back end, or none for `default`.
force() {
    [ "$1" = default ] || echo "--cfg 'qc_stern_backend=\"$1\"'"
}
