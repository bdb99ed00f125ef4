"""Bound a convex function over many polynomial patches at once, by the control points of their Bézier nets."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from math import comb

import numpy as np

from limitpy.arrays import Floats, Ints
from limitpy.verify import tolerances

_PIECES = 4  # into which a net is cut, along the direction in which it bends most
_DEEPEST = 60  # cuts of one net, after which its control points lie on it to within rounding
_NUMBERS, _BUDGET = 1 << 20, 1 << 29  # in one batch, and in all that are cut


def _bernstein(count: int, at: Floats) -> Floats:
    k = np.arange(count)
    return np.array([comb(count - 1, i) for i in k]) * at[:, None] ** k * (1 - at[:, None]) ** k[::-1]


@cache
def from_values(count: int) -> Floats:
    """The matrix from the values of a polynomial at equal steps to its control points."""
    return np.linalg.inv(_bernstein(count, np.linspace(0.0, 1.0, count)))


@cache
def _cutter(count: int) -> Floats:
    """(pieces, count, count): from control points to those of each piece."""
    steps = np.linspace(0.0, 1.0, count)
    return np.array([from_values(count) @ _bernstein(count, (piece + steps) / _PIECES) for piece in range(_PIECES)])


class Peaks:
    """The largest value of a function in each group of nets. It is the last `places` channels that say where.

    `bound` is within the limit only if the function is proved to be. Past the limit, nets are cut until the bound
    exceeds 1 by no more than 1 + `slack` times what `reached` does, which is the function's value at `place`.
    """

    def __init__(self, groups: int, places: int, slack: float) -> None:
        self.bound, self.reached, self.place = np.zeros(groups), np.zeros(groups), np.zeros((groups, places))
        self._slack, self._spent = slack, 0

    def add(self, nets: Floats, group: Ints, weight: Floats, function: Callable[[Floats, Ints], Floats]) -> None:
        """`nets` are (nets, *degrees + 1, channels), and `weight` (nets, channels) is how much each channel matters.

        The function is given the other channels of some points, and the net that each belongs to.
        """
        limit, shape, places = tolerances.UTILISATION, nets.shape[1:-1], self.place.shape[1]
        corners = np.arange(np.prod(shape)).reshape(shape)[np.ix_(*[[0, -1]] * len(shape))].ravel()
        pending = [(nets, np.arange(len(nets)), 0)] if len(nets) else []
        while pending:
            nets, owner, depth = pending.pop()
            points, own = nets.reshape(len(nets), -1, nets.shape[-1]), group[owner]
            values = function(points.reshape(-1, nets.shape[-1])[:, :-places], np.repeat(owner, points.shape[1]))
            values = np.where(np.isnan(values), np.inf, values).reshape(len(nets), -1)
            bound, corner = values.max(axis=1), corners[values[:, corners].argmax(axis=1)]
            reached = values[np.arange(len(nets)), corner]
            np.maximum.at(self.reached, own, reached)
            best = np.flatnonzero(reached == self.reached[own])
            self.place[own[best]] = points[best, corner[best], -places:]

            known = self.reached[own]
            unsure = bound > np.where(known > limit, known + self._slack * (known - 1), limit)
            unsure &= depth < _DEEPEST and self._spent < _BUDGET
            np.maximum.at(self.bound, own[~unsure], bound[~unsure])
            if unsure.any():
                nets, owner = _cut(nets[unsure], owner[unsure], weight)
                self._spent += nets.size
                for batch in np.array_split(np.arange(len(nets)), min(1 + nets.size // _NUMBERS, len(nets))):
                    pending.append((nets[batch], owner[batch], depth + 1))


def _cut(nets: Floats, owner: Ints, weight: Floats) -> tuple[Floats, Ints]:
    axes = range(1, nets.ndim - 1)
    bends = [np.abs(np.diff(nets, 2, axis)).reshape(len(nets), -1, nets.shape[-1]).max(axis=1) for axis in axes]
    way = (np.array(bends) * weight[owner]).max(axis=2).argmax(axis=0) + 1
    pieces = [
        np.moveaxis(np.tensordot(_cutter(nets.shape[axis]), nets[way == axis], (2, axis)), 1, axis + 1) for axis in axes
    ]
    owners = [np.tile(owner[way == axis], _PIECES) for axis in axes]
    return np.concatenate([each.reshape(-1, *nets.shape[1:]) for each in pieces]), np.concatenate(owners)
