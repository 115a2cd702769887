"""Muon for the hidden convolutions and Adam for the rest. Adam alone learns more slowly."""

import math

import torch
from torch import Tensor

MUON_RATE = 8e-3
ADAM_RATE = 4e-3
WEIGHT_DECAY = 0.05
WARM_UP = 100
MAX_GRADIENT = 10


def pace_at(step: int, steps: int) -> float:
    """The share of the learning rates: a linear warm-up and a cosine decay (Wirges, section 5.4)."""
    return min(1, (step + 1) / min(WARM_UP, steps / 10)) * (1 + math.cos(math.pi * step / steps)) / 2


class Optimiser:
    def __init__(self, kernels: list[Tensor], parameters: list[Tensor]) -> None:
        """The kernels are among the parameters."""
        self.parameters = parameters
        # Muon takes matrices. These share their kernels' memory.
        self.matrices = {kernel: kernel.detach().flatten(1) for kernel in kernels}
        self.muon = torch.optim.Muon(self.matrices.values(), weight_decay=WEIGHT_DECAY, adjust_lr_fn="match_rms_adamw")
        self.adam = torch.optim.Adam([each for each in parameters if each not in self.matrices], foreach=True)

    def descend(self, loss: Tensor, pace: float) -> None:
        for each, gradient in zip(self.parameters, torch.autograd.grad(loss, self.parameters), strict=True):
            each.grad = gradient
            if each in self.matrices:
                self.matrices[each].grad = gradient.view(len(each), -1)
        torch.nn.utils.clip_grad_norm_(self.parameters, MAX_GRADIENT, error_if_nonfinite=True)
        rates: dict[torch.optim.Optimizer, float] = {self.muon: MUON_RATE, self.adam: ADAM_RATE}
        for optimiser, rate in rates.items():
            optimiser.param_groups[0]["lr"] = pace * rate
            optimiser.step()
