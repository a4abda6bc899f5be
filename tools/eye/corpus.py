"""The eye's examples: files of flames in a work folder, each with the teachers' labels beside it."""

import os
import re
import shlex
import subprocess
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
WORK = Path(os.environ.get("EYE_WORK", ROOT / "target/eye"))
# How the names of the files that it learns from start.
TAUGHT = "bred", "found", "rated"
# What `eye-corpus draw` prints for a flame.
RECORD = np.dtype([("id", "S16"), ("family", "S24"), ("probes", "u1", (2, 72, 96, 3)), ("clean", "u1", (168, 224, 3))])


def eye_corpus(*arguments: object) -> bytes:
    program = os.environ.get("EYE_CORPUS", "cargo run --quiet --release --example eye-corpus --")
    command = [*shlex.split(program), *map(str, arguments)]
    return subprocess.run(command, check=True, cwd=ROOT, stdout=subprocess.PIPE).stdout


def flamebreed(*arguments: object) -> str:
    program = shlex.split(os.environ.get("FLAMEBREED", str(ROOT / "target/release/flamebreed")))
    return subprocess.run([*program, *map(str, arguments)], check=True, capture_output=True, text=True).stdout


def read_flames(path: Path) -> list[str]:
    """The RON of each flame of a file that the product wrote."""
    return re.findall(r"^Flame\(.*?^\)", path.read_text(), re.MULTILINE | re.DOTALL)


def write_flames(path: Path, flames: list[str]) -> None:
    path.parent.mkdir(exist_ok=True)
    path.with_suffix(".part").write_text("[\n" + ",\n".join(flames) + "\n]\n")
    path.with_suffix(".part").rename(path)


def draw(flames: Path) -> np.ndarray:
    return np.frombuffer(eye_corpus("draw", flames), RECORD)


def labelled(*prefixes: str) -> dict[str, np.ndarray]:
    """The arrays that label.py saves, of all the files whose names start with one of these."""
    files = [np.load(path) for path in sorted(WORK.glob("*.npz")) if path.name.startswith(prefixes)]
    return {name: np.concatenate([file[name] for file in files]) for name in files[0]}
