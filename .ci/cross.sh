#!/usr/bin/env bash
# Checks the platforms that an x86-64 Linux machine does not have. It is slow, so `run` leaves it out.
#
#   cross.sh windows [ARGUMENT...]   runs the tests on Windows, under Wine
#   cross.sh aarch64 [FILTER]        runs the tests on AArch64 Linux, under qemu-user
#
# `windows` needs Debian's wine, wine64 and gcc-mingw-w64-x86-64-win32, and a processor with AVX2. Its arguments go to
# `cargo test` in place of `--tests`: `--test cli` runs only the tests of the commands.
# `aarch64` takes over two hours of processor time. It needs Debian's gcc-aarch64-linux-gnu,
# libc6-dev-arm64-cross and qemu-user 10 (in bookworm-backports): under 7.2 no terminal can be put in raw mode.
# targets.sh says how to get Rust's library for a target.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=.ci/targets.sh
. .ci/targets.sh

# Rust's library takes its random numbers from a DLL that Wine 8.0 lacks. This one passes the call on.
add_process_prng() {
    local dll=$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll
    [ -e "$dll" ] || x86_64-w64-mingw32-gcc -shared -o "$dll" -x c - -ladvapi32 << 'END'
#include <windows.h>
#include <ntsecapi.h>
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE bytes, SIZE_T count) { return RtlGenRandom(bytes, count); }
END
}

case ${1:-} in
windows)
    export WINEPREFIX=$CARGO_TARGET_DIR/wine WINEDEBUG=-all WINEDLLOVERRIDES="mscoree,mshtml=" LC_ALL=C.UTF-8
    export CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUNNER=wine
    mkdir -p "$WINEPREFIX"
    wineboot --init
    trap 'wineserver --kill || true' EXIT
    add_process_prng

    # Only the engine needs the optimiser.
    quick=(--features avx2-only --config profile.release.opt-level=1
        --config profile.release.package.flamebreed-kernels.opt-level=2
        --config profile.release.package.flamebreed-engine.opt-level=2
        --config profile.release.package.flamebreed-breed.opt-level=1
        --config profile.release.package.flamebreed.opt-level=0)
    [ $# -gt 1 ] || set -- windows --tests
    cargo_for x86_64-pc-windows-gnu test --release --no-fail-fast "${quick[@]}" "${@:2}"
    ;;
aarch64)
    target=aarch64-unknown-linux-gnu
    emulator="$(command -v qemu-aarch64) -cpu neoverse-n1 -L /usr/aarch64-linux-gnu"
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
    echo "usage: cross.sh windows [ARGUMENT...] | aarch64 [FILTER]" >&2
    exit 2
    ;;
esac
echo "cross: $1 passed"
