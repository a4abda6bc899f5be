"""What the student is taught to give, as linear functions of its teachers' features."""

import base64
import csv
from pathlib import Path

import numpy as np

import vocabulary
from corpus import WORK

# SigLIP's cosines are multiplied by this before the softmax over words.
SHARPNESS = 60
# A meaning is stored in bytes, so many to 1. The same number is in eye/embedding.rs.
LEVELS = 24


def components(rows: np.ndarray, count: int) -> tuple[np.ndarray, np.ndarray]:
    """The leading right singular vectors, as columns, and the root mean square along each."""
    squares, vectors = np.linalg.eigh(rows.T.astype(np.float64) @ rows / len(rows))
    vectors = vectors[:, ::-1][:, :count]
    # The signs are fixed, so that a second run can go on from the first.
    return (vectors * np.sign(vectors.sum(0))).astype(np.float32), np.sqrt(squares[::-1][:count]).astype(np.float32)


def ridge(inputs: np.ndarray, targets: np.ndarray, penalty: float) -> tuple[np.ndarray, np.ndarray]:
    """The weights and the bias. The penalty is relative to the inputs' total variance."""
    centred = inputs - inputs.mean(0)
    gram = centred.T @ centred + penalty * centred.var(0).sum() * np.eye(inputs.shape[1])
    weights = np.linalg.solve(gram, centred.T @ targets)
    return weights, targets.mean(0) - inputs.mean(0) @ weights


def ratings() -> dict[bytes, float]:
    """By id, from 0 for a dud to 1."""
    with (Path(__file__).parent / "ratings.tsv").open() as file:
        return {row["id"].encode(): (int(row["rating"]) - 1) / 4 for row in csv.DictReader(file, delimiter="\t")}


def finishes(examples: dict[str, np.ndarray], stars: np.ndarray, is_fitted: np.ndarray) -> np.ndarray:
    """Every example's rating, as both teachers' features predict it. A rating that is known counts half."""
    features = np.hstack([examples[name] / np.sqrt(examples[name].var(0).sum()) for name in ("likeness", "meaning")])
    weights, bias = ridge(features[is_fitted], stars[is_fitted], 1.5)
    guessed = features @ weights + bias
    return np.asarray(np.where(is_fitted, (guessed + stars) / 2, guessed))


class Words:
    """How well a picture fits each word: its log softmax against the things and the qualities.

    The raw cosine would reward whatever looks like a photograph.
    """

    def __init__(self) -> None:
        stored = np.load(WORK / "vocabulary.npz")
        self.words, self.vectors = list(stored["words"]), stored["vectors"]
        listed = vocabulary.listed()
        self.kinds = np.array([listed.get(word, "common") for word in self.words])
        self.rivals = self.vectors[np.isin(self.kinds, ["things", "qualities"])]

    def fits(self, features: np.ndarray, vectors: np.ndarray) -> np.ndarray:
        rivals = np.log(np.exp(SHARPNESS * features @ self.rivals.T).mean(1, keepdims=True))
        return np.asarray(SHARPNESS * features @ vectors.T - rivals)

    def meanings(self, features: np.ndarray) -> np.ndarray:
        """The principal components of the fits to the listed words, with a root mean square of 1 over all."""
        fits = self.fits(features, self.vectors[self.kinds != "common"])
        fits -= fits.mean(0)
        vectors, spreads = components(fits, 64)
        # Half whitened, so that the small components, which tell rare things apart, are learnt too.
        meanings = fits @ vectors / np.sqrt(spreads)
        return np.asarray(meanings / meanings.std())

    def write(self, path: Path, features: np.ndarray, meanings: np.ndarray) -> None:
        """Fits each word to the pictures' meanings, and writes the table that judge/words/vocabulary.rs reads."""
        weights, biases = ridge(meanings, self.fits(features, self.vectors), 1e-3)
        with path.open("w") as file:
            print(encoded(LEVELS * meanings.std(0)), file=file)
            for word, kind, vector, bias in zip(self.words, self.kinds, weights.T / LEVELS, biases, strict=True):
                step = np.abs(vector).max() / 127
                print(word, kind[0], f"{bias:.2f}", f"{step:.3g}", encoded(vector / step), sep="\t", file=file)


def encoded(levels: np.ndarray) -> str:
    return base64.b64encode(levels.round().clip(-127, 127).astype(np.int8).tobytes()).decode()
