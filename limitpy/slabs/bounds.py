"""From a solver's answers to a safe field and a mechanism with its work equation."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from limitpy.arrays import Floats
from limitpy.mesh import bernstein
from limitpy.program import Balance, Solution, Solver
from limitpy.slabs.kinematic import Deformation, Kinematic
from limitpy.slabs.static import Static


@dataclass(frozen=True)
class Lower:
    """A field in equilibrium at `factor`. It is a bound if it is `safe`."""

    static: Static
    solution: Solution
    moments: Floats
    factor: float
    safe: bool


@dataclass(frozen=True)
class Upper:
    kinematic: Kinematic
    solution: Solution | None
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


def lower_bound(static: Static, solver: Solver, tolerance: float, care: int, spare: float) -> Lower | None:
    """Solve, restore equilibrium, and scale the field back within the strength.

    Scaling would shrink the fixed loads too, so they are solved for with the part `spare` added.
    """
    solution = solver.solve(replace(static, fixed=static.fixed.times(1 + spare)).program, tolerance, care)
    if not solution.solved or solver.halted():
        return None
    stresses = Balance(solution.program).restored(solution.stresses, solution.factor)
    moments = static.moments(stresses)
    face = np.repeat(static.mesh.face, bernstein.count(static.degree))
    gauge = static.plan.strengths.gauge(face, moments.reshape(-1, 3)).max()
    shrink = 1 + spare if static.plan.total(static.fixed) else max(gauge, 1.0)
    return Lower(static, solution, moments / shrink, solution.factor / shrink, gauge <= shrink)


def upper_bound(kinematic: Kinematic, solver: Solver, tolerance: float, care: int) -> Upper | None:
    solution = solver.solve(kinematic.program, tolerance, care)
    return work_equation(kinematic, kinematic.motion(solution), solution) if solution.solved else None


def work_equation(kinematic: Kinematic, deflections: Floats, solution: Solution | None = None) -> Upper:
    deflections = deflections / (np.abs(deflections).max() or 1.0)
    fixed, scaled = (float(kinematic.vector(loads) @ deflections) for loads in (kinematic.fixed, kinematic.scaled))
    return Upper(kinematic, solution, deflections, kinematic.deformation(deflections), fixed, scaled)


def gap_shares(lower: Lower, upper: Upper) -> Floats:
    """Each triangle's dissipation less the field's work on it. None is negative, and they add up to the gap."""
    work = upper.deformation.work(lower.moments, upper.kinematic.mesh.geometry)
    return (upper.deformation.dissipation - work) / upper.scaled_work
