"""Closing in on the least objective from both sides, within a time."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait

from limitpy.analysis.run import PATIENCE
from limitpy.analysis.schedule import side_by_side
from limitpy.analysis.search import Effort
from limitpy.program import Solver
from limitpy.progress import Progress
from limitpy.regions.elements import KinematicElements
from limitpy.reinforcement.draft import Draft
from limitpy.reinforcement.program import region_of
from limitpy.reinforcement.task import Task
from limitpy.reinforcement.tracks import Round, Safe, Shortfall, Unbeatable, UnbeatableWall

NOTHING = 1e-6  # a mean capacity, in the plan's units
SHORT = 1 - 1e-4  # a factor under this is not the solver's rounding


class Search:
    """`status` is that of a design. With "impossible", the `shortfall` is a mechanism, and otherwise it is a hint."""

    def __init__(self, task: Task, gap: float) -> None:
        self.task, self.gap, self.status = task, gap, "stalled"
        self.draft: Draft | None = None
        self.least = 0.0
        self.shortfall: Shortfall | None = None

    def _settled(self, found: Round) -> bool:
        if found.draft and (self.draft is None or found.draft.objective < self.draft.objective):
            self.draft = found.draft
        self.least, self.shortfall = max(self.least, found.least or 0.0), found.shortfall or self.shortfall
        if (short := found.shortfall) and short.solution.factor < SHORT and not self.draft:
            if isinstance(region_of(short.loaded), KinematicElements):
                self.status = "impossible"
        elif self.draft:
            nothing = 10 * NOTHING * self.task.plan.region.area * self.task.unit
            if self.draft.objective <= self.least * (1 + self.gap):
                self.status = "converged"
            elif self.draft.objective <= nothing:
                self.status, self.least = "converged", 0.0
        return self.status != "stalled"

    def run(self, seconds: float, progress: Callable[[Progress], None] | None) -> None:
        """The work is done in another thread, so that this one can answer the clock and Ctrl-C at once."""
        task, halt, started = self.task, threading.Event(), time.perf_counter()
        effort, worker = Effort(Solver("clarabel", halt.is_set), self.gap), ThreadPoolExecutor(1, "limitpy")
        try:
            lower = (Unbeatable if task.model.slabs else UnbeatableWall)(task, task.kinematic, effort)
            rounds = side_by_side([Safe(task, task.static, effort), lower])
            waiting = worker.submit(next, rounds, None)
            while time.perf_counter() - started < seconds + PATIENCE * (self.draft is None):
                if not wait([waiting], timeout=0.05).done:
                    continue
                if not isinstance(found := waiting.result(), Round):
                    return
                settled = self._settled(found)
                if progress:
                    objective = self.draft.objective if self.draft else None
                    progress(
                        Progress(
                            "objective", False, time.perf_counter() - started, self.least or None, objective, found.size
                        )
                    )
                if settled:
                    return
                waiting = worker.submit(next, rounds, None)
            self.status = "time-limit"
        except KeyboardInterrupt:
            self.status = "interrupted"
        finally:
            halt.set()
            worker.shutdown(wait=False)
