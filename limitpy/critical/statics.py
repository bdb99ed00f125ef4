"""The first-order forces as the load factor grows."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from limitpy.arrays import Bools, Floats
from limitpy.critical.bedded import BeddedFrame
from limitpy.critical.matrices import Stress
from limitpy.critical.members import Members
from limitpy.critical.mesh import Mesh
from limitpy.elasticity.frame import ElasticFrame
from limitpy.elasticity.linear import Unbalanced
from limitpy.frames.frame import IS_MOMENT

NOISE = 1e-8  # of the largest force: less is rounding error, and must not buckle a member that carries nothing
CLOSE = 1e-7  # of the factor at which a cable, a strut or a support changes its state
FAR = 1e6  # times the factor at which the scaled loads match the fixed ones: nothing changes its state past this


@dataclass(frozen=True)
class Stage:
    """From the factor `start` to `end` the same members are slack, and the forces are `base` + factor × `rate`."""

    start: float
    end: float
    base: Stress
    rate: Stress
    slack: Bools
    lifted: Bools

    def cubics(self, factor: float) -> Floats:
        return self.base.cubics + factor * self.rate.cubics


class Statics:
    """A frame under groups of load cases, as in `ElasticFrame`. Raises `Unbalanced`."""

    def __init__(self, members: Members, groups: Sequence[Mapping[str, float]]) -> None:
        self.members, self._groups = members, groups
        self._solved: ElasticFrame | BeddedFrame
        if members.foundation.any():
            self._solved = BeddedFrame(members, groups)
            self.one_way, self.loose = False, self._solved.loose
        else:
            self._solved = ElasticFrame(members.frame.model, groups)
            self.one_way, self.loose = self._solved.contacts is not None, self._solved.elastic.loose()
        self.loads = self._solved.loads

    def mesh(self, stage: Stage) -> Mesh:
        """The coarsest."""
        return Mesh(self.members, self.loads.spans, stage.slack, stage.lifted)

    def stress(self, weights: Floats) -> Stress:
        return Stress(self._factors(weights), self._cleaned(self._solved.cubics(weights)))

    def _factors(self, weights: Floats) -> dict[str, float]:
        factors: dict[str, float] = {}
        for weight, group in zip(weights.tolist(), self._groups, strict=True):
            for case, factor in group.items():
                factors[case] = factors.get(case, 0.0) + weight * factor
        return {case: factor for case, factor in factors.items() if factor}

    def _cleaned(self, cubics: Floats) -> Floats:
        sizes = np.abs(cubics) / np.median(self.members.frame.length) ** IS_MOMENT
        return np.where(sizes > NOISE * sizes.max(), cubics, 0.0)

    def _state(self, weights: Floats) -> tuple[Bools, Bools]:
        """The slack members and the lifted nodes. A cable with no force counts as slack: a mode may shorten it."""
        frame = self.members.frame
        if not (self.one_way and isinstance(self._solved, ElasticFrame)):
            return np.zeros(len(frame.length), bool), np.zeros(len(frame.points), bool)
        shape, force = self._solved.solution(weights, 1.0)[1], self.stress(weights).cubics[:, :, 0]
        idle = np.bincount(self.loads.spans.member, force.any(axis=1)) == 0
        return shape.slack | (idle & np.isin(frame.types, ("cable", "strut"))), shape.lifted

    def stages(self, fixed: Floats, scaled: Floats) -> Iterator[Stage]:
        """In order. If the last has an end, the structure loses its balance there."""
        base, rate = self.stress(fixed), self._factors(scaled)
        if not (self.one_way and isinstance(self._solved, ElasticFrame) and base.cubics.any()):
            yield Stage(0.0, math.inf, base, self.stress(scaled), *self._state(scaled))
            return
        linear = sum(weight * each.cubics for weight, each in zip(scaled, self._solved.linear, strict=True))
        unit = np.abs(base.cubics).max() / (np.abs(linear).max() or 1.0)

        def state(factor: float) -> bytes | None:
            try:
                return np.concatenate(self._state(fixed + factor * scaled)).tobytes()
            except Unbalanced:
                return None

        start, probe = 0.0, 100 * CLOSE * unit
        if state(probe) is None:
            raise Unbalanced
        while (present := state(probe)) is not None:
            low, high = probe, FAR * unit
            if last := state(high) == present:
                low = 2 * probe + unit
            while not last and high - low > CLOSE * high:
                middle = math.sqrt(low * high)
                low, high = (middle, high) if state(middle) == present else (low, middle)
            first, second = (self.stress(fixed + factor * scaled).cubics for factor in (start, low))
            slope = self._cleaned((second - first) / (low - start))
            forces = Stress(base.factors, first - start * slope), Stress(rate, slope)
            yield Stage(start, math.inf if last else low, *forces, *self._state(fixed + probe * scaled))
            if last:
                return
            start, probe = low, high + 100 * CLOSE * max(high, unit)
