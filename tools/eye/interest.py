#!/usr/bin/env python3
"""Fits the terms of `Traits::interest` to the ratings, and prints them. The eye's finish needs no such terms."""

import json
from pathlib import Path

import numpy as np

from corpus import flamebreed
from targets import ratings, ridge


def main() -> None:
    rated = ratings()
    lines = flamebreed("inspect", Path(__file__).parent / "rated.ron.gz", "--json").splitlines()
    reports = [report for report in map(json.loads, lines) if report["traits"]]
    stars = np.array([rated[report["id"].encode()] for report in reports])
    traits = {name: np.array([report["traits"][name] for report in reports]) for name in reports[0]["traits"]}
    terms = {name: traits[name] for name in ("rim", "evenness", "clarity", "noise")}
    terms["rim"] = terms["rim"].clip(max=1.5)
    terms["detail"] = (traits["detail"] - 0.3) ** 2
    terms["dimension"] = (traits["dimension"] - 1.7) ** 2
    inputs, is_fitted = np.column_stack(list(terms.values())), np.arange(len(stars)) % 4 != 0
    weights, bias = ridge(inputs[is_fitted], stars[is_fitted], 0.1)
    print(f"{bias:.2f}", *(f"{weight:+.2f} {name}" for name, weight in zip(terms, weights, strict=True)))
    correlation = np.corrcoef(inputs[~is_fitted] @ weights, stars[~is_fitted])[0, 1]
    print(f"correlation with the ratings held out: {correlation:.2f}")


if __name__ == "__main__":
    main()
