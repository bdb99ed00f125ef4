"""Trace a convex region round the origin between two polygons, from answers along rays.

Nothing here knows what the region is. Each answer gives a point inside it and a line that it does not cross. The next
ray goes to the corner of the outer polygon that is furthest from the inner one: either that corner is reached or it is
cut off, so a polygon is found exactly.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np

from limitpy.analysis.polygons import ROUNDING, WINDOW, Polygon
from limitpy.arrays import Floats

# Lengths are in units of each axis: the furthest that the region goes along it.
FAR = 1e3  # a region that reaches this is open
VIEW = 3.0  # an open region is traced to this many times its furthest corner
LOPSIDED = 1e6  # an end of an axis this many times further than the other is taken to be open
AT_ORIGIN = 1e-6  # a line that is nearer passes through the origin
HAIR = 1e-9  # the room left beside such a line, whose slope has been rounded
SPECK = 2e-6  # corners and sides that matter less than this part are dropped, if the gap allows
NEARBY = 0.01  # the angle within which a ray that failed speaks for others
SHARING = 8  # rays at most, between which the time that is left is shared
MOST_ENCLOSING, MOST_RAYS = 40, 3000


@dataclass(frozen=True)
class Limit:
    """No point of the region has normal · point > offset."""

    normal: Floats
    offset: float


@dataclass(frozen=True)
class Answer:
    """The region holds `lower` times the point that was aimed at, and does not cross `limit`."""

    aim: Floats
    lower: float = 0.0
    limit: Limit | None = None
    blocked: bool = False  # the region has no length this way
    evidence: Any = None

    @property
    def upper(self) -> float:
        return self.limit.offset / float(self.limit.normal @ self.aim) if self.limit else math.inf


class Rays(Protocol):
    def along(self, aim: Floats, enough: float, capped: bool, waiting: int) -> Answer:
        """Answer for multiples of `aim`. A lower bound of `enough` will do; if `capped`, there may be no upper.

        `waiting` is about how many rays must share the time that is left.
        """

    def stopped(self) -> bool: ...


@dataclass(frozen=True)
class Traced:
    """The corners of both polygons. A side of the outer is tagged with its answer's index, AXIS or WINDOW."""

    inner: Polygon
    outer: Polygon
    proved: Polygon  # the inner one, with every point that was reached
    gap: float
    answers: tuple[Answer, ...]
    limits: tuple[Limit | None, ...]  # of each answer, as the outer polygon has them
    units: Floats
    from_origin: bool  # whether the gap is measured from the origin, or else from the middle of the region
    endless: tuple[Floats, ...]  # the far points that were reached


