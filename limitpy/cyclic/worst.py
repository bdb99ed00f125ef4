"""The worst corners of a box of states, at many stress points at once, without listing the corners.

The stresses at a point are centre + Σ t_k g_k. Against any one direction the worst corner takes each t_k by the sign of
g_k along it, which is the envelope. From those of the axes, signs are changed while that raises the utilisation. The
search may stop at a corner that is only locally worst, so the verifier has the last word.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from limitpy.arrays import Floats, Ints

# The utilisation of stresses at the given points. Below the floor of each it may be overstated, up to that.
Gauge = Callable[[Ints, Floats, Floats], Floats]

NEAR = 0.98  # a utilisation below this need not be exact
IDLE = 0.6  # a corner that starts below this is not improved
GAIN = 1e-12
MOST_CLIMBS = 12
BATCH = 1 << 18  # stresses whose utilisation is asked for at once


@dataclass(frozen=True)
class Corners:
    point: Ints
    signs: Floats  # (corners, ranges)
    utilisation: Floats


def envelope(spread: Floats) -> tuple[Ints, Floats]:
    """The points and the signs of the distinct corners at which some stress is greatest or least.

    `spread` (points, ranges, stresses) holds the g_k.
    """
    count, ranges, _ = spread.shape
    if not ranges:
        return np.arange(count), np.zeros((count, 0))
    varies = np.abs(spread).max(axis=1) > 0
    varies[~varies.any(axis=1), 0] = True
    point, stress = np.nonzero(varies)
    rising = spread[point, :, stress] >= 0
    point, rising = np.tile(point, 2), np.vstack([rising, ~rising])
    kept = distinct(point, np.packbits(rising, axis=1))
    return point[kept], np.where(rising[kept], 1.0, -1.0)


def distinct(*columns: Floats) -> Ints:
    """The first of each set of equal rows."""
    rows = np.ascontiguousarray(np.column_stack(columns) + 0.0)
    return np.unique(rows.view(f"V{8 * rows.shape[1]}").ravel(), return_index=True)[1]


def climbed(gauge: Gauge, centre: Floats, spread: Floats, point: Ints, signs: Floats) -> Corners:
    """From these corners of these points to ones that no change of one sign makes worse."""
    size = max(BATCH // max(spread.shape[1], 1), 1)
    batches = [slice(first, first + size) for first in range(0, max(len(point), 1), size)]
    found = [_climbed(gauge, centre[point[each]], spread[point[each]], point[each], signs[each]) for each in batches]
    return Corners(point, *(np.concatenate(part) for part in zip(*found, strict=True)))


def _climbed(gauge: Gauge, centre: Floats, spread: Floats, point: Ints, signs: Floats) -> tuple[Floats, Floats]:
    signs, ranges = signs.copy(), signs.shape[1]
    stresses = centre + np.einsum("pk,pks->ps", signs, spread)
    used = gauge(point, stresses, np.full(len(point), NEAR))
    moving = np.flatnonzero(used > IDLE)
    for _ in range(MOST_CLIMBS if ranges else 0):
        if not moving.size:
            break
        steps, floor = -2 * signs[moving, :, None] * spread[moving], np.maximum(used[moving], NEAR)
        tried = (stresses[moving, None] + steps).reshape(-1, centre.shape[1])
        gains = gauge(np.repeat(point[moving], ranges), tried, np.repeat(floor, ranges)).reshape(-1, ranges)
        gains -= used[moving, None]
        rises = gains.max(axis=1) > GAIN
        moving, steps, gains = moving[rises], steps[rises], gains[rises]
        # Changes that each gain nearly always gain together. Where they do not, the best one is taken alone.
        changes, best = gains > GAIN, used[moving] + gains.max(axis=1)
        together = gauge(point[moving], stresses[moving] + np.einsum("pk,pks->ps", changes, steps), floor[rises])
        changes = np.where((together >= best)[:, None], changes, np.arange(ranges) == gains.argmax(axis=1)[:, None])
        stresses[moving] += np.einsum("pk,pks->ps", changes, steps)
        signs[moving] *= np.where(changes, -1.0, 1.0)
        used[moving] = np.maximum(together, best)
    return signs, used


def crossing(gauge: Gauge, point: Ints, fixed: Floats, scaled: Floats, high: float) -> Floats:
    """The factor up to which fixed + λ scaled stays within the limit at each point. At `high` it is past it."""
    floor = np.ones(len(point))
    if not fixed.any():
        return 1 / gauge(point, scaled, 0 * floor)
    low, width = np.zeros(len(point)), high
    for _ in range(50):
        width /= 2
        low += width * (gauge(point, fixed + (low + width)[:, None] * scaled, floor) <= 1)
    return low
