"""Least-squares work on the equalities of a program: exact equilibrium, and motions that nothing resists."""

from __future__ import annotations

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from limitpy.arrays import Floats
from limitpy.program.conic import Program

# Rows may be empty or dependent, so the normal equations are shifted by a little more than rounding error.
SHIFT = 1e-14
SWEEPS = 4
# A motion is free when its strains are this small beside it. A cantilever in 10,000 pieces is stiffer still.
FREE = 1e-10


class Balance:
    """The equalities of a program, with unit rows, factorised once."""

    def __init__(self, program: Program) -> None:
        standard = program.standard
        self._equations, unknowns = program.balance.shape
        rows = standard.matrix[:, : unknowns + 1].tocsr()[: standard.zero]
        matrix = rows[:, :unknowns]
        norms = np.sqrt((matrix * matrix).sum(axis=1))
        # A row of mere rounding error must not be blown up into a real equation.
        self._weights = 1 / np.where(norms > 1e-9, norms, 1.0)
        self._matrix = sparse.diags_array(self._weights) @ matrix
        self._scaled = self._weights * rows[:, [unknowns]].toarray().ravel()
        self._limit = self._weights * standard.limit[: standard.zero]
        normal = self._matrix @ self._matrix.T + SHIFT * sparse.eye_array(standard.zero)
        options = {"SymmetricMode": True}
        self._solve = splu(normal.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options=options).solve

    def restored(self, stresses: Floats, factor: float) -> Floats:
        """The nearest stresses that balance the loads at this factor to rounding error."""
        for _ in range(SWEEPS):
            residual = self._limit - factor * self._scaled - self._matrix @ stresses
            stresses = stresses + self._matrix.T @ self._solve(residual)
        return stresses

    def free_motion(self) -> Floats | None:
        """A blend of all the motions that strain nothing, if there is one, by inverse iteration."""
        motion = np.random.default_rng(0).standard_normal(len(self._weights))
        if not motion.size:
            return None
        for _ in range(SWEEPS):
            motion = self._solve(motion)
            motion /= np.abs(motion).max()
        if np.abs(self._matrix.T @ motion).max(initial=0.0) > FREE:
            return None
        return (self._weights * motion)[: self._equations]
