"""Batches of turned, scaled and thinned crops from the samples. A step's batch depends only on its number."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor

from .net import HEAD_STRIDE, TOP
from .plan import Plan

PAIRS = 8
# Cells along a crop's side.
CROP = 80
# Samples that are held in memory, and the steps after which one makes way for the next.
POOL = 96
TURNOVER = 2
# Cells by which some pairs are set apart, since most of a scene stands still and would teach no flow.
MAX_SHIFT = 8
# What is judged above this was rejected by a person, and is no plain background.
PLAIN = 100

# The columns of a sample's objects, as the worker's queries/training/sample.ts writes them.
# Places are in cells and sizes in metres.
FRAME, TRACK, CLASS, WEIGHT, X, Y, LENGTH, WIDTH, HEIGHT, YAW = range(10)

Bytes = NDArray[np.uint8]
Floats = NDArray[np.float64]


class Sample(NamedTuple):
    """Two frames in one window."""

    # By frame, row, column and layer.
    layers: Bytes
    # In hundredths: how sure it is that no object but those listed has its centre in a cell of the heads.
    judged: Bytes
    objects: Floats
    # Occupied places that are known to be background, and the chance of picking each.
    places: Floats
    chances: Floats


class Crop(NamedTuple):
    layers: Bytes
    judged: Bytes
    objects: Floats


class Batch(NamedTuple):
    """Crops 2n and 2n + 1 are a pair. The objects' FRAME is the number of their crop."""

    layers: Tensor
    judged: Tensor
    objects: Tensor


