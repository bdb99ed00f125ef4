"""What the check for buckling, and the stability limits, add to the collapse analysis of a frame."""

import time
from collections.abc import Callable
from statistics import median

import limitpy as lp
from limitpy.analysis.collapse import collapse
from tests.benchmarks.frames import TOWER


def overheads(repeats: int = 9, clock: Callable[[], float] = time.perf_counter) -> dict[str, float]:
    """The median seconds for tower-15 with no check, and the others' times over that."""
    model = lp.load(TOWER)
    limited = model.updated(stability="en1993")
    runs = {
        "bare": lambda: collapse(model, None, None, 120.0, "clarabel", None),
        "with the warning": lambda: lp.collapse(model),
        "with stability limits": lambda: lp.collapse(limited),
    }
    seconds: dict[str, list[float]] = {name: [] for name in runs}
    for _ in range(repeats + 1):
        for name, run in runs.items():
            start = clock()
            run()
            seconds[name].append(clock() - start)
    bare, *others = (median(each[1:]) for each in seconds.values())
    return {"seconds": bare} | {name: each / bare for name, each in zip(list(runs)[1:], others, strict=True)}
