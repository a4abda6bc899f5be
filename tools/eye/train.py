#!/usr/bin/env python3
"""Remakes the eye's weights in crates/breed/src/judge/eye, and prints how good they are. docs/eye.md has the method.

It needs numpy, pillow, torch and transformers, and takes about half an hour on two cores.
"""

import argparse
import csv
import sys
from pathlib import Path

import numpy as np
import torch
from PIL import Image

import corpus
from network import EMBEDDING, Eye

HERE = Path(__file__).resolve().parent
# The width and the quality of the clean pictures that the teacher trains on.
WIDTH, QUALITY = 154, 50
# These are left out until the eye has been measured on them.
HELD_OUT = ["agate", "bubbles", "collage", "fern", "gasket", "honeycomb", "julian-rings", "nebula", "synth"]
BATCH = 64
# The share of examples that are shown as a picture given to --like is: clean, and scaled down.
CLEAN_SHARE = 0.25
# The weight of the finish's error beside that of the embedding, whose variance is made 1.
FINISH_WEIGHT = 3.0


def ridge(inputs: np.ndarray, targets: np.ndarray, penalty: float) -> tuple[np.ndarray, float]:
    """The weights and the bias. The penalty is relative to the inputs' total variance."""
    centred = inputs - inputs.mean(0)
    gram = centred.T @ centred + penalty * centred.var(0).sum() * np.eye(inputs.shape[1])
    weights = np.linalg.solve(gram, centred.T @ targets)
    return weights, float(targets.mean() - inputs.mean(0) @ weights)


def spearman(a: np.ndarray, b: np.ndarray) -> float:
    def ranks(values: np.ndarray) -> np.ndarray:
        ordered = np.sort(values)
        return np.searchsorted(ordered, values, "left") + np.searchsorted(ordered, values, "right")

    return float(np.corrcoef(ranks(a), ranks(b))[0, 1])


def agreement(distances: np.ndarray, teacher: np.ndarray) -> float:
    """The share of random triples in which both find the same flame nearer to the first."""
    triples = np.random.default_rng(0).integers(len(teacher), size=(200_000, 3))
    first, a, b = triples[(triples != np.roll(triples, 1, 1)).all(1)].T
    return float(np.mean((distances[first, a] < distances[first, b]) == (teacher[first, a] < teacher[first, b])))


def cosine_distances(vectors: np.ndarray) -> np.ndarray:
    units = vectors / np.linalg.norm(vectors, axis=1, keepdims=True)
    return np.asarray(1 - units @ units.T)


def fit(eye: Eye, pictures: np.ndarray, targets: np.ndarray, epochs: int, rate: float) -> None:
    """`pictures` has each example's probe and its clean picture at the same size."""
    pairs, wanted = torch.from_numpy(pictures), torch.tensor(targets, dtype=torch.float32)
    steps = len(wanted) // BATCH
    optimiser = torch.optim.AdamW(eye.parameters(), rate, weight_decay=0.05, fused=True)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, rate, total_steps=epochs * steps, pct_start=0.1)
    eye.train()
    for epoch in range(epochs):
        total = 0.0
        for chosen in torch.randperm(len(wanted))[: steps * BATCH].split(BATCH):
            batch = pairs[chosen, (torch.rand(BATCH) < CLEAN_SHARE).long()]
            # The teacher's view changes little with a mirror or a small shift.
            batch[: BATCH // 2] = batch[: BATCH // 2].flip(2)
            down, across = (torch.arange(side) + torch.randint(-3, 4, ()) for side in batch.shape[1:3])
            batch = batch[:, down.clamp(0, len(down) - 1)][:, :, across.clamp(0, len(across) - 1)]
            with torch.autocast("cpu", enabled=corpus.HAS_BFLOAT16):
                outputs = eye(batch)
            errors = (outputs.float() - wanted[chosen]).square().mean(0)
            loss = errors[:-1].mean() + FINISH_WEIGHT * errors[-1]
            optimiser.zero_grad()
            loss.backward()
            optimiser.step()
            schedule.step()
            total += loss.item()
        print(f"epoch {epoch + 1}: loss {total / steps:.3f}", file=sys.stderr, flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--work", type=Path, default=corpus.ROOT / "target/eye", help="keeps the examples between runs")
    parser.add_argument("--count", type=int, default=26_000, help="seeds to breed examples from")
    parser.add_argument("--epochs", type=int, default=22)
    options = parser.parse_args()
    torch.manual_seed(0)

    examples = corpus.draw(options.work / "train", WIDTH, QUALITY, 0, options.count)
    rated = corpus.draw(options.work / "rated", WIDTH, QUALITY, HERE / "rated.ron.gz")
    unseen = corpus.draw(options.work / "unseen", 224, QUALITY, 2_000_000, 2400)
    with (HERE / "ratings.tsv").open() as file:
        stars = {row["id"]: int(row["rating"]) for row in csv.DictReader(file, delimiter="\t")}
    finish = np.array([(stars[flame] - 1) / 4 for flame in rated.ids])
    fitted = np.arange(len(finish)) % 4 != 0

    # The student learns the teacher's principal components, and the ratings as the teacher predicts them.
    features = examples.features()
    mean = features.mean(0)
    components = np.linalg.svd(features - mean, full_matrices=False)[2][:EMBEDDING]
    embeddings = (features - mean) @ components.T
    weights, bias = ridge(rated.features()[fitted], finish[fitted], 1.5)
    targets = np.column_stack([embeddings / embeddings.std(), features @ weights + bias])
    small = [Image.fromarray(clean).resize((96, 72), Image.Resampling.BILINEAR) for clean in examples.clean]
    pictures = np.stack([examples.probes, np.stack([np.asarray(picture) for picture in small])], 1)

    eye = Eye()
    seen = ~np.isin(examples.families, HELD_OUT)
    fit(eye, pictures[seen], targets[seen], options.epochs, 6e-3)
    held = np.isin(unseen.families, HELD_OUT)
    teacher = cosine_distances(corpus.Teacher().features(unseen.clean[held]))
    print(f"{len(targets)} examples, and {held.sum()} flames of families that training has not seen")
    print(f"triples, the eye: {agreement(cosine_distances(eye.outputs_of(unseen.probes[held])[:, :-1]), teacher):.3f}")
    print(f"triples, the measured traits: {agreement(unseen.distances()[held][:, held], teacher):.3f}", flush=True)
    torch.save(eye.state_dict(), options.work / "held-out.pt")
    fit(eye, pictures, targets, max(options.epochs // 4, 1), 1.5e-3)

    # The head corrects that prediction by what the student sees and the teacher does not, such as grain.
    hidden, guessed = eye.hidden_of(rated.probes), eye.outputs_of(rated.probes)[:, -1]
    weights, bias = ridge(hidden[fitted], (finish - guessed)[fitted], 8.0)
    with torch.no_grad():
        eye.last.weight[-1] += torch.tensor(weights)
        eye.last.bias[-1] += bias
    for name, values in ("the head", eye.outputs_of(rated.probes)[:, -1]), ("interest", rated.interest):
        print(f"rank correlation on {(~fitted).sum()} held-out ratings, {name}: ", end="")
        print(f"{spearman(values[~fitted], finish[~fitted]):.2f}")
    torch.save(eye.state_dict(), options.work / "eye.pt")
    eye.export(corpus.ROOT / "crates/breed/src/judge/eye")


if __name__ == "__main__":
    main()
