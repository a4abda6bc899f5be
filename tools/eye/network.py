"""The student network, and its weights as crates/breed/src/judge/eye/network.rs reads them."""

from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn

# Each convolution's kernel side, stride and output channels.
CONVOLUTIONS = [(4, 2, 16), (3, 2, 32), (3, 2, 64), (3, 1, 64), (3, 2, 128)]
HIDDEN = 192
EMBEDDING = 64
BLOCK = 16


class Eye(nn.Module):
    """Its outputs are the embedding and then the finish."""

    def __init__(self) -> None:
        super().__init__()
        inputs = [3, *(channels for _, _, channels in CONVOLUTIONS)]
        self.convolutions = nn.ModuleList(
            nn.Conv2d(before, channels, side, stride, 1, bias=False)
            for before, (side, stride, channels) in zip(inputs, CONVOLUTIONS, strict=False)
        )
        self.norms = nn.ModuleList(nn.BatchNorm2d(channels) for channels in inputs[1:])
        self.dense = nn.Linear(sum(inputs[2:]), HIDDEN, bias=False)
        self.dense_norm = nn.BatchNorm1d(HIDDEN)
        self.last = nn.Linear(HIDDEN, EMBEDDING + 1)

    def hidden(self, pictures: Tensor) -> Tensor:
        """`pictures` are bytes, by picture, row, column and channel."""
        maps, pooled = (pictures / 64 - 1.5).permute(0, 3, 1, 2), []
        for convolution, norm in zip(self.convolutions, self.norms, strict=True):
            maps = norm(convolution(maps)).relu_()
            pooled.append(maps)
        means = torch.cat([maps.mean((2, 3)) for maps in pooled[1:]], 1)
        return torch.relu(self.dense_norm(self.dense(means)))

    def forward(self, pictures: Tensor) -> Tensor:
        outputs: Tensor = self.last(self.hidden(pictures))
        return outputs

    def hidden_of(self, pictures: np.ndarray) -> np.ndarray:
        self.eval()
        with torch.inference_mode():
            return np.asarray(torch.cat([self.hidden(batch) for batch in torch.tensor(pictures).split(64)]).numpy())

    def outputs_of(self, pictures: np.ndarray) -> np.ndarray:
        weight, bias = (part.detach().numpy() for part in (self.last.weight, self.last.bias))
        return np.asarray(self.hidden_of(pictures) @ weight.T + bias)

    def export(self, folder: Path) -> None:
        """Writes the weights, and the outputs that the Rust tests expect."""
        parts = []
        for convolution, norm in zip(self.convolutions, self.norms, strict=True):
            rows = folded(convolution.state_dict()["weight"].permute(0, 2, 3, 1).flatten(1), norm)
            parts += [block.T for block in rows.split(BLOCK)]
        parts += [folded(self.dense.weight, self.dense_norm), torch.cat([self.last.bias[:, None], self.last.weight], 1)]
        torch.cat([part.flatten() for part in parts]).detach().numpy().astype("<f4").tofile(folder / "weights.bin")
        np.savetxt(folder / "test-card.txt", self.outputs_of(test_card()[None])[0], "%.5f")


def folded(weight: Tensor, norm: nn.Module) -> Tensor:
    """For each output, its bias and then its weights, with the batch normalisation taken in."""
    state = norm.state_dict()
    gain = state["weight"] / (state["running_var"] + 1e-5).sqrt()
    return torch.cat([(state["bias"] - gain * state["running_mean"])[:, None], gain[:, None] * weight], 1)


def test_card() -> np.ndarray:
    y, x = np.mgrid[:72, :96]
    return np.stack([x * y // 8, 3 * x + y, (x ^ y) * 2], -1).astype(np.uint8)
