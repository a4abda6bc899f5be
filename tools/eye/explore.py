#!/usr/bin/env python3
"""Runs searches with the eye as it is, and puts their finds in the work folder for the teachers to label.

A search finds what the eye overrates, so these are the examples that it most needs. Searches that are done are kept.
"""

import argparse
import tempfile
from pathlib import Path

import numpy as np

import vocabulary
from corpus import WORK, flamebreed, read_flames, write_flames

FLAMES_A_FILE = 192
WORDS_A_FILE = 16


def search(count: int, kept: int, seed: int, *flags: object) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        flamebreed("search", "--dir", folder, "--out", folder, "--count", count, "--seed", seed, *flags)
        flamebreed("export", "--dir", folder, "--found", kept, "-o", Path(folder, "best.ron"))
        return read_flames(Path(folder, "best.ron"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("round", type=int)
    parser.add_argument("--candidates", type=int, default=0, help="of one search that is not narrowed")
    parser.add_argument("--words", type=int, default=0, help="how many words get a short search each")
    options = parser.parse_args()
    prefix = f"found-{options.round}"
    if options.candidates and not any(WORK.glob(f"{prefix}-open-*.ron")):
        finds = search(options.candidates, options.candidates // 40, options.round)
        files = len(finds) // FLAMES_A_FILE
        for number in range(files):
            write_flames(WORK / f"{prefix}-open-{number:02}.ron", finds[number::files])
    words = [word for word, kind in vocabulary.listed().items() if kind == "things" or " " in word]
    words = list(np.random.default_rng(options.round).permutation(words)[: options.words])
    for first in range(0, len(words), WORDS_A_FILE):
        if not (path := WORK / f"{prefix}-words-{first:03}.ron").exists():
            batch = words[first : first + WORDS_A_FILE]
            kept = FLAMES_A_FILE // WORDS_A_FILE
            write_flames(path, [find for word in batch for find in search(600, kept, options.round, "--words", word)])


if __name__ == "__main__":
    main()
