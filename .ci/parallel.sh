#!/usr/bin/env bash
# Runs the GNU parallel search of docs/search.md, briefly and on this machine only, and checks that
# the shards merge. FLAMEBREED names the binary.
set -euo pipefail
binary=$(realpath "${FLAMEBREED:-$(dirname "$0")/../target/release/flamebreed}")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
mkdir bin
ln -s "$binary" bin/flamebreed
export PATH=$PWD/bin:$PATH FLAMEBREED_CONFIG=$PWD/config.toml PARALLEL_HOME=$PWD/parallel
mkdir parallel
fail() { echo "parallel: $1" >&2; exit 1; }
finds() { find "$1/found" -name '*.ron' -exec basename {} \; | sort; }

parallel --halt now,fail=1 flamebreed search --count 200 --seed 1 --threads 1 --shard {}/4 --dir shards/{} ::: 1 2 3 4
flamebreed merge shards/* --dir all

[ -z "$(for shard in shards/*; do finds "$shard"; done | sort | uniq -d)" ] || fail "two shards found the same flame"
for shard in shards/*; do
    [ -n "$(comm -12 <(finds "$shard") <(finds all))" ] || fail "nothing of $shard was merged"
done
flamebreed merge shards/4 shards/2 shards/3 shards/1 shards/4 --dir again > /dev/null
[ "$(finds all)" = "$(finds again)" ] || fail "the order of merging matters"
echo "parallel: 4 shards merged into $(finds all | wc -l) finds"
