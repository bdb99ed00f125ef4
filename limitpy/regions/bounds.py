"""From a solver's answers to a safe field, and to a mechanism with its work equation."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import numpy as np

from limitpy.arrays import Floats
from limitpy.mesh import bernstein
from limitpy.program import Balance, Solution
from limitpy.regions.elements import Dissipation, KinematicElements, StaticElements

UNBALANCED = 6e-8  # of the load: all that may be left unbalanced, just within what the verifier allows

K = TypeVar("K", bound=KinematicElements)
D = TypeVar("D", bound=Dissipation)


@dataclass(frozen=True)
class Lower:
    """Stresses (triangles, coefficients, 3) within the strength, in equilibrium at this factor."""

    stresses: Floats
    factor: float


@dataclass(frozen=True)
class Upper(Generic[K, D]):
    kinematic: K
    deflections: Floats  # of every equation; the largest is 1
    deformation: D
    fixed_work: float
    scaled_work: float

    @property
    def dissipation(self) -> float:
        return float(self.deformation.dissipation.sum())

    @property
    def factor(self) -> float:
        return (self.dissipation - self.fixed_work) / self.scaled_work if self.scaled_work > 0 else np.inf


def safe_field(static: StaticElements, solution: Solution, spare: float) -> Lower | None:
    """Restore equilibrium and scale the field back within the strength. None if the solution is too rough for that.

    Scaling shrinks the fixed loads too, so those of `static` must be the true ones and the part `spare` more.
    """
    plan, program, factor = static.plan, solution.program, solution.factor
    stresses = Balance(program).restored(solution.stresses, factor)
    field = static.coefficients(stresses)
    stresses[field.size :] = np.maximum(stresses[field.size :], 0.0)
    unbalanced = np.abs(program.balance @ stresses - factor * program.scaled - program.fixed).sum()
    if unbalanced > UNBALANCED * min(plan.total(static.fixed.plus(factor, static.scaled)), 10.0):
        return None
    gauge = plan.strengths.gauge(np.repeat(static.mesh.face, bernstein.count(static.degree)), field.reshape(-1, 3))
    shrink = 1 + spare if plan.total(static.fixed) else max(gauge.max(), 1.0)
    return Lower(field / shrink, factor / shrink) if gauge.max() <= min(shrink, 1 + 10 * spare) else None


def work_equation(kinematic: K, deflections: Floats) -> Upper[K, Any]:
    deflections = deflections / (np.abs(deflections).max() or 1.0)
    fixed, scaled = (float(kinematic.vector(loads) @ deflections) for loads in (kinematic.fixed, kinematic.scaled))
    return Upper(kinematic, deflections, kinematic.deformation(deflections), fixed, scaled)
