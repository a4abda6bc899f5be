#!/usr/bin/env python3
"""Does flam3 open the flames that flamebreed breeds, and draw them as flamebreed does?

Breeds founders, a mutant of each and some crosses, exports them as flam3 XML, and checks that

  1. each export reads back as the very genome that was bred,
  2. flam3-render takes each without a complaint,
  3. the pictures match, by the parity tool,
  4. flam3 draws subflames and layers, which it gets as xaos, as flamebreed draws the originals.

Only flam3's variations are brought in. A flame that gains a part which flam3 lacks says so when it is exported,
and takes only the first check.

FLAMEBREED names the program. Run it from the project's root.
"""

import argparse
import os
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

PROGRAM = shlex.split(os.environ.get("FLAMEBREED", "target/release/flamebreed"))
FAMILIES = ["wisps", "mandala", "dragon", "grand-julian", "julian-disc", "feathers", "gnarl", "gasket", "tile"]
COMPOSED = "tests/fixtures/composed.ron"
# The probes are named for flam3's variations.
POOL = ["--variations", ",".join(sorted(path.stem for path in Path("tools/probes/variations").iterdir()))]
OPERATORS = ["symmetry-add", "final-add", "xaos", "variation-swap", "affine-post", "colour"]


def flamebreed(*arguments: object, may_fail: bool = False) -> list[Path]:
    """The files that a command wrote. A warning is a failure too."""
    done = subprocess.run([*PROGRAM, *map(str, arguments)], capture_output=True, text=True)
    if (done.returncode and not may_fail) or "warning:" in done.stderr:
        sys.exit(f"flamebreed {arguments[0]}: {done.stderr}")
    return [Path(line) for line in done.stdout.splitlines()]


def breed(folder: Path, count: int, seed: int) -> list[Path]:
    common = ["--seed", seed, "-o", folder, *POOL]
    founders = []
    for index in range(count):
        kind = ["--family", FAMILIES[index % len(FAMILIES)], "--style", "glow", *POOL]
        founders += flamebreed("random", *kind, "--count", 1, "--seed", seed + index, "-o", folder)
    bred = list(founders)
    for index, founder in enumerate(founders):
        # Not every operator suits every flame.
        operator = OPERATORS[index % len(OPERATORS)]
        mutants = flamebreed("mutate", founder, "--op", operator, *common, may_fail=True)
        bred += mutants or flamebreed("mutate", founder, *common)
    for first, second in zip(founders[::2], founders[1::2], strict=False):
        bred += flamebreed("cross", first, second, *common)
    return bred


def complaints(export: Path) -> str:
    settings = {"in": str(export), "out": str(export.with_suffix(".png")), "ss": "0.02", "qs": "0.01", "verbose": "0"}
    done = subprocess.run(["flam3-render"], env=os.environ | settings, capture_output=True, text=True)
    return done.stderr.strip() or (f"exit {done.returncode}" if done.returncode else "")


def draws_xaos_alike(folder: Path) -> bool:
    exports = flamebreed("convert", COMPOSED, "-o", folder, "--program", "flam3")
    for export in exports:
        settings = {"in": str(export), "out": str(export.with_suffix(".png")), "transparency": "0", "verbose": "0"}
        subprocess.run(["flam3-render"], env=os.environ | settings, check=True)
    return subprocess.run(["tools/likeness", *exports]).returncode == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--count", type=int, default=12, help="founders; 2.5 times as many flames are checked")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--parity", default="tools/parity", help="the parity tool")
    parser.add_argument("--pictures", type=Path, help="where the parity tool shows each mismatch")
    options = parser.parse_args()

    with tempfile.TemporaryDirectory() as scratch:
        bred, exports, again = (Path(scratch, name) for name in ("bred", "exports", "again.ron"))
        faults = []
        genomes = breed(bred, options.count, options.seed)
        for genome in genomes:
            export = exports / f"{genome.stem}.flam3"
            losses = subprocess.run([*PROGRAM, "convert", genome, "-o", export], capture_output=True, check=True).stderr
            flamebreed("convert", export, "-o", again)
            if again.read_text() != genome.read_text():
                faults.append(f"{genome.stem}: the export reads back as another genome")
            if b"warning:" in losses:
                export.unlink()
            elif said := complaints(export):
                faults.append(f"{genome.stem}: flam3-render says {said}")
        if 3 * len(list(exports.glob("*.flam3"))) < 2 * len(genomes):
            faults.append("over a third of the flames have parts that flam3 lacks")
        print(*faults or ["every export reads back unchanged, and flam3-render takes it"], sep="\n", flush=True)
        pictures = ["--pictures", str(options.pictures)] if options.pictures else []
        # In a smaller picture our walkers live too briefly for a flame that mixes slowly (docs/rendering.md).
        parity = subprocess.run([options.parity, str(exports), "--width", "192", "--quality", "150", *pictures])
        is_alike = draws_xaos_alike(Path(scratch, "composed"))
        return 1 if faults or parity.returncode or not is_alike else 0


if __name__ == "__main__":
    sys.exit(main())