class Tracing:
    """`signs` (2, 2) holds 1 for the negative and the positive end of each axis that is wanted, and else 0.

    `sizes` are those of a unit step along each axis, for want of a better scale. An open region is traced past `marks`.
    """

    def __init__(self, rays: Rays, signs: Floats, sizes: Floats, marks: Floats, target: float) -> None:
        self.rays, self.signs, self.sizes, self.marks, self.target = rays, signs, sizes, marks, target
        self.answers: list[Answer] = []
        self.units, self.window = np.ones(2), np.full(2, FAR)
        self._scaled = False

    def run(self) -> None:
        ends = [sign * np.eye(2)[axis] for sign in (1, -1) for axis in (0, 1) if self.signs[int(sign > 0), axis]]
        for index, end in enumerate(ends):
            if index and self.rays.stopped():
                return
            self.answers.append(self.rays.along(end, math.inf, False, SHARING - index))
            self._rescale()
        self._enclose()
        self._refine()

    def _rescale(self) -> None:
        found = [a.aim * min(a.upper, 2 * a.lower or math.inf) for a in self.answers if a.limit and not a.blocked]
        reaches = np.abs(np.reshape(found, (-1, 2)))
        least = np.where(reaches > 0, reaches, np.inf).min(axis=0, initial=np.inf)
        units = np.where(reaches <= LOPSIDED * least, reaches, 0.0).max(axis=0, initial=0.0)
        self._scaled = bool(units.any())
        load = (units * self.sizes).max() or self.sizes.max()
        self.units = np.where(units > 0, units, np.divide(load, self.sizes, out=np.ones(2), where=self.sizes > 0))

    def _enclose(self) -> None:
        """Close each opening of the outer polygon, or else go far out through it."""
        for _ in range(MOST_ENCLOSING):
            outer = self._outer(self._limits(), np.full(2, FAR))
            middles = (outer.corners + outer.edges / 2)[outer.tags == WINDOW]
            reached = np.reshape(self._endless(), (-1, 2)) / self.units
            left = [
                aim
                for aim in middles
                if not self._tried(aim) and not (reached @ np.where(np.abs(aim) >= FAR, aim, 0) >= FAR**2 / 2).any()
            ]
            if not left or self.rays.stopped():
                return
            if not self._scaled:
                # Without a scale nothing can be called far.
                answer = self.rays.along(left[0] / FAR * self.units, math.inf, False, SHARING)
                if answer.limit:
                    self.answers.append(answer)
                    self._rescale()
                    continue
            self.answers.append(self.rays.along(left[0] * self.units, 1.0, True, SHARING))

    def _view(self) -> Floats:
        outer = self._outer(self._limits(), np.full(2, FAR))
        points = np.vstack([outer.corners[~outer.touching(WINDOW)], self.marks / self.units, np.ones(2)])
        return np.minimum(VIEW * np.abs(points).max(axis=0), FAR)

    def _refine(self) -> None:
        self.window = self._view()
        outer = self._outer(self._limits(), self.window)
        while len(self.answers) < MOST_RAYS and not self.rays.stopped():
            inner = self._inner()
            gaps = self._gaps(inner, outer)
            if (chosen := next(self._aims(outer, gaps, self._centre(inner)), None)) is None:
                return
            corner, aim = chosen
            capped, waiting = bool(outer.touching(WINDOW)[corner]), min(int((gaps > self.target).sum()), SHARING)
            answer = self.rays.along(aim * self.units, 1 / (1 + self.target / 2), capped, waiting)
            self.answers.append(answer)
            if limit := self._eased(answer, self._points()):
                outer = outer.cut(limit.normal * self.units, limit.offset, len(self.answers) - 1)

    def _aims(self, outer: Polygon, gaps: Floats, centre: Floats) -> Iterator[tuple[int, Floats]]:
        """The corners that are too far out, the furthest first, each with a point that is worth aiming at.

        A ray that grazes a side through the origin may miss the region, or be too hard to solve. So it aims a little
        inside the corner, failing that halfway to the inner polygon, and at last at the corner, to cut it off.
        """
        for corner in np.argsort(-gaps, kind="stable")[: (gaps > self.target).sum()].tolist():
            grazing = [(self.target / 4, NEARBY), (min(gaps[corner] / 2, 1.0), NEARBY), (0.0, NEARBY**2)]
            for inside, within in grazing if centre.any() else [(0.0, NEARBY)]:
                aim = centre + (outer.corners[corner] - centre) / (1 + inside)
                if aim.any() and not self._tried(aim, gaps[corner], within):
                    yield corner, aim

    def _tried(self, aim: Floats, gap: float = math.inf, within: float = NEARBY) -> bool:
        """Whether a ray has gone this way before, or one close by could not be closed much better than `gap`."""
        aims = np.array([answer.aim for answer in self.answers]) / self.units
        apart = np.linalg.norm(aims / np.hypot(*aims.T)[:, None] - aim / np.hypot(*aim), axis=1)
        for index in np.flatnonzero(apart < within):
            answer = self.answers[index]
            if answer.limit is None and index < self.signs.sum():
                continue  # An axis without an end is yet to be tried with a cap.
            own = answer.upper / answer.lower - 1 if answer.lower and answer.limit else 0.0
            stuck = own > self.target and answer.lower * (1 + self.target) < 1
            failed = not answer.lower and answer.upper * (1 + self.target) >= 1  # neither reached nor cut off
            if failed or apart[index] < ROUNDING or (stuck and apart[index] < own and gap <= 1.5 * own):
                return True
        return False

    def _endless(self) -> list[Floats]:
        ends = [answer.lower * answer.aim for answer in self.answers]
        return [end for end in ends if np.abs(end / self.units).max() >= 0.999 * FAR]

    def _points(self) -> Floats:
        points = np.array([np.zeros(2), *(answer.lower * answer.aim / self.units for answer in self.answers)])
        return points / np.maximum(np.abs(points).max(axis=1, keepdims=True) / FAR, 1.0) + 0.0

    def _inner(self) -> Polygon:
        inner = Polygon.hull(self._points())
        for normal in np.vstack([np.eye(2), -np.eye(2)]):
            inner = inner.cut(normal, float(np.abs(normal) @ self.window), WINDOW)
        return inner

    def _eased(self, answer: Answer, points: Floats) -> Limit | None:
        """Both kinds of bound have allowances, so they may cross by a hair. The line gives way, which is safe."""
        if answer.limit is None:
            return None
        normal = answer.limit.normal * self.units
        return Limit(answer.limit.normal, max(answer.limit.offset, (points @ normal).max(), HAIR * np.hypot(*normal)))

    def _limits(self) -> list[Limit | None]:
        points = self._points()
        return [self._eased(answer, points) for answer in self.answers]

    def _outer(self, limits: list[Limit | None], window: Floats) -> Polygon:
        outer = Polygon.box(0.0 - self.signs[0] * window, self.signs[1] * window)
        for index, limit in enumerate(limits):
            outer = outer.cut(limit.normal * self.units, limit.offset, index) if limit else outer
        return outer

    def _from_origin(self) -> bool:
        limits = (answer.limit for answer in self.answers if answer.limit)
        return all(limit.offset > AT_ORIGIN * np.hypot(*limit.normal * self.units) for limit in limits)

    def _centre(self, inner: Polygon) -> Floats:
        return np.zeros(2) if self._from_origin() or inner.flat else inner.centroid

    def _gaps(self, inner: Polygon, outer: Polygon) -> Floats:
        """By what part the inner polygon must grow to reach each corner of the outer."""
        if inner.flat and not self._from_origin():
            return inner.distances(outer.corners) / (np.abs(inner.corners).max() or 1.0)
        return inner.stretches(outer.corners, self._centre(inner)) - 1

    def traced(self) -> Traced:
        """The polygons as they stand, without the specks that the bounds' own allowances leave."""
        if self.window.min() == FAR:
            self.window = self._view()
        limits = self._limits()
        inner, outer = self._inner(), self._outer(limits, self.window)
        allowed = max(self.target, self._gaps(inner, outer).max())
        fewer = without_bumps(inner)
        inner = fewer if self._gaps(fewer, outer).max() <= allowed else inner

        # A ray through a corner may give a line that only touches the region there, and two rays may give one line.
        kept = [limit if index in outer.tags else None for index, limit in enumerate(limits)]
        for tag in _doubtful(outer):
            trial = [None if index == tag else limit for index, limit in enumerate(kept)]
            wider = self._outer(trial, self.window)
            moved = outer.distances(wider.corners) / np.maximum(np.hypot(*wider.corners.T), 1.0)
            if moved.max() <= SPECK and self._gaps(inner, wider).max() <= allowed:
                kept = trial
        outer = self._outer(kept, self.window).from_x_axis()

        gap = max(float(self._gaps(inner, outer).max()), 0.0)
        polygons = inner.from_x_axis(), outer, Polygon.hull(self._points())
        inner, outer, proved = (Polygon(each.corners * self.units + 0.0, each.tags) for each in polygons)
        answers, endless = tuple(self.answers), tuple(self._endless())
        return Traced(inner, outer, proved, gap, answers, tuple(limits), self.units, self._from_origin(), endless)


