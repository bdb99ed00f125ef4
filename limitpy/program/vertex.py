"""One clean mechanism out of the blend of tied mechanisms that an interior-point solver returns."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from scipy import sparse

from limitpy.program.conic import Solution
from limitpy.program.solving import Solver

# A limit counts as reached unless its multiplier is this small beside its slack. Keeping too many does no harm.
IDLE = 1e-4


def vertex(solution: Solution, solver: Solver) -> Solution:
    """The same stresses with a basic set of multipliers: no part of the mechanism is a mechanism by itself.

    Each cone or hull that is reached is replaced by its tangent plane, the rest are dropped, and the simplex method
    does what remains.
    """
    from limitpy.program.with_highs import Simplex

    program, standard, z = solution.program, solution.program.standard, solution.answer.z
    slack = standard.limit - standard.matrix @ solution.answer.x
    hulls = [rows for rows, points in zip(program.rows, program.points, strict=True) if points.form.hull.size]
    of_hull = np.zeros(len(z), bool)
    for rows in hulls:
        of_hull[rows] = True
    # Without its spare unknowns, the sum of a hull's rows times their multipliers is the plane.
    kept = (np.arange(standard.matrix.shape[1]) <= standard.objective) | (abs(standard.matrix).T @ of_hull == 0)
    matrix = standard.matrix @ sparse.diags_array(kept.astype(float))
    plain = ~of_hull & (abs(standard.matrix) @ ~kept == 0)

    simplex = Simplex(replace(standard, matrix=matrix), solver, tolerance=1e-9)
    simplex.add(np.flatnonzero(plain[: standard.zero])[:, None], 1.0, equal=True)
    for rows in [standard.zero + np.arange(standard.linear)[:, None], *standard.cone_rows()]:
        room = slack[rows[:, 0]] - np.linalg.norm(slack[rows[:, 1:]], axis=1)
        reached = rows[plain[rows[:, 0]] & (z[rows[:, 0]] > IDLE * np.maximum(room, 0.0))]
        simplex.add(reached, z[reached] / z[reached[:, :1]])
    for rows in hulls:
        simplex.add(rows, z[rows] / np.abs(z[rows]).max(axis=1, keepdims=True, initial=1e-300))
    return Solution(program, replace(simplex.solve(), x=solution.answer.x))
