"""The gauge of a convex set that is known only by its extreme points.

The gauge of f is the least Σ w with f = Σ w·p, w ≥ 0 and every p in the set. That is a linear program with d rows and
a column for each point of the set, solved here by the simplex method for many f at once. Its basis, the *portal*, is d
points whose cone holds f. Each step asks the set for one more point and swaps it in.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from limitpy.arrays import Floats, Ints

# Far more than convergence takes; a ray that gets here keeps the bounds it has.
MAX_STEPS = 200
# A coefficient below this is rounding, and a swap on it would flatten the portal.
LEAST_PIVOT = 1e-12
# A step is a setback if it leaves more than this share of the gap; so many setbacks end the quick kinds of step.
SLOW, PATIENCE = 0.2, 5


class Portals(NamedTuple):
    """For each of P rays, d points of the set and a supporting plane at or near each: both (P, d, d), a row each."""

    points: Floats
    normals: Floats


def refine(
    extreme: Callable[[Floats], Floats], rays: Floats, start: Portals, reach: float, tolerance: float
) -> tuple[Floats, Floats]:
    """An upper bound on the gauge of each ray (P, d), and the supporting plane that gives the best lower bound.

    The set must hold the points at ±`reach` on each axis. The arrays of `start` are overwritten.
    """
    points, normals = start
    todo = np.arange(len(rays))
    lows = np.einsum("pij,pj->pi", normals, rays)
    low, plane = lows.max(axis=1), normals[todo, lows.argmax(axis=1)]
    high = np.full(len(rays), np.inf)
    gap = high.copy()
    setbacks = np.zeros(len(rays), dtype=int)
    highs, planes = high.copy(), plane.copy()
    for _ in range(MAX_STEPS):
        weights = np.maximum(_solve(points.mT, rays), 0)
        high = np.minimum(high, _proved(points, weights, rays, reach))
        highs[todo], planes[todo] = high, plane
        setbacks += high - low > SLOW * gap
        gap = high - low
        keep = gap > tolerance * low
        if not keep.any():
            break
        if not keep.all():
            todo, rays, points, normals, weights, high, low, plane, gap, setbacks = (
                array[keep] for array in (todo, rays, points, normals, weights, high, low, plane, gap, setbacks)
            )
        portals = Portals(points, normals)
        normal = _next_direction(portals, weights, plane, setbacks)
        point = extreme(normal)
        normal /= np.einsum("pj,pj->p", normal, point)[:, None]
        bound = np.einsum("pj,pj->p", normal, rays)
        plane = np.where((bound > low)[:, None], normal, plane)
        low = np.maximum(low, bound)
        _swap(portals, weights, point, normal)
    return highs, planes


def _next_direction(portals: Portals, weights: Floats, best: Floats, setbacks: Ints) -> Floats:
    """Where to look for the next point. Two quick kinds of step take turns at each setback, until a sure one ends it.

    Interpolating the normals is a secant step, which gains digits at a time on a smooth surface. The portal's own
    normal is the plain simplex step, which finishes a flat face at once but can zigzag. Halfway from that normal to
    the best plane so far, a point either lies beyond the portal or halves the gap from below.
    """
    direction = np.einsum("pi,pij->pj", weights, portals.normals)
    sure = setbacks >= PATIENCE
    rows = np.flatnonzero(sure | (setbacks % 2 == 1))
    if len(rows):
        direction[rows] = _solve(portals.points[rows], np.ones_like(best[rows])) + sure[rows, None] * best[rows]
    return direction


def _proved(points: Floats, weights: Floats, rays: Floats, reach: float) -> Floats:
    """The bound that any weights ≥ 0 prove: what they miss of the ray is made up from the points on the axes."""
    reached = np.einsum("pi,pij->pj", weights, points)
    stretch = np.einsum("pj,pj->p", reached, rays) / np.einsum("pj,pj->p", reached, reached)
    missed = abs(rays - stretch[:, None] * reached)
    return stretch * np.einsum("pi->p", weights) + np.einsum("pj->p", missed) / reach


def _swap(portals: Portals, weights: Floats, point: Floats, normal: Floats) -> None:
    """Bring each new point in, for the old one whose weight it drives to zero first, unless that loses ground."""
    shares = _solve(portals.points.mT, point)
    ratios = np.where(shares > LEAST_PIVOT, (weights + 1e-15) / np.maximum(shares, LEAST_PIVOT), np.inf)
    rows = np.flatnonzero(np.einsum("pi->p", shares) > 1)
    leaving = ratios.argmin(axis=1)[rows]
    portals.points[rows, leaving], portals.normals[rows, leaving] = point[rows], normal[rows]


def _solve(matrices: Floats, vectors: Floats) -> Floats:
    """Portals become very thin, so this needs pivoted elimination: Cramer's rule would leave a large residual."""
    try:
        return np.linalg.solve(matrices, vectors[..., None])[..., 0]
    except np.linalg.LinAlgError:
        return (np.linalg.pinv(matrices) @ vectors[..., None])[..., 0]
