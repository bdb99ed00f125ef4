"""Ever better layouts of yield lines: choose lines, move their nodes, add nodes, and again."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count

import numpy as np

from limitpy.arrays import Floats
from limitpy.slabs.bounds import Upper
from limitpy.slabs.plan import Loads, Plan
from limitpy.yieldlines.cloud import beside, lattice, rings, scattered
from limitpy.yieldlines.ground import Ground
from limitpy.yieldlines.linear import Halted
from limitpy.yieldlines.moves import SETTLED, moved
from limitpy.yieldlines.network import Network, Pattern
from limitpy.yieldlines.polish import polished
from limitpy.yieldlines.proof import proved
from limitpy.yieldlines.selection import selected
from limitpy.yieldlines.table import table

GROWTH = 1.4  # of the lattice's nodes from one layout to the next
MOST_NODES = 5000
# Lines considered at once, in the first layout and later: every pair of up to about 280 and 630 nodes.
FIRST_CANDIDATES, CANDIDATES = 40_000, 200_000
FIRST_ROUNDS, ROUNDS = 8, 12  # of moves
FIRST_EFFORT = 1500  # a first layout with many lines gets fewer: about this many rounds times lines
WORTHWHILE, PATIENCE = 1e-4, 3  # the search ends when so many layouts in a row each gain less than this part
BENDS = (0.08, 0.025)  # tried by turns: one opens a corner into a fan, the other splits a fan's narrow blades


@dataclass(frozen=True)
class Layout:
    """A mechanism of rigid panels, in the plan's scaled units."""

    lines: Floats  # (lines, 2, 2): whole straight yield lines, those along clamped edges among them
    rotations: Floats  # (lines,): sagging is positive, and the largest deflection is 1
    upper: Upper  # the same mechanism, of degree 1, on a mesh whose edges contain the lines and the drawing


def _patterns(ground: Ground, first: int, halted: Halted) -> Iterator[Pattern]:
    """Ever better patterns, each among the nodes of the one before, points beside them, and a finer lattice."""
    start = Network.bare(ground, np.zeros((0, 2)), np.zeros(0, int))
    best: Pattern | None = None
    hubs, idle = len(ground.hubs), 0
    for level in count():
        # A floor needs some nodes in every bay, however few are asked for.
        nodes = max(first, 6 * ground.columns, 1) * GROWTH**level
        spacing = 1.15 * np.sqrt(ground.region.area / nodes)
        rays = 4 * min(int(np.sqrt(nodes / max(hubs, 1)) / 2.5 + 1), 16)
        near = beside(best, spacing / 2, BENDS[(level - 1) % 2]) if best else []
        cloud = scattered(
            best.network if best else start, [*near, rings(ground, rays, spacing), *lattice(ground, spacing)]
        )
        if idle == PATIENCE or (level and len(cloud.nodes) > MOST_NODES) or halted():
            return
        idle += 1
        if (pattern := selected(cloud, CANDIDATES if level else FIRST_CANDIDATES, 1e-3, halted)) is None:
            continue
        rounds = ROUNDS if level else min(FIRST_ROUNDS, 1 + FIRST_EFFORT // len(pattern.rotations))
        pattern = polished(moved(pattern, spacing / 20, WORTHWHILE / (30 if level else 1), rounds, halted))
        gain = (best.factor - pattern.factor) / best.scale if best else np.inf
        # A trifling gain is not worth a busier pattern.
        busier = best is not None and len(pattern.rotations) > len(best.rotations)
        if gain > (WORTHWHILE / 5 if busier else SETTLED) and not halted():
            best, idle = pattern, 0 if gain > WORTHWHILE else idle
            yield best


def layouts(plan: Plan, fixed: Loads, scaled: Loads, halted: Halted, first: int = 60) -> Iterator[Layout]:
    """Layouts with ever lower factors, the first from about `first` nodes, until more nodes no longer pay.

    There is none if no mechanism lets the scaled loads do work, or if the fixed loads alone find one that they do not
    move.
    """
    if not plan.total(scaled) or plan.restraints()[2].all():
        return
    least = np.inf
    for pattern in _patterns(Ground(plan, fixed, scaled), first, halted):
        upper = proved(plan, fixed, scaled, pattern)
        if upper is not None and upper.factor < least:
            least, lines = upper.factor, table(upper).lines
            yield Layout(lines.ends, lines.rotation, upper)
