"""The largest utilisation of a section over all the corners centre + Σ ± g_k, without listing them.

1. The corners lie in a box. If that is safe, so are they.
2. Two forces trace a polygon, whose 2n vertices come from sorting the g_k by their angle. That settles a plane frame,
   and the circle of shear.
3. Against a flat face the worst corner takes each sign by itself. That settles the flat rules in space.
4. Otherwise the signs are fixed one by one, largest g_k first, and a branch ends once the box round the rest is safe.
"""

from __future__ import annotations

from itertools import product
from typing import Protocol

import numpy as np

from limitpy.arrays import Bools, Floats, Ints

_NUMBERS = 1 << 22  # in any one array
_BRANCHES = 1 << 17  # open at once; past this, their boxes stand as the bound
_BRANCHED = 64  # points at once
_SIGNS = np.array(list(product((1.0, -1.0), repeat=4)))
# The weights of n, m, w and t in the faces of the rules `none`, `linear` and `aisc`.
_FACES = np.array([*np.eye(4), [1, 1, 1, 1], [1, 8 / 9, 8 / 9, 0], [1 / 2, 1, 1, 0]])
_NORMALS = np.unique((_FACES[:, None] * _SIGNS).reshape(-1, 4) + 0.0, axis=0)


class Domain(Protocol):
    """A convex utilisation that grows with the size of the torque and of each shear."""

    positive: Floats
    negative: Floats
    shear_interacts: Bools

    @property
    def flat(self) -> Bools: ...

    def utilisation(self, forces: Floats, member: Ints, enough: float) -> Floats: ...


def largest(
    domain: Domain, member: Ints, centre: Floats, spread: Floats, plane: bool, limit: float
) -> tuple[Floats, Floats]:
    """A value for each point that exceeds the limit unless every corner is within it, and the signs of the worst found.

    `centre` is (points, 6) and `spread` is (points, ranges, 6).
    """
    count, ranges, _ = spread.shape
    signs = np.zeros((count, ranges))
    if not ranges:
        return domain.utilisation(centre, member, limit), signs
    values = _boxed(domain, member, centre, np.abs(spread).sum(axis=1), plane, limit)
    unsure, listed = values > limit, ~domain.shear_interacts[member] & (plane | domain.flat[member])
    size = max(_NUMBERS // (max(ranges, 6) * (2 * ranges + len(_NORMALS))), 1)
    for method, points, step in ((_listed, unsure & listed, size), (_branched, unsure & ~listed, _BRANCHED)):
        index = np.flatnonzero(points)
        for first in range(0, len(index), step):
            each = index[first : first + step]
            values[each], signs[each] = method(domain, member[each], centre[each], spread[each], plane, limit)
    return values, signs


def _boxed(domain: Domain, member: Ints, centre: Floats, half: Floats, plane: bool, limit: float) -> Floats:
    signs = _SIGNS[::4, :2] if plane else _SIGNS[::2, :3]
    width = signs.shape[1]
    forces = np.repeat((np.abs(centre) + half)[:, None], len(signs), axis=1)
    forces[..., :width] = centre[:, None, :width] + signs * half[:, None, :width]
    return _each(domain, member, forces, limit).max(axis=1)


def _each(domain: Domain, member: Ints, forces: Floats, limit: float) -> Floats:
    values = domain.utilisation(forces.reshape(-1, 6), np.repeat(member, forces.shape[1]), limit)
    return np.where(np.isnan(values), np.inf, values).reshape(forces.shape[:2])


def _polygon(spread: Floats) -> Floats:
    """The signs (points, 2 ranges, ranges) at the vertices of the polygon that (points, ranges, 2) trace."""
    x, y = np.moveaxis(spread / np.maximum(np.abs(spread).sum(axis=1, keepdims=True), 1e-300), 2, 0)
    turned = np.where((y < 0) | ((y == 0) & (x < 0)), -1.0, 1.0)
    rank = np.argsort(np.argsort(np.arctan2(np.abs(y), turned * x), axis=1), axis=1)
    half = np.where(rank[:, None] < np.arange(spread.shape[1])[:, None], 1.0, -1.0) * turned[:, None]
    return np.concatenate([half, -half], axis=1)


def _listed(
    domain: Domain, member: Ints, centre: Floats, spread: Floats, plane: bool, limit: float
) -> tuple[Floats, Floats]:
    if plane:
        curved, normals = _polygon(spread[..., :2]), np.outer([1.0, -1.0], np.eye(6)[4])[None]
    else:
        capacity = np.where(_NORMALS > 0, domain.positive[member, None, :4], domain.negative[member, None, :4])
        normals = np.pad(_NORMALS / np.where(capacity > 0, capacity, np.inf), ((0, 0), (0, 0), (0, 2)))
        curved = _polygon(spread[..., 4:])
    signs = np.concatenate([curved, np.where(normals @ spread.transpose(0, 2, 1) < 0, -1.0, 1.0)], axis=1)
    values = _each(domain, member, centre[:, None] + signs @ spread, limit)
    return values.max(axis=1), signs[np.arange(len(member)), values.argmax(axis=1)]


def _branched(
    domain: Domain, member: Ints, centre: Floats, spread: Floats, plane: bool, limit: float
) -> tuple[Floats, Floats]:
    count, ranges, _ = spread.shape
    order = np.argsort(-_each(domain, member, spread, np.inf), axis=1)
    spread = np.take_along_axis(spread, order[..., None], axis=1)
    rest = np.pad(np.cumsum(np.abs(spread[:, :0:-1]), axis=1)[:, ::-1], ((0, 0), (0, 1), (0, 0)))
    values, worst = np.zeros(count), np.zeros((count, ranges))
    point, signs = np.arange(count), np.zeros((count, ranges), np.int8)
    for k in range(ranges):
        way = np.repeat([1, -1], len(point))
        point, signs = np.tile(point, 2), np.tile(signs, (2, 1))
        centre, signs[:, k] = np.tile(centre, (2, 1)) + way[:, None] * spread[point, k], way
        bound = _boxed(domain, member[point], centre, rest[point, k], plane, limit)
        ended = (bound <= limit) | (len(point) > _BRANCHES)
        np.maximum.at(values, point[ended], bound[ended])
        point, signs, centre = point[~ended], signs[~ended], centre[~ended]
        # With the other ranges at their middles this is a state too. If it is over the limit, the point is settled.
        reached = _each(domain, member[point], centre[:, None], limit)[:, 0]
        np.maximum.at(values, point, reached)
        over = np.flatnonzero((reached > limit) & (reached == values[point]))
        worst[point[over]] = signs[over]
        left = values[point] <= limit
        point, signs, centre = point[left], signs[left], centre[left]
        if not point.size:
            break
    return values, np.take_along_axis(worst, np.argsort(order, axis=1), axis=1)
