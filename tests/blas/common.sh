#!/usr/bin/env bash
# Sourced by the BLAS tests, whose first argument is the prefix that the libraries are installed under.

here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
library=$(realpath "$1")/lib/libsunder_blas.so
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work" || exit

need() {
    "$here/../../scripts/apt-install" "$@"
}

# The variables that preload our library and have the dynamic linker log each binding to bindings.PID.
# shellcheck disable=SC2034
preloaded=("LD_PRELOAD=$library" LD_DEBUG=bindings "LD_DEBUG_OUTPUT=$work/bindings")

# Fails unless a file whose name matches $1 had the symbol $2 bound to our library.
assert_bound() {
    grep -q "binding file [^ ]*$1[^ ]* .* to $library .*symbol .$2'" bindings.* || {
        echo "$2 of $1 was not bound to $library" >&2
        exit 1
    }
    rm bindings.*
}
