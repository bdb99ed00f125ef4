"""Least-squares work on the equalities of a program: exact equilibrium, and motions that nothing resists."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from limitpy.arrays import Floats, Ints
from limitpy.program.conic import Program, Solution

# Rows may be empty or dependent, so the normal equations are shifted by a little more than rounding error.
SHIFT = 1e-14
SWEEPS = 4
ROUNDING = 1e-14
# A motion is free when its strains are this small beside it. A cantilever in 10,000 pieces is stiffer still.
FREE = 1e-10
IDLE = 1e-9  # the work of loads that do not drive a motion, where that on the whole mechanism is 1


class Balance:
    """The equalities of a program, or else the rows `held` as equalities, scaled to unit size and factorised once."""

    def __init__(self, program: Program, held: Ints | None = None) -> None:
        self._program, standard = program, program.standard
        self._equations, unknowns = program.balance.shape
        self._all = rows = standard.matrix.tocsr()
        # A row with spare unknowns belongs to a strength domain, and holds no stress to any one value.
        self._plain = np.diff(rows[:, unknowns + 1 :].indptr) == 0
        self._rows = np.flatnonzero(self._plain[: standard.zero]) if held is None else held
        rows = rows[self._rows]
        matrix = rows[:, :unknowns]
        norms = np.sqrt((matrix * matrix).sum(axis=1))
        # A row of mere rounding error must not be blown up into a real equation.
        self._weights = 1 / np.where(norms > 1e-9, norms, 1.0)
        self._matrix = sparse.diags_array(self._weights) @ matrix
        self._scaled = self._weights * rows[:, [unknowns]].toarray().ravel()
        self._limit = self._weights * standard.limit[self._rows]
        normal = self._matrix @ self._matrix.T + SHIFT * sparse.eye_array(len(self._rows))
        options = {"SymmetricMode": True}
        self._solve = splu(normal.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options=options).solve

    def _residual(self, stresses: Floats, factor: float) -> Floats:
        return self._limit - factor * self._scaled - self._matrix @ stresses

    def restored(self, stresses: Floats, factor: float) -> Floats:
        """The nearest stresses that balance the loads at this factor to rounding error."""
        for _ in range(SWEEPS):
            stresses = stresses + self._matrix.T @ self._solve(self._residual(stresses, factor))
        return stresses

    def one_sided(self, stresses: Floats, factor: float) -> Floats:
        """The restored stresses, moved on to the right side of every zero capacity where that can be done exactly.

        No scaling would bring them there, since zero stress lies on the boundary of such a domain.
        """
        program, standard = self._program, self._program.standard
        rows = [
            rows[:, form.zero : form.zero + form.linear][form.limit[:, form.zero : form.zero + form.linear] == 0]
            for rows, form in zip(program.rows, (points.form for points in program.points), strict=True)
        ]
        zeros = np.concatenate(rows)
        zeros, held = zeros[self._plain[zeros]], self._rows
        stresses = self.restored(stresses, factor)
        for _ in range(SWEEPS):
            slack = standard.limit[zeros] - self._all[zeros][:, : len(stresses) + 1] @ np.append(stresses, factor)
            if not (slack < -ROUNDING).any():
                break
            held = np.union1d(held, zeros[slack < 0])
            firmer = Balance(program, held)
            moved = firmer.restored(stresses, factor)
            if np.abs(firmer._residual(moved, factor)).max() > 100 * ROUNDING:
                break
            stresses = moved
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

    def steadied(self, solution: Solution) -> Solution:
        """Without whatever part of its motion strains nothing, provided that no load drives that part."""
        if self.free_motion() is None:
            return solution
        z = solution.answer.z.copy()
        free = z[self._rows] / self._weights
        for _ in range(SWEEPS):
            free -= self._solve(self._matrix @ (self._matrix.T @ free))
        if abs(free @ self._scaled) + abs(free @ self._limit) > IDLE:
            return solution
        z[self._rows] -= self._weights * free
        return replace(solution, answer=replace(solution.answer, z=z))
