"""The net as an ONNX graph that takes one frame at a time."""

import onnx
import torch
from torch import Tensor, nn

from .net import FEATURE_STRIDE, FEATURES, Net, Outputs
from .plan import Plan


class OneFrame(nn.Module):
    """It hands out what its frame shares, to be given back as `other` with the next, so the backbone runs once."""

    def __init__(self, net: Net) -> None:
        super().__init__()
        self.net = net

    def forward(self, layers: Tensor, other: Tensor, aggregates: Tensor) -> tuple[Tensor, ...]:
        fine, shared = self.net.encode(layers.float() * (1 / 255))
        return shared, *self.net.decode(fine, shared, other, aggregates)


def export(net: Net, plan: Plan) -> None:
    side = plan.side // FEATURE_STRIDE
    inputs = {
        "layers": torch.zeros(1, plan.layers, plan.side, plan.side, dtype=torch.uint8),
        "other": torch.zeros(1, FEATURES + 1, side, side),
        "aggregates": torch.ones(1),
    }
    program = torch.onnx.export(
        OneFrame(net).eval(),
        tuple(inputs.values()),
        input_names=list(inputs),
        output_names=["shared", *Outputs._fields],
        opset_version=18,
        dynamo=True,
        verbose=False,
    )
    assert program is not None
    model = program.model_proto
    model.producer_name = "gridtruth"
    # The exporter notes each node's place in the source, with this machine's paths.
    for part in (model.graph, *model.graph.node):
        del part.metadata_props[:]
    onnx.save(model, plan.folder / "graph.onnx")
