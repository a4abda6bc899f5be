"""The training examples: probes, clean pictures, and the teacher's features of the clean ones."""

import json
import os
import subprocess
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch
from transformers import AutoModel

ROOT = Path(__file__).resolve().parents[2]
TEACHER = "facebook/dinov2-small"
PROBE = (72, 96, 3)
# ImageNet's statistics, which the teacher expects.
MEAN, DEVIATION = [0.485, 0.456, 0.406], [0.229, 0.224, 0.225]
# Where the CPU has bfloat16, it is three times as quick, and features stay within a cosine of 0.999.
HAS_BFLOAT16 = bool(torch.ops.mkldnn._is_mkldnn_bf16_supported())


@dataclass
class Corpus:
    folder: Path
    ids: list[str]
    families: np.ndarray
    interest: np.ndarray
    probes: np.ndarray
    clean: np.ndarray

    def features(self) -> np.ndarray:
        path = self.folder / "teacher.npy"
        if not path.exists():
            np.save(path, Teacher().features(self.clean))
        return np.asarray(np.load(path))

    def distances(self) -> np.ndarray:
        """Between each two flames, by their measured traits."""
        return np.fromfile(self.folder / "distances.f32", "<f4").reshape(len(self.ids), -1)


def draw(folder: Path, width: int, quality: int, *source: object) -> Corpus:
    """`source` is a file of flames, or a first seed and a count. A folder that is drawn already is kept."""
    if not (folder / "flames.json").exists():
        cargo = ["cargo", "run", "--quiet", "--release", "--example", "eye-corpus", "--"]
        program = os.environ.get("EYE_CORPUS", "").split() or cargo
        subprocess.run([*program, *map(str, (folder, width, quality, *source))], check=True, cwd=ROOT)
    flames = json.loads((folder / "flames.json").read_text())
    return Corpus(
        folder,
        [flame["id"] for flame in flames],
        np.array([flame["family"] for flame in flames]),
        np.array([flame["interest"] for flame in flames]),
        np.fromfile(folder / "probes.rgb", np.uint8).reshape(-1, *PROBE),
        np.fromfile(folder / "clean.rgb", np.uint8).reshape(-1, width * 3 // 4, width, 3),
    )


class Teacher:
    def __init__(self) -> None:
        self.precision = torch.bfloat16 if HAS_BFLOAT16 else torch.float32
        self.model = AutoModel.from_pretrained(TEACHER).eval().to(self.precision)

    def features(self, pictures: np.ndarray) -> np.ndarray:
        """The class token of each picture, as a unit vector."""
        threads = torch.get_num_threads()
        # Small batches side by side stay in cache, and are quicker than one batch on all the cores.
        torch.set_num_threads(1)
        with ThreadPoolExecutor(threads) as pool:
            batches = list(pool.map(self.batch, np.array_split(pictures, -(-len(pictures) // 6))))
        torch.set_num_threads(threads)
        return np.concatenate(batches)

    def batch(self, pictures: np.ndarray) -> np.ndarray:
        with torch.inference_mode():
            levels = (torch.tensor(pictures) / 255 - torch.tensor(MEAN)) / torch.tensor(DEVIATION)
            tokens = self.model(levels.permute(0, 3, 1, 2).to(self.precision)).pooler_output.float()
            return np.asarray(torch.nn.functional.normalize(tokens).numpy())
