"""Influence lines. The elastic forces of a frame are cubic in the position of a force along one prismatic member."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from limitpy.arrays import Floats
from limitpy.model import Combination, Load
from limitpy.model.frozen import FrozenMap
from limitpy.model.parking import mover, standing, unused
from limitpy.verify.moving.patches import THIRDS, cubic_weights

if TYPE_CHECKING:
    from limitpy.model import Model
    from limitpy.model.routes import Route, Track

EVERY_CASE = "influence"


def _direction(force: Sequence[float]) -> tuple[tuple[float, ...], float]:
    size = max(force, key=abs)
    return tuple(each / size + 0.0 for each in force), size


class Influence:
    """`model` has the cases of some combinations that stand still, and then unit forces at the thirds of each member
    that an axle passes. Its one combination names them all."""

    def __init__(self, model: Model, names: Sequence[str]) -> None:
        combinations = [model.combinations[name] for name in names]
        used = {case for each in combinations for case in (*each.fixed, *each.scaled)}
        self.still = [case for case in model.loads if case in used]
        self._first: dict[tuple[str, str, tuple[float, ...]], int] = {}
        cases: dict[str, tuple[Load, ...]] = {}
        for route in map(model.route, dict.fromkeys(filter(None, (mover(model, name) for name in names)))):
            for track in (track for leg in route.legs for track in leg.tracks):
                if (key := self._key(route, track)) not in self._first:
                    self._first[key] = len(self.still) + len(cases)
                    for at in (THIRDS * track.piece.length).tolist():
                        label = unused(f"{route.name} on {track.piece.member} at {at:.6g}", model.loads, cases)
                        cases[label] = tuple(route.on_member(track.piece, at, key[2]))
        self.cases = [*self.still, *cases]
        self.model = standing(model, cases, {EVERY_CASE: Combination(scaled=FrozenMap(dict.fromkeys(self.cases, 1.0)))})

    @staticmethod
    def _key(route: Route, track: Track) -> tuple[str, str, tuple[float, ...]]:
        return route.name, track.piece.member, _direction(route.force(track))[0]

    def weights(self, route: Route, leg: int, parts: Sequence[float]) -> Floats:
        """Those (parts, cases) of the cases, which give the start forces of the moving load at these parts of a leg."""
        weights = np.zeros((len(parts), len(self.cases)))
        for track in route.legs[leg].tracks:
            first, along = self._first[self._key(route, track)], np.array([track.at(part) for part in parts])
            weights[:, first : first + 4] += _direction(route.force(track))[1] * cubic_weights(
                along / track.piece.length
            )
        return weights
