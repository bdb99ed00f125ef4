"""Stress points with their elastic stresses, and the states that are tried at each."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial import KDTree

from limitpy.arrays import Floats, Ints
from limitpy.cyclic import worst
from limitpy.cyclic.melan import Trials
from limitpy.cyclic.states import Box, History
from limitpy.program import Points
from limitpy.verify.cyclic.regions.bodies import LISTED, largest

HEEDED = 0.93  # the worst state of a point is tried once it uses this much of the strength
HANDED = 0.8  # and a trial passes to the next mesh if it uses this much


def worst_states(
    gauge: worst.Gauge, box: Box, factor: float, elastic: Floats, residual: Floats | float, proved: bool = False
) -> tuple[Floats, Floats]:
    """The utilisation and the signs of the worst corner at each point. If `proved`, none is worse than the worst."""
    centre = residual + elastic @ (box.fixed + factor * box.middle)
    spread, every = factor * (elastic @ box.spread.T).transpose(0, 2, 1), np.arange(len(elastic))

    def plainly(point: Ints, stresses: Floats) -> Floats:
        return gauge(point, stresses, np.full(len(point), HANDED))

    if len(box.spread) <= LISTED:
        return largest(plainly, centre, spread, 1.0)
    corners = worst.climbed(gauge, centre, spread, *worst.envelope(spread))
    order = np.lexsort((-corners.utilisation, corners.point))
    first = order[np.searchsorted(corners.point[order], every)]
    used, signs = corners.utilisation[first], corners.signs[first]
    for _ in range(4 if proved and centre.shape[1] == 3 else 0):
        limit = max(used.max(), 1.0) * (1 + 1e-10)
        values, missed = largest(plainly, centre, spread, limit)
        if not (over := np.flatnonzero(values > limit)).size:
            break
        corners = worst.climbed(gauge, centre, spread, over, np.where(missed[over] < 0, -1.0, 1.0))
        used[over], signs[over] = np.maximum(values[over], corners.utilisation), corners.signs
    return used, signs


@dataclass
class Sites:
    """One batch of a program without loads. The `element` of a trial is its point."""

    points: Points
    elastic: Floats  # (points, stresses, cases)
    gauge: worst.Gauge
    where: Floats  # (points, 2)
    history: History
    trials: Trials | None = None
    used: Floats | None = None  # of each trial, in the last solution

    @property
    def tried(self) -> Trials:
        assert self.trials is not None
        return self.trials

    def _trials(self, point: Ints, box: Ints, weights: Floats) -> Trials:
        return Trials.of(self.history, point, np.zeros(len(point)), box, weights, self.elastic[point])

    def _add(self, new: Trials) -> int:
        known = self.trials or new[np.zeros(0, int)]
        self.trials = Trials.joined([known, new[new.without(known)]])
        return len(self.trials) - len(known)

    def _extreme(self, direction: Floats, factor: float) -> Trials:
        """At each point, the state that goes furthest in its direction (points, stresses)."""
        works, boxes = np.einsum("psc,ps->pc", self.elastic, direction), self.history.boxes
        weights = np.array([box.scaled(np.where(works @ box.spread.T < 0, -1.0, 1.0)) for box in boxes])
        reach = factor * (weights * works).sum(axis=2) + np.array([works @ box.fixed for box in boxes])
        point, box = np.arange(len(works)), reach.argmax(axis=0)
        return self._trials(point, box, weights[box, point])

    def start(self, factor: float, before: Sites | None) -> None:
        """With the envelope of the stresses that vary most, and the states that mattered nearby on the last mesh."""
        count, size, _ = self.elastic.shape
        ends = [[self._extreme(np.tile(sign * axis, (count, 1)), factor) for sign in (1, -1)] for axis in np.eye(size)]
        spans = np.column_stack(
            [(a.fixed - b.fixed + factor * (a.scaled - b.scaled))[:, k] for k, (a, b) in enumerate(ends)]
        )
        every = np.arange(count)
        units = np.column_stack([self.gauge(every, spans * axis, 0.0 * every) for axis in np.eye(size)])
        rank = np.argsort(np.argsort(-units, axis=1), axis=1)
        for k, pair in enumerate(ends):
            chosen = np.flatnonzero(
                (rank[:, k] == 0) | ((units[:, k] > (0.2 if before is None else 0.8)) & (rank[:, k] < 3))
            )
            self._add(Trials.joined([end[chosen] for end in pair]))
        if before is not None and before.used is not None:
            old = before.tried[np.flatnonzero(before.used > HANDED)]
            old = old[np.argsort(old.element, kind="stable")]
            near = KDTree(before.where).query(self.where)[1]
            first, last = np.searchsorted(old.element, near), np.searchsorted(old.element, near, "right")
            point = np.repeat(every, last - first)
            index = np.arange(len(point)) + (last - np.cumsum(last - first))[point]
            self._add(self._trials(point, old.box[index], old.weights[index]))

    def program(self, unit: float) -> Points:
        form, point, size = self.points.form, self.tried.element, self.elastic.shape[1]
        hull = form.hull[point] if form.hull.size else form.hull
        form = replace(form, stress=form.stress[point], limit=form.limit[point], hull=hull)
        rows = (size * point[:, None] + np.arange(size)).ravel()
        return self.tried.added_to(Points(form, self.points.operator[rows]), unit)

    def residual(self, stresses: Floats) -> Floats:
        return (self.points.operator @ np.append(stresses, 0.0)).reshape(self.elastic.shape[:2])

    def examined(self, stresses: Floats, factor: float, proved: bool) -> Floats:
        """The worst utilisation of each point. The state that causes it becomes a trial if it is near the strength."""
        residual, boxes = self.residual(stresses), self.history.boxes
        found = [worst_states(self.gauge, box, factor, self.elastic, residual, proved) for box in boxes]
        used = np.array([each for each, _ in found])
        point = np.flatnonzero(used.max(axis=0) > HEEDED)
        box = used.argmax(axis=0)[point]
        weights = np.array([each.scaled(signs[point]) for each, (_, signs) in zip(boxes, found, strict=True)])
        self._add(self._trials(point, box, weights[box, np.arange(len(point))]))
        trials = self.tried
        whole = residual[trials.element] + trials.fixed + factor * trials.scaled
        self.used = self.gauge(trials.element, whole, np.full(len(whole), HANDED / 2))
        return used.max(axis=0)
