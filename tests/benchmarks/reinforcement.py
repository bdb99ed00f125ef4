"""How long the least reinforcement of a simply supported square takes, and how much of that is its proof."""

from __future__ import annotations

import time
from dataclasses import dataclass

import limitpy as lp


@dataclass(frozen=True)
class Designed:
    seconds: float
    proof_seconds: float
    objective: float
    optimality_gap: float


def square() -> Designed:
    """As a free field, to the default gap."""
    slab = {"outline": [[0, 0], [1, 0], [1, 1], [0, 1]], "edges": "simple", "strength": {}}
    model = lp.Model(slabs={"s": slab}, loads={"q": [{"slab": "s", "pressure": 1}]}, design={"slabs": ["s"]})
    start = time.perf_counter()
    result = lp.design(model)
    seconds = time.perf_counter() - start
    return Designed(seconds, result.collapse.certificate.notes["seconds"], result.objective, result.optimality_gap)
