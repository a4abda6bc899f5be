#!/usr/bin/env python3
"""Prints the licences of the crates in the binary for a target: licences.py TARGET."""

import json
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

NOTICES = ("licen", "copying", "copyright", "notice", "unlicense")


def cargo(*arguments: str) -> str:
    return subprocess.run(["cargo", *arguments, "--locked"], check=True, stdout=subprocess.PIPE, text=True).stdout


def main(target: str) -> None:
    tree = cargo("tree", "--target", target, "--edges", "normal,no-proc-macro", "--prefix", "none")
    linked = {" ".join(line.split()[:2]) for line in tree.splitlines()}
    packages = json.loads(cargo("metadata", "--format-version", "1", "--filter-platform", target))["packages"]

    print("flamebreed contains Rust's standard library (MIT OR Apache-2.0) and these crates.\n")
    crates_by_text: dict[str, list[str]] = defaultdict(list)
    for package in packages:
        name = f"{package['name']} v{package['version']}"
        if name not in linked or package["source"] is None:
            continue
        print(f"{name}: {package['license']}, {package['repository'] or ', '.join(package['authors'])}")
        for path in sorted(Path(package["manifest_path"]).parent.iterdir()):
            if path.is_file() and path.name.lower().startswith(NOTICES):
                crates_by_text[path.read_text(errors="replace").strip()].append(name)

    for text, names in crates_by_text.items():
        print(f"\n{'=' * 80}\n{', '.join(names)}\n\n{text}")


if __name__ == "__main__":
    main(sys.argv[1])
