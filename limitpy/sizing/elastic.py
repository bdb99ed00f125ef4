"""The limits that depend on stiffness. Each is linearised at the trial, and so has to be iterated."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from limitpy.analysis.buckling import Outcome, buckling
from limitpy.analysis.run import PATIENCE
from limitpy.arrays import Floats, Ints
from limitpy.cyclic.frame_cases import Cases
from limitpy.cyclic.frame_range import FrameRange, has_range
from limitpy.cyclic.states import History
from limitpy.frames.loads import powers
from limitpy.model import Model, WindLoad
from limitpy.model.combinations import Factor
from limitpy.model.loadings import with_loadings
from limitpy.sizing.planes import Planes
from limitpy.sizing.task import CRITICAL, DIVERGENCE, SHAKEDOWN, Task, Trial

STIFFNESSES = ("EA", "EI", "EI_weak", "GJ")  # that store the energy of a mode, in its order
MODES, NEAR = 4, 1.5  # so many modes are looked at, and those within this factor of the target are limited
TOLERANCE = 1e-5


@dataclass(frozen=True)
class Cut:
    """The sum over the groups of these weights times their sections' properties must reach `least`."""

    name: str
    weights: Mapping[str, Floats]
    least: float
    demand: float


def targets(task: Task) -> Iterator[tuple[str, str, float]]:
    """Each limit on stability, with each combination and the factor that it must reach."""
    model, design, windy = task.model, task.design, False
    for name in task.names:
        combination = model.combinations[name]
        if task.wants(CRITICAL) and design.critical_factor:
            yield CRITICAL, name, design.critical_factor
        factors = [
            ((design.divergence_speed / load.wind.speed) ** 2 - combination.fixed.get(case, 0.0)) / np.abs(factor).max()
            for case, factor in combination.scaled.items()
            for load in model.loads[case]
            if design.divergence_speed and isinstance(load, WindLoad) and np.any(factor)
        ]
        windy |= bool(factors)
        if factors and task.wants(DIVERGENCE):
            yield DIVERGENCE, name, max(min(factors), 0.0)
    if design.divergence_speed and not (windy or task.dropped):
        mend = "Give a member a `wind` load, in a case that is under `scaled`"
        raise model.error(("design", DIVERGENCE), "no combination scales a wind, so nothing can diverge", mend)


def _at_target(model: Model, name: str, factor: float) -> Outcome:
    """Buckling with all the loads at the target scaled as one. Its factor then grows as the stiffness does."""
    combination, cases = model.combinations[name], dict[str, Factor]()
    for case in {**combination.fixed, **combination.scaled}:
        ends = combination.fixed.get(case, 0.0) + factor * np.ravel(combination.scaled.get(case, 0.0))
        cases[case] = (ends[0], ends[1]) if len(ends) > 1 else ends[0]
    (outcome,) = buckling(with_loadings(model, {}, {name: cases}), None, MODES, TOLERANCE, PATIENCE)
    if outcome.status == "interrupted":
        raise KeyboardInterrupt
    return outcome


def stability_cuts(trial: Trial) -> tuple[list[Cut], float]:
    """Rayleigh's quotient of each low mode as a limit on the stiffnesses, and the least factor over its target."""
    task, cuts, least = trial.task, [], math.inf
    for limit, name, factor in targets(task):
        outcome = _at_target(trial.model, name, factor)
        if outcome.status in ("mechanism", "solver-failed"):
            # No stiffness helps a motion that nothing resists.
            cuts.append(Cut(limit, {}, 1.0, 1.0))
            least = 0.0
            continue
        least = min(least, outcome.factor or math.inf)
        for mode in (mode for mode in outcome.modes if 0 < mode.factor < NEAR):
            weights, rest = {}, 1.0
            for key, stored in zip(STIFFNESSES, mode.stored.T, strict=False):
                shares, now = np.bincount(task.group + 1, stored, len(task.groups) + 1)[1:], trial.values(key)
                weights[key] = mode.factor * np.divide(shares, now, out=np.zeros(len(now)), where=now > 0)
                rest -= shares[now > 0].sum()
            cuts.append(Cut(limit, weights, 1 - mode.factor * rest, 2.0 if limit == DIVERGENCE else 1.0))
    return cuts, least


def histories(task: Task) -> list[History]:
    """That of the loads, and that of the fixed loads alone if it varies."""
    if not (task.wants(SHAKEDOWN) and task.names):
        return []
    history = History.of(task.model, task.names)
    alone = replace(history, boxes=history.alone().boxes)
    return [history, *[alone] * alone.varies] if history.cases else []


class Shaken:
    """Melan's condition, with the elastic forces of one trial."""

    def __init__(self, trial: Trial, histories: list[History]) -> None:
        self._trial, self._histories = trial, histories
        self._cases = Cases.solved(trial.model, histories[0])

    def elastic(self, history: int, planes: Planes) -> Floats:
        """The elastic forces of the state that is worst for each plane."""
        forces = self._cases.at(planes.span, planes.part)
        along = np.einsum("pf,pfc->pc", planes.normal, forces)
        states = np.stack(
            [box.fixed + box.scaled(np.sign(along @ box.spread.T)) for box in self._histories[history].boxes]
        )
        worst = states[(states * along).sum(axis=2).argmax(axis=0), np.arange(len(planes))]
        return np.einsum("pfc,pc->pf", forces, worst)

    def worst_places(self, history: int, loading: int, residual: Floats, accuracy: float) -> Planes:
        parts = []
        for box in self._histories[history].boxes:
            found = self._cases.worst(self._trial.strengths, box, 1.0, residual, accuracy)
            forces = np.einsum(
                "pfc,pc->pf", self._cases.at(found.span, found.part), box.fixed + box.scaled(found.signs)
            )
            forces += np.einsum("pk,pkf->pf", powers(found.part), residual[found.span])
            parts.append(Planes.at(loading, found.span, found.part, forces)[found.utilisation > 1])
        return Planes.joined(*parts)

    def range_cuts(self, group: Ints) -> tuple[list[Cut], float]:
        """The first-yield moment that each group needs against alternating plasticity, and the most that is used."""
        trial, cases = self._trial, self._cases
        groups, used = trial.task.groups, np.zeros(len(trial.task.groups) + 1)
        if any(has_range(trial.model, each.name) for each in groups):
            for *_, swing in self._histories[0].swings():
                found = cases.worst(FrameRange(cases.frame), swing, 1.0)
                np.maximum.at(used, group[found.span], found.utilisation)
        first, same = trial.values("Me"), np.eye(len(groups))
        ranged = np.flatnonzero(used[:-1] * first)
        cuts = [Cut(SHAKEDOWN, {"Me": same[index] / first[index]}, used[index], used[index]) for index in ranged]
        return cuts, float(used[ranged].max(initial=0.0))
