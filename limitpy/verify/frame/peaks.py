"""Bound a convex function along many cubic curves at once.

A Bézier curve lies in the convex hull of its control points, so a convex function is nowhere larger on it than at the
worst of them. A piece that this does not clear is cut up. The control points close in on the curve with the square of
the piece's length, so even a peak that touches the limit is cleared in a few rounds.
"""

from collections.abc import Callable
from functools import cache

import numpy as np

from limitpy.arrays import Floats, Ints

# With few curves the cost is in the number of rounds, so each is cut finely. With many it is in the number of points.
_FINE, _COARSE, _MANY = 16, 4, 40
# Once pieces are this much shorter than their curve, the control points lie on it to within rounding.
_FINEST = 1 << 30
# Pieces cut at once, which bounds the memory; and pieces in all, which bounds the time. A curve that follows a curved
# yield surface for its whole length needs about 100,000.
_BATCH = 1 << 10
_BUDGET = 1 << 24

_FROM_POWERS = np.array([[1, 0, 0, 0], [1, 1 / 3, 0, 0], [1, 2 / 3, 1 / 3, 0], [1, 1, 1, 1]])


@cache
def _cutter(pieces: int) -> Floats:
    """The matrix from four control points to those of every piece; neighbours share one. Each is a blossom value."""
    rows = []
    for index in range(3 * pieces + 1):
        piece, step = divmod(index, 3)
        weights = np.ones(1)
        for t in np.array([piece] * (3 - step) + [piece + 1] * step) / pieces:
            weights = np.convolve(weights, [1 - t, t])
        rows.append(weights)
    return np.array(rows)


def control_points(cubics: Floats, length: Floats) -> Floats:
    """From coefficients (curves, 4, components) of 1, x, x², x³, for x from 0 to `length`."""
    return _FROM_POWERS @ (cubics * (length[:, None] ** np.arange(4))[:, :, None])


def peaks(points: Floats, function: Callable[[Floats, Ints], Floats], limit: float) -> Floats:
    """For each curve, a value that exceeds `limit` unless `function(point, curve)` is proved to stay within it.

    Within the limit the value bounds the function along the whole curve. Past it, the value is one that the function
    takes on the curve, or the best bound found if the effort ran out.
    """
    bounds = np.zeros(len(points))
    pending = [(points, np.arange(len(points)), 1, 1)]
    spent = 0
    while pending:
        points, curve, cut, fineness = pending.pop()
        points = _cutter(cut) @ points
        count = points.shape[1]
        values = function(points.reshape(-1, points.shape[2]), np.repeat(curve, count)).reshape(-1, count)
        values = np.where(np.isnan(values), np.inf, values)
        reached = np.maximum(values[:, :-1:3], values[:, 3::3])
        bound = np.maximum(reached, np.maximum(values[:, 1::3], values[:, 2::3]))
        spent += bound.size
        unsure = (bound > limit) & (fineness < _FINEST and spent < _BUDGET)
        np.maximum.at(bounds, curve, np.where(unsure, reached, bound).max(axis=1))
        row, piece = np.nonzero(unsure & (bounds[curve] <= limit)[:, None])
        pieces = points[row[:, None], 3 * piece[:, None] + np.arange(4)]
        cut = _COARSE if len(row) > _MANY else _FINE
        for first in range(0, len(row), _BATCH):
            batch = slice(first, first + _BATCH)
            pending.append((pieces[batch], curve[row[batch]], cut, fineness * cut))
    return bounds
