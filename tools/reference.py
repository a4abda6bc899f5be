"""Runs flam3 and flamebreed on the same flame, and compares pictures. The tools here share it."""

import argparse
import hashlib
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image

# Rows, columns and RGB, from 0 to 255.
Pixels = NDArray[np.float64]
Environment = dict[str, str]

ROOT = Path(__file__).resolve().parent.parent
PROBES, FOUNDERS = ROOT / "tools/probes", ROOT / "population"
PRODUCT = shlex.split(os.environ["FLAMEBREED"]) if "FLAMEBREED" in os.environ else [f"{ROOT}/target/release/flamebreed"]
CACHE = ROOT / "target/flam3-pictures"
GNU_TIME = "/usr/bin/time"
XML = (".flam3", ".flame")
REMEDIES = {GNU_TIME: "install GNU time", "flam3-render": "install flam3 (Debian's flam3-utils and flam3-palette)"}


class RenderError(Exception):
    """A flame could not be read or rendered."""


class NotForFlam3Error(RenderError):
    """A genome uses something that flam3 lacks."""


@dataclass
class Render:
    """A picture, with the wall time and the peak memory of the whole process that made it."""

    pixels: Pixels
    seconds: float
    mebibytes: float


def parser(description: str | None) -> argparse.ArgumentParser:
    return argparse.ArgumentParser(
        description=description,
        epilog="FLAMEBREED names the program to test; by default, the release build.",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )


def require(program: str) -> None:
    if not shutil.which(program):
        sys.exit(f"{program} not found: {REMEDIES.get(program, 'run `cargo build --release`, or set FLAMEBREED')}")


def flame_files(paths: list[Path], suffixes: tuple[str, ...] = (*XML, ".ron")) -> list[Path]:
    found: list[Path] = []
    for path in paths:
        if not path.exists():
            sys.exit(f"{path} does not exist")
        found += sorted(file for file in path.rglob("*") if file.suffix in suffixes) if path.is_dir() else [path]
    if not found:
        sys.exit(f"no file ends in {' or '.join(suffixes)}")
    return found


def first_flame(path: Path) -> str:
    """The file's first <flame> element. XML is taken as it stands, so that reading it is tested too."""
    if path.suffix in XML:
        text = path.read_text("latin-1")
    else:
        require(PRODUCT[0])
        with tempfile.TemporaryDirectory() as folder:
            export = Path(folder, "export.flam3")
            done = subprocess.run([*PRODUCT, "convert", path, "-o", export], capture_output=True, errors="replace")
            if done.returncode:
                raise RenderError(done.stderr.strip()[-160:])
            if "warning:" in done.stderr:
                raise NotForFlam3Error("skipped: flam3 cannot draw it")
            text = export.read_text("latin-1")
    if found := re.search(r"<flame\s.*?</flame>", text, re.S):
        return found.group()
    raise RenderError("it has no <flame> element")


def opening_tag(flame: str) -> str:
    return flame[: flame.index(">") + 1]


def attribute(flame: str, name: str, default: str | None = None) -> str:
    if found := re.search(rf'\s{name}="([^"]*)"', opening_tag(flame)):
        return found.group(1)
    if default is None:
        raise RenderError(f"it has no {name}")
    return default


def with_attributes(flame: str, **values: object) -> str:
    """Sets attributes of the <flame> tag; None removes one."""
    tag = old = opening_tag(flame)
    for name, value in values.items():
        tag = re.sub(rf'\s{name}="[^"]*"', "", tag)
        if value is not None:
            tag = f'{tag[:-1]} {name}="{value}">'
    return flame.replace(old, tag, 1)


def resized(flame: str, width: int, height: int | None, quality: float, supersample: int | None) -> str:
    """The same view as a still of `width` pixels that takes exactly `quality` samples a pixel."""
    old_width, old_height = map(float, attribute(flame, "size").split())
    height = height or max(8, min(2 * width, round(width * old_height / old_width / 8) * 8))
    zoom = 2 ** float(attribute(flame, "zoom", "0"))
    own = int(attribute(flame, "supersample", attribute(flame, "oversample", "1")))
    return with_attributes(
        flame,
        size=f"{width} {height}",
        scale=float(attribute(flame, "scale")) * zoom * width / old_width,
        quality=quality,
        supersample=supersample or min(own, 2),
        temporal_samples=1,
        passes=1,
        zoom=None,
        oversample=None,
        batches=None,
    )


def read_picture(path: Path) -> Pixels:
    return np.asarray(Image.open(path).convert("RGB"), np.float64)


def write_side_by_side(path: Path, *pictures: Pixels) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    Image.fromarray(np.clip(np.hstack(pictures), 0, 255).astype(np.uint8)).save(path)


def _render(flame: str, command: Callable[[str, str], tuple[list[str], Environment]]) -> Render:
    with tempfile.TemporaryDirectory() as folder:
        source, picture, peak = (Path(folder, name) for name in ("in.flam3", "out.png", "peak"))
        source.write_text(flame, "utf-8")
        arguments, environment = command(str(source), str(picture))
        require(GNU_TIME)
        require(arguments[0])
        start = time.perf_counter()
        done = subprocess.run(
            [GNU_TIME, "-f", "%M", "-o", peak, *arguments],
            env=os.environ | environment,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            errors="replace",
        )
        seconds = time.perf_counter() - start
        if done.returncode or not picture.exists():
            raise RenderError(f"{Path(arguments[0]).name} failed: {done.stderr.strip()[-160:]}")
        return Render(read_picture(picture), seconds, int(peak.read_text()) / 1024)


def flam3(flame: str, seed: int, threads: int) -> Render:
    settings = {"isaac_seed": f"seed{seed}", "nthreads": str(threads), "verbose": "0", "transparency": "0"}
    return _render(flame, lambda source, picture: (["flam3-render"], settings | {"in": source, "out": picture}))


def product(flame: str, seed: int, threads: int, *flags: str) -> Render:
    options = ["--seed", str(seed), "--threads", str(threads), *flags]
    return _render(flame, lambda source, picture: ([*PRODUCT, "render", source, "-o", picture, *options], {}))


def cached_flam3(flame: str, seed: int) -> Pixels:
    path = CACHE / f"{hashlib.sha256(flame.encode()).hexdigest()[:24]}-{seed}.png"
    if not path.exists():
        pixels = flam3(flame, seed, 1).pixels
        CACHE.mkdir(parents=True, exist_ok=True)
        with tempfile.NamedTemporaryFile(dir=CACHE, suffix=".png", delete=False) as partial:
            write_side_by_side(Path(partial.name), pixels)
        os.replace(partial.name, path)
    return read_picture(path)


def blocks(picture: Pixels, side: int = 8) -> Pixels:
    """Means over side x side pixels, which average the sampling noise away."""
    rows, columns = picture.shape[0] // side, picture.shape[1] // side
    means: Pixels = picture[: rows * side, : columns * side].reshape(rows, side, columns, side, 3).mean((1, 3))
    return means


def tone(difference: Pixels, side: int = 8) -> float:
    """The mean size of a difference's block means."""
    return float(abs(blocks(difference, side)).mean())


def rms(difference: Pixels) -> float:
    return float(np.sqrt(np.mean(np.square(difference))))
