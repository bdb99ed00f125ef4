"""A solver's design made fit to write, and the fields that show it to be safe."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from limitpy.analysis.search import Field, Loading
from limitpy.arrays import Floats
from limitpy.certificate import FrameField, JoinedField, SlabField, WallField
from limitpy.joined import bounds as joined_bounds
from limitpy.joined.coupled import Coupled
from limitpy.program import Solution
from limitpy.regions.bounds import safe_field
from limitpy.reinforcement.loadings import FACTOR
from limitpy.reinforcement.program import Least
from limitpy.reinforcement.written import Reinforcement

SPARE = 2e-5  # the part by which the loads are raised, to cover the solver's errors and the rounding of capacities
# No scaling brings a stress within a capacity of zero. So each has a floor: this part of their mean sum, or less where
# that would take up the gap, but never less than this much in the plan's units.
FLOOR, OF_GAP, LEAST_FLOOR = 2.5e-4, 0.025, 1e-6


def _mixed(fields: Sequence[Any], weights: Floats) -> Any:
    first = fields[0]
    if isinstance(first, JoinedField):
        return JoinedField(*(_mixed([getattr(x, key) for x in fields], weights) for key in ("frame", "region")))
    key = {FrameField: "start_forces", SlabField: "moments", WallField: "stresses"}[type(first)]
    mixed = np.tensordot(weights, [getattr(field, key) for field in fields], 1)
    return FrameField(FACTOR, mixed) if isinstance(first, FrameField) else type(first)(FACTOR, first.mesh, mixed)


@dataclass(frozen=True)
class Draft:
    least: Least
    solution: Solution
    gap: float

    @cached_property
    def reinforcement(self) -> Reinforcement:
        least, task, mesh = self.least, self.least.task, self.least.mesh
        found, lowest = least.capacities(self.solution), task.least[least.part]
        mean = least.area @ found.sum(axis=1) / least.area.sum()
        raised = np.hypot(found, max(min(FLOOR, OF_GAP * self.gap) * mean, LEAST_FLOOR))
        stated = np.array([part.least for part in task.parts])[least.part]
        # The least steel is itself a floor, if it is not too slight.
        at_least = (found <= lowest * (1 + SPARE / 4)) & (raised <= lowest * 1.01)
        capacities = np.where(at_least, stated, raised * task.bar_unit[least.part, None])

        stored, own = task.plan.stored(mesh), least.group[:, 0] >= 0
        part, area = task.part[mesh.face[own]], mesh.geometry.area[own] * task.plan.size**2
        vertices, weight = stored.origin + stored.vertices, task.plan.strengths.unit / task.bar_unit[part]
        rough = Reinforcement(
            task.parts, vertices, stored.triangles[own], part, capacities[least.group[own]], area, weight
        )
        return rough.times(1.0)

    @cached_property
    def objective(self) -> float:
        return float(self.reinforcement.shares.sum())

    @cached_property
    def _fields(self) -> list[Any]:
        """One for each loading of the program, or None where it is too rough."""
        fields: list[Any] = []
        for loaded, own in zip(self.least.loaded, self.least.split(self.solution), strict=True):
            if isinstance(loaded, Coupled):
                fields.append(joined_bounds.safe_field(loaded, own, SPARE, 1.0))
            else:
                lower = safe_field(loaded, own, SPARE)
                fields.append(lower and self.least.task.whole.field(loaded.mesh, lower.stresses, lower.factor))
        return fields

    def field(self, loading: Loading) -> Field | None:
        """One for `collapse` to begin with. Like any other, it counts only if the verifier accepts it."""
        task, key = self.least.task, (loading.combination, loading.corner)
        pairs = zip(task.demands, task.mixtures, strict=True)
        weights = next((x for demand, x in pairs if (demand.combination, demand.corner) == key), None)
        if weights is None or not all(self._fields):
            return None
        return _mixed(self._fields, weights / [field.factor * (1 + SPARE) for field in self._fields])
