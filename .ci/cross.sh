#!/usr/bin/env bash
# Checks the platforms that an x86-64 Linux machine does not have. It is slow, so `run` leaves it out.
#
#   cross.sh windows             type-checks the program, its tests and its benchmarks for Windows
#   cross.sh aarch64 [FILTER]    runs the tests on AArch64 Linux, under qemu-user
#
# `aarch64` takes over two hours of processor time. It needs Debian's gcc-aarch64-linux-gnu,
# libc6-dev-arm64-cross and qemu-user 10 (in bookworm-backports): under 7.2 no terminal can be put in raw mode.
# Each needs Rust's library for its target (`rustup target add TARGET`), or else the library's source
# (`rustup component add rust-src`), from which it is built. Without rustup, conda-forge has them:
#
#   micromamba create -p DIR -c conda-forge rust=1.95 rust-src=1.95 rust-std-x86_64-pc-windows-msvc=1.95
#   PATH=DIR/bin:$PATH .ci/cross.sh aarch64
set -euo pipefail
cd "$(dirname "$0")/.."
CARGO_TARGET_DIR=$(realpath -m "${CARGO_TARGET_DIR:-target}")
export CARGO_TARGET_DIR CARGO_INCREMENTAL=0

# Runs `cargo COMMAND` for a target.
cargo_for() {
    local target=$1 command=$2
    shift 2
    if [ -d "$(rustc --print target-libdir --target "$target")" ]; then
        cargo "$command" --locked --target "$target" "$@"
    else
        RUSTC_BOOTSTRAP=1 cargo "$command" -Zbuild-std --locked --target "$target" "$@"
    fi
}

case ${1:-} in
windows)
    RUSTFLAGS="-D warnings" cargo_for x86_64-pc-windows-msvc check --all-targets
    ;;
aarch64)
    target=aarch64-unknown-linux-gnu
    emulator="$(command -v qemu-aarch64) -cpu neoverse-n1 -L /usr/aarch64-linux-gnu"
    export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc
    export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER=$emulator

    # The tests start the binary and themselves, which the kernel cannot do without the emulator.
    export FLAMEBREED_RUNNER=$emulator
    export FLAMEBREED_WRAPPER=$CARGO_TARGET_DIR/flamebreed-aarch64
    mkdir -p "$CARGO_TARGET_DIR"
    printf '#!/bin/sh\nexec %s "%s" "$@"\n' "$emulator" "$CARGO_TARGET_DIR/$target/release/flamebreed" > "$FLAMEBREED_WRAPPER"
    chmod +x "$FLAMEBREED_WRAPPER"

    # The emulator does not report a program that fails to start, and counts against a limit on memory.
    skipped=(--skip what_cannot_be_made_is_refused_before_any_frame
        --skip a_render_keeps_within_the_limit_on_its_process_or_says_why_not)
    cargo_for "$target" test --release --tests --no-fail-fast "${@:2}" -- "${skipped[@]}"
    ;;
*)
    echo "usage: cross.sh windows | aarch64 [FILTER]" >&2
    exit 2
    ;;
esac
echo "cross: $1 passed"
