#!/usr/bin/env bash
# Builds an archive for each platform that this machine can build for, in target/archives. Each holds the
# binary, the manual, completions and the licences, so that a user needs no Rust.
#
#   archives.sh [TARGET...] [-- ARGUMENT...]
#
# With no TARGET it tries every platform, and says which it leaves out and why. The arguments go to `cargo build`.
# On Debian, Windows needs zip and gcc-mingw-w64-x86-64-win32, and AArch64 gcc-aarch64-linux-gnu. macOS needs a Mac.
# FLAMEBREED may name a binary for this machine that is already built. targets.sh says how to get
# Rust's library for a target.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=.ci/targets.sh
. .ci/targets.sh

host=$(rustc --print host-tuple)
version=$(cargo pkgid | sed 's/.*[#@]//')
out=$CARGO_TARGET_DIR/archives

# Prints what this machine lacks to build for a target, if anything.
lack() {
    local target=$1 tools=()
    [ "$target" != "$host" ] || return 0
    case $target in
    *-apple-darwin) tools=(xcrun) ;;
    *-windows-gnu) tools=(x86_64-w64-mingw32-gcc zip) ;;
    *) tools=("${target/-unknown/}-gcc") ;;
    esac
    for tool in "${tools[@]}"; do
        command -v "$tool" > /dev/null || { echo "$tool"; return; }
    done
    has_library "$target" || has_library_source || echo "Rust's library for it"
}

targets=()
while [ $# -gt 0 ] && [ "$1" != -- ]; do
    missing=$(lack "$1")
    [ -z "$missing" ] || { echo "archives: $1 needs $missing" >&2; exit 1; }
    targets+=("$1")
    shift
done
[ $# -eq 0 ] || shift
if [ ${#targets[@]} -eq 0 ]; then
    for target in {x86_64,aarch64}-{unknown-linux-gnu,apple-darwin} x86_64-pc-windows-gnu; do
        missing=$(lack "$target")
        if [ -z "$missing" ]; then targets+=("$target"); else echo "archives: left out $target, which needs $missing" >&2; fi
    done
fi

# This machine's own binary writes what all the archives share.
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
native=${FLAMEBREED:-$CARGO_TARGET_DIR/release/flamebreed}
[ -n "${FLAMEBREED:-}" ] || cargo build --locked --release --bin flamebreed "$@"
mkdir -p "$out" "$scratch/shared/completions"
cp -R README.md CHANGELOG.md LICENSE-APACHE LICENSE-MIT docs "$scratch/shared"
"$native" man -o "$scratch/shared/man"
for script in bash:flamebreed.bash zsh:_flamebreed fish:flamebreed.fish elvish:flamebreed.elv powershell:_flamebreed.ps1; do
    "$native" completions "${script%:*}" > "$scratch/shared/completions/${script#*:}"
done

for target in "${targets[@]}"; do
    name=flamebreed-$version-$target
    binary=$native
    if [ "$target" != "$host" ]; then
        cargo_for "$target" build --release --bin flamebreed "$@"
        binary=$CARGO_TARGET_DIR/$target/release/flamebreed
    fi
    cp -R "$scratch/shared" "$scratch/$name"
    .ci/licences.py "$target" > "$scratch/$name/LICENSE-THIRD-PARTY"
    if [[ $target = *-windows-* ]]; then
        cp "$binary.exe" "$scratch/$name"
        rm -f "$out/$name.zip"
        (cd "$scratch" && zip -qr "$out/$name.zip" "$name")
        echo "$out/$name.zip"
    else
        cp "$binary" "$scratch/$name/flamebreed"
        tar -czf "$out/$name.tar.gz" -C "$scratch" "$name"
        echo "$out/$name.tar.gz"
    fi
done
