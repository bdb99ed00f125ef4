"""The design of reinforcement, from a model to a designed model with its proof."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache

from limitpy.analysis.collapse import check_positive, chosen, collapse
from limitpy.analysis.design import Designed, carried, scaled_up
from limitpy.certificate import Certificate
from limitpy.model import Model
from limitpy.model.parking import refuse_moving
from limitpy.progress import Progress
from limitpy.reinforcement import explain
from limitpy.reinforcement.draft import Draft
from limitpy.reinforcement.parts import ROUNDED, held_to, parts_of, rounded
from limitpy.reinforcement.search import Search
from limitpy.reinforcement.task import Task
from limitpy.reinforcement.tracks import GAP
from limitpy.reinforcement.written import Reinforcement

SEARCHING = 0.6  # of the time. The rest is for the proof
# Beside a curved edge, a field may have this many times the most that a rough design of constant bars has.
OVER_CONSTANT, PILOT_GAP = 2.0, 0.2
ROUNDED_GAP = 0.1  # the default there: a tighter one mostly finds ways to lean on the polygon's corners
LEANING = "Even so, its field may lean by a few percent on the corners of the polygon that stands for its curved edge."
MEASURES = {
    "slab": ("the integral of mx + my + mx_top + my_top", "{F}·{L}²"),
    "wall": ("the integral of (ftx + fty) × thickness", "{F}·{L}"),
}


@dataclass(frozen=True, eq=False)
class Reinforced(Designed):
    reinforcement: Reinforcement | None = None


def _searched(
    model: Model,
    combination: str | None,
    gap: float | None,
    seconds: float,
    progress: Callable[[Progress], None] | None,
) -> Search:
    check_positive("the gap", GAP if gap is None else gap)
    assert model.design is not None
    if model.design.sections:
        cause = "sections cannot be designed in a model with slabs or walls"
        raise model.error(("design", "sections"), cause, "State the members' strength, and design the reinforcement")
    if model.stability:
        cause = "the design of reinforcement cannot heed limits on buckling"
        raise model.error(("stability",), cause, "Design without them, and add them to the designed model")
    names = chosen(model, combination, moving=True)
    refuse_moving(model, names, "the design of reinforcement")
    parts, deadline = parts_of(model), time.perf_counter() + seconds
    if any(rounded(model, part) for part in parts):
        gap = gap or ROUNDED_GAP
        pilot = Search(Task(model, names, [replace(part, free=False) for part in parts]), PILOT_GAP)
        pilot.run(seconds / 4, None)
        if pilot.draft is None or pilot.status == "interrupted":
            return pilot
        most = OVER_CONSTANT * float(pilot.draft.reinforcement.coefficients.max())
        parts = [held_to(part, float(f"{most:.3g}")) if rounded(model, part) else part for part in parts]
    search = Search(Task(model, names, parts), gap or GAP)
    search.run(deadline - time.perf_counter(), progress)
    return search


def least_objective(
    model: Model, combination: str | None = None, gap: float | None = None, seconds: float = 30.0
) -> tuple[float, float] | None:
    """Estimates, from below and above, of the least objective of the model's `design`. None if no design was found."""
    search = _searched(model, combination, gap, seconds, None)
    if search.status == "interrupted":
        raise KeyboardInterrupt
    return (search.least, search.draft.objective) if search.draft else None


def _without_design(search: Search) -> tuple[str, str]:
    if search.shortfall and search.status == "impossible":
        return "impossible", explain.impossible(search.task, search.shortfall)
    if search.status == "interrupted":
        return "interrupted", "The design was interrupted."
    cause = "the time limit was reached first" if search.status == "time-limit" else "the solver found none"
    if short := search.shortfall:
        cause += (
            f". The most reinforcement that is allowed was shown to carry only {max(short.solution.factor, 0):.1%} of "
            f"{short.name}, so the limits are at or near the impossible"
        )
    return "solver-failed", f"There is no design: {cause}."


def _assumptions(task: Task) -> tuple[str, ...]:
    free, steel = task.free.any(), any(part.steel for part in task.parts)
    said = {
        "The objective counts no anchorage, laps or bars for cracking and deflection.": True,
        "A free field is the least that any layout of these bars can need. It cannot be built as it stands.": free,
        "The areas of bars are from a rectangular stress block, with two layers at each face.": steel
        and task.model.slabs,
        "The areas of bars are those of both faces together.": steel and task.model.walls,
        "A field has no steel within a column's head: carry the bars across.": free and task.plan.rigid.any(),
        "A field keeps a trace of capacity in a layer whose `max` is 0.": not task.most[task.free].all(),
    }
    for part in task.parts:
        if ROUNDED in part.caps:
            most = part.most[part.caps.index(ROUNDED)]
            said[f"Slab {part.region!r} has a `max` of {most:g}. {LEANING}"] = True
    return tuple(sentence for sentence, applies in said.items() if applies)


def _proved(
    outcome: Reinforced, draft: Draft, combination: str | None, gap: float | None, deadline: float
) -> Reinforced:
    @cache
    def analysed(scale: float) -> tuple[Reinforcement, Certificate]:
        bars, left = draft.reinforcement.times(scale), max(deadline - time.perf_counter(), 1e-3)
        return bars, collapse(bars.model(outcome.source), combination, gap, left, "clarabel", None, first=draft.field)

    def factor_at(scale: float) -> float:
        certificate = analysed(scale)[1]
        return 0.0 if certificate.status == "interrupted" else carried(certificate)

    scale, _ = scaled_up(factor_at)
    bars, certificate = analysed(scale)
    stopped = certificate.status == "interrupted"
    if carried(certificate) < 1 or (stopped and certificate.lower is None):
        message = f"A design was found, but could not be shown to carry the loads. {certificate.notes['message']}"
        return replace(outcome, status="interrupted" if stopped else "solver-failed", message=message.strip())
    objective, status = float(bars.shares.sum()), "interrupted" if stopped else outcome.status
    if status == "converged" and scale > 1 and objective > (outcome.least or 0.0) * (1 + draft.gap):
        status = "stalled"
    causes = {
        "time-limit": "the time limit was reached",
        "stalled": "it stopped improving",
        "interrupted": "it was interrupted",
    }
    message = (
        f"The design is safe, but may be more than {draft.gap:g} over the least: {causes[status]}."
        if status in causes
        else ""
    )
    return replace(
        outcome,
        status=status,
        objective=objective,
        certificate=certificate,
        scaled_by=scale,
        limits=explain.limits(draft),
        message=message,
        assumptions=_assumptions(draft.least.task),
        reinforcement=bars,
    )


def reinforce(
    model: Model,
    combination: str | None,
    gap: float | None,
    time_limit: float,
    progress: Callable[[Progress], None] | None,
) -> Reinforced:
    check_positive("the time limit", time_limit)
    deadline = time.perf_counter() + time_limit
    search = _searched(model, combination, gap, SEARCHING * time_limit, progress)
    outcome = Reinforced(model, search.status, *MEASURES[search.task.parts[0].kind], least=search.least)
    if search.draft is None:
        status, message = _without_design(search)
        return replace(outcome, status=status, message=message)
    deadline = 0.0 if search.status == "interrupted" else deadline
    return _proved(outcome, search.draft, combination, gap if gap and gap > GAP else None, deadline)
