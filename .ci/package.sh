#!/usr/bin/env bash
# Installs the crates that `cargo package` builds, outside the checkout, and breeds and renders with
# the program in an empty folder. Any arguments go to `cargo install`.
set -euo pipefail
cd "$(dirname "$0")/.."

# The checkout's own, so that the dependencies are not built again.
CARGO_TARGET_DIR=$(realpath -m "${CARGO_TARGET_DIR:-target}")
export CARGO_TARGET_DIR
checkout=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

cargo package --workspace --locked --no-verify --allow-dirty
version=$(cargo pkgid | sed 's/.*[#@]//')
mkdir "$scratch/crates"
# The inner crates' packages stand in for the registry's.
config=()
for crate in flamebreed{,-kernels,-engine,-breed}; do
    tar -xzf "$CARGO_TARGET_DIR/package/$crate-$version.crate" -C "$scratch/crates"
    [ "$crate" = flamebreed ] || config+=(--config "patch.crates-io.$crate.path='$scratch/crates/$crate-$version'")
    # What is checked is that nothing is missing, so only the kernels are optimised.
    [ "$crate" = flamebreed-kernels ] || config+=(--config "profile.release.package.$crate.opt-level=0")
done
# Packaged files carry an old date, which cargo could take for "already built".
find "$scratch/crates" -type f -exec touch {} +
(
    cd "$scratch/crates/flamebreed-$version"
    # This points the lock file at those packages, and keeps every other version.
    cargo metadata --format-version 1 "${config[@]}" > /dev/null
    cargo install --locked --path . --root "$scratch/installed" "${config[@]}" "$@"
)
rm -r "$scratch/crates"

mkdir "$scratch/empty"
cd "$scratch/empty"
export PATH=$scratch/installed/bin:$PATH FLAMEBREED_DIR=$PWD/population FLAMEBREED_CONFIG=$PWD/config.toml
fail() { echo "package: $1" >&2; exit 1; }

flamebreed next --seed 1 --count 2 > first.txt
id=$(awk 'NR == 2 { print $1 }' first.txt)
flamebreed next --seed 1 --count 2 --rate "$id=5" --thumbs thumbs > second.txt
grep -q "of $id" second.txt || fail "the rated flame did not breed"
[ "$(find thumbs -name '*.png' | wc -l)" -eq 2 ] || fail "there are not 2 thumbnails"
flamebreed export -o favourite.ron
flamebreed render favourite.ron --size 320x240 --quality 10 -o favourite.png
[ "$(wc -c < favourite.png)" -gt 20000 ] || fail "the render is blank"

# A founder gets the same id wherever it is read from.
flamebreed next --dir founders --count 1 "$checkout"/population/*.ron | awk 'NR > 1 { print $1 }' > founders.txt
grep -qFf founders.txt first.txt || fail "the founders are missing"
[ "$(flamebreed palettes | wc -l)" -ge 40 ] || fail "the palettes are missing"
flamebreed completions bash | bash -n
flamebreed man > flamebreed.1
grep -q '^\.TH flamebreed' flamebreed.1 || fail "there is no manual page"
echo "package: installed, bred and rendered"
