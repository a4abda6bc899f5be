#!/usr/bin/env python3
"""Chooses the atlas's flames from the labelled examples, by the teachers' own judgement, and prints the file's path.

It takes plain founders, and then for each listed word the flames that best join finish and fit. SigLIP's meanings of
them go in a file beside it.
"""

import numpy as np

import vocabulary
from corpus import TAUGHT, WORK, labelled, read_flames, write_flames
from targets import LEVELS, Words, encoded, finishes, ratings

FOUNDERS = 1100
FOR_EACH_WORD = 12
# The same number is in evolve/taste.rs.
WISH = 0.35


def main() -> None:
    examples, words, rated = labelled(*TAUGHT), Words(), ratings()
    files = [path for path in sorted(WORK.glob("*.npz")) if path.name.startswith(TAUGHT)]
    flames = [flame for path in files for flame in read_flames(path.with_suffix(".ron"))]
    assert len(flames) == len(examples["flames"]), "a flame could not be drawn: take it out of its file"
    stars = np.array([rated.get(flame.strip(), np.nan) for flame in examples["flames"]["id"]])
    finish = finishes(examples, stars, ~np.isnan(stars))
    fits = words.fits(examples["meaning"], words.vectors[np.isin(words.words, list(vocabulary.listed()))])
    fitness = finish[:, None] + WISH * (fits - fits.mean(0)) / fits.std(0)
    founders = np.flatnonzero(['operator: "random"' in flame for flame in flames] & (finish > 0.45))
    chosen = np.union1d(
        np.random.default_rng(0).permutation(founders)[:FOUNDERS], (-fitness).argsort(0)[:FOR_EACH_WORD]
    )
    chosen = chosen[np.unique(examples["flames"]["id"][chosen], return_index=True)[1]]
    write_flames(path := WORK / "atlas/chosen.ron", [flames[index] for index in chosen])
    meanings = LEVELS * words.meanings(examples["meaning"])[chosen]
    path.with_suffix(".txt").write_text("".join(f"{encoded(meaning)}\n" for meaning in meanings))
    print(path)


if __name__ == "__main__":
    main()
