"""The multi-task net (Wirges, figure 7.1), scaled to a CPU."""

from typing import NamedTuple

import torch
from torch import Tensor, nn
from torch.nn import functional

# Cells of the layers to a cell of the heads, and to a cell of the features and the flow.
HEAD_STRIDE = 2
FEATURE_STRIDE = 4

# The layers begin with these, in the order of the worker's learned/layers.ts. The rest are slices of height.
OBSERVED, CROSSED, GROUND, TOP = range(4)

FINE, FEATURES, COARSE = 16, 32, 48
EMBEDDING = 8
# Offset in metres; logarithms of length, width and height; cosine and sine of twice the heading; a vector ahead.
BOX = 9
# Logarithms of the deviations along and across the box, of its three sizes, and of its heading.
DEVIATIONS = 6

# Cells of the features within which a match is sought, and the channels that are compared.
SEARCH = 3
COMPARED = 8


class Outputs(NamedTuple):
    """The first five are on the heads' grid."""

    centre: Tensor
    classes: Tensor
    box: Tensor
    deviations: Tensor
    embedding: Tensor
    # In cells of the features, from each cell to where its content lies in the other frame.
    flow: Tensor


def convolution(inputs: int, outputs: int, size: int = 3, stride: int = 1) -> nn.Sequential:
    # An even kernel keeps a coarse cell centred on the fine ones that it covers.
    return nn.Sequential(
        nn.Conv2d(inputs, outputs, size, stride, (size - stride) // 2, bias=False),
        nn.BatchNorm2d(outputs),
        nn.ReLU(inplace=True),
    )


def doubled(grid: Tensor) -> Tensor:
    return functional.interpolate(grid, scale_factor=2.0)


def observability(layers: Tensor) -> Tensor:
    """The share of each cell of the features that was seen occupied or free (section 4.4)."""
    return functional.avg_pool2d(layers[:, OBSERVED : OBSERVED + 1], FEATURE_STRIDE)


def warped(grid: Tensor, flow: Tensor) -> Tensor:
    """The grid's values at the places that the flow, in its own cells, points at."""
    rows, columns = grid.shape[2:]
    x = (2 * (torch.arange(columns) + flow[:, 0]) + 1) / columns - 1
    y = (2 * (torch.arange(rows)[:, None] + flow[:, 1]) + 1) / rows - 1
    return functional.grid_sample(grid, torch.stack((x, y), dim=3), align_corners=False)


class FlowHead(nn.Module):
    """One level of PWC-Net (section 6.2.1): a cost volume, read by a soft maximum."""

    shifts: Tensor

    def __init__(self) -> None:
        super().__init__()
        side = torch.arange(-SEARCH, SEARCH + 1.0)
        self.register_buffer("shifts", torch.cartesian_prod(side, side).flip(1).T[:, :, None, None].contiguous())
        self.project = nn.Sequential(nn.Conv2d(FEATURES, COMPARED, 1, bias=False), nn.BatchNorm2d(COMPARED))
        # Most things stand still.
        self.prior = nn.Parameter(-0.3 * self.shifts.norm(dim=0))

    def forward(self, own: Tensor, other: Tensor) -> Tensor:
        rows, columns = own.shape[2:]
        here, there = self.project(own), functional.pad(self.project(other), [SEARCH] * 4)
        side = range(2 * SEARCH + 1)
        likeness = [(here * there[:, :, y : y + rows, x : x + columns]).sum(1) for y in side for x in side]
        # A vehicle's side looks the same all along, so a cell needs its neighbours' word.
        chances = (functional.avg_pool2d(torch.stack(likeness, dim=1), 3, 1, 1) + self.prior).softmax(1)
        return functional.conv2d(chances, self.shifts)


class Net(nn.Module):
    def __init__(self, layers: int, classes: int) -> None:
        super().__init__()
        self.fine = convolution(layers, FINE, 4, 2)
        self.middle = nn.Sequential(convolution(FINE, FEATURES, 2, 2), convolution(FEATURES, FEATURES))
        self.coarse = nn.Sequential(
            convolution(FEATURES, COARSE, 2, 2),
            convolution(COARSE, COARSE),
            convolution(COARSE, COARSE),
            convolution(COARSE, FEATURES, 1),
        )
        self.flow = FlowHead()
        self.fuse = nn.Sequential(convolution(FEATURES, FEATURES), convolution(FEATURES, FINE, 1))
        self.parts = [1, classes, BOX, DEVIATIONS, EMBEDDING]
        last = nn.Conv2d(FINE + 8, sum(self.parts), 1)
        self.head = nn.Sequential(convolution(FINE, FINE + 8), last)
        # The focal loss starts best from a small chance of an object.
        assert last.bias is not None
        nn.init.constant_(last.bias[:1], -4.0)

    def kernels(self) -> list[Tensor]:
        """The weights of the convolutions whose outputs are normalised."""
        return [part.weight for part in self.modules() if isinstance(part, nn.Conv2d) and part.bias is None]

    def encode(self, layers: Tensor) -> tuple[Tensor, Tensor]:
        """The backbone and its feature pyramid (section 5.3.1). It gives fine features, and what frames share."""
        fine = self.fine(layers)
        middle = self.middle(fine)
        return fine, torch.cat((middle + doubled(self.coarse(middle)), observability(layers)), dim=1)

    def decode(self, fine: Tensor, own: Tensor, other: Tensor, aggregates: Tensor) -> Outputs:
        """`own` and `other` are what two frames share. Where `aggregates` is 0, the other serves only the flow."""
        features, observed = own[:, :FEATURES], own[:, FEATURES:]
        flow = self.flow(features, other[:, :FEATURES])
        carried = warped(other, flow.detach())
        # Each frame counts by how well it observed the cell (after equation 7.11).
        share = aggregates * carried[:, FEATURES:] / (observed + carried[:, FEATURES:] + 0.1)
        aggregated = features + share * (carried[:, :FEATURES] - features)
        heads = self.head(fine + doubled(self.fuse(aggregated)))
        centre, classes, box, deviations, embedding = heads.split(self.parts, dim=1)
        return Outputs(centre, classes, box, deviations, embedding, flow)
