"""The collapse analysis, from a model to a certificate."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from numbers import Real

from limitpy.analysis.run import Run
from limitpy.analysis.search import Search
from limitpy.analysis.verdict import certificate
from limitpy.certificate import Certificate
from limitpy.errors import ModelError, suggestion
from limitpy.model import Model
from limitpy.program import UnknownSolver
from limitpy.progress import Progress
from limitpy.verify import check

FRAME_GAP, SLAB_GAP = 1e-6, 0.01


def _positive(name: str, value: object) -> None:
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 < float(value) < math.inf:
        raise ModelError(f"{name} must be a positive number, not {value!r}")


def _search(model: Model, solver: str) -> Search:
    # Each kind of structure is imported on use: a frame should not wait for the geometry libraries.
    if model.members:
        from limitpy.analysis.frame_search import FrameSearch

        return FrameSearch(model)
    if solver == "highs":
        raise ModelError("HiGHS solves linear programs, and a slab's strength is a cone", "Use clarabel, the default")
    from limitpy.analysis.slab_search import SlabSearch

    return SlabSearch(model)


def collapse(
    model: Model,
    combination: str | None,
    gap: float | None,
    time_limit: float,
    solver: str,
    progress: Callable[[Progress], None] | None,
) -> Certificate:
    gap = (SLAB_GAP if model.slabs else FRAME_GAP) if gap is None else gap
    _positive("the gap", gap)
    _positive("the time limit", time_limit)
    if combination is not None and combination not in model.combinations:
        raise model.error((), f"there is no combination {combination!r}", suggestion(combination, model.combinations))
    names = tuple(model.combinations) if combination is None else (combination,)

    run = Run(model, _search(model, solver.lower()), solver.lower(), gap, time_limit, progress)
    try:
        run.solve(names)
    except UnknownSolver as error:
        raise ModelError(str(error)) from None

    claimed = certificate(run, names)
    verdict = check(claimed, [bracket.check for bracket in run.brackets])
    if not verdict:
        message = "The result failed its recheck, so no bound is given: " + "; ".join(verdict.problems)
        notes = claimed.notes | {"message": message, "outcomes": {}}
        claimed = replace(claimed, status="solver-failed", proofs=(), lower=None, upper=None, notes=notes)
    return replace(claimed, notes=claimed.notes | {"residuals": verdict.to_dict()["residuals"]})