def _doubtful(polygon: Polygon) -> list[int]:
    """The tags of the limits whose sides are very short or in line with a neighbour, the shortest first."""
    lengths = np.hypot(*polygon.edges.T)
    turns = np.abs((polygon.normals * np.roll(polygon.edges, 1, axis=0)).sum(axis=1))
    straight = turns <= 10 * SPECK * lengths * np.roll(lengths, 1)
    short = lengths <= 10 * SPECK * np.maximum(np.hypot(*polygon.corners.T), 1.0)
    doubtful = (short | straight | np.roll(straight, -1)) & (polygon.tags >= 0)
    return [int(polygon.tags[side]) for side in np.argsort(lengths, kind="stable") if doubtful[side]]


def without_bumps(polygon: Polygon) -> Polygon:
    """Without the corners that all but lie on the line between their neighbours."""
    while len(polygon.corners) > 3:
        corners, edges = polygon.corners, polygon.edges
        chords = edges + np.roll(edges, 1, axis=0)
        heights = np.abs((polygon.normals * chords).sum(axis=1)) / np.hypot(*chords.T)
        heights /= np.maximum(np.hypot(*corners.T), 1e-300)
        if heights.min() > SPECK / 10:
            break
        polygon = Polygon(*(np.delete(array, heights.argmin(), axis=0) for array in (corners, polygon.tags)))
    return polygon
