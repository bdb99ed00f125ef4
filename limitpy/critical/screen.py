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
from limitpy.elasticity.frame import ElasticFrame
from limitpy.elasticity.linear import blocks
from limitpy.elasticity.members import compliances, stiffened
from limitpy.frames.loads import locate, powers
from limitpy.model import Model

STRAINS = 7  # of a member: its stretch, the turn of its chord, the turns of its ends from that, and the polynomials
SPRING = 1e-13  # of each stiffness: it holds the motions that nothing else resists
FARTHEST = 1e6  # times the factor at which the loads first rival a stiffness: a root past this is rounding error

X, WEIGHTS = np.polynomial.legendre.leggauss(7)
_LEGENDRE = np.polynomial.legendre.legvander(X, 5).T
# At those points of a member of unit length, for each strain.
CURVATURES = np.vstack([0 * X, 0 * X, 3 * X - 1, 3 * X + 1, _LEGENDRE[2:5]])
SLOPES = np.vstack([0 * X, X**0, (3 * X + 1) * (X - 1) / 4, (3 * X - 1) * (X + 1) / 4, _LEGENDRE[3:] - _LEGENDRE[1:4]])
SLOPES[4:] /= np.array([[10], [14], [18]])


class Screen:
    """For a frame whose parts all act both ways. Raises `Unbalanced`, or `ModelError` for a missing stiffness."""

    def __init__(self, model: Model, groups: Sequence[Mapping[str, float]]) -> None:
        solved = ElasticFrame(model, groups)
        frame, length = solved.frame, solved.frame.length
        count, positions = len(length), np.outer(length, (1 + X) / 2).ravel()
        span, part = locate(solved.loads.spans, np.repeat(np.arange(count), len(X)), positions, True)
        forces = np.array([(powers(part) * each.cubics[span, :, 0]).sum(axis=1) for each in solved.linear])
        self._forces = forces * np.outer(length, WEIGHTS / 2).ravel()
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

        elastic = (EI / length)[:, None, None] * (CURVATURES * WEIGHTS / 2 @ CURVATURES.T).round(12)
        elastic[:, 0, 0] = 1 / (stiffened(frame, compliances(frame))[:, 0] * length)
        stiffness = self._assembled(elastic)
        diagonal = stiffness.diagonal()
        springs = SPRING * np.where(diagonal > 0, diagonal, diagonal.max(initial=0.0))
        self._stiffness = stiffness + sparse.diags_array(springs)

    def _assembled(self, matrices: Floats) -> sparse.csr_array:
        columns = np.arange(self._strains.shape[0]).reshape(-1, STRAINS)
        return self._strains.T.tocsr() @ (blocks(matrices, columns) @ self._strains)

    def _geometric(self, weights: Floats) -> sparse.csr_array:
        return self._assembled(((weights @ self._forces).reshape(-1, 1, len(X)) * SLOPES) @ SLOPES.T)

    def critical(self, fixed: Floats, scaled: Floats, below: float) -> float | None:
        """For weights on the groups: the critical factor if it is below this, and 0 if the fixed loads are too much."""
        if not (size := self._stiffness.shape[0]):
            return None
        a, b = self._stiffness + self._geometric(fixed) if fixed.any() else self._stiffness, -self._geometric(scaled)
        if fixed.any() and Factors(a).negative:
            return 0.0
        if math.isinf(below):
            below = FARTHEST / (np.abs(b.diagonal() / self._stiffness.diagonal()).max() or 1.0)
        if not Factors(a - below * b).negative:
            return None
        if size == 1:
            return float(a[0, 0] / b[0, 0])
        inverse, start = LinearOperator(a.shape, Factors(a).solve, dtype=float), np.cos(np.arange(size) ** 2.0)
        [largest] = eigsh(b, 1, a, which="LA", v0=start, ncv=min(10, size), tol=1e-2, Minv=inverse)[0]
        return 1 / max(float(largest), 1 / below)
