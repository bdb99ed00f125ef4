"""From a solver's answers to a safe field, and to a mechanism with its work equation."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import numpy as np

from limitpy.arrays import Floats
from limitpy.program import Balance, Program, Solution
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


def balanced(program: Program, stresses: Floats, factor: float, load: float) -> bool:
    """Whether the stresses balance loads whose sizes add up to `load`."""
    unbalanced = np.abs(program.balance @ stresses - factor * program.scaled - program.fixed).sum()
    return bool(unbalanced <= UNBALANCED * min(load, 10.0))


def shrinking(utilisation: float, spare: float, with_fixed: bool) -> float | None:
    """What to divide a field by to make it safe. None if it is too rough for that.

    That shrinks the fixed loads too, so the field must carry the true ones and the part `spare` more.
    """
    shrink = 1 + spare if with_fixed else max(utilisation, 1.0)
    return shrink if utilisation <= min(shrink, 1 + 10 * spare) else None


def safe_field(static: StaticElements, solution: Solution, spare: float) -> Lower | None:
    """Restore equilibrium and scale the field back within the strength, if that can be done."""
    plan, program, factor = static.plan, solution.program, solution.factor
    stresses = Balance(program).restored(solution.stresses, factor)
    field = static.coefficients(stresses)
    stresses[field.size :] = np.maximum(stresses[field.size :], 0.0)
    if not balanced(program, stresses, factor, plan.total(static.fixed.plus(factor, static.scaled))):
        return None
    shrink = shrinking(static.utilisation(field), spare, plan.total(static.fixed) > 0)
    return Lower(field / shrink, factor / shrink) if shrink else None


def work_equation(kinematic: K, deflections: Floats) -> Upper[K, Any]:
    deflections = deflections / (np.abs(deflections).max() or 1.0)
    fixed, scaled = (float(kinematic.vector(loads) @ deflections) for loads in (kinematic.fixed, kinematic.scaled))
    return Upper(kinematic, deflections, kinematic.deformation(deflections), fixed, scaled)
