"""Closing the bracket of slabs."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from limitpy.analysis.search import FREE, Effort, Field, Loading, Step
from limitpy.certificate import SlabField, SlabMechanism
from limitpy.mesh.refine import holding, refined
from limitpy.model import Model
from limitpy.slabs.bounds import gap_shares, lower_bound, upper_bound
from limitpy.slabs.kinematic import Kinematic
from limitpy.slabs.plan import Plan
from limitpy.slabs.static import Static


class SlabSearch:
    margin = 1e-7

    def __init__(self, model: Model) -> None:
        self.plan = Plan(model)
        self.warnings: list[str] = []

    def steps(self, loading: Loading, effort: Effort, safe: Field | None) -> Iterator[Step]:
        plan = self.plan
        fixed, scaled = plan.loads(loading.fixed), plan.loads(loading.scaled)
        unit = 10 / plan.total(scaled)
        scaled = scaled.times(unit)
        hubs = np.flatnonzero((scaled.point != 0) | (plan.restraints()[0] > 0))
        mesh = plan.mesh(60, hubs, np.zeros((0, 2, 2)))
        while True:
            lower = lower_bound(Static(plan, mesh, 3, fixed, scaled), effort.solver, 1e-8, effort.care, 1e-5)
            upper = upper_bound(Kinematic(plan, mesh, 4, fixed, scaled), effort.solver, 1e-8, effort.care)
            if lower is None or upper is None:
                return
            stored = plan.stored(mesh)
            field = SlabField(lower.factor * unit, stored, lower.moments * plan.moment) if lower.safe else None
            mechanism = SlabMechanism(stored, upper.deflections[upper.kinematic.layout.rows])
            free = max(upper.dissipation, -upper.fixed_work) < FREE
            yield Step(len(mesh.triangles), field, mechanism, upper.factor * unit, free)
            mesh = refined(mesh, holding(gap_shares(lower, upper), 0.65), hubs)
