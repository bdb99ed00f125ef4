"""How a study of small frames scales from one worker to two, and whether its memory grows with its rows."""

from __future__ import annotations

import multiprocessing
import resource
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import limitpy as lp
from tests.benchmarks.frames import tower

ROWS = 1000
AT_LEAST = 1.6  # times as fast on two workers
MOST_GROWTH = 1.05  # of the peak memory, from half the rows to all


@dataclass(frozen=True)
class Run:
    rows: int
    workers: int
    seconds: float
    own_cpu_seconds: float  # of the process that hands out the rows, which no number of workers can share
    own_peak_bytes: int
    worker_peak_bytes: int


@dataclass(frozen=True)
class Scaling:
    one: Run
    two: Run
    short: Run

    @property
    def ratio(self) -> float:
        return self.one.seconds / self.two.seconds

    @property
    def growth(self) -> float:
        long, short = self.two, self.short
        return max(long.own_peak_bytes / short.own_peak_bytes, long.worker_peak_bytes / short.worker_peak_bytes)


def _measured(rows: int, workers: int) -> Run:
    """The time includes starting the workers and writing the file."""
    model, study = tower(2, 2), lp.study
    vary = {"sections.beam.Mp": "uniform(150, 400)", "sections.column1.Mp": "uniform(150, 400)"}
    with tempfile.TemporaryDirectory() as folder:
        started, cpu = time.perf_counter(), time.process_time()
        result = study(model, vary=vary, samples=rows, workers=workers, out=Path(folder) / "rows.csv")
        times = time.perf_counter() - started, time.process_time() - cpu
    assert dict(result.counts) == {"converged": rows}, result.counts
    peaks = (1024 * resource.getrusage(who).ru_maxrss for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return Run(rows, workers, *times, *peaks)


def measured(rows: int, workers: int) -> Run:
    """In a new process, so that the peaks are this run's own."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
        return fresh.submit(_measured, rows, workers).result()


def scaling(rows: int = ROWS) -> Scaling:
    return Scaling(measured(rows, 1), measured(rows, 2), measured(rows // 2, 2))


if __name__ == "__main__":
    found = scaling()
    print(*vars(found).values(), sep="\n")
    print(
        f"{found.ratio:.2f} times as fast, of {AT_LEAST} needed; memory × {found.growth:.3f}, of {MOST_GROWTH} allowed"
    )
