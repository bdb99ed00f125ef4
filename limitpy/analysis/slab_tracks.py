"""Each bound of a slab improves a mesh of its own: solve, move the vertices, and after a few moves refine."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import replace
from typing import ClassVar

import numpy as np

from limitpy.analysis.search import FREE, Effort, Step
from limitpy.arrays import Floats, Ints
from limitpy.mesh.mend import mended
from limitpy.mesh.mesh import Mesh
from limitpy.mesh.move import THINNEST, downhill, moved
from limitpy.mesh.refine import holding, refined
from limitpy.program import Solution
from limitpy.slabs.bounds import Upper, overloaded, safe_field, work_equation
from limitpy.slabs.elements import Elements
from limitpy.slabs.kinematic import Kinematic
from limitpy.slabs.plan import Loads
from limitpy.slabs.static import Static
from limitpy.slabs.symmetry import Part

MOVES = 2  # between refinements
STRIDE = 0.3  # of the depth of a vertex's triangles
REFINED = 0.5  # the triangles that hold this part of the unrest are halved
EVERYWHERE = 0.03  # and this part of it is spread by area, so that no part of the slab is left coarse for ever
# A loose solution blends the mechanisms that are nearly critical. Moves and refinement then serve them all at once,
# and not by turns. So the tolerance is this part of the present gap, within these limits.
LOOSE, LOOSEST, TIGHTEST = 0.1, 3e-3, 1e-9
TYPICAL = 4.0  # the load factor in the program
MOST_FAILURES = 3
OVERHEAD = 800  # the work of a step on no triangles
MOST_WORK = 1.5e6  # of one solve, which keeps its memory near half a gigabyte


class Track(ABC):
    """`unit` turns the program's load factor into the user's."""

    # The gap under which each degree pays, and the work of solving one triangle at it.
    degrees: ClassVar[dict[int, tuple[float, float]]]
    sign: ClassVar[int]  # 1 if the factor is to be lowered
    calm: ClassVar[float]

    def __init__(self, part: Part, mesh: Mesh, hubs: Ints, fixed: Loads, scaled: Loads, effort: Effort) -> None:
        self.part, self.plan, self.mesh, self.hubs = part, part.plan, mesh, hubs
        self.fixed, self.scaled, self.effort = fixed, scaled, effort
        self.unit = 10 / (part.copies * part.plan.total(scaled) or 10)
        self._sound = mesh  # the last that could be solved
        self._speed: Floats | float = 0.0
        self._moves = self._failures = 0

    @property
    def size(self) -> int:
        """The number of triangles on the whole plan."""
        return self.part.copies * len(self.mesh.triangles)

    def degree(self, gap: float) -> int:
        fits = [d for d, (under, work) in self.degrees.items() if gap <= under and self._work(work) <= MOST_WORK]
        return max(fits, default=min(self.degrees))

    def _work(self, per_triangle: float) -> float:
        return per_triangle * len(self.mesh.triangles) ** 1.1 + OVERHEAD

    def work(self, gap: float) -> float | None:
        """How long the next step should take, in arbitrary units; None if there is to be none."""
        work = self._work(self.degrees[self.degree(gap)][1])
        return work if self._failures < MOST_FAILURES and work <= MOST_WORK else None

    @abstractmethod
    def _solve(self, degree: int, tolerance: float) -> tuple[Elements, Solution, Step]: ...

    def step(self, gap: float) -> Step:
        elements, solution, step = self._solve(self.degree(gap), float(np.clip(LOOSE * gap, TIGHTEST, LOOSEST)))
        if self.effort.solver.halted():
            return step
        if not solution.solved:
            # The moves may have cost the mesh what it needed to carry the fixed loads.
            self._failures += 1
            self._refine(self._sound, self._sound.geometry.area)
            return step

        self._sound, self._failures, self._moves = self.mesh, 0, self._moves + 1
        self._speed = (self._speed + downhill(self.mesh, self.sign * elements.shape_gradient(solution), self.calm)) / 2
        self.mesh = moved(self.mesh, STRIDE * self._speed)
        if self._moves == MOVES:
            unrest, area = np.maximum(elements.unrest(solution, self.hubs), 0.0), self.mesh.geometry.area
            self._refine(self.mesh, unrest / (unrest.sum() or 1.0) + EVERYWHERE * area / area.sum())
        if solution.factor > 1e-6:
            self.unit *= solution.factor / TYPICAL
        return step

    def _refine(self, mesh: Mesh, shares: Floats) -> None:
        self.mesh = mended(refined(mesh, holding(shares, REFINED), self.hubs), 2.5 * THINNEST)
        self._speed, self._moves = 0.0, 0


class LowerTrack(Track):
    degrees: ClassVar = {2: (np.inf, 15), 3: (1e-3, 36)}
    sign, calm = -1, 0.1
    ceiling: float | None = None

    def _solve(self, degree: int, tolerance: float) -> tuple[Elements, Solution, Step]:
        effort, size = self.effort, self.size
        ceiling = None if self.ceiling is None else self.ceiling / self.unit
        static = Static(self.plan, self.mesh, degree, self.fixed, self.scaled.times(self.unit), ceiling)
        spare = max(tolerance / 10, 1e-8)
        static = overloaded(static, spare)
        rough = solution = effort.solver.solve(static.program, tolerance, effort.care)
        lower = safe_field(static, solution, spare) if solution.solved and not effort.solver.halted() else None
        # Against a zero capacity or a support that lifts off, only a tight solution is safe. One to a mesh is enough.
        if lower is None and rough.solved and self._moves == 0:
            solution = effort.solver.solve(static.program, TIGHTEST, max(effort.care, 1))
            lower = safe_field(static, solution, spare) if solution.solved and not effort.solver.halted() else None
        if lower is None:
            return static, rough, Step(size)
        field = self.part.field(self.mesh, lower.moments, lower.factor * self.unit)
        return static, rough, Step(size, field)


class UpperTrack(Track):
    degrees: ClassVar = {4: (np.inf, 23), 5: (3e-3, 43)}
    sign, calm = 1, 0.0

    def _solve(self, degree: int, tolerance: float) -> tuple[Elements, Solution, Step]:
        kinematic = Kinematic(self.plan, self.mesh, degree, self.fixed, self.scaled.times(self.unit))
        solution = self.effort.solver.solve(kinematic.program, tolerance, self.effort.care)
        if solution.solved and abs(solution.factor) < 10 * tolerance:
            # Only a tight solution can tell a weak slab from one that nothing holds.
            solution = self.effort.solver.solve(kinematic.program, 1e-11, care=1)
        if not solution.solved:
            return kinematic, solution, Step(self.size)
        return kinematic, solution, self.as_step(work_equation(kinematic, kinematic.motion(solution)))

    def as_step(self, upper: Upper) -> Step:
        mesh, capacities = upper.kinematic.mesh, self.plan.strengths.capacities
        step = Step(self.part.copies * len(mesh.triangles))
        if upper.scaled_work <= 0:
            return step
        mechanism = self.part.mechanism(mesh, upper.deflections[upper.kinematic.layout.rows])
        free = self.part.copies * max(upper.dissipation, -upper.fixed_work) <= FREE * capacities[capacities > 0].min(
            initial=1.0
        )
        return replace(step, mechanism=mechanism, upper=upper.factor * self.unit, free=bool(free))
