"""`python -m gridtruth_trainer FOLDER` trains by the folder's plan.json, and prints its progress as lines of JSON."""

import json
import sys
from pathlib import Path

import torch

from .export import export
from .plan import Plan
from .training import train


def report(news: dict[str, object]) -> None:
    # If Gridtruth has died, this fails on the closed pipe, and so ends the training too.
    print(json.dumps(news), flush=True)


plan = Plan.read(Path(sys.argv[1]))
torch.set_num_threads(plan.threads)
export(train(plan, report), plan)
