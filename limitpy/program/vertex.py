"""One clean mechanism out of the blend of tied mechanisms that an interior-point solver returns."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from limitpy.program.conic import Solution
from limitpy.program.solving import Solver

# A limit counts as reached unless its multiplier is this small beside its slack. Keeping too many does no harm.
IDLE = 1e-4


def vertex(solution: Solution, solver: Solver) -> Solution:
    """The same stresses with a basic set of multipliers: no part of the mechanism is a mechanism by itself.

    Each cone that is reached is replaced by its tangent plane, the rest are dropped, and the simplex method does
    what remains.
    """
    from limitpy.program.with_highs import Simplex

    standard, answer = solution.program.standard, solution.answer
    slack = standard.limit - standard.matrix @ answer.x
    simplex = Simplex(standard, solver, tolerance=1e-9)
    for rows in [standard.zero + np.arange(standard.linear)[:, None], *standard.cone_rows()]:
        room = slack[rows[:, 0]] - np.linalg.norm(slack[rows[:, 1:]], axis=1)
        reached = rows[answer.z[rows[:, 0]] > IDLE * np.maximum(room, 0.0)]
        simplex.add(reached, answer.z[reached] / answer.z[reached[:, :1]])
    return Solution(solution.program, replace(simplex.solve(), x=answer.x))
