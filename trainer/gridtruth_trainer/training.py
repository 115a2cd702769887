"""The loop, which can be stopped at any moment and go on from its last checkpoint as if it had not been."""

from collections.abc import Callable

import torch

from .batches import PAIRS, Batches
from .losses import Objective, partners
from .net import Net
from .optimiser import Optimiser, pace_at
from .plan import Plan

# Steps to a point of the loss curve, and to a checkpoint.
REPORT = 10
CHECKPOINT = 50


def train(plan: Plan, report: Callable[[dict[str, object]], None]) -> Net:
    torch.manual_seed(0)
    net, objective, batches = Net(plan.layers, plan.classes), Objective(plan.cell), Batches(plan)
    optimiser = Optimiser(net.kernels(), [*net.parameters(), *objective.parameters()])
    parts: dict[str, torch.nn.Module | torch.optim.Optimizer] = {
        "net": net,
        "objective": objective,
        "muon": optimiser.muon,
        "adam": optimiser.adam,
    }
    checkpoint = plan.folder / "checkpoint.pt"
    curve: list[dict[str, float]] = []
    if checkpoint.exists():
        saved = torch.load(checkpoint, weights_only=True)
        for name, part in parts.items():
            part.load_state_dict(saved[name])
        curve = saved["curve"]
    done = int(curve[-1]["step"]) if curve else 0
    report({"resumedAt": done, "curve": curve})

    # A quarter of the pairs go without aggregation, so that the net can be run either way.
    aggregates = (torch.arange(2 * PAIRS) >= PAIRS // 2).float()[:, None, None, None]
    losses = []
    for step in range(done + 1, plan.steps + 1):
        batch = batches.at(step)
        fine, shared = net.encode(batch.layers)
        total, loss = objective(net.decode(fine, shared, partners(shared), aggregates), batch)
        optimiser.descend(total, pace_at(step - 1, plan.steps))
        losses.append(loss)
        if step % REPORT == 0 or step == plan.steps:
            curve.append({"step": step, "loss": sum(losses) / len(losses)})
            losses.clear()
            if step % CHECKPOINT == 0 or step == plan.steps:
                partial = checkpoint.with_suffix(".partial")
                torch.save({"curve": curve, **{name: part.state_dict() for name, part in parts.items()}}, partial)
                partial.replace(checkpoint)
            report({"curve": curve[-1:]})
    return net
