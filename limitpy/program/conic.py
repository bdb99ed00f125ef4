"""The program of limit analysis, and its translation to and from the form that solvers take.

    maximise λ   subject to   B s = λ f + f0,   σ_k(s, λ) in K_k for every stress point k

The multipliers of the equalities are the motion of the mechanism, and those of the strength domains its strains.
Whoever builds a program makes it dimensionless: the solvers' own scaling has a short reach.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np
from scipy import sparse

from limitpy.arrays import Floats, Ints

Outcome = Literal["solved", "unbounded", "infeasible", "stopped", "failed"]


@dataclass(frozen=True)
class ConicForm:
    """A batch of convex sets: σ belongs if `limit − stress·σ − spare·a` lies in the cone for some spare unknowns a.

    The cone is `zero` equalities, then `linear` inequalities, then second-order cones of the sizes in `cones`.
    A `hull` gives each point further spare unknowns that may not be negative, with their entries in its first rows.
    """

    stress: Floats  # (points, rows, stresses)
    limit: Floats  # (points, rows)
    spare: Floats  # (rows, spare unknowns)
    zero: int = 0
    linear: int = 0
    cones: tuple[int, ...] = ()
    hull: Floats = field(default_factory=lambda: np.zeros((0, 0, 0)))  # (points, unknowns, first rows)

    @classmethod
    def half_spaces(cls, normals: Floats, limits: Floats) -> ConicForm:
        """normal·σ ≤ limit, for normals of shape (points, rows, stresses)."""
        return cls(normals, limits, np.zeros((normals.shape[1], 0)), linear=normals.shape[1])


@dataclass(frozen=True)
class Points:
    """Stress points that share a form. Their stresses are `operator @ (s, λ) + offset`, point after point."""

    form: ConicForm
    operator: sparse.csr_array
    offset: Floats | float = 0.0

    @classmethod
    def on_unknowns(cls, form: ConicForm, columns: Ints, unknowns: int) -> Points:
        """Points whose stresses are themselves unknowns of the program."""
        size = columns.size
        return cls(form, sparse.csr_array((np.ones(size), columns.ravel(), np.arange(size + 1)), (size, unknowns + 1)))

    @classmethod
    def pushing(cls, columns: Ints, unknowns: int) -> Points:
        """Unknowns that may not be negative: the reactions of supports that cannot pull."""
        form = ConicForm.half_spaces(-np.ones((len(columns), 1, 1)), np.zeros((len(columns), 1)))
        return cls.on_unknowns(form, columns, unknowns)


@dataclass(frozen=True)
class Standard:
    """Maximise x[objective] subject to `limit − matrix @ x` in the cone, whose parts are ordered as in a form."""

    matrix: sparse.csc_array
    limit: Floats
    objective: int
    zero: int
    linear: int
    cones: Ints
    squares: Floats | None = None  # as in a program, for the first unknowns

    @property
    def cost(self) -> Floats:
        """The vector whose product with x is to be minimised."""
        cost = np.zeros(self.matrix.shape[1])
        cost[self.objective] = -1.0
        return cost

    @property
    def heads(self) -> Ints:
        """The first row of each second-order cone."""
        return self.zero + self.linear + np.cumsum(self.cones) - self.cones

    def cone_rows(self) -> list[Ints]:
        """The rows of the second-order cones, as one array (cones, size) for each size."""
        return [self.heads[self.cones == size, None] + np.arange(size) for size in np.unique(self.cones)]


@dataclass(frozen=True)
class Answer:
    """What a solver returns for a standard form: unknowns and multipliers."""

    outcome: Outcome
    x: Floats
    z: Floats

    @classmethod
    def none(cls, outcome: Outcome, standard: Standard) -> Answer:
        return cls(outcome, np.zeros(standard.matrix.shape[1]), np.zeros(standard.matrix.shape[0]))


@dataclass(frozen=True)
class Program:
    balance: sparse.csr_array  # B
    scaled: Floats  # f
    fixed: Floats  # f0
    points: tuple[Points, ...]
    ceiling: float | None = None  # a limit on λ, where only "at least this much" is asked
    squares: Floats | None = None  # for Clarabel: λ − ½ Σ squares × s² is maximised instead

    @cached_property
    def _bounds(self) -> int:
        """How many inequalities come before those of the points: the ceiling, and the signs of the hulls' unknowns."""
        return (self.ceiling is not None) + sum(int(p.form.hull.any(axis=2).sum()) for p in self.points)

    @cached_property
    def rows(self) -> list[Ints]:
        """Where each batch's rows (points, rows) stand in the standard form."""
        forms = [points.form for points in self.points]
        cursor = self.balance.shape[0]
        parts: list[list[Ints]] = [[] for _ in forms]
        for kind in range(3):
            cursor += self._bounds if kind == 1 else 0
            for part, form in zip(parts, forms, strict=True):
                shape = len(form.limit), (form.zero, form.linear, sum(form.cones))[kind]
                part.append(cursor + np.arange(shape[0] * shape[1]).reshape(shape))
                cursor += part[-1].size
        return [np.hstack(part) for part in parts]

    @cached_property
    def standard(self) -> Standard:
        equations, unknowns = self.balance.shape
        zero = equations + sum(len(p.form.limit) * p.form.zero for p in self.points)
        linear = self._bounds + sum(len(p.form.limit) * p.form.linear for p in self.points)
        cones = [np.tile(np.array(p.form.cones, dtype=int), len(p.form.limit)) for p in self.points]
        limit = np.zeros(zero + linear + sum(int(sizes.sum()) for sizes in cones))

        balance, loaded = self.balance.tocoo(), np.flatnonzero(self.scaled)
        entries = [
            (balance.row, balance.col, -balance.data),
            (loaded, np.full(len(loaded), unknowns), self.scaled[loaded]),
        ]
        limit[:equations] = -self.fixed
        if self.ceiling is not None:
            entries.append((np.array([zero]), np.array([unknowns]), np.ones(1)))
            limit[zero] = self.ceiling

        width, bound = unknowns + 1, zero + (self.ceiling is not None)
        for points, rows in zip(self.points, self.rows, strict=True):
            form = points.form
            count, _, size = form.stress.shape
            point, row, stress = np.nonzero(form.stress)
            faces = sparse.csr_array(
                (form.stress[point, row, stress], (rows[point, row], point * size + stress)), (len(limit), count * size)
            )
            block = (faces @ points.operator).tocoo()
            entries.append((block.row, block.col, block.data))
            limit[rows] = form.limit - (form.stress @ np.broadcast_to(points.offset, (count, size))[..., None])[..., 0]

            row, spare = np.nonzero(form.spare)
            columns = width + form.spare.shape[1] * np.arange(count)[:, None] + spare
            entries.append((rows[:, row].ravel(), columns.ravel(), np.tile(form.spare[row, spare], count)))
            width += count * form.spare.shape[1]

            point, corner = np.nonzero(form.hull.any(axis=2))
            own, hull = np.arange(len(point)), form.hull[point, corner]
            corner, row = np.nonzero(hull)
            entries.append((rows[point[corner], row], width + corner, hull[corner, row]))
            entries.append((bound + own, width + own, -np.ones(len(own))))
            width, bound = width + len(own), bound + len(own)

        row, column, value = (np.concatenate(part) for part in zip(*entries, strict=True))
        matrix = sparse.csc_array((value, (row, column)), (len(limit), width))
        return Standard(matrix, limit, unknowns, zero, linear, np.concatenate([np.zeros(0, int), *cones]), self.squares)


