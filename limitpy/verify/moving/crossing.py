"""That a frame is safe from collapse wherever its moving load stands.

What a member passes to its nodes is linear in the position of a force on it. So if the start forces at both ends of a
run are in balance, so is their blend at every position between. Only the strength is left to check there.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

import numpy as np

from limitpy.arrays import Floats, Ints
from limitpy.certificate import Crossing, FrameField
from limitpy.model.parking import mover
from limitpy.verify import tolerances
from limitpy.verify.findings import Findings, Unusable, floats, indices, number
from limitpy.verify.frame.field import check_balance, force_scale
from limitpy.verify.frame.loads import Loads, Passed, read_loads
from limitpy.verify.frame.structure import read_frame
from limitpy.verify.moving.patches import THIRDS, Patches, Run, Still
from limitpy.verify.moving.strength import utilisation

if TYPE_CHECKING:
    from limitpy.model import Model

_BLEND = np.array([1 - THIRDS, THIRDS]).T
_NUMBERS = 1 << 21  # of the start forces of the runs that are looked at together


class Crossed:
    """One combination of a frame, with its moving load."""

    def __init__(self, model: Model, name: str) -> None:
        if (case := mover(model, name)) is None or model.regions:
            raise Unusable("only a frame with a moving load can have fields for every position")
        self._model, self._combination, self.route = model, model.combinations[name], model.route(case)
        self._frame, self._case = read_frame(model), case
        cases = dict.fromkeys((*self._combination.fixed, *self._combination.scaled))
        self._still = Still(model, self._frame, [each for each in cases if each != case])

    def _loads(self, scaled: Mapping[str, float], factor: float, leg: int, part: float) -> Loads:
        frame, route = self._frame, self.route
        points, nodal = [], np.zeros((len(frame.nodes), 6))
        for track in route.legs[leg].tracks:
            member, at = frame.members[track.piece.member], track.at(part)
            force = factor * scaled[self._case] * np.append(route.force(track), np.zeros(3))
            if route.direct(track.piece.member):
                points.append([member, at, *force])
            else:
                nodal[frame.ends[member]] += np.outer([frame.length[member] - at, at], force) / frame.length[member]
        others = {case: size for case, size in scaled.items() if case != self._case}
        passed = Passed(np.zeros((0, 9)), np.reshape(points, (-1, 8)), nodal)
        return read_loads(self._model, frame, self._combination.fixed, others, passed)

    def _scale(self, scaled: Mapping[str, float], factor: float) -> float:
        """Residuals are measured by the loads where most of the axles are on, whatever the position."""
        fullest = max(range(len(self.route.legs)), key=lambda leg: len(self.route.legs[leg].tracks))
        return force_scale(self._frame, self._loads(scaled, factor, fullest, 0.5), np.array([1.0, abs(factor)]))

    def used(
        self, corner: int, factor: float, legs: Iterable[int], parts: Floats, ends: Floats, slack: float
    ) -> Floats:
        """The largest utilisation on each run, given the start forces (runs, 2, members, 6) at its ends."""
        fixed, scaled = self._combination.fixed, self._combination.corner(corner)
        row = [[fixed.get(case, 0.0) + factor * scaled.get(case, 0.0) for case in (*self._still.cases, self._case)]]
        runs = [
            Run(self.route, leg, (first, last), np.array(row), np.tensordot(_BLEND, forces, 1)[None])
            for leg, (first, last), forces in zip(legs, parts.tolist(), ends, strict=True)
        ]
        size, scale = max(_NUMBERS // (24 * len(self._frame.length)), 1), self._scale(scaled, factor)
        batches = (runs[first : first + size] for first in range(0, len(runs), size))
        with np.errstate(all="ignore"):
            found = [utilisation(Patches(self._still, each), scale, slack, len(each)).bound for each in batches]
        return np.concatenate(found)

    def check(self, crossing: Crossing, findings: Findings) -> float:
        """Make every check of one corner, and return its factor."""
        factor, scaled = number(crossing.factor, "the factor of the passage"), self._combination.corner(crossing.corner)
        legs = indices(crossing.leg, "the legs of the passage", len(self.route.legs), None)
        parts = floats(crossing.parts, "the parts of the legs", len(legs), 2)
        ends = floats(
            crossing.start_forces, "the start forces of the passage", len(legs), 2, len(self._frame.length), 6
        )
        self._check_cover(legs, parts)
        scale, balanced = self._scale(scaled, factor), set()
        for leg, pair, forces in zip(legs.tolist(), parts.tolist(), ends, strict=True):
            for part, start in zip(pair, forces, strict=True):
                if (key := (leg, part, start.tobytes())) not in balanced and not findings.problems:
                    loads = self._loads(scaled, factor, leg, part)
                    check_balance(self._frame, loads, FrameField(factor, start), scale, findings)
                    balanced.add(key)
        if not findings.problems:
            findings.measure(
                "utilisation",
                self.used(crossing.corner, factor, legs.tolist(), parts, ends, np.inf),
                tolerances.UTILISATION,
                lambda run: f"the strength is exceeded {self._between(legs[run], parts[run])}",
            )
        return factor

    def _between(self, leg: int, parts: Floats) -> str:
        first, last = (self.route.distance(leg, part) for part in parts)
        return f"with {self._case!r} " + ("away" if first is None else f"between {first:.9g} and {last:.9g}")

    def _check_cover(self, legs: Ints, parts: Floats) -> None:
        for leg in range(len(self.route.legs)):
            own = parts[legs == leg]
            first, last = own[np.argsort(own[:, 0])].T
            if not (np.array_equal(np.append(first, 1.0), np.append(0.0, last)) and (first < last).all()):
                raise Unusable(f"not every position has one field {self._between(leg, np.array([0.0, 1.0]))}")
