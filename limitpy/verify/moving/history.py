"""Melan's theorem over the whole passage of moving loads across a frame."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from limitpy.arrays import Floats
from limitpy.certificate import FrameCases, FrameField
from limitpy.model.parking import Position, mover
from limitpy.verify import tolerances
from limitpy.verify.cyclic.elastic import Elastic
from limitpy.verify.cyclic.ranges import Range
from limitpy.verify.findings import Findings, floats, number
from limitpy.verify.frame.structure import read_frame
from limitpy.verify.moving.influence import Influence
from limitpy.verify.moving.nets import Peaks
from limitpy.verify.moving.patches import THIRDS, Patches, Run, Still
from limitpy.verify.moving.strength import swings, utilisation

if TYPE_CHECKING:
    from limitpy.model import Model


class Passing:
    """`saved` are the elastic forces of the cases of the combinations' `Influence`. Each leg is one run."""

    def __init__(self, model: Model, names: Sequence[str], saved: FrameCases) -> None:
        self._model, self._frame, influence = model, read_frame(model), Influence(model, names)
        self._elastic = Elastic(influence.model, self._frame, influence.cases, saved)
        self._still, self._range = Still(model, self._frame, influence.still), Range(model, self._frame.strength)
        self._starts = np.asarray(saved.start_forces, float)
        self._legs: list[tuple[str, int | None, Floats]] = []
        for name in names:
            if (case := mover(model, name)) is None:
                self._legs.append((name, None, np.zeros((4, len(influence.cases)))))
            else:
                route, thirds = model.route(case), THIRDS.tolist()
                self._legs += [(name, leg, influence.weights(route, leg, thirds)) for leg in range(len(route.legs))]

    def position(self, run: float, part: float) -> Position:
        name, leg, _ = self._legs[round(run)]
        return Position(name, leg, 0.0 if leg is None else min(max(round(float(part), 12), 0.0), 1.0))

    def _rows(self, name: str, factor: float) -> Floats:
        combination, cases = self._model.combinations[name], [*self._still.cases, mover(self._model, name) or ""]
        low, high = factor * np.array([np.broadcast_to(combination.scaled.get(case, 0.0), 2) for case in cases]).T
        fixed = np.array([combination.fixed.get(case, 0.0) for case in cases])
        return np.vstack([fixed + (low + high) / 2, np.diag(high - low)[high > low] / 2])

    def _patches(self, residual: FrameField) -> tuple[Patches, Floats]:
        """With the largest size that each case takes."""
        factor, count = number(residual.factor, "the field's factor"), len(self._still.cases)
        own = floats(residual.start_forces, "the residual forces", len(self._frame.length), 6)
        runs, reach = [], np.zeros(len(self._starts))
        for name, leg, moving in self._legs:
            rows, case = self._rows(name, factor), mover(self._model, name)
            weights = rows[:, -1, None, None] * moving
            weights[:, :, :count] = rows[:, None, :-1]
            starts = np.tensordot(weights, self._starts, 1)
            starts[0] += own
            runs.append(Run(self._model.route(case) if case else None, leg or 0, (0.0, 1.0), rows, starts))
            reach = np.maximum(reach, np.abs(weights).sum(axis=0).max(axis=0))
        return Patches(self._still, runs), reach

    def peaks(self, residual: FrameField, slack: float) -> tuple[Peaks, Peaks]:
        """Those of the strength and of the elastic range, for each member."""
        patches, reach = self._patches(residual)
        with np.errstate(all="ignore"):
            return utilisation(patches, self._elastic.scale(reach), slack), swings(patches, self._range, slack)

    def check(self, residual: FrameField, findings: Findings) -> None:
        """That the residual field balances no load is for the check of its own proof."""
        self._elastic.check(self._patches(residual)[1], True, findings)
        if findings.problems:
            return
        strength, ranges = self.peaks(residual, np.inf)
        name, limit = self._frame.member_name, tolerances.UTILISATION
        findings.measure(
            "utilisation", strength.bound, limit, lambda i: f"some position loads {name(i)} beyond its strength"
        )
        findings.measure(
            "elastic range",
            ranges.bound,
            limit,
            lambda i: f"the forces in {name(i)} swing by more than its elastic range",
        )