@dataclass(frozen=True)
class Solution:
    """A solver's answer in the program's own terms. It proves nothing until it has been rechecked."""

    program: Program
    answer: Answer
    care: int = 0  # with which it was found

    @property
    def solved(self) -> bool:
        return self.answer.outcome == "solved"

    @property
    def factor(self) -> float:
        return float(self.answer.x[self.program.balance.shape[1]])

    @property
    def stresses(self) -> Floats:
        return self.answer.x[: self.program.balance.shape[1]]

    @property
    def motion(self) -> Floats:
        return self.answer.z[: self.program.balance.shape[0]]

    @property
    def violation(self) -> float:
        """By how much the unknowns break any equality or linear inequality."""
        standard = self.program.standard
        slack = standard.limit - standard.matrix @ self.answer.x
        equal, linear = slack[: standard.zero], slack[standard.zero : standard.zero + standard.linear]
        return float(max(np.abs(equal).max(initial=0.0), -linear.min(initial=0.0)))

    def dissipation(self, batch: int) -> Floats:
        """What the program takes each point of one batch to dissipate."""
        return (self.answer.z[self.program.rows[batch]] * self.program.points[batch].form.limit).sum(axis=1)

    def strains(self, batch: int) -> Floats:
        """The plastic strains (points, stresses) of one batch of points."""
        multipliers = self.answer.z[self.program.rows[batch]]
        return np.einsum("pr,prs->ps", multipliers, self.program.points[batch].form.stress)
