"""The region of two load cases in which nothing yields. It is drawn through estimates, and has no bounds."""

from __future__ import annotations

import time
from dataclasses import dataclass

import numpy as np

from limitpy.analysis.load_plane import LoadPlane
from limitpy.analysis.polygons import Polygon
from limitpy.analysis.tracing import FAR, without_bumps
from limitpy.analysis.yield_factors import yield_factors
from limitpy.arrays import Floats
from limitpy.model import Model
from limitpy.model.loadings import with_loadings

MOST_ROUNDS, AT_ONCE = 12, 16  # and the rays of one round, which share one elastic solution


@dataclass(frozen=True)
class Outline:
    """Each corner is a first yield, unless it is FAR times further than the others."""

    polygon: Polygon
    closed: bool
    settled: bool  # whether convexity leaves it no more room than was asked for


def elastic_outline(model: Model, plane: LoadPlane, target: float, deadline: float) -> Outline | None:
    """None if it yields or moves under the fixed loads alone, or in every direction."""

    def reached(aims: Floats) -> Floats:
        rays = {f"ray {index}": plane.history(aim) for index, aim in enumerate(aims)}
        return np.array(yield_factors(with_loadings(model, plane.fixed, rays), target, deadline))

    aims = np.array([(1, 0), (0, 1), (-1, 0), (0, -1)], float)
    aims = aims[plane.signs[[1, 1, 0, 0], [0, 1, 0, 1]] > 0]
    factors = reached(aims)
    if not factors.any():
        return None
    units = (np.abs(aims) * np.where(np.isfinite(factors), factors, 0.0)[:, None]).max(axis=0)
    units = np.where(units > 0, units, units.max() or 1.0)
    points = aims * np.minimum(factors[:, None] / units, FAR)
    # The rays are kept anticlockwise, from the first side of the quadrants if those are not all four.
    whole, first = len(aims) == 4, np.pi / 2 * (plane.quadrants[-1 if plane.quadrants == (1, 4) else 0] - 1)
    waiting = aims
    for _ in range(MOST_ROUNDS):
        order = np.argsort((np.arctan2(aims[:, 1], aims[:, 0]) - first + 1e-12) % (2 * np.pi))
        aims, points = aims[order], points[order]
        waiting = _next_aims(aims, points, whole, target)
        if not len(waiting) or time.perf_counter() > deadline:
            break
        factors = np.minimum(reached(waiting * units), FAR)
        aims, points = np.vstack([aims, waiting]), np.vstack([points, waiting * factors[:, None]])
    polygon = without_bumps(Polygon.hull(np.vstack([points, [0, 0]]) + 0.0)).from_x_axis()
    return Outline(Polygon(polygon.corners * units, polygon.tags), bool(np.abs(points).max() < FAR), not len(waiting))


def _next_aims(aims: Floats, points: Floats, whole: bool, target: float) -> Floats:
    """Between two points the region lies within the chords on either side, produced. A ray goes where those meet."""
    count, found = len(points), []
    for index in range(count - (not whole)):
        before, a, b, after = (points[(index + step) % count] for step in (-1, 0, 1, 2))
        one, other = aims[index], aims[(index + 1) % count]
        narrow = _cross(one, other) < (target / 4 if np.hypot(*(a - b)) < 1 else 1e-9)
        if narrow or not (a.any() or b.any()):
            continue
        # The part by which the region may pass this chord: at the far end of each neighbour, and where those meet.
        middle, area, rooms = one + other, _cross(a, b), []
        for known, near, far, along in ((index > 0, a, b, a - before), (index < count - 2, b, a, after - b)):
            if (known or whole) and area > 0 and _cross(far, along) > 0:
                rooms.append(_cross(near, along) / _cross(far, along) - 1)
        if (whole or 0 < index < count - 2) and area > 0 and (turn := _cross(a - before, after - b)) > 0:
            meeting = a + (a - before) * _cross(b - a, after - b) / turn
            if _cross(one, meeting) > 0 and _cross(meeting, other) > 0:
                middle, rooms = meeting, [*rooms, _cross(meeting - a, b - a) / area]
        if (room := min(rooms, default=np.inf)) > target:
            found.append((room, *(middle / np.abs(middle).max())))
    return np.reshape(sorted(found, reverse=True)[:AT_ONCE], (-1, 3))[:, 1:]


def _cross(a: Floats, b: Floats) -> float:
    return float(a[0] * b[1] - a[1] * b[0])
