# shellcheck shell=bash
# Building for other platforms: sourced by cross.sh and archives.sh.
#
# A target needs Rust's library for it (`rustup target add TARGET`), or else the library's source
# (`rustup component add rust-src`), from which it is built. Without rustup, conda-forge has the source:
#
#   micromamba create -p DIR -c conda-forge rust=1.95 rust-src=1.95
#   PATH=DIR/bin:$PATH .ci/cross.sh windows

CARGO_TARGET_DIR=$(realpath -m "${CARGO_TARGET_DIR:-target}")
export CARGO_TARGET_DIR CARGO_INCREMENTAL=0
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc

has_library() { [ -d "$(rustc --print target-libdir --target "$1")" ]; }

has_library_source() { [ -d "$(rustc --print sysroot)/lib/rustlib/src/rust/library" ]; }

# Runs `cargo COMMAND` for a target.
cargo_for() {
    local target=$1 command=$2
    shift 2
    if has_library "$target"; then
        cargo "$command" --locked --target "$target" "$@"
        return
    fi
    if [ "$target" = x86_64-pc-windows-gnu ]; then
        # rustc links these two objects, which cargo does not build. On x86-64 they are empty.
        local objects=$CARGO_TARGET_DIR/windows-startup name
        mkdir -p "$objects"
        for name in rsbegin rsend; do
            x86_64-w64-mingw32-gcc -c -x c /dev/null -o "$objects/$name.o"
        done
        export CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUSTFLAGS="-L $objects"
    fi
    RUSTC_BOOTSTRAP=1 cargo "$command" -Zbuild-std --locked --target "$target" "$@"
}
