"""The objectives. Sections and equations are Wirges'."""

import math

import torch
from torch import Tensor, nn
from torch.nn import functional

from .batches import CLASS, FRAME, HEIGHT, LENGTH, TRACK, WEIGHT, WIDTH, YAW, Batch, X, Y
from .net import FEATURE_STRIDE, HEAD_STRIDE, TOP, Outputs, observability, warped

# Table 7.1.
EMBEDDING_MARGIN = 0.7
EMBEDDING_WEIGHT = 0.5


def partners(crops: Tensor) -> Tensor:
    """Each crop's place taken by the other of its pair."""
    return crops[torch.arange(len(crops)) ^ 1]


def centre_loss(logits: Tensor, batch: Batch, cell: float) -> Tensor:
    """The focal loss (equation 5.7). A cell near an object's centre is blamed less for finding it."""
    objects, side = batch.objects, logits.shape[2]
    crop, (x, y) = objects[:, FRAME].long(), (objects[:, [X, Y]] / HEAD_STRIDE).long().T
    dx, dy = torch.arange(side) - x[:, None, None], torch.arange(side)[:, None] - y[:, None, None]
    cos, sin = objects[:, YAW, None, None].cos(), objects[:, YAW, None, None].sin()
    along, across = ((objects[:, size, None, None] / (5 * cell)).clamp(min=0.8) for size in (LENGTH, WIDTH))
    bells = torch.exp(-(((cos * dx + sin * dy) / along) ** 2 + ((cos * dy - sin * dx) / across) ** 2) / 2)
    near = torch.zeros_like(logits[:, 0]).scatter_reduce(0, crop[:, None, None].expand_as(bells), bells, "amax")[
        :, None
    ]
    false = batch.judged * (1 - near) ** 4 * logits.sigmoid() ** 2 * functional.softplus(logits)
    found = logits[crop, 0, y, x]
    missed = objects[:, WEIGHT] * (-found).sigmoid() ** 2 * functional.softplus(-found)
    return (false.sum() + missed.sum()) / objects[:, WEIGHT].sum().clamp(min=1)


def box_losses(outputs: Outputs, objects: Tensor, cell: float) -> tuple[Tensor, Tensor, Tensor]:
    """Of the class and direction (5.5), of the box (5.4), and of its deviations (5.9)."""
    # A peak may be a cell off, so the cells about the centre learn the box too.
    around = torch.tensor([[0, 0], [1, 0], [-1, 0], [0, 1], [0, -1], [1, 1], [-1, -1], [1, -1], [-1, 1]])
    steps = around.repeat(len(objects), 1)
    objects = objects.repeat_interleave(len(around), dim=0)
    places = objects[:, [X, Y]] / HEAD_STRIDE
    cells = (places.long() + steps).clamp(0, outputs.box.shape[2] - 1)
    weights = objects[:, WEIGHT] * 0.5 ** steps.abs().sum(1)
    weights = weights / weights.sum().clamp(min=1)
    crop, yaw = objects[:, FRAME].long(), objects[:, YAW]
    classes, box, deviations = (
        grid[crop, :, cells[:, 1], cells[:, 0]] for grid in (outputs.classes, outputs.box, outputs.deviations)
    )

    biternion = torch.stack(((2 * yaw).cos(), (2 * yaw).sin()), dim=1)
    errors = box[:, :7] - torch.cat(
        ((places - cells - 0.5) * cell, objects[:, LENGTH : HEIGHT + 1].log(), biternion), 1
    )
    regression = functional.smooth_l1_loss(errors, torch.zeros_like(errors), beta=0.1, reduction="none").sum(1)
    # The direction is a vector towards the front, which needs no axis at which the angle wraps.
    ahead = box[:, 7] * yaw.cos() + box[:, 8] * yaw.sin()
    naming = functional.cross_entropy(classes, objects[:, CLASS].long(), reduction="none")
    naming = naming + 2 * functional.softplus(-ahead)
    return (
        weights @ naming,
        weights @ regression,
        weights @ deviation_loss(deviations, errors.detach(), box.detach(), yaw),
    )


