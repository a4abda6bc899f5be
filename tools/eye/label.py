#!/usr/bin/env python3
"""Has the teachers label each file of flames in the work folder that has no labels yet.

Run one for each core. Any of them can be stopped, and loses only the file that it was on.
"""

import argparse
import fcntl
import sys
from pathlib import Path

import numpy as np
import torch

from corpus import WORK, draw, eye_corpus
from teachers import Dino, Siglip

SEEDS_A_FILE = 200


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--breed", type=int, default=0, help="also breed the flames of so many seeds")
    options = parser.parse_args()
    torch.set_num_threads(1)
    WORK.mkdir(parents=True, exist_ok=True)
    bred = {WORK / f"bred-{first:06}.ron": first for first in range(0, options.breed, SEEDS_A_FILE)}
    teachers: tuple[Dino, Siglip] | None = None
    for path in sorted({*WORK.glob("*.ron"), *bred}):
        with path.with_suffix(".lock").open("w") as lock:
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                continue
            if path.with_suffix(".npz").exists():
                continue
            if not path.exists():
                eye_corpus("breed", bred[path], SEEDS_A_FILE, path)
            flames = draw(path)
            teachers = teachers or (Dino(flames["clean"][:4]), Siglip(flames["clean"][:4]))
            save(path, flames, *teachers)
            print(path.name, file=sys.stderr, flush=True)


def save(path: Path, flames: np.ndarray, dino: Dino, siglip: Siglip) -> None:
    likeness, patches = dino.look(flames["clean"])
    # The eye is measured on the files named "unseen", so the teacher takes no short cut there.
    meaning = siglip.features(flames["clean"], quick=not path.name.startswith("unseen"))
    with path.with_suffix(".part").open("wb") as file:
        np.savez(file, flames=flames, likeness=likeness, patches=patches, meaning=meaning)
    path.with_suffix(".part").rename(path.with_suffix(".npz"))


if __name__ == "__main__":
    main()
