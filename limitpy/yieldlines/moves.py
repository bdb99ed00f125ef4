"""Moving a pattern's nodes downhill, by sequential linear programming.

Each step solves the layout's own equations, linearised in the positions, so lines that must be straight, or meet in a
point, stay so. Newton's method then removes the error of second order, and every pattern on the way is a mechanism.
"""

from __future__ import annotations

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from limitpy.arrays import Floats
from limitpy.yieldlines.equations import Equations
from limitpy.yieldlines.linear import Halted, Linear
from limitpy.yieldlines.network import Pattern
from limitpy.yieldlines.selection import program
from limitpy.yieldlines.tidy import astray, restored, shifted, tidied

STRIDE = 0.3  # the longest move, as a part of the shortest line at the node
STEPS = 3  # between one tidying and the next
BUSY, ROUGH = 100, 1e-3  # with more lines, the first tidying may raise the factor by this part; moves win it back
SETTLED = 1e-10  # a change in the factor below this part is no change


def cleaned(pattern: Pattern, reach: float, loss: float) -> Pattern:
    """The pattern tidied with the longest reach that raises the factor by no more than the part `loss`."""
    tolerance = pattern.network.ground.tolerance
    for distance in (reach, reach / 4, reach / 30, tolerance):
        clean = tidied(pattern, max(distance, tolerance))
        if clean is not None and clean.factor <= pattern.factor + (loss + SETTLED) * pattern.scale:
            return clean
    return pattern


def linearised(equations: Equations, nodes: Floats, motion: Floats, limits: Floats) -> Linear:
    """The program of the layout with the moves, each as a part of its limit, as further unknowns."""
    still, (cost, work) = program(equations, nodes), equations.energy_rates(nodes, motion)
    rates = sparse.vstack([equations.misfit_rates(nodes, motion), sparse.csr_array(work[None])], format="csr")
    rates.data *= limits[rates.indices]
    free = 1.0 * (abs(rates).sum(axis=0) > 1e-10)
    return Linear(
        sparse.hstack([still.matrix, rates], format="csc"),
        np.append(still.forward, cost * limits),
        np.append(still.backward, -cost * limits),
        np.append(still.low, -free),
        np.append(still.high, free),
    )


def _step(
    equations: Equations, pattern: Pattern, stride: Floats, halted: Halted
) -> tuple[Pattern | None, Floats, float]:
    """The next pattern, if there is one; the moves, as parts of their limits; and the gain that they promised."""
    network, count = pattern.network, len(pattern.motion)
    limits = stride * np.repeat(network.room, 2)
    optimum = linearised(equations, network.nodes, pattern.motion, limits).solve(
        "simplex" if count < 500 else "interior", halted
    )
    if optimum is None or pattern.factor - optimum.value <= SETTLED * pattern.scale:
        return None, np.zeros(len(stride)), 0.0
    motion, moves = np.split(optimum.x, [count])
    return restored(equations, shifted(network, moves * limits), motion), moves, pattern.factor - optimum.value


def moved(pattern: Pattern, reach: float, gain: float, rounds: int, halted: Halted) -> Pattern:
    """A better and cleaner pattern. Things within reach are merged; a round that gains less than `gain` is the last.

    A step that overshoots is taken all the same, and the next is shorter: most nodes will have moved the right way.
    """
    best = pattern = cleaned(pattern, reach, ROUGH if np.count_nonzero(pattern.rotations) > BUSY else gain)
    stride = np.full(pattern.network.nodes.size, STRIDE / 2)
    heading = np.zeros(stride.shape)
    for _ in range(rounds):
        equations, promise = Equations(pattern.network), 0.0
        for _ in range(STEPS):
            trial, moves, promise = _step(equations, pattern, stride, halted)
            if not promise:
                break
            if trial is None:
                stride /= 3
            elif (spoilt := astray(trial.network, pattern.network)).any():
                stride.reshape(-1, 2)[np.unique(trial.network.lines[spoilt])] /= 4
            else:
                # A node that turns back has passed its best place.
                growth = np.where(moves * heading < 0, 0.5, 1.4) / (1 if trial.factor < pattern.factor else 2)
                pattern, heading, stride = trial, moves, np.minimum(stride * growth, STRIDE)
                best = pattern if pattern.factor < best.factor else best
        if promise <= gain * pattern.scale or halted():
            break
        nodes = pattern.network.nodes
        pattern = cleaned(pattern, reach, promise / 3 / pattern.scale)
        nearest = KDTree(nodes).query(pattern.network.nodes)[1]
        stride, heading = (each.reshape(-1, 2)[nearest].ravel() for each in (stride, heading))
    return cleaned(best, reach, gain / 10)
