"""A quick estimate of a plane frame's critical factor, for the warning that buckling is near.

Each member is one element. Its deflection from the chord has the two cubics of its end rotations and three polynomials
that vanish with their slopes at both ends, which is within 0.1% for Euler's columns.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, eigsh

from limitpy.arrays import Floats
from limitpy.critical.roots import Factors
from limitpy.elasticity.linear import blocks
from limitpy.elasticity.members import compliances, stiffened
from limitpy.frames.frame import IS_ROTATION, Frame
from limitpy.frames.loads import MemberLoads, powers
from limitpy.model import Model

STRAINS = 7  # of a member: its stretch, the turn of its chord, the turns of its ends from that, and the polynomials
SPRING = 1e-13  # of each stiffness: it holds the motions that nothing else resists
NOISE = 1e-6  # of the largest load: a smaller force is rounding error
FARTHEST = 1e6  # times the factor at which the loads first rival a stiffness: a root past this is rounding error

X, WEIGHTS = np.polynomial.legendre.leggauss(7)


def _shapes(x: Floats) -> tuple[Floats, Floats]:
    """The slopes and the curvatures (…, STRAINS) for each strain, at places from −1 to 1 on a member of unit length."""
    legendre, none = np.polynomial.legendre.legvander(x, 5), 0 * x
    slopes = np.stack([none, x**0, (3 * x + 1) * (x - 1) / 4, (3 * x - 1) * (x + 1) / 4], axis=-1)
    curvatures = np.stack([none, none, 3 * x - 1, 3 * x + 1], axis=-1)
    inner = (legendre[..., 3:] - legendre[..., 1:4]) / [10, 14, 18]
    return np.concatenate([slopes, inner], axis=-1), np.concatenate([curvatures, legendre[..., 2:5]], axis=-1)


class Screen:
    """For a frame whose parts all act both ways, under forces alone. Raises `ModelError` for a missing stiffness."""

    def __init__(self, model: Model, groups: Sequence[Mapping[str, float]]) -> None:
        frame = Frame(model)
        length, count = frame.length, len(frame.length)
        EI = np.nan_to_num(np.array([section.EI for section in frame.sections], float))[frame.section]

        along, table = frame.axes[:, 0], np.zeros((count, STRAINS, 2, 6))
        across = np.cross([0.0, 0.0, 1.0], along) / length[:, None]
        table[:, :2, :, :3] = np.stack([along, across], axis=1)[:, :, None] * [[-1.0], [1.0]]
        for end in (0, 1):
            table[:, 2 + end] = -table[:, 1]
            table[:, 2 + end, end, 5] = 1.0
        table[:, 2:4] *= ~frame.released[..., None, None]
        member, strain, ends, freedom = where = np.nonzero(table)
        entries = table[where], (STRAINS * member + strain, 6 * frame.ends[member, ends] + freedom)
        of_nodes = sparse.csr_array(entries, (STRAINS * count, 6 * len(frame.points))) @ frame.freedoms.T
        own = np.column_stack([np.zeros((count, 2), bool), frame.released, np.ones((count, STRAINS - 4), bool)])
        rows = np.flatnonzero(own & (EI > 0)[:, None])
        inner = sparse.csr_array((np.ones(len(rows)), (rows, np.arange(len(rows)))), (own.size, len(rows)))
        self._strains = sparse.hstack([of_nodes, inner], "csr")

        curvatures = _shapes(X)[1]
        elastic = (EI / length)[:, None, None] * (curvatures.T * WEIGHTS / 2 @ curvatures).round(12)
        elastic[:, 0, 0] = 1 / (stiffened(frame, compliances(frame))[:, 0] * length)
        stiffness = self._assembled(elastic)
        diagonal = stiffness.diagonal()
        springs = SPRING * np.where(diagonal > 0, diagonal, diagonal.max(initial=0.0))
        self._stiffness = stiffness + sparse.diags_array(springs)
        self._factors = Factors(self._stiffness) if len(springs) else None

        # Integrals are taken span by span, since the forces jump between spans.
        spans = (loads := MemberLoads(frame)).spans
        whole = length[spans.member, None]
        self._first = np.searchsorted(spans.member, np.arange(count))
        self._weights = np.outer(spans.length, WEIGHTS / 2)
        self._slopes, curvatures = _shapes((2 * spans.start[:, None] + np.outer(spans.length, 1 + X)) / whole - 1)
        self._bending = curvatures * (self._weights / whole)[..., None]
        self._forces = np.array([self._axial(loads, group, elastic[:, 0, 0]) for group in groups])

    def _axial(self, loads: MemberLoads, group: Mapping[str, float], springs: Floats) -> Floats:
        """The axial forces (spans, points), times the lengths that the points stand for."""
        frame, loaded = loads.frame, loads.forces(group)
        N, M = np.moveaxis(powers((1 + X) / 2) @ loaded.cubics[:, :, :2], -1, 0)
        # The loads on a member do the work of any forces that balance them, less that at its ends.
        work = np.add.reduceat((M[:, None] @ self._bending)[:, 0], self._first) * -frame.axes[:, 1, 2:]
        work[:, 0] = np.add.reduceat((N * self._weights).sum(axis=1), self._first) / frame.length
        left = loaded.nodes - frame.on_nodes(loaded.start, loaded.end)
        driving, of_nodes = self._strains.T @ work.ravel(), frame.freedoms @ left.ravel()
        driving[: len(of_nodes)] += of_nodes
        stretch = (self._strains @ self._factors.solve(driving))[::STRAINS] if self._factors else 0.0
        forces = N + (springs * stretch - work[:, 0])[loads.spans.member, None]
        least = NOISE * np.abs(left / np.median(frame.length) ** IS_ROTATION).max()
        return forces * (np.abs(forces) > least) * self._weights

    def _assembled(self, matrices: Floats) -> sparse.csr_array:
        columns = np.arange(self._strains.shape[0]).reshape(-1, STRAINS)
        return self._strains.T.tocsr() @ (blocks(matrices, columns) @ self._strains)

    def _geometric(self, weights: Floats) -> sparse.csr_array:
        weighted = np.tensordot(weights, self._forces, 1)[..., None] * self._slopes
        return self._assembled(np.add.reduceat(weighted.transpose(0, 2, 1) @ self._slopes, self._first))

    def critical(self, fixed: Floats, scaled: Floats, below: float) -> float | None:
        """For weights on the groups: the critical factor if it is below this, and 0 if the fixed loads are too much."""
        if (factors := self._factors) is None:
            return None
        a, b, size = self._stiffness, -self._geometric(scaled), self._stiffness.shape[0]
        if fixed.any() and (factors := Factors(a := a + self._geometric(fixed))).negative:
            return 0.0
        if math.isinf(below):
            below = FARTHEST / (np.abs(b.diagonal() / self._stiffness.diagonal()).max() or 1.0)
        if not Factors(a - below * b).negative:
            return None
        if size == 1:
            return float(a[0, 0] / b[0, 0])
        inverse, start = LinearOperator(a.shape, factors.solve, dtype=float), np.cos(np.arange(size) ** 2.0)
        [largest] = eigsh(b, 1, a, which="LA", v0=start, ncv=min(10, size), tol=1e-2, Minv=inverse)[0]
        return 1 / max(float(largest), 1 / below)
