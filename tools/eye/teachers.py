"""The two pretrained models that the eye learns from. Each gives unit vectors.

Their linear layers run in 8 bits, which is nearly twice as quick on a CPU and moves a feature by a cosine of 0.01.
"""

import warnings
from collections.abc import Callable

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional
from transformers import AutoModel, AutoTokenizer, SiglipTextModel, SiglipVisionModel, logging

DINO, SIGLIP = "facebook/dinov2-small", "google/siglip-base-patch16-224"
# The rows and columns of the student's last map.
MAP = (5, 6)
# Small batches stay in cache.
BATCH = 4

logging.set_verbosity_error()
logging.disable_progress_bar()
warnings.filterwarnings("ignore", module="torch")


class Quantised(nn.Module):
    """A linear layer in 8 bits. Loud channels are moved into the weights first (SmoothQuant; Xiao and others, 2023)."""

    def __init__(self, layer: nn.Linear, loudness: Tensor) -> None:
        super().__init__()
        weight = layer.weight.detach()
        self.gain = loudness.clamp(min=1e-4) ** 0.6 / weight.abs().amax(0).clamp(min=1e-4) ** 0.4
        self.bias = layer.bias.detach()
        layer.weight, layer.bias = nn.Parameter(weight * self.gain), None
        config = {nn.Linear: torch.ao.quantization.per_channel_dynamic_qconfig}
        self.layer = torch.ao.quantization.quantize_dynamic(nn.Sequential(layer), config)

    def forward(self, inputs: Tensor) -> Tensor:
        inputs = inputs / self.gain
        peaks = inputs.abs().amax(-1, keepdim=True)
        return torch.addcmul(self.bias, self.layer(inputs.div_(peaks)), peaks)


def quantise(encoder: nn.Module, run: Callable[[], object]) -> None:
    """`run` passes typical inputs through the encoder."""
    loudness: dict[nn.Module, Tensor] = {}

    def listen(layer: nn.Module, inputs: tuple[Tensor], _: Tensor) -> None:
        loudness[layer] = inputs[0].flatten(0, 1).square().mean(0).sqrt()

    hooks = [layer.register_forward_hook(listen) for layer in encoder.modules() if isinstance(layer, nn.Linear)]
    with torch.no_grad():
        run()
    for hook in hooks:
        hook.remove()
    for parent in list(encoder.modules()):
        for name, layer in parent.named_children():
            if layer in loudness:
                setattr(parent, name, Quantised(layer, loudness[layer]))


def units(vectors: list[Tensor]) -> np.ndarray:
    return np.asarray(functional.normalize(torch.cat(vectors)).numpy())


def block(layer: nn.Module, tokens: Tensor, sizes: Tensor, kept: int) -> tuple[Tensor, Tensor]:
    """One of SigLIP's layers, on tokens that each stand for `sizes` of them. The likest are merged until `kept` are
    left (token merging; Bolya and others, 2023)."""
    attention, normal = layer.self_attn, layer.layer_norm1(tokens)
    projections = attention.q_proj, attention.k_proj, attention.v_proj
    queries, keys, values = (project(normal).unflatten(2, (12, -1)).transpose(1, 2) for project in projections)
    mixed = functional.scaled_dot_product_attention(queries, keys, values, sizes.log().mT[:, None])
    tokens = tokens + attention.out_proj(mixed.transpose(1, 2).flatten(2))
    if (excess := tokens.shape[1] - kept) > 0:
        directions = functional.normalize(keys.mean(1), dim=-1)
        likeness, partners = (directions[:, ::2] @ directions[:, 1::2].mT).max(-1)
        order = likeness.argsort(descending=True)[..., None]
        sums = torch.cat([tokens * sizes, sizes], -1)
        ranked = sums[:, ::2].take_along_dim(order, 1)
        places = partners[..., None].gather(1, order[:, :excess]).expand(-1, -1, sums.shape[-1])
        sums = torch.cat([ranked[:, excess:], sums[:, 1::2].scatter_add(1, places, ranked[:, :excess])], 1)
        tokens, sizes = sums[..., :-1] / sums[..., -1:], sums[..., -1:]
    return tokens + layer.mlp.fc2(functional.gelu(layer.mlp.fc1(layer.layer_norm2(tokens)))), sizes


