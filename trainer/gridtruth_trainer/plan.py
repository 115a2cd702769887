"""What `gridtruth train` asks for."""

import json
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Plan:
    folder: Path
    samples: int
    steps: int
    threads: int
    classes: int
    layers: int
    # Cells along the side of a window, and metres along the side of a cell.
    side: int
    cell: float

    @staticmethod
    def read(folder: Path) -> "Plan":
        return Plan(folder, **json.loads((folder / "plan.json").read_text(encoding="utf-8")))
