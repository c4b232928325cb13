# The command line and the output that checks/targets and checks/traces share.

strict=false
failures=0
on_request=()

# Usage: report NAME passed|SKIPPED|FAILED DETAIL
report() {
    echo "$1: $2, $3"
    if [ "$2" = FAILED ] || { [ "$2" = SKIPPED ] && $strict; }; then
        failures=$((failures + 1))
    fi
}

# Usage: run_checks ARGUMENT...
# Calls check_NAME for each name among the arguments, or else for each one in `all`. A name in
# `on_request` is run only if it is given.
run_checks() {
    local script argument names=()
    script=$(basename "$0")
    for argument; do
        if [ "$argument" = --strict ]; then
            strict=true
        elif [[ " ${all[*]} ${on_request[*]} " = *" $argument "* ]]; then
            names+=("$argument")
        else
            echo "$script: there is no check named $argument" >&2
            echo "Usage: checks/$script [--strict] [NAME...], with names from:" "${all[@]}" "${on_request[@]}" >&2
            exit 2
        fi
    done
    [ ${#names[@]} != 0 ] || names=("${all[@]}")
    for argument in "${names[@]}"; do "check_$argument"; done
}

# Ends the script, with status 1 if a check did not pass.
finish() {
    [ $failures != 0 ] || exit 0
    echo "$(basename "$0"): $failures did not pass" >&2
    exit 1
}
