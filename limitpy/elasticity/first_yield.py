"""The least load factor at which any point yields, over the corners of a combination."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from limitpy.arrays import Floats
from limitpy.elasticity.linear import Unbalanced
from limitpy.model import Model

ACCURACY = 1e-10  # of a factor
MOST_DOUBLINGS = 60


class Place(NamedTuple):
    """A member, slab or wall, a point of it, and on a member the distance from its first node."""

    part: str
    point: tuple[float, ...]
    position: float | None = None

    def __str__(self) -> str:
        if self.position is not None:
            return f"member {self.part!r} at {self.position + 0.0:.4g}"
        return f"{self.part!r} at ({', '.join(f'{x + 0.0:.6g}' for x in self.point)})"

    def to_dict(self) -> dict[str, Any]:
        return {"part": self.part, "point": list(self.point), "position": self.position}


class Peak(NamedTuple):
    """The largest value of something, and where it is."""

    value: float
    place: Place


class Loadings:
    """Combinations as weights on `groups` of load cases that always act together, so that each group is solved once."""

    def __init__(self, model: Model, names: Sequence[str]) -> None:
        self.groups: list[Mapping[str, float]] = []
        self._terms: dict[str, tuple[int, int, dict[str, int]]] = {}
        self._combinations = model.combinations
        for name in names:
            fixed, scaled = model.combinations[name].fixed, model.combinations[name].scaled
            steady = {case: factor for case, factor in scaled.items() if not isinstance(factor, tuple)}
            ranges = {case: self._index({case: 1.0}) for case in scaled if case not in steady}
            self._terms[name] = self._index(fixed), self._index(steady), ranges

    def _index(self, factors: Mapping[str, float]) -> int:
        group = {case: factor for case, factor in factors.items() if factor}
        if group not in self.groups:
            self.groups.append(group)
        return self.groups.index(group)

    def weights(self, name: str, only: int | None = None) -> tuple[Floats, Floats]:
        """Those of the fixed loads (groups,), and the scaled ones at each corner, or `only` one (corners, groups)."""
        (fixed, steady, ranges), unit = self._terms[name], np.eye(len(self.groups))
        corners = self._combinations[name].corners() if only is None else [self._combinations[name].corner(only)]
        factors = np.array([[corner[case] for case in ranges] for corner in corners])
        return unit[fixed] * bool(self.groups[fixed]), unit[steady] + factors @ unit[list(ranges.values())]


@dataclass(frozen=True)
class FirstYield:
    """`factor` is infinite if nothing ever yields, and None if the fixed loads alone do, by `peak.value`.

    `peak` is None if the structure loses its balance first, as by lifting off its supports.
    """

    factor: float | None
    corner: int
    peak: Peak | None
    fixed: Floats
    scaled: Floats
    complete: bool = True  # whether there was time for every corner

    @property
    def finite(self) -> float | None:
        return self.factor if self.factor is not None and math.isfinite(self.factor) else None

    def weights(self, factor: float) -> Floats:
        return self.fixed + factor * self.scaled


def first_yield(
    peak: Callable[[Floats, float], Peak], fixed: Floats, corners: Floats, deadline: float = math.inf
) -> FirstYield:
    """`peak` gives the largest utilisation under any weights, and may be rough about one below its second argument.

    Raises `Unbalanced` if no part of a load is carried.
    """
    alone = peak(fixed, 0.0)
    if alone.value > 1 + ACCURACY:
        return FirstYield(None, 0, alone, fixed, 0 * corners[0])
    best = FirstYield(math.inf, 0, None, fixed, corners[0])
    for corner, scaled in enumerate(corners):

        def at(factor: float, floor: float = 0.0, scaled: Floats = scaled) -> Peak | None:
            try:
                return peak(fixed + factor * scaled, floor)
            except Unbalanced:
                return None

        if corner and time.perf_counter() > deadline:
            return replace(best, complete=False)
        if best.finite and (there := at(best.finite, 1.0)) and there.value <= 1:
            continue
        if not fixed.any():
            found = peak(scaled, 0.0)
            factor, reached = (1 / found.value, found) if found.value > 0 else (math.inf, None)
        else:
            factor, reached = _crossing(at, alone.value, best.factor or 0.0)
        if factor < (1 - ACCURACY) * (best.factor or 0.0):
            best = FirstYield(factor, corner, reached, fixed, scaled)
    return best


def _crossing(at: Callable[[float], Peak | None], start: float, ceiling: float) -> tuple[float, Peak | None]:
    """Where the utilisation passes 1, if that is below the ceiling. It is convex in the factor, so it passes once."""

    def excess(peak: Peak | None) -> float:
        return math.inf if peak is None else peak.value - 1

    low, below, high = 0.0, min(start - 1, 0.0), ceiling if ceiling < math.inf else 1.0
    for _ in range(MOST_DOUBLINGS):
        if (above := excess(reached := at(high))) > 0:
            break
        if ceiling < math.inf:
            return math.inf, None
        low, below, high = high, above, 2 * high
    else:
        return math.inf, None

    # False position, with the weight of an end that stays put halved each time.
    moved = 0
    while high - low > ACCURACY * high and high > 1e-30:
        part = 0.5 if math.isinf(above) or not below else float(np.clip(below / (below - above), 1e-3, 1 - 1e-3))
        middle = low + part * (high - low)
        if (value := excess(found := at(middle))) > 0:
            high, above, reached, below, moved = middle, value, found, below / (1 + (moved > 0)), 1
        else:
            low, below, above, moved = middle, value, above / (1 + (moved < 0)), -1
    return low, reached
