"""Ever better layouts of yield lines: choose lines, move their nodes, add nodes, and again."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from limitpy.arrays import Floats
from limitpy.slabs.bounds import Upper
from limitpy.slabs.plan import Loads, Plan
from limitpy.yieldlines.cloud import lattice, rings, scattered
from limitpy.yieldlines.ground import Ground
from limitpy.yieldlines.linear import Halted
from limitpy.yieldlines.moves import moved
from limitpy.yieldlines.network import Network, Pattern
from limitpy.yieldlines.proof import proved
from limitpy.yieldlines.selection import selected
from limitpy.yieldlines.shadows import lengths
from limitpy.yieldlines.table import table


@dataclass(frozen=True)
class Layout:
    lines: Floats  # (lines, 2, 2)
    rotations: Floats  # (lines,); sagging is positive
    upper: Upper


def layouts(plan: Plan, fixed: Loads, scaled: Loads, halted: Halted, first: int = 60) -> Iterator[Layout]:
    if not plan.total(scaled):
        return
    ground = Ground(plan, fixed, scaled)
    if ground.region.is_empty:
        return
    empty = Network.bare(ground, np.zeros((0, 2)), np.zeros(0, int))
    count, least, best = max(first, 6 * len(ground.hubs)), np.inf, None
    for level in range(8):
        spacing = np.sqrt(ground.region.area / count) * 1.15
        rays = 4 * int(np.sqrt(count / max(len(ground.hubs), 1)) / 2.5 + 1)
        groups = [(rings(ground, rays, spacing), spacing / 8), (lattice(ground, spacing), spacing)]
        start = scattered(best.network if best else empty, groups)
        pattern = selected(start, 300_000, 1e-3, halted)
        if halted():
            return
        count *= 1.8
        if pattern is None:
            continue
        pattern = moved(pattern, spacing / 20, 1e-8 if len(pattern.motion) < 200 else 1e-5, 8, halted)
        upper = proved(plan, fixed, scaled, pattern)
        if upper is not None and upper.factor < least:
            least, best = upper.factor, pattern
            lines = table(upper).lines
            yield Layout(lines.ends, lines.rotation, upper)
