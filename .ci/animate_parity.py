#!/usr/bin/env python3
"""Does `flamebreed animate` draw the frames that flam3-animate draws?

The first flames of four files become keyframes. For each way of blending and blurring, both
programs render the same frames with two seeds. Tone is the mean difference of 8x8 block means, in
levels of 255. Its limit is 1.5 x floor + 0.75, where the floor is what flam3 differs from itself by.

Needs flam3-animate, numpy and pillow. FLAMEBREED names the program to test.
"""

import argparse
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
from numpy.typing import NDArray
from PIL import Image

Pixels = NDArray[np.float64]
Settings = dict[str, str]

ROOT = Path(__file__).resolve().parent.parent
PRODUCT = shlex.split(os.environ.get("FLAMEBREED", str(ROOT / "target/release/flamebreed")))
WIDTH, HEIGHT, QUALITY, BLOCK = 128, 96, 100, 8
KEYS, GAP = 4, 8
EVERY_GAP = (2, 12, 22)
MIDDLE_GAP = (11,)

LOG: Settings = {"interpolation_type": "log"}
LINEAR: Settings = {"interpolation_type": "linear"}
BLUR: Settings = {"temporal_samples": "60", "temporal_filter_width": "1.5"}
CASES: dict[str, tuple[Settings, tuple[int, ...]]] = {
    "linear": (LINEAR, EVERY_GAP),
    "log": (LOG, EVERY_GAP),
    "linear, blurred": (LINEAR | BLUR, EVERY_GAP),
    "log, blurred": (LOG | BLUR, EVERY_GAP),
    "gaussian blur": (LOG | BLUR | {"temporal_filter_type": "gaussian"}, MIDDLE_GAP),
    "exp blur": (LOG | BLUR | {"temporal_filter_type": "exp", "temporal_filter_exp": "2"}, MIDDLE_GAP),
    "four passes": (LOG | BLUR | {"passes": "4", "temporal_samples": "15"}, MIDDLE_GAP),
    "smooth": (LOG | {"interpolation": "smooth", "palette_interpolation": "rgb"}, MIDDLE_GAP),
    "hsv palette": (LOG | {"palette_interpolation": "hsv"}, MIDDLE_GAP),
    "swept palette": (LOG | {"palette_interpolation": "sweep"}, MIDDLE_GAP),
}


def run(command: list[str], environment: Settings) -> None:
    done = subprocess.run(command, env=os.environ | environment, stdin=subprocess.DEVNULL, capture_output=True)
    if done.returncode:
        sys.exit(f"{shlex.join(command)} failed: {done.stderr.decode(errors='replace')}")


def read_flames(paths: list[Path]) -> list[str]:
    """XML is taken as it stands, so that flamebreed's reading of it is tested too."""
    flames: list[str] = []
    with tempfile.TemporaryDirectory() as folder:
        for path in paths[:KEYS]:
            if path.suffix not in (".flam3", ".flame"):
                original, path = path, Path(folder, "converted.flam3")
                run([*PRODUCT, "convert", str(original), "-o", str(path)], {})
            flames += re.findall(r"<flame\s.*?</flame>", path.read_text("latin-1"), re.S)[:1]
    if len(flames) < KEYS:
        sys.exit(f"{KEYS} files of flames are needed")
    return flames[:KEYS]


def keyframes(flames: list[str], settings: Settings) -> str:
    root = ElementTree.Element("flames")
    for index, flame in enumerate(map(ElementTree.fromstring, flames)):
        shrink = WIDTH / float(flame.attrib["size"].split()[0])
        scale = float(flame.attrib["scale"]) * shrink * 2 ** float(flame.attrib.pop("zoom", "0"))
        flame.attrib.pop("oversample", None)
        # flam3 sees only a list of xforms, so flamebreed is not told which are symmetry either.
        flame.attrib.pop("flamebreed_symmetry", None)
        flame.attrib |= {"size": f"{WIDTH} {HEIGHT}", "scale": str(scale), "quality": str(QUALITY)}
        flame.attrib |= {"time": str(index * GAP), "supersample": "1", "passes": "1", "temporal_samples": "1"}
        flame.attrib |= settings
        # flam3 cannot draw a spline without a keyframe on either side.
        if index != 1:
            flame.attrib["interpolation"] = "linear"
        root.append(flame)
    return ElementTree.tostring(root, "unicode")


def render(keys: str, frame: int, seed: int) -> tuple[Pixels, Pixels]:
    """flam3's picture of a frame, and ours."""
    with tempfile.TemporaryDirectory() as folder:
        source, theirs = Path(folder, "keys.flam3"), Path(folder, "flam3.png")
        source.write_text(keys, "utf-8")
        settings = {"frame": str(frame), "isaac_seed": f"seed{seed}", "nthreads": "1", "transparency": "0"}
        run(["flam3-animate"], settings | {"in": str(source), "out": str(theirs)})
        run([*PRODUCT, "animate", str(source), "-o", folder, "--frames", str(frame), "--seed", str(seed)], {})
        return pixels(theirs), pixels(Path(folder, f"{frame:05}.png"))


def pixels(path: Path) -> Pixels:
    return np.asarray(Image.open(path).convert("RGB"), np.float64)


def tone(difference: Pixels) -> float:
    return float(abs(difference.reshape(HEIGHT // BLOCK, BLOCK, WIDTH // BLOCK, BLOCK, 3).mean((1, 3))).mean())


def compare(flames: list[str], case: str, frame: int, pictures: Path | None) -> tuple[bool, str]:
    keys = keyframes(flames, CASES[case][0])
    (theirs, ours), (theirs_again, ours_again) = render(keys, frame, 1), render(keys, frame, 2)
    difference = (ours + ours_again - theirs - theirs_again) / 2
    found, limit = tone(difference), 1.5 * tone((theirs - theirs_again) / np.sqrt(2)) + 0.75
    if pictures:
        pictures.mkdir(parents=True, exist_ok=True)
        strip = np.hstack([theirs, ours, np.clip(128 + 4 * difference, 0, 255)])
        Image.fromarray(strip.astype(np.uint8)).save(pictures / f"{case} {frame}.png")
    # Two empty pictures would agree, and show nothing.
    verdict = "EMPTY" if tone(theirs - theirs.mean((0, 1))) <= limit else "ok" if found <= limit else "DIFFERS"
    return verdict == "ok", f"{case:16} frame {frame:2}  tone {found:5.2f}  limit {limit:5.2f}  {verdict}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE", help="by default, founders")
    parser.add_argument("--pictures", type=Path, help="write flam3 | flamebreed | difference here for each frame")
    options = parser.parse_args()

    # Most founders that have a style of finish use more than flam3 has.
    founders = sorted(path for path in (ROOT / "population").glob("*.ron") if "style:" not in path.read_text())
    flames = read_flames(options.files or founders[:: max(1, len(founders) // KEYS)])
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        jobs = [
            pool.submit(compare, flames, case, frame, options.pictures)
            for case, (_, frames) in CASES.items()
            for frame in frames
        ]
        for job in jobs:
            print(job.result()[1], flush=True)
    matched = sum(job.result()[0] for job in jobs)
    print(f"{matched} of {len(jobs)} frames match flam3-animate")
    return int(matched < len(jobs))


if __name__ == "__main__":
    sys.exit(main())
