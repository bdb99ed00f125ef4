"""Why a design is impossible, and what each load and limit costs one that is not."""

from __future__ import annotations

import time
from dataclasses import replace

import numpy as np

from limitpy.analysis.design import Limit
from limitpy.errors import listing
from limitpy.model.resized import with_sections
from limitpy.sizing.catalogue import CatalogueSearch
from limitpy.sizing.proof import collapsed
from limitpy.sizing.search import ContinuousSearch, Search, feasible
from limitpy.sizing.spaces import size_units
from limitpy.sizing.task import BUCKLING, CRITICAL, DIVERGENCE, SELF_WEIGHT, Task, Trial, load_name

SECONDS = 10.0  # that an explanation may take, however quick the design was
HUGE = 1e4  # units, for a size that is in no doubt strong enough


def searched(task: Task, like: Search, deadline: float) -> Search:
    search = type(like)(task, like.gap, deadline)
    search.run(like.best.sizes if like.best else None)
    return search


def _implicit(search: Search) -> list[str]:
    """The limits that have no rows of their own."""
    weighs = search.problem.statics.heavy and any(group.reference for group in search.task.groups)
    return [BUCKLING] * (search.task.model.stability is not None) + [SELF_WEIGHT] * weighs


def impossibility(search: Search) -> str:
    """Names loads and limits that cannot all be met, none of which can be left out."""
    task, program, deadline = search.task, search.program, time.perf_counter() + SECONDS
    assert program is not None
    loads = [load_name(name) for name in task.names]
    needed: list[str] = []
    for name in sorted(set(program.rows.name.tolist()) - {""}, key=lambda name: (name in loads, name)):
        if feasible(fewer := program.without([name]), deadline - time.perf_counter()):
            needed.append(name)
        else:
            program = fewer
    if search.solve and feasible(search.program or program, SECONDS):
        return "No design meets the constraints that were added, together with the model's own."
    limits, loads = [name for name in needed if name not in loads], [name for name in needed if name in loads]
    for name in _implicit(search) if loads or not needed else ():
        if searched(task.without(name), search, time.perf_counter() + SECONDS).best is not None:
            limits.append(name)

    message = "No design meets all of these: " if len(loads + limits) > 1 else "No design meets "
    message += f"{'; '.join(loads + limits) or 'the limits'}."
    if loads and not limits:
        message += " " + _too_weak(search, next(name for name in task.names if load_name(name) == loads[0]))
    elif set(limits) & {CRITICAL, DIVERGENCE} and not task.listed and not all(g.reference for g in task.groups):
        message += " Stiffness follows the size only in a section that has a shape, or an Mp or Np to go with its EI."
    elif limits and task.listed and not loads:
        message += " The catalogue has no such profiles."
    return message + " Some constraints were linearised, so a design far from those tried may exist." * task.local


def _too_weak(search: Search, name: str) -> str:
    """What collapses when every designed section is as strong as it can be."""
    task = search.task
    if isinstance(search, CatalogueSearch):
        strongest = search.stronger(Trial(task, np.zeros(len(task.groups))), np.inf).model
    else:
        strongest = Trial(task, HUGE * size_units(task, search.problem.statics)).model
        strongest = with_sections(
            strongest, {g.name: replace(strongest.sections[g.name], weight=0.0) for g in task.groups}
        )
    found = collapsed(strongest.updated(), name, None, SECONDS)
    moving = [proof for proof in found.proofs if proof.mechanism is not None]
    if found.status == "mechanism" or not moving:
        return found.notes.get("message", "")
    proof = min(moving, key=lambda proof: proof.upper or 0.0)
    members = np.array(list(task.model.members))[np.unique(proof.mechanism.member)].tolist()  # type: ignore[union-attr]
    sections = dict.fromkeys(task.model.members[member].section for member in members)
    fixed = [section for section in sections if section not in task.design.sections]
    if fixed:
        cause = f"Add {listing(fixed)} to the design, or strengthen {'it' if len(fixed) == 1 else 'them'}"
    elif task.listed:
        cause = f"The catalogue of {listing(sections)} has nothing stronger"
    else:
        cause = f"A capacity of {listing(sections)} that does not follow the size is too small"
    loads = "its fixed loads" if proof.corner is None else "its loads"
    return (
        f"With the strongest sections, member{'s' * (len(members) > 1)} {listing(members, limit=6)} "
        f"yield{'s' * (len(members) == 1)} at {proof.upper or 0.0:.4g} of {loads}. {cause}."
    )


def limits_of(search: Search, seconds: float) -> tuple[Limit, ...]:
    """A limit's cost is found by designing again without it, as far as the time allows."""
    task, best, deadline = search.task, search.best, time.perf_counter() + seconds
    assert best is not None and search.program is not None
    prices = search.prices() if isinstance(search, ContinuousSearch) else {}
    loads = [load_name(name) for name in task.names]
    asked = [name for name in (CRITICAL, DIVERGENCE) if task.wants(name)]
    noise, limits = max(2 * search.gap, 1e-5) * best.objective, []
    for name in dict.fromkeys(filter(None, [*loads, *search.program.rows.name.tolist(), *asked, *_implicit(search)])):
        price = prices.get(name, 0.0 if prices and name not in _implicit(search) else None)
        if price is not None and abs(price) <= 1e-7 * best.objective:
            limits.append(Limit(name, False, 0.0, 0.0))
            continue
        cost = None
        if [name] != loads and time.perf_counter() < deadline:
            other = searched(task.without(name), search, deadline)
            if other.status == "converged" and other.best is not None:
                saved = best.objective - other.best.objective
                cost = saved if saved > noise else 0.0
        binds = True if price is not None or [name] == loads else None if cost is None else cost > 0
        limits.append(Limit(name, binds, price, cost))
    return tuple(limits)
