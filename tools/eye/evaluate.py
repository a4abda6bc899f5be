#!/usr/bin/env python3
"""Measures the breeder with the teachers as outside judges. It runs the release build, or FLAMEBREED.

novelty  For 192 founders at 224x168, or for the flames of each --of file, the share whose cosine to every flame in
         the given file is under 0.7, and their Vendi score. Also the shares that fill the frame (under 5% is darker
         than 20 of 255) and that are light (a mean above 110).
raters   Each picture is one rater's hidden wish. It rates the three nearest thumbnails of a grid 5, 4 and 3, and the
         three furthest 1. Prints the mean similarity of the nearest flame so far, generation by generation.
words    For each request, SigLIP's mean score of a third of the first grid, of the best 6 after 20 s of search, and
         of its own best 6 of the unseen founders. Draws the first two into the given picture file.
"""

import argparse
import json
import tempfile
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageOps

from corpus import flamebreed as run
from corpus import labelled
from targets import Words
from teachers import Dino, Siglip, read
from vocabulary import prompt

STARS = [5, 4, 3, 0, 0, 0, 0, 0, 0, 1, 1, 1]
REQUESTS = [
    *("jellyfish", "butterfly", "owl", "seashell", "volcano", "tribal mask"),
    *("stained glass", "ice", "marble", "lace", "rusty metal"),
    *("calm", "menacing", "joyful", "lonely"),
    *("art nouveau", "japanese ink painting", "watercolour", "steampunk"),
    *("autumn leaves", "spider web, not red", "a pale blue jellyfish on dark water"),
    *("golden city at night", "frozen spider web"),
]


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


def novelty(teacher: Dino, familiar: np.ndarray, flames: Path) -> None:
    pictures = drawn(flames)
    features = teacher.features(pictures)
    new = ((features @ familiar.T).max(1) < 0.7).mean()
    levels = pictures @ np.array([0.299, 0.587, 0.114])
    full = ((levels < 20).mean((1, 2)) < 0.05).mean()
    light = (levels.mean((1, 2)) > 110).mean()
    print(f"{flames.stem}: {new:.0%} new, {vendi(features):.1f} distinct; {full:.0%} fill the frame, {light:.0%} light")


def session(teacher: Dino, wish: np.ndarray, generations: int, width: int, *flags: object) -> np.ndarray:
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


def raters(teacher: Dino, pictures: list[Path], seed: int, generations: int, width: int) -> None:
    wishes = enumerate(teacher.features(pixels(pictures, width)), seed)
    runs = [session(teacher, wish, generations, width, "--seed", number) for number, wish in wishes]
    print(*(f"{mean:.3f}" for mean in np.mean(runs, 0)), flush=True)


def asked(request: str, seed: int) -> np.ndarray:
    """The pictures of the first grid, and then of the search's best 6."""
    with tempfile.TemporaryDirectory() as folder:
        grid, best = Path(folder, "grid.ron"), Path(folder, "best.ron")
        run("random", "--count", 12, "--words", request, "--seed", seed, "-o", grid)
        run("search", "--for", "20s", "--words", request, "--seed", seed, "--dir", folder, "--out", folder)
        run("export", "--found", 6, "--dir", folder, "-o", best)
        return np.concatenate([drawn(grid), drawn(best)])


def words(out: Path, seed: int) -> None:
    unseen, scorer = labelled("unseen"), Words()
    teacher = Siglip(unseen["flames"]["clean"][:4])
    # The teacher does not understand "not".
    vectors = read([prompt(request.split(",")[0].removeprefix("a ")) for request in REQUESTS])
    sheet = Image.new("RGB", (18 * 114 + 16, 100 * len(REQUESTS)), (30, 30, 34))
    wins = 0
    for row, (request, vector) in enumerate(zip(REQUESTS, vectors, strict=True)):
        pictures = asked(request, seed)
        scores = scorer.fits(teacher.features(pictures[::3][:4]), vector[None]).mean()
        searched = scorer.fits(teacher.features(pictures[12:]), vector[None]).mean()
        picked = np.sort(scorer.fits(unseen["meaning"], vector[None])[:, 0])[-6:].mean()
        wins += searched > picked
        print(f"{request:36} grid {scores:5.2f}  search {searched:5.2f}  founders {picked:5.2f}", flush=True)
        ImageDraw.Draw(sheet).text((2, 100 * row), request, font_size=13)
        for column, picture in enumerate(pictures):
            sheet.paste(
                Image.fromarray(picture).resize((112, 84)), (114 * column + 16 * (column >= 12), 100 * row + 16)
            )
        sheet.save(out, quality=80)
    print(f"the search beats the teacher's own choice of founders for {wins} of {len(REQUESTS)}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("measure", choices=["novelty", "raters", "words"])
    parser.add_argument("files", nargs="+", type=Path, help="the familiar flames, the raters' pictures, or the sheet")
    parser.add_argument("--of", nargs="+", type=Path, help="the flames whose novelty is measured")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--generations", type=int, default=4)
    parser.add_argument("--width", type=int, default=154, help="at which a rater sees the thumbnails")
    options = parser.parse_args()
    if options.measure == "words":
        return words(options.files[0], options.seed)
    teacher = Dino()
    if options.measure == "raters":
        return raters(teacher, options.files, options.seed, options.generations, options.width)
    familiar = np.concatenate([teacher.features(drawn(file)) for file in options.files])
    with tempfile.TemporaryDirectory() as folder:
        founders = Path(folder, "founders.ron")
        if not options.of:
            run("random", "--count", 192, "--seed", options.seed, "-o", founders)
        for flames in options.of or [founders]:
            novelty(teacher, familiar, flames)


if __name__ == "__main__":
    main()
