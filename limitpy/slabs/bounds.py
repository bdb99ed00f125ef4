"""From a solver's answers to a safe field, and to a mechanism with its work equation."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from limitpy.arrays import Floats
from limitpy.mesh import bernstein
from limitpy.program import Balance, Solution
from limitpy.slabs.kinematic import Deformation, Kinematic
from limitpy.slabs.static import Static

PULL = 2e-8  # of the load: how much the supports that lift off may pull, all together


@dataclass(frozen=True)
class Lower:
    """Moments (triangles, coefficients, 3) within the strength, in equilibrium at this factor."""

    moments: Floats
    factor: float


@dataclass(frozen=True)
class Upper:
    kinematic: Kinematic
    deflections: Floats  # of every equation; the largest is 1
    deformation: Deformation
    fixed_work: float
    scaled_work: float

    @property
    def dissipation(self) -> float:
        return float(self.deformation.dissipation.sum())

    @property
    def factor(self) -> float:
        return (self.dissipation - self.fixed_work) / self.scaled_work if self.scaled_work > 0 else np.inf


def overloaded(static: Static, spare: float) -> Static:
    """The same with this part added to the fixed loads, so that its field can be scaled down by as much."""
    return replace(static, fixed=static.fixed.times(1 + spare))


def safe_field(static: Static, solution: Solution, spare: float) -> Lower | None:
    """Restore equilibrium and scale the field back within the strength. None if the solution is too rough for that."""
    plan, stresses = static.plan, Balance(solution.program).restored(solution.stresses, solution.factor)
    moments = static.moments(stresses)
    gauge = plan.strengths.gauge(np.repeat(static.mesh.face, bernstein.count(static.degree)), moments.reshape(-1, 3))
    shrink = 1 + spare if plan.total(static.fixed) else max(gauge.max(), 1.0)
    pull = -np.minimum(stresses[moments.size :], 0.0).sum()
    load = min(plan.total(static.fixed.plus(solution.factor, static.scaled)), 100.0)
    if gauge.max() > min(shrink, 1 + 10 * spare) or pull > PULL * load:
        return None
    return Lower(moments / shrink, solution.factor / shrink)


def work_equation(kinematic: Kinematic, deflections: Floats) -> Upper:
    deflections = deflections / (np.abs(deflections).max() or 1.0)
    fixed, scaled = (float(kinematic.vector(loads) @ deflections) for loads in (kinematic.fixed, kinematic.scaled))
    return Upper(kinematic, deflections, kinematic.deformation(deflections), fixed, scaled)
