"""The collapse analysis, from a model to a certificate."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection
from dataclasses import replace
from numbers import Real

from limitpy.analysis.run import Run
from limitpy.analysis.search import Field, Loading, Search
from limitpy.analysis.verdict import certificate
from limitpy.certificate import Certificate
from limitpy.errors import ModelError, suggestion
from limitpy.model import Model
from limitpy.model.parking import moves, refuse_moving
from limitpy.model.values import folded
from limitpy.program import UnknownSolver
from limitpy.progress import Progress
from limitpy.verify import ProofCheck, check

FRAME_GAP, REGION_GAP = 1e-6, 0.01
METHODS = ("bracket", "yield-lines")


def check_positive(name: str, value: object) -> None:
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 < float(value) < math.inf:
        raise ModelError(f"{name} must be a positive number, not {value!r}")


def _known(model: Model, kind: str, name: str | None, known: Collection[str]) -> None:
    if name is not None and not (isinstance(name, str) and name in known):
        mend = suggestion(str(name), known) or f"Write it in the model, under `{kind}s`"
        raise model.error((), f"there is no {kind} {name!r}", mend)


def chosen(model: Model, combination: str | None, moving: bool = False) -> tuple[str, ...]:
    """The names of the combinations to solve. One with a moving load is refused, unless the analysis heeds that."""
    _known(model, "combination", combination, model.combinations)
    names = tuple(model.combinations) if combination is None else (combination,)
    refuse_moving(model, () if moving else names, "this analysis")
    return names


def search_for(model: Model, solver: str) -> Search:
    # Each kind of structure is imported on use: a frame should not wait for the geometry libraries.
    if not model.regions:
        from limitpy.analysis.frame_search import FrameSearch

        return FrameSearch(model)
    if solver == "highs":
        cause = "HiGHS solves linear programs, and the strength of a slab or a wall is a cone"
        raise ModelError(cause, "Use clarabel, the default")
    if model.members:
        from limitpy.analysis.joined_search import JoinedSearch

        return JoinedSearch(model)
    if model.walls:
        from limitpy.analysis.wall_search import WallSearch

        return WallSearch(model)
    from limitpy.analysis.slab_search import SlabSearch

    return SlabSearch(model)


def _method(model: Model, method: str, solver: str) -> tuple[type[Run], Search]:
    if method == "bracket":
        return Run, search_for(model, solver)
    if model.members or model.walls:
        cause = (
            f"the method 'yield-lines' is for slabs alone, and this model has {'walls' if model.walls else 'members'}"
        )
        raise model.error((), cause, "Leave the method out")
    if solver not in ("clarabel", "highs"):
        raise ModelError("the method 'yield-lines' always uses HiGHS", "Leave the solver out")
    from limitpy.analysis.layout_search import LayoutRun, LayoutSearch

    return LayoutRun, LayoutSearch(model)


def _solved(run: Run, names: tuple[str, ...], pattern: str | None) -> Certificate:
    own = None
    if pattern is not None:
        from limitpy.analysis.own_pattern import OwnPattern

        own = OwnPattern(run, pattern, names)
    try:
        if not run.interrupted:
            run.solve(names)
    except UnknownSolver as error:
        raise ModelError(str(error)) from None
    return own.added_to(certificate(run, names)) if own else certificate(run, names)


def collapse(
    model: Model,
    combination: str | None,
    gap: float | None,
    time_limit: float,
    solver: str,
    progress: Callable[[Progress], None] | None,
    method: str = "bracket",
    pattern: str | None = None,
    most_ranges: int = Run.most_ranges,
    first: Callable[[Loading], Field | None] | None = None,
) -> Certificate:
    """`first` may know a field for a loading, which is then rechecked like any other."""
    target = (REGION_GAP if model.regions else FRAME_GAP) if gap is None else gap
    check_positive("the gap", target)
    check_positive("the time limit", time_limit)
    if not isinstance(method, str) or folded(method) not in METHODS:
        raise ModelError(f"there is no method {method!r}", suggestion(str(method), METHODS))
    names = chosen(model, combination, moving=True)
    _known(model, "pattern", pattern, model.patterns)
    if pattern is not None and model.members:
        cause = f"pattern {pattern!r} is for slabs alone, and this model has members"
        raise model.error((), cause, "Leave the pattern out")

    if pattern is not None or folded(method) != "bracket":
        refuse_moving(model, names, "a pattern" if pattern else f"the method {folded(method)!r}")
    if moves(model, names):
        from limitpy.analysis.moving.collapse import passage_collapse

        return _rechecked(passage_collapse(model, names, target, time_limit, solver.lower(), progress), [])

    kind_of_run, search = _method(model, folded(method), solver.lower())
    solver = "highs" if kind_of_run.upper_only else solver.lower()
    run = kind_of_run(model, search, solver, target, time_limit, progress)
    run.most_ranges, run.first = most_ranges, first
    claimed = _solved(run, names, pattern)
    return _rechecked(claimed, [bracket.check for bracket in run.brackets])


def _rechecked(claimed: Certificate, known_checks: list[ProofCheck | None]) -> Certificate:
    verdict = check(claimed, known_checks + [None] * (len(claimed.proofs) - len(known_checks)))
    if not verdict:
        message = "The result failed its recheck, so no bound is given: " + "; ".join(verdict.problems)
        notes = claimed.notes | {"message": message, "outcomes": {}, "pattern": {}}
        claimed = replace(claimed, status="solver-failed", proofs=(), lower=None, upper=None, notes=notes)
    return replace(claimed, notes=claimed.notes | {"residuals": verdict.to_dict()["residuals"]})
