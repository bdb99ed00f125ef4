"""How long the ten lowest mechanisms of a tall frame take, against one collapse solve."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import dataclass

import limitpy as lp
from tests.benchmarks.frames import TOWER

AT_MOST = 200  # collapse solves
REPEATS = 5


@dataclass(frozen=True)
class AgainstCollapse:
    seconds: float
    collapse_seconds: float
    factors: tuple[float, ...]
    settled: int

    @property
    def ratio(self) -> float:
        return self.seconds / self.collapse_seconds


def against_collapse(exhaustive: bool = False, clock: Callable[[], float] = time.perf_counter) -> AgainstCollapse:
    """The ranking includes its own collapse solve, the independent mechanisms, and the recheck of every bound."""
    model, solves = lp.load(TOWER), []
    for _ in range(REPEATS):
        started = clock()
        lp.collapse(model)
        solves.append(clock() - started)
    rank, started = lp.mechanisms, clock()
    result = rank(model, count=10, exhaustive=exhaustive)
    factors = tuple(one.factor for one in result.mechanisms)
    return AgainstCollapse(clock() - started, sorted(solves)[REPEATS // 2], factors, result.settled)


if __name__ == "__main__":
    for exhaustive in (False, True):
        found = against_collapse(exhaustive, time.process_time)
        print(f"{found}: {found.ratio:.0f} collapse solves, of {AT_MOST} allowed")