def deviation_loss(logs: Tensor, errors: Tensor, box: Tensor, yaw: Tensor) -> Tensor:
    """Normal errors of place and size (5.10), and a von Mises error of the doubled heading (5.11)."""
    logs = logs.clamp(math.log(0.01), math.log(5))
    along = errors[:, 0] * yaw.cos() + errors[:, 1] * yaw.sin()
    across = errors[:, 1] * yaw.cos() - errors[:, 0] * yaw.sin()
    normal = torch.cat((along[:, None], across[:, None], errors[:, 2:5]), dim=1)
    concentration = (2 * logs[:, 5].exp()) ** -2
    turn = torch.atan2(box[:, 6], box[:, 5]) - 2 * yaw
    von_mises: Tensor = torch.special.i0e(concentration).log() + concentration * (1 - turn.cos())
    return (((normal / logs[:, :5].exp()) ** 2 / 2 + logs[:, :5]).sum(1) + von_mises) / logs.shape[1]


def embedding_loss(embedding: Tensor, objects: Tensor) -> Tensor:
    """Batch-hard triplets (equation 7.8): an object's furthest other view against the nearest other object."""
    if len(objects) == 0:
        return 0 * embedding.sum()
    x, y = (objects[:, [X, Y]] / HEAD_STRIDE).long().T
    vectors = functional.normalize(embedding[objects[:, FRAME].long(), :, y, x], dim=1)
    squares = 2 - 2 * vectors @ vectors.T
    same = objects[:, TRACK, None] == objects[:, TRACK]
    paired = objects[:, FRAME, None] // 2 == objects[:, FRAME] // 2
    furthest, nearest = (squares * (same & paired)).amax(1), squares.masked_fill(same | ~paired, 4).amin(1)
    return (furthest - nearest + EMBEDDING_MARGIN).relu().mean()


def charbonnier(residuals: Tensor) -> Tensor:
    return (residuals.square().sum(1, keepdim=True) + 0.1**2) ** 0.45


def flow_loss(flow: Tensor, layers: Tensor) -> Tensor:
    """Data, spatial and cycle consistency (section 6.2.2). It reads no label."""
    occupied = functional.avg_pool2d((layers[:, TOP : TOP + 1] > 0).float(), HEAD_STRIDE)
    # Returns are thin lines, whose residuals point the way only once they are blurred.
    sharp = functional.avg_pool2d(occupied, 3, 1, 1)
    image = 8 * torch.cat((sharp, functional.avg_pool2d(sharp, 7, 1, 3)), dim=1)
    observed = observability(layers)
    both = observed * partners(observed)
    ratio = FEATURE_STRIDE // HEAD_STRIDE
    fine = ratio * functional.interpolate(flow, scale_factor=float(ratio), mode="bilinear")
    data = functional.avg_pool2d(charbonnier(image - warped(partners(image), fine)), ratio)
    cycle = charbonnier(flow + warped(partners(flow), flow))
    spatial = charbonnier(flow.diff(dim=2)).mean() + charbonnier(flow.diff(dim=3)).mean()
    return ((both + 0.1) * (data + 0.1 * cycle)).sum() / (both + 0.1).sum() + 0.1 * spatial


class Objective(nn.Module):
    """The tasks' losses, weighted by uncertainties that are learned with them (equation 7.12)."""

    def __init__(self, cell: float) -> None:
        super().__init__()
        self.cell = cell * HEAD_STRIDE
        self.log_variances = nn.Parameter(torch.zeros(3))

    def forward(self, outputs: Outputs, batch: Batch) -> tuple[Tensor, float]:
        """What is minimised, and the plain loss of finding and boxing objects, which users are shown."""
        naming, box, deviations = box_losses(outputs, batch.objects, self.cell)
        finding = centre_loss(outputs.centre, batch, self.cell) + 0.3 * naming
        tasks = torch.stack((finding, box, flow_loss(outputs.flow, batch.layers)))
        weighted = (tasks * (-self.log_variances).exp() + self.log_variances) @ torch.tensor([1, 0.5, 0.5])
        embedding = EMBEDDING_WEIGHT * embedding_loss(outputs.embedding, batch.objects)
        return weighted + embedding + 0.2 * deviations, (finding + box).item()