class Dino:
    """The teacher of likeness. Without `sample`, pictures to calibrate on, it runs in full precision."""

    def __init__(self, sample: np.ndarray | None = None) -> None:
        self.model = AutoModel.from_pretrained(DINO).eval()
        if sample is not None:
            quantise(self.model.encoder, lambda: self.tokens(torch.tensor(sample)))

    def tokens(self, pictures: Tensor) -> Tensor:
        # ImageNet's statistics, which it expects.
        levels = (pictures / 255 - torch.tensor([0.485, 0.456, 0.406])) / torch.tensor([0.229, 0.224, 0.225])
        return self.model(levels.permute(0, 3, 1, 2)).last_hidden_state

    def look(self, pictures: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Each picture's class token, and its patch tokens averaged down to `MAP`."""
        classes, maps = [], []
        for batch in torch.tensor(pictures).split(BATCH):
            with torch.inference_mode():
                tokens = self.tokens(batch)
            classes.append(tokens[:, 0])
            maps.append(functional.adaptive_avg_pool2d(tokens[:, 1:].mT.unflatten(2, (batch.shape[1] // 14, -1)), MAP))
        return units(classes), torch.cat(maps).half().numpy()

    def features(self, pictures: np.ndarray) -> np.ndarray:
        return self.look(pictures)[0]


class Siglip:
    """The teacher of words, for pictures."""

    def __init__(self, sample: np.ndarray) -> None:
        model = SiglipVisionModel.from_pretrained(SIGLIP).eval()
        self.model = getattr(model, "vision_model", model)
        quantise(self.model.encoder, lambda: self.model(self.levels(torch.tensor(sample))))

    @staticmethod
    def levels(pictures: Tensor) -> Tensor:
        return functional.interpolate(pictures.permute(0, 3, 1, 2) / 127.5 - 1, (224, 224), mode="bicubic").clamp(-1, 1)

    def features(self, pictures: np.ndarray, quick: bool = False) -> np.ndarray:
        """If `quick`, the later layers merge tokens, which saves a third of the time."""
        schedule = [196] * 5 + ([160, 125, 95, 75, 60, 50, 50] if quick else [196] * 7)
        with torch.inference_mode():
            return units([self.pooled(batch, schedule) for batch in torch.tensor(pictures).split(BATCH)])

    def pooled(self, pictures: Tensor, schedule: list[int]) -> Tensor:
        """`schedule` has how many tokens each layer keeps."""
        tokens = self.model.embeddings(self.levels(pictures))
        sizes = torch.ones_like(tokens[..., :1])
        for layer, kept in zip(self.model.encoder.layers, schedule, strict=True):
            tokens, sizes = block(layer, tokens, sizes, kept)
        tokens, head = self.model.post_layernorm(tokens), self.model.head
        pooled = head.attention(head.probe.expand(len(pictures), 1, -1), tokens, tokens, sizes.log()[..., 0])[0]
        return (pooled + head.mlp(head.layernorm(pooled)))[:, 0]


def read(texts: list[str], is_exact: bool = True) -> np.ndarray:
    """SigLIP's vectors for texts. It was trained on 64 tokens, and misreads a text that is padded to fewer."""
    model = SiglipTextModel.from_pretrained(SIGLIP).eval()
    ids = AutoTokenizer.from_pretrained(SIGLIP)(
        texts, padding="max_length", max_length=64, return_tensors="pt"
    ).input_ids
    if not is_exact:
        quantise(getattr(model, "text_model", model).encoder, lambda: model(ids[:16]))
    with torch.inference_mode():
        return units([model(batch).pooler_output for batch in ids.split(12)])
