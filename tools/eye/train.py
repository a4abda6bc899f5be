#!/usr/bin/env python3
"""Trains the eye on the labelled examples, prints how good it is, and writes its weights and its vocabulary.

It saves after each epoch, and goes on from there when it is run again. docs/eye.md has the method.
"""

import argparse
import sys
from pathlib import Path

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from corpus import ROOT, TAUGHT, WORK, labelled
from network import EMBEDDING, HINTS, MEANING, Eye
from targets import Words, components, finishes, ratings, ridge

# Left out by --hold-out, so that the eye can be measured on families that it has not seen.
HELD_OUT = [b"agate", b"bubbles", b"collage", b"fern", b"gasket", b"honeycomb", b"julian-rings", b"nebula", b"synth"]
BATCH = 48
# The weights of the errors in the embedding, the meaning, the finish and the hints.
WEIGHTS = [0.7, 1.0, 3.0, 0.6]


def agreement(student: np.ndarray, teacher: np.ndarray) -> float:
    """The share of random triples in which both find the same flame nearer to the first."""
    triples = np.random.default_rng(0).integers(len(teacher), size=(200_000, 3))
    first, a, b = triples[(triples != np.roll(triples, 1, 1)).all(1)].T
    ours, theirs = (units @ units.T for units in (student / np.linalg.norm(student, axis=1, keepdims=True), teacher))
    return float(np.mean((ours[first, a] < ours[first, b]) == (theirs[first, a] < theirs[first, b])))


def ranks(values: np.ndarray) -> np.ndarray:
    """Down each column, from 0 for the highest to 1."""
    return np.asarray((-values).argsort(0).argsort(0) / len(values))


def views(flames: np.ndarray) -> Tensor:
    """Each flame's two probes, and its clean picture scaled down, which is how --like shows the eye a picture."""
    small = [
        functional.interpolate(batch.permute(0, 3, 1, 2), (72, 96), mode="bilinear", antialias=True)
        for batch in torch.tensor(flames["clean"]).split(500)
    ]
    return torch.cat([torch.tensor(flames["probes"]), torch.cat(small).permute(0, 2, 3, 1)[:, None]], 1)


def jittered(pictures: Tensor) -> Tensor:
    """Shifted and zoomed a little, which hardly changes what the teachers see."""
    zoom = 1 + 0.1 * (2 * torch.rand(2) - 1)
    down, across = (
        ((torch.arange(side) - side / 2) * factor + side / 2 + 8 * torch.rand(()) - 4).round().long().clamp(0, side - 1)
        for side, factor in zip(pictures.shape[1:3], zoom, strict=True)
    )
    return pictures[:, down][:, :, across]


