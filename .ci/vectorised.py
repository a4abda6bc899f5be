#!/usr/bin/env python3
"""Checks in an x86-64 binary's machine code that every variation's loop is vectorised.

Each of flam3's is compiled for each instruction set in f32 and for AVX2 in f64, and each plugin for AVX2 in f32,
unless its row in docs/variations.md says "scalar". Every copy must hold a loop that does
floating-point arithmetic on whole vectors of its set's width, with no scalar arithmetic and no
call. Usage: vectorised.py BINARY
"""

import re
import subprocess
import sys
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

TABLES = Path(__file__).parent.parent / "docs" / "variations.md"
WANTED = {"flam3": {"xmm f32", "ymm f32", "ymm f64", "zmm f32"}, "plugins": {"ymm f32"}}
KERNEL = re.compile(r"<flamebreed_kernels::variation::(\w+::\w+::\w+) as .*::Formula>::vector$")
# The compiler may keep only the second of two variations that have one formula.
SAME_FORMULA = {"plugins::shapes::Circleblur": "plugins::shapes::BlurCircle"}
ARITHMETIC = re.compile(r"v?(?:add|sub|mul|div|sqrt|fn?m(?:add|sub)\d+)([ps])([sd])$")


@dataclass
class Instruction:
    address: int
    name: str
    operands: str

    def target(self) -> int | None:
        found = re.match(r"([0-9a-f]+) <", self.operands)
        return int(found[1], 16) if found else None


def disassemble(binary: str) -> dict[int, list[Instruction]]:
    command = ["objdump", "--disassemble", "--demangle", "--no-show-raw-insn", binary]
    functions: dict[int, list[Instruction]] = {}
    body: list[Instruction] = []
    for line in subprocess.run(command, check=True, capture_output=True, text=True).stdout.splitlines():
        if start := re.match(r"([0-9a-f]+) <.*>:$", line):
            body = []
            functions[int(start[1], 16)] = body
        elif step := re.match(r"\s+([0-9a-f]+):\t(\S+)\s*(.*)", line):
            body.append(Instruction(int(step[1], 16), step[2], step[3]))
    return functions


def vector_loops(body: list[Instruction]) -> set[str]:
    """The register and the float types of each loop that is vectorised throughout."""
    kinds: set[str] = set()
    for jump in body:
        top = jump.target()
        if not jump.name.startswith("j") or top is None or top > jump.address:
            continue
        loop = [step for step in body if top <= step.address <= jump.address]
        sums = [(found, step) for step in loop if (found := ARITHMETIC.match(step.name))]
        if sums and all(found[1] == "p" for found, _ in sums) and not any(step.name == "call" for step in loop):
            register = max(name for _, step in sums for name in re.findall(r"[xyz]mm", step.operands))
            kinds.update(f"{register} {'f32' if found[2] == 's' else 'f64'}" for found, _ in sums)
    return kinds


def main(binary: str) -> int:
    functions = disassemble(binary)
    found: dict[str, set[str]] = defaultdict(set)
    # Variations with the same code share an address, for which the disassembly has only one name.
    symbols = subprocess.run(["nm", "--demangle", binary], check=True, capture_output=True, text=True)
    for symbol in symbols.stdout.splitlines():
        if kernel := KERNEL.search(symbol):
            body = functions[int(symbol.split()[0], 16)]
            # The loop of a wider set is in a function of its own, which has that set switched on.
            callees = [functions[target] for step in body if (target := step.target()) in functions]
            found[kernel[1]].update(*map(vector_loops, [body, *callees]))
    for name, twin in SAME_FORMULA.items():
        found.setdefault(name, found[twin])
    faults = {name: missing for name, kinds in found.items() if (missing := WANTED[name.split(":")[0]] - kinds)}
    rows = TABLES.read_text().partition("## flam3's")[2].splitlines()
    expected = sum(row.startswith("| `") and "scalar |" not in row for row in rows)
    for name, missing in sorted(faults.items()):
        print(f"{name}: no vector loop for {', '.join(sorted(missing))}")
    print(f"{len(found) - len(faults)} of {expected} variations are vectorised wherever they should be")
    return int(bool(faults) or len(found) != expected)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
