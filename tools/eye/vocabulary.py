#!/usr/bin/env python3
"""Has SigLIP read every word of the vocabulary, and keeps the vectors in the work folder."""

import re
from pathlib import Path

import numpy as np
from transformers import AutoTokenizer

from corpus import WORK
from teachers import SIGLIP, read

# How many of the tokenizer's whole words are taken, the commonest first.
COMMON = 4400
# The work is saved after each so many words.
AT_ONCE = 1500


def prompt(words: str) -> str:
    return f"a picture of a {words}"


def listed() -> dict[str, str]:
    """Each word of words.txt, with its section."""
    kinds: dict[str, str] = {}
    text = re.sub("#.*", "", (Path(__file__).parent / "words.txt").read_text())
    for section, words in re.findall(r"\[(\w+)\]([^[]*)", text):
        for word in words.split():
            kinds.setdefault(word.replace("-", " "), section)
    return kinds


def main() -> None:
    pieces = sorted(AutoTokenizer.from_pretrained(SIGLIP).get_vocab().items(), key=lambda piece: piece[1])
    common = [piece[1:] for piece, _ in pieces if re.fullmatch("▁[a-z]{3,}", piece)][:COMMON]
    path = WORK / "vocabulary.npz"
    known = dict(zip(*np.load(path).values(), strict=True)) if path.exists() else {}
    # This is the order in which they are offered as completions.
    words = list(dict.fromkeys([*listed(), *common]))
    while missing := [word for word in words if word not in known][:AT_ONCE]:
        known.update(zip(missing, read([prompt(word) for word in missing], is_exact=False), strict=True))
        done = [word for word in words if word in known]
        np.savez(path, words=done, vectors=[known[word] for word in done])


if __name__ == "__main__":
    main()
