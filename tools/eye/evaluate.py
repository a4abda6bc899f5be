#!/usr/bin/env python3
"""Measures the breeder with the teacher as an outside judge. It runs the release build, or FLAMEBREED.

novelty  For 192 founders at 224x168, the share whose cosine to every flame in the given file is under 0.7, and their
         Vendi score. Also the shares that fill the frame (under 5% is darker than 20 of 255) and that are light (a mean
         above 110).
raters   Each picture is one rater's hidden wish. It rates the three nearest thumbnails of a grid 5, 4 and 3, and the
         three furthest 1. Prints the mean similarity of the nearest flame so far, with the eye and without.
"""

import argparse
import json
import os
import shlex
import subprocess
import tempfile
from pathlib import Path

import numpy as np
from PIL import Image, ImageOps

from corpus import ROOT, Teacher

PRODUCT = shlex.split(os.environ.get("FLAMEBREED", str(ROOT / "target/release/flamebreed")))
STARS = [5, 4, 3, 0, 0, 0, 0, 0, 0, 1, 1, 1]


def run(*arguments: object) -> str:
    return subprocess.run([*PRODUCT, *map(str, arguments)], check=True, capture_output=True, text=True).stdout


def pixels(paths: list[Path], width: int) -> np.ndarray:
    size = width, width * 3 // 4
    return np.stack([np.asarray(ImageOps.fit(Image.open(path).convert("RGB"), size)) for path in paths])


def drawn(flames: Path) -> np.ndarray:
    with tempfile.TemporaryDirectory() as folder:
        paths = run("render", flames, "-o", folder, "--size", "224x168", "--quality", 100, "--seed", 1)
        return pixels([Path(path) for path in paths.splitlines()], 224)


def vendi(features: np.ndarray) -> float:
    """Friedman and Dieng (2023): the effective number of different pictures."""
    shares = np.linalg.eigvalsh(features @ features.T / len(features)).clip(1e-12)
    return float(np.exp(-(shares * np.log(shares)).sum()))


def novelty(teacher: Teacher, familiar: np.ndarray, seed: int) -> None:
    with tempfile.TemporaryDirectory() as folder:
        flames = Path(folder, "founders.ron")
        run("random", "--count", 192, "--seed", seed, "-o", flames)
        pictures = drawn(flames)
    features = teacher.features(pictures)
    new = ((features @ familiar.T).max(1) < 0.7).mean()
    levels = pictures @ np.array([0.299, 0.587, 0.114])
    full = ((levels < 20).mean((1, 2)) < 0.05).mean()
    light = (levels.mean((1, 2)) > 110).mean()
    print(f"seed {seed}: {new:.0%} new, {vendi(features):.1f} distinct; {full:.0%} fill the frame, {light:.0%} light")


def session(teacher: Teacher, wish: np.ndarray, generations: int, width: int, *flags: object) -> np.ndarray:
    """The similarity of the nearest flame up to each generation."""
    nearest: list[float] = []
    ratings: list[str] = []
    with tempfile.TemporaryDirectory() as folder:
        for _ in range(generations):
            reply = run("next", "--dir", Path(folder, "population"), "--thumbs", folder, "--json", *ratings, *flags)
            ids = [flame["id"] for flame in json.loads(reply)["flames"]]
            scores = teacher.features(pixels([Path(folder, f"{flame}.png") for flame in ids], width)) @ wish
            ranked = zip(np.argsort(-scores), STARS, strict=False)
            ratings = [f"--rate={ids[index]}={stars}" for index, stars in ranked if stars]
            nearest.append(scores.max())
    return np.maximum.accumulate(nearest)


def raters(teacher: Teacher, pictures: list[Path], seed: int, width: int) -> None:
    wishes = list(enumerate(teacher.features(pixels(pictures, width)), seed))
    for name, generations, flags in ("with the eye", 4, []), ("without", 8, ["--no-eye"]):
        runs = [session(teacher, wish, generations, width, "--seed", number, *flags) for number, wish in wishes]
        print(f"{name:13}", *(f"{mean:.3f}" for mean in np.mean(runs, 0)), flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("measure", choices=["novelty", "raters"])
    parser.add_argument("files", nargs="+", type=Path, help="the familiar flames, or the raters' pictures")
    parser.add_argument("--seeds", type=int, nargs="+", default=[1])
    parser.add_argument("--width", type=int, default=154, help="at which a rater sees the thumbnails")
    options = parser.parse_args()
    teacher = Teacher()
    if options.measure == "novelty":
        familiar = np.concatenate([teacher.features(drawn(file)) for file in options.files])
        for seed in options.seeds:
            novelty(teacher, familiar, seed)
    else:
        for seed in options.seeds:
            raters(teacher, options.files, seed, options.width)


if __name__ == "__main__":
    main()
