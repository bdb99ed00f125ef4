"""Which loads and limits a design answers to, and which of them rule one out."""

from __future__ import annotations

from collections import defaultdict
from copy import copy
from dataclasses import replace

import numpy as np

from limitpy.analysis.design import Limit
from limitpy.errors import listing
from limitpy.joined.coupled import Coupled
from limitpy.reinforcement.draft import Draft
from limitpy.reinforcement.program import region_of
from limitpy.reinforcement.task import Task
from limitpy.reinforcement.tracks import Shortfall

BINDS = 1e-4  # of the objective: the least that doubling a limit would add, at its present rate
MATTERS = 0.02  # of a mechanism's dissipation
FREE = 1e-5  # a factor that stands for none


def limits(draft: Draft) -> tuple[Limit, ...]:
    """The prices are the program's multipliers."""
    least, solution, task = draft.least, draft.solution, draft.least.task
    rates: dict[str, float] = defaultdict(float)
    for name, own in zip(task.names, least.split(solution), strict=True):
        rates[name] = abs(float(own.motion @ own.program.scaled))
    sides = (least.column >= 0, task.least), (least.capped, task.most)
    for side, ((chosen, bounds), rows) in enumerate(zip(sides, least.program.rows, strict=False)):
        group, layer = np.nonzero(chosen)
        prices = np.zeros(bounds.shape)
        np.add.at(prices, (least.part[group], layer), solution.answer.z[rows[:, 0]] * bounds[least.part[group], layer])
        for index, layer in zip(*np.nonzero(np.isfinite(bounds) & (prices > 0)), strict=True):
            part = task.parts[index]
            rates[f"the {part.caps[layer] if side else 'least steel'} of {part.kind} {part.region!r}"] += prices[
                index, layer
            ]
    for index, batch in enumerate(least.batches, start=2):
        loaded = least.loaded[batch.loading]
        if batch.index < len(loaded.program.points) - len(region_of(loaded).program.points):
            rates["the strength of the members"] += solution.dissipation(index).sum()
        elif batch.designed and task.model.walls:
            rates["the concrete's fc"] += solution.dissipation(index).sum()
        elif not batch.designed and (task.part < 0).any():
            rates["the strength of what is not designed"] += solution.dissipation(index).sum()
    unit = task.unit / least.scale
    return tuple(
        Limit(name, bool(rate * unit > BINDS * draft.objective), max(float(rate * unit), 0.0) / 100, None)
        for name, rate in rates.items()
    )


def _resisting(task: Task, short: Shortfall) -> dict[str, float]:
    """What each limit dissipates in the mechanism."""
    loaded, solution, region = short.loaded, short.solution, region_of(short.loaded)
    own = loaded.of_region(solution) if isinstance(loaded, Coupled) else solution
    motion, face, count = region.motion(own), region.mesh.face, len(task.parts)

    def spent(strengths: object) -> np.ndarray:
        plan = copy(region.plan)
        plan.strengths = strengths
        return replace(region, plan=plan).deformation(motion).dissipation  # type: ignore[attr-defined]

    whole, part = spent(region.plan.strengths), task.part[face]
    shares: dict[str, float] = defaultdict(float)
    for body, name in enumerate(task.model.regions):
        share = whole[(part < 0) & (region.plan.body[face] == body)].sum()
        shares[f"the strength of {task.parts[0].kind} {name!r}"] = share
    bars, left = task.greatest.copy(), whole
    for layer, word in enumerate(task.parts[0].layers):
        bars[:, layer] = 0.0
        without = spent(task.strengths(bars))
        for each, share in zip(task.parts, np.bincount(part + 1, left - without, count + 1)[1:], strict=True):
            limit = f"the {each.caps[layer]} of {each.name} ({word} ≤ {each.most[layer]:.4g})"
            shares[
                limit if each.caps[layer] else f"the supports of {each.name}, which call for moments without bound"
            ] += share
        left = without
    for each, share in zip(task.parts, np.bincount(part + 1, left, count + 1)[1:], strict=True):
        shares[f"the concrete of {each.name}, which crushes"] = share
    if isinstance(loaded, Coupled):
        batches = range(len(loaded.members.program.points))
        strains = np.abs(loaded.members.at_stations(solution.strains)).max(axis=1, initial=0.0)
        yielding = np.unique(loaded.members.station_members[strains > 0.05 * strains.max(initial=0.0)])
        names = listing(np.array(list(task.model.members))[yielding].tolist())
        shares[f"the strength of the members {names}".strip()] = sum(solution.dissipation(x).sum() for x in batches)
    return shares


def impossible(task: Task, short: Shortfall) -> str:
    if short.solution.factor < FREE:
        barred = [part.name for part in task.parts if not part.most.all()]
        mend = f", and the limits of {barred[0]}, which allow some layer no bars" if barred else ""
        cause = "the loads drive a motion that nothing resists"
        return f"No reinforcement can carry {short.name}: {cause}. Check the supports{mend}."
    shares = _resisting(task, short)
    total = sum(shares.values())
    causes = sorted((name for name in shares if shares[name] > MATTERS * total), key=lambda name: -shares[name])
    return (
        f"No reinforcement can carry {short.name}: with the most that is allowed, a mechanism forms at "
        f"{np.ceil(1e4 * short.solution.factor) / 100:.4g}% of the loads or less. "
        f"It is limited by {'; '.join(causes[:6])}."
    )
