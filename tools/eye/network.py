"""The student network, and its weights as crates/breed/src/judge/eye/network.rs reads them."""

from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn

# Each convolution's kernel side, stride and output channels, and whether its input is added to its output.
CONVOLUTIONS = [
    (4, 2, 16, False),
    (3, 2, 32, False),
    (3, 1, 32, True),
    (3, 2, 64, False),
    (3, 1, 64, False),
    (3, 1, 64, True),
    (3, 2, 128, False),
    (3, 1, 128, True),
    (3, 1, 192, False),
]
HIDDEN = 512
# The outputs are the embedding, the meaning and the finish.
EMBEDDING, MEANING = slice(0, 64), slice(64, 128)
OUTPUTS = 129
# While it trains, each pixel of the last map also predicts so many components of DINOv2's patch tokens.
HINTS = 48
BLOCK = 16


class Eye(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        channels = [3, *(layer[2] for layer in CONVOLUTIONS)]
        self.convolutions = nn.ModuleList(
            nn.Conv2d(before, after, side, stride, 1, bias=False)
            for before, (side, stride, after, _) in zip(channels, CONVOLUTIONS, strict=False)
        )
        self.norms = nn.ModuleList(nn.BatchNorm2d(after) for after in channels[1:])
        self.dense = nn.Linear(sum(channels[2:]), HIDDEN, bias=False)
        self.dense_norm = nn.BatchNorm1d(HIDDEN)
        self.dropout = nn.Dropout(0.1)
        self.last = nn.Linear(HIDDEN, OUTPUTS)
        self.hints = nn.Conv2d(channels[-1], HINTS, 1)

    def forward(self, pictures: Tensor) -> tuple[Tensor, Tensor, Tensor]:
        """The outputs, the hints and the last hidden layer. `pictures` are bytes, by row, column and channel."""
        maps, means = (pictures / 64 - 1.5).permute(0, 3, 1, 2), []
        for convolution, norm, (*_, is_residual) in zip(self.convolutions, self.norms, CONVOLUTIONS, strict=True):
            output = norm(convolution(maps)).relu_()
            maps = maps + output if is_residual else output
            means.append(maps.mean((2, 3)))
        hidden = torch.relu(self.dense_norm(self.dense(torch.cat(means[1:], 1))))
        return self.last(self.dropout(hidden)), self.hints(maps), hidden

    def look(self, pictures: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The outputs and the last hidden layer."""
        self.eval()
        with torch.inference_mode():
            outputs, _, hidden = zip(*map(self, torch.tensor(pictures).split(64)), strict=True)
        return torch.cat(outputs).numpy(), torch.cat(hidden).numpy()

    def load(self, folder: Path, pictures: np.ndarray) -> None:
        """Reads what `export` wrote, but for the last layer. `pictures` give the statistics that it folded away."""
        weights = torch.tensor(np.fromfile(folder / "weights.bin", "<i2")).view(torch.bfloat16).float()
        for layer, norm in zip([*self.convolutions, self.dense], [*self.norms, self.dense_norm], strict=True):
            shape = layer.weight.movedim(1, -1).shape
            rows, weights = weights.tensor_split([shape[0] + shape.numel()])
            if layer is not self.dense:
                rows = rows.view(shape[0] // BLOCK, -1, BLOCK).mT
            rows = rows.reshape(shape[0], -1)
            # The optimiser's steps suit weights of about this size.
            gain = rows[:, 1:].std(1).clamp(min=1e-6) / 0.08
            layer.weight.data = (rows[:, 1:] / gain[:, None]).view(shape).movedim(-1, 1)
            norm.weight.data, norm.bias.data = gain, rows[:, 0].clone()
        hooks = [norm.register_forward_pre_hook(unfold) for norm in [*self.norms, self.dense_norm]]
        with torch.no_grad():
            self.eval()(torch.tensor(pictures))
        for hook in hooks:
            hook.remove()

    def export(self, folder: Path) -> None:
        """Writes the weights as bfloat16, and the outputs that the Rust tests expect. It rounds this network too."""
        parts = []
        for convolution, norm in zip(self.convolutions, self.norms, strict=True):
            parts += [block.T for block in fold(convolution, norm).split(BLOCK)]
        parts.append(fold(self.dense, self.dense_norm))
        for values in self.last.parameters():
            values.data = values.data.bfloat16().float()
        parts.append(torch.cat([self.last.bias.data[:, None], self.last.weight.data], 1))
        weights = torch.cat([part.flatten() for part in parts]).bfloat16()
        weights.view(torch.int16).numpy().astype("<i2").tofile(folder / "weights.bin")
        np.savetxt(folder / "test-card.txt", self.look(test_card()[None])[0][0], "%.5f")


def fold(layer: nn.Module, norm: nn.Module) -> Tensor:
    """Moves the batch normalisation into the layer, and rounds it. Returns each output's bias and then its weights."""
    gain = norm.weight.data / (norm.running_var + norm.eps).sqrt()
    norm.bias.data = (norm.bias.data - gain * norm.running_mean).bfloat16().float()
    layer.weight.data = (layer.weight.data.movedim(0, -1) * gain).movedim(-1, 0).bfloat16().float()
    norm.weight.data.fill_(1)
    norm.running_mean.fill_(0)
    norm.running_var.fill_(1 - norm.eps)
    return torch.cat([norm.bias.data[:, None], layer.weight.data.movedim(1, -1).flatten(1)], 1)


def unfold(norm: nn.Module, inputs: tuple[Tensor]) -> None:
    """Gives a batch normalisation the statistics of its input, and leaves its output as it is."""
    norm.running_var, norm.running_mean = torch.var_mean(inputs[0].transpose(0, 1).flatten(1), 1)
    norm.bias.data += norm.weight.data * norm.running_mean
    norm.weight.data *= (norm.running_var + norm.eps).sqrt()


def test_card() -> np.ndarray:
    y, x = np.mgrid[:72, :96]
    return np.stack([x * y // 8, 3 * x + y, (x ^ y) * 2], -1).astype(np.uint8)