def fit(eye: Eye, pictures: Tensor, wanted: Tensor, hints: Tensor, epochs: int, rate: float, saved: Path) -> None:
    steps = len(wanted) // BATCH
    optimiser = torch.optim.AdamW(eye.parameters(), rate, weight_decay=0.1, fused=True)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, rate, total_steps=epochs * steps, pct_start=0.1)
    parts = eye, optimiser, schedule
    if saved.exists():
        for part, state in zip(parts, torch.load(saved, weights_only=False), strict=True):
            part.load_state_dict(state)
    eye.train()
    for epoch in range(schedule.last_epoch // steps, epochs):
        totals = torch.zeros(4)
        for chosen in torch.randperm(len(wanted))[: steps * BATCH].split(BATCH):
            batch, hinted = jittered(pictures[chosen, torch.randint(5, (BATCH,)) // 2]), hints[chosen]
            batch[::2], hinted[::2] = batch[::2].flip(2), hinted[::2].flip(3)
            outputs, guesses, _ = eye(batch)
            errors = (outputs - wanted[chosen]).square().mean(0)
            hint_error = (guesses - hinted).square().mean()
            losses = torch.stack([errors[EMBEDDING].mean(), errors[MEANING].mean(), errors[-1], hint_error])
            optimiser.zero_grad()
            (losses @ torch.tensor(WEIGHTS)).backward()
            optimiser.step()
            schedule.step()
            totals += losses.detach() / steps
        torch.save([part.state_dict() for part in parts], saved)
        print(f"epoch {epoch + 1}: losses", *(f"{loss:.3f}" for loss in totals), file=sys.stderr, flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("round", help="names this run's saved state")
    parser.add_argument("--afresh", action="store_true", help="starts from random weights, not from those in use")
    parser.add_argument("--epochs", type=int, default=40)
    parser.add_argument("--rate", type=float, default=5e-3)
    parser.add_argument("--hold-out", action="store_true", help="leaves nine families out, and measures on them")
    options = parser.parse_args()
    torch.manual_seed(0)
    examples, words = labelled(*TAUGHT), Words()
    flames, rated = examples["flames"], ratings()
    stars = np.array([rated.get(flame.strip(), np.nan) for flame in flames["id"]])
    # Chosen by id, so that every round holds out the same ratings.
    is_tested = ~np.isnan(stars) & np.array([sum(flame.strip()) % 6 == 0 for flame in flames["id"]])
    is_held = np.isin(np.char.strip(flames["family"]), HELD_OUT) & options.hold_out

    # Make the targets. The embedding keeps the mean feature, since the teacher's cosines depend on it.
    embeddings = examples["likeness"] @ components(examples["likeness"], 64)[0]
    embeddings /= np.sqrt(embeddings.var(0).mean())
    meanings = words.meanings(examples["meaning"])
    wanted = np.column_stack([embeddings, meanings, finishes(examples, stars, ~np.isnan(stars) & ~is_tested)])
    patches = examples.pop("patches").transpose(0, 2, 3, 1).astype(np.float32)
    patches -= patches.mean((0, 1, 2))
    hints = (patches @ components(patches[::4].reshape(-1, patches.shape[-1]), HINTS)[0]).transpose(0, 3, 1, 2)

    # Train. The last layers start from a regression, since the components differ from round to round.
    eye, folder = Eye(), ROOT / "crates/breed/src/judge"
    if not options.afresh:
        eye.load(folder / "eye", flames["probes"][::16, 0])
    eye.to(memory_format=torch.channels_last)
    weights, bias = ridge(eye.look(flames["probes"][::2, 0])[1], wanted[::2], 3.0)
    eye.last.weight.data, eye.last.bias.data = torch.tensor(weights.T).float().contiguous(), torch.tensor(bias).float()
    eye.hints.weight.data *= 0.1
    taught = [torch.tensor(values[~is_held], dtype=torch.float32) for values in (wanted, hints / hints.std())]
    pictures = views(flames)[~is_held]
    fit(eye, pictures, taught[0], taught[1], options.epochs, options.rate, WORK / f"{options.round}.pt")
    eye.export(folder / "eye")
    words.write(folder / "words/vocabulary.tsv", examples["meaning"], meanings)

    # Measure.
    unseen = labelled("unseen")
    print(f"{len(pictures)} examples; {len(unseen['flames'])} unseen founders")
    outputs = eye.look(unseen["flames"]["probes"][:, 0])[0]
    print(f"triples of unseen founders: {agreement(outputs[:, EMBEDDING], unseen['likeness']):.3f}")
    if is_held.any():
        held = eye.look(flames["probes"][is_held, 0])[0][:, EMBEDDING]
        print(f"triples of {len(held)} flames of unseen families: {agreement(held, examples['likeness'][is_held]):.3f}")
    guessed = eye.look(flames["probes"][is_tested, 0])[0][:, -1]
    print(f"correlation with {len(guessed)} unseen ratings: {np.corrcoef(guessed, stars[is_tested])[0, 1]:.2f}")
    tested = np.random.default_rng(0).choice(words.vectors[words.kinds != "common"], 100, replace=False)
    weights, _ = ridge(meanings, words.fits(examples["meaning"], tested), 1e-3)
    places = ranks(words.fits(unseen["meaning"], tested))[ranks(outputs[:, MEANING] @ weights) < 12 / len(outputs)]
    print(f"the best 12 for 100 words lie in the teacher's best {places.mean():.1%}; median {np.median(places):.1%}")


if __name__ == "__main__":
    main()