class Batches:
    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.order = np.random.default_rng(0).permutation(plan.samples)
        self.sample = lru_cache(maxsize=2 * POOL)(self.load)

    def load(self, number: int) -> Sample:
        with np.load(self.plan.folder / "samples" / f"{number}.npz") as file:
            layers, judged, objects = file["layers"], file["judged"], file["objects"]
        weights = judged[1] * (layers[1, TOP, ::HEAD_STRIDE, ::HEAD_STRIDE] > 0)
        places = HEAD_STRIDE * np.argwhere(weights)[:, ::-1].astype(np.float64)
        chances = weights[weights > 0].astype(np.float64) ** 2
        # What fooled the method is rare among the walls and trees, and is what the net is there to tell apart.
        rejected = weights[weights > 0] > PLAIN
        chances[rejected] *= max(1, 3 * chances[~rejected].sum() / max(1, chances[rejected].sum()))
        layers = np.ascontiguousarray(layers.transpose(0, 2, 3, 1))
        return Sample(layers, judged, objects.astype(np.float64), places, chances / max(1, chances.sum()))

    def at(self, step: int) -> Batch:
        random = np.random.default_rng([1, step])
        pool = np.take(self.order, step // TURNOVER + np.arange(min(POOL, self.plan.samples)), mode="wrap")
        pairs = [pair_of(self.sample(int(number)), random) for number in random.choice(pool, PAIRS)]
        mixed = [
            collage(pair, pairs[k - 1], self.plan.cell, random) if k % 4 > 0 else pair for k, pair in enumerate(pairs)
        ]
        crops = [crop for pair in mixed for crop in pair]
        objects = [np.insert(crop.objects[:, FRAME + 1 :], FRAME, number, axis=1) for number, crop in enumerate(crops)]
        return Batch(
            torch.from_numpy(np.stack([crop.layers for crop in crops])).permute(0, 3, 1, 2).contiguous() / 255,
            torch.from_numpy(np.stack([crop.judged for crop in crops]))[:, None] / 100,
            torch.from_numpy(np.concatenate(objects)).float(),
        )


def focus_of(sample: Sample, random: np.random.Generator) -> Floats:
    """Objects are rare, so nearly half of the crops are taken about one."""
    if len(sample.objects) > 0 and (random.random() < 0.45 or len(sample.places) == 0):
        return sample.objects[random.integers(len(sample.objects)), X : Y + 1]
    if len(sample.places) > 0:
        return np.array(sample.places[random.choice(len(sample.places), p=sample.chances)])
    return np.full(2, sample.layers.shape[1] / 2)


def pair_of(sample: Sample, random: np.random.Generator) -> list[Crop]:
    centre = focus_of(sample, random) + random.uniform(-CROP / 4, CROP / 4, 2)
    # Quarter turns at full size keep each cell as a run will see it.
    exact = random.random() < 0.3
    angle = random.integers(4) * math.pi / 2 if exact else random.uniform(0, 2 * math.pi)
    scale = 1.0 if exact else random.uniform(0.88, 1.14)
    cos, sin = math.cos(angle), math.sin(angle)
    axes = np.array([[cos, -sin], [sin, cos]]) * [1, random.choice([1, -1])] / scale
    shift = random.uniform(-MAX_SHIFT, MAX_SHIFT, 2) * (random.random() < 0.5)
    loss = max(0.0, random.uniform(-0.4, 0.5))
    slices = random.random(sample.layers.shape[3] - TOP - 1) >= loss
    crops = [crop_of(sample, frame, np.round(centre + frame * shift), axes) for frame in range(2)]
    for layers, _, objects in crops:
        objects[:, [LENGTH, WIDTH]] *= scale
        layers[:, :, TOP:] *= random.random((CROP, CROP, 1)) >= loss
        # From further away, whole slices fall between two beams.
        layers[:, :, TOP + 1 :] *= slices
    return crops


def crop_of(sample: Sample, frame: int, centre: Floats, axes: Floats) -> Crop:
    """`axes` takes a step in the crop to a step in the sample."""
    objects = sample.objects[sample.objects[:, FRAME] == frame]
    inverse = np.linalg.inv(axes).T
    objects[:, [X, Y]] = (objects[:, [X, Y]] - centre) @ inverse + CROP / 2
    ahead = np.stack([np.cos(objects[:, YAW]), np.sin(objects[:, YAW])], axis=1) @ inverse
    objects[:, YAW] = np.arctan2(ahead[:, 1], ahead[:, 0])
    inside = ((objects[:, [X, Y]] >= 0) & (objects[:, [X, Y]] < CROP)).all(axis=1)
    layers = resampled(sample.layers[frame], centre, axes, CROP)
    judged = resampled(sample.judged[frame], centre / HEAD_STRIDE, axes, CROP // HEAD_STRIDE)
    # The rim shows parts of objects whose centres lie outside.
    return Crop(layers, np.pad(judged[2:-2, 2:-2], 2), objects[inside])


def resampled(grid: Bytes, centre: Floats, axes: Floats, side: int) -> Bytes:
    """By the nearest cell, and 0 beyond the grid."""
    steps = np.arange(side) + 0.5 - side / 2
    x, y = (np.floor(centre[k] + axes[k, 0] * steps + axes[k, 1] * steps[:, None]).astype(int) for k in range(2))
    crop: Bytes = grid[y.clip(0, len(grid) - 1), x.clip(0, len(grid) - 1)]
    crop[(np.minimum(x, y) < 0) | (np.maximum(x, y) >= len(grid))] = 0
    return crop


def distances(objects: Floats, cell: float) -> Floats:
    """By object, row and column of the heads' cells: the metres to the object's box."""
    steps = (np.arange(CROP // HEAD_STRIDE) + 0.5) * HEAD_STRIDE
    x, y, length, width, yaw = objects[:, [X, Y, LENGTH, WIDTH, YAW]].T[:, :, None, None]
    dx, dy = cell * (steps - x), cell * (steps[:, None] - y)
    along, across = np.cos(yaw) * dx + np.sin(yaw) * dy, np.cos(yaw) * dy - np.sin(yaw) * dx
    return np.asarray(np.maximum(np.abs(along) - length / 2, np.abs(across) - width / 2))


def collage(pair: list[Crop], ground: list[Crop], cell: float, random: np.random.Generator) -> list[Crop]:
    """A pair's objects, negatives and some patches on another's ground, lest the net know them by their places."""
    margin = random.uniform(0.4, 1.2)
    patches = np.kron(random.random((8, 8)) < 0.25, np.ones((CROP // HEAD_STRIDE // 8,) * 2, dtype=bool))
    crops = []
    for top, below in zip(pair, ground, strict=True):
        own = (distances(top.objects, cell) < margin).any(axis=0)
        theirs = distances(below.objects, cell) < 0.4
        is_covered = (theirs & own).any(axis=(1, 2))
        mask = own | theirs[is_covered].any(axis=0) | ((patches | (top.judged > PLAIN)) & ~theirs.any(axis=0))
        fine = mask.repeat(HEAD_STRIDE, axis=0).repeat(HEAD_STRIDE, axis=1)[:, :, None]
        crops.append(
            Crop(
                np.where(fine, top.layers, below.layers),
                np.where(mask, top.judged, below.judged),
                np.concatenate((top.objects, below.objects[~is_covered])),
            )
        )
    return crops
