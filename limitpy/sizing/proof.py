"""The analyses of a designed model: `collapse`, and those that its constraints name."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

from limitpy.analysis.buckling import buckling
from limitpy.analysis.collapse import collapse
from limitpy.analysis.design import Check, carried
from limitpy.analysis.shakedown import shakedown
from limitpy.analysis.stability import with_stability
from limitpy.certificate import Certificate
from limitpy.model import Model, WindLoad
from limitpy.sizing.elastic import TOLERANCE, targets
from limitpy.sizing.task import CRITICAL, SHAKEDOWN, Task, load_name

LEAST_TIME = 20.0  # seconds that an analysis is given, however few are left: without it there is no design


def _analysed(
    analysis: Callable[..., Certificate], model: Model, combination: str | None, gap: float | None, seconds: float
) -> Certificate:
    def solve(model: Model, seconds: float, first: bool) -> Certificate:
        return analysis(model, combination, gap, seconds, "clarabel", None)

    found = with_stability(model, combination, max(seconds, LEAST_TIME), solve)
    if found.status == "interrupted":
        raise KeyboardInterrupt
    return found


def collapsed(model: Model, combination: str | None, gap: float | None, seconds: float) -> Certificate:
    return _analysed(collapse, model, combination, gap, seconds)


@dataclass(frozen=True)
class Proof:
    """`factor` is the least of what was found over what is required, which is that of the limit called `weakest`."""

    certificate: Certificate
    checks: tuple[Check, ...]
    factor: float
    weakest: str


def proved(task: Task, model: Model, gap: float, seconds: float) -> Proof:
    combination = None if len(task.asked) == len(model.combinations) else task.asked[0]
    certificate = collapsed(model, combination, gap, seconds)
    checks, factors = [], {load_name(certificate.notes.get("governing") or task.asked[0]): carried(certificate)}
    if task.wants(SHAKEDOWN):
        factors[SHAKEDOWN] = found = carried(_analysed(shakedown, model, combination, gap, seconds))
        checks.append(Check("shakedown factor", 1.0, None if math.isinf(found) else found, True))

    if wanted := list(targets(task)):
        outcomes = {
            each.combination: each for each in buckling(model, combination, 1, TOLERANCE, LEAST_TIME + max(seconds, 0))
        }
        if any(each.status == "interrupted" for each in outcomes.values()):
            raise KeyboardInterrupt
    for limit, name, target in wanted:
        outcome = outcomes[name]
        if outcome.status == "overloaded" and outcome.modes:
            found, share = 0.0, outcome.modes[0].factor
        else:
            found = math.inf if outcome.status == "unbounded" else outcome.factor or 0.0
            share = found / target if target else math.inf
        factors[limit] = min(factors.get(limit, math.inf), share)
        words, required = "critical factor", target
        if limit != CRITICAL:
            words, required, found = (
                "divergence speed",
                float(task.design.divergence_speed or 0),
                _speed(model, name, found),
            )
        words += f" in {load_name(name)}" * (len(task.names) > 1)
        checks.append(Check(words, float(required), None if math.isinf(found) else found, False))
    weakest = min(factors, key=factors.__getitem__)
    return Proof(certificate, tuple(checks), factors[weakest], weakest)


def _speed(model: Model, name: str, factor: float) -> float:
    """The greatest speed of any scaled wind at this factor."""
    combination = model.combinations[name]
    return max(
        load.wind.speed * math.sqrt(abs(combination.fixed.get(case, 0.0) + factor * most))
        for case, scaled in combination.scaled.items()
        if (most := max(map(abs, scaled if isinstance(scaled, tuple) else [scaled])))
        for load in model.loads[case]
        if isinstance(load, WindLoad)
    )
