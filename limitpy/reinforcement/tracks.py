"""The two sides of the least objective. Each improves a mesh of its own, as the bounds of `collapse` do."""

from __future__ import annotations

from abc import abstractmethod
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from limitpy.analysis.joined_search import OF_GAP
from limitpy.analysis.search import Effort, Loading, Step
from limitpy.analysis.tracks import FIRST_TRIANGLES, LOOSEST, STRIDE, TYPICAL, Guide, Track
from limitpy.joined.coupled import Coupled
from limitpy.program import Solution
from limitpy.regions.elements import KinematicElements
from limitpy.reinforcement.draft import SPARE, Draft
from limitpy.reinforcement.program import Least
from limitpy.reinforcement.task import Task

GAP = 0.01  # by default
SLIGHT = 1e-4  # a mean capacity, in the plan's units, under which the objective is not scaled any further
EVEN, FADING = 2.0, 0.85  # at first, a field's evenness times its mean is this many gaps
MAPPED = 2.5  # over the gap: the triangles that a field starts with. Fewer would do, but would give ragged maps
IDLE, RECALLED = 1e-4, 6  # a loading with this part in the objective is left out, until so many rounds have passed


@dataclass(frozen=True)
class Shortfall:
    """The loading of which the greatest capacities carry least, with the program and the solution that show it."""

    name: str
    loaded: Any
    solution: Solution


@dataclass(frozen=True)
class Round(Step):
    draft: Draft | None = None
    least: float | None = None
    shortfall: Shortfall | None = None


class DesignTrack(Track):
    """`unit` turns the program's load factor into minus the objective."""

    surplus: ClassVar[float]  # multiplies the loads

    def __init__(self, task: Task, elements: Any, effort: Effort) -> None:
        self.task, self._elements = task, elements
        self._stations: dict[int, Any] = {}
        self._loadings, self._rounds = list(range(len(task.loads))), 0  # those in the program; those that were solved
        super().__init__(task.whole, task.hubs, Loading("", None, {}, {}), effort)
        self.unit = self.plan.region.area / TYPICAL

    @property
    @abstractmethod
    def _tolerance(self) -> float: ...

    @property
    def _evenness(self) -> float:
        return 0.0

    @abstractmethod
    def _round(self, least: Least, solution: Solution) -> Round: ...

    def _work(self, per_triangle: float) -> float:
        return len(self._loadings) * super()._work(per_triangle)

    def work(self, gap: float) -> float | None:
        """However large it is, the first mesh is tried."""
        return (
            super().work(gap) if self._rounds > 1 or self._failures else self._work(self.degrees[self.degree(gap)][1])
        )

    def _stuck(self, gap: float) -> bool:
        return False

    def _loaded(self, loading: int, degree: int) -> Any:
        structure, loads, before = self.task.structure, self.task.loads[loading], self._stations.get(loading)
        region = self._elements(self.plan, self.mesh, degree, loads.times(0.0), loads.times(self.surplus))
        if structure is None:
            return region
        members = structure.members(region, rigid=isinstance(region, KinematicElements))
        return Coupled(structure, members.following(*before) if before else members, region)

    def _follow(self, loaded: list[Any], solutions: list[Solution]) -> None:
        """Improve the members' stations."""
        for loading, each, own in zip(self._loadings, loaded, solutions, strict=True):
            if isinstance(each, Coupled) and own.solved:
                self._stations[loading] = each.members, each.improved(own, OF_GAP * self.effort.gap)

    def _bound(self, degree: int, tolerance: float) -> tuple[Guide, Solution, Step]:
        loaded = [self._loaded(loading, degree) for loading in self._loadings]
        least = Least(self.task, self.mesh, loaded, 1 / self.unit, self._evenness)
        solution = self.solver.solve(least.program, self._tolerance)
        if solution.solved:
            self._follow(loaded, least.split(solution))
            self.unit = max(-solution.factor * self.unit, SLIGHT * self.plan.region.area) / TYPICAL
            self._rounds += 1
            return least, solution, self._round(least, solution)
        if self.solver.halted():
            return least, solution, Round(self.size)
        # Some loading may be too much for this mesh. It alone must then guide the next.
        alone = [self.solver.solve(each.program, 1e-7) for each in loaded]
        self._follow(loaded, alone)
        worst = int(np.argmin([own.factor if own.solved else np.inf for own in alone]))
        if not (alone[worst].solved and alone[worst].factor < 1):
            return least, solution, Round(self.size)
        shortfall = Shortfall(self.task.names[self._loadings[worst]], loaded[worst], alone[worst])
        return loaded[worst], alone[worst], Round(self.size, shortfall=shortfall)


class Safe(DesignTrack):
    """With a free field, a first rough round only shows how large the capacities are."""

    degrees: ClassVar = {2: (np.inf, 30)}
    sign, calm, surplus = -1, 0.1, 1 + SPARE
    _rough = False

    @property
    def _tolerance(self) -> float:
        self._rough = not self._rounds and bool(self.task.free.any())
        return LOOSEST if self._rough else 1e-8

    @property
    def _evenness(self) -> float:
        """It fades, so that it cannot keep the gap open."""
        mean = self.unit * TYPICAL / self.plan.region.area
        return EVEN * min(self.effort.gap, GAP) * FADING**self._rounds / mean * bool(self._rounds)

    def _round(self, least: Least, solution: Solution) -> Round:
        return Round(self.size, draft=None if self._rough else Draft(least, solution, self.effort.gap))

    def _improve(self, elements: Guide, solution: Solution, found: float) -> None:
        count = np.clip(MAPPED / self.effort.gap / len(self.task.loads), FIRST_TRIANGLES, MAPPED / GAP)
        if self._rough:
            self._stride = STRIDE / 2
        if self._rough and self._rounds and count > len(self.mesh.triangles):
            self.mesh = self._sound = self.plan.mesh(count, self.hubs, np.zeros((0, 2, 2)))
        else:
            super()._improve(elements, solution, found)


class Unbeatable(DesignTrack):
    """What no design for some of the loadings can beat, no design for them all can."""

    degrees: ClassVar = {4: (np.inf, 30), 5: (np.inf, 45)}
    sign, calm, surplus = 1, 0.0, 1.0

    def degree(self, gap: float) -> int:
        """In a field a mechanism can hardly fold or jump, so a higher degree soon pays."""
        return (max if self._rounds >= RECALLED and self.task.free.any() else min)(self.degrees)

    @property
    def _tolerance(self) -> float:
        return 1e-6

    def _round(self, least: Least, solution: Solution) -> Round:
        rates = [abs(own.motion @ own.program.scaled) for own in least.split(solution)]
        busy = [x for x, rate in zip(self._loadings, rates, strict=True) if rate >= IDLE * max(rates)]
        self._loadings = busy if self._rounds % RECALLED else list(range(len(self.task.loads)))
        return Round(self.size, least=max(float(-solution.factor / least.scale * self.task.unit), 0.0))


class UnbeatableWall(Unbeatable):
    degrees: ClassVar = {2: (np.inf, 30), 3: (np.inf, 70)}
