"""The warning that a frame without `stability:` buckles not far above its collapse load."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from limitpy.arrays import Floats
from limitpy.certificate import Certificate
from limitpy.errors import ModelError
from limitpy.model import Model

TIMES = 10.0  # the collapse factor, past which buckling hardly lowers it
MOST_CORNERS = 16  # of a combination, the weakest first
NEGLIGIBLE = 1e-6  # of the loads and of the collapse factor: a critical factor below this is rounding error
LEAST_TIME = 1.0  # seconds
PARTICULAR = ("height", "follows", "wind", "temperature", "gradient", "misfit")  # the quick estimate has no such loads

Finder = Callable[[Floats, Floats, float], float | None]


def warned(found: Certificate, deadline: float) -> Certificate:
    """The result of `collapse` or `shakedown`, with the warning if it is due."""
    plastic = found.collapse or found
    factor = math.inf if plastic.status == "unbounded" else plastic.upper
    if not factor or factor < 0 or found.status == "interrupted" or not _stiff(found.model):
        return found
    try:
        critical = _critical(plastic, TIMES * factor, max(deadline, time.perf_counter() + LEAST_TIME))
    except (ModelError, ArithmeticError, RuntimeError):
        return found
    except KeyboardInterrupt:
        return replace(found, status="interrupted" if found.upper else found.status)
    if critical is None:
        return found
    warning = f"The elastic critical factor is about {critical:.3g}, "
    if critical == 0:
        warning = "The fixed loads alone buckle the structure."
    elif critical < NEGLIGIBLE * min(factor, 1.0):
        warning = "The least load makes the structure unstable, in a motion that nothing resists."
    elif critical < factor:
        warning += "so the structure buckles before it collapses."
    else:
        times = math.floor(10 * critical / factor) / 10
        warning += (
            f"only {f'{times:g} times' if times > 1 else 'just above'} the collapse factor, which buckling will lower."
        )
    warning += " Add `stability:` to the model."
    return replace(found, notes=found.notes | {"warnings": [*found.notes["warnings"], warning]})


def _stiff(model: Model) -> bool:
    """Whether it is worth loading the elastic analysis, which names whatever else it lacks."""
    kinds = {(member.section, member.type) for member in model.members.values()}
    return not model.regions and all(
        getattr(model.capacities(s), "EI" if kind == "beam" else "EA") for s, kind in kinds
    )


def likely_corners(found: Certificate, name: str) -> list[int]:
    """Those with every range high and every range low, and the weakest that the collapse analysis solved."""
    proofs = [proof for proof in (found.collapse or found).proofs if proof.combination == name]
    weakest = sorted(proofs, key=lambda proof: math.inf if proof.upper is None else proof.upper)
    corners = [proof.corner for proof in weakest if proof.corner is not None][:MOST_CORNERS]
    return list(dict.fromkeys([*corners[:1], found.model.combinations[name].count - 1, 0, *corners]))


def _critical(plastic: Certificate, below: float, deadline: float) -> float | None:
    """The lowest over the likely corners, if it is below this."""
    from limitpy.elasticity.linear import Unbalanced

    model, loadings = plastic.model, []
    for name in plastic.combinations:
        combination = model.combinations[name]
        loadings += [(dict(combination.fixed), combination.corner(corner)) for corner in likely_corners(plastic, name)]
    groups = list({tuple(group.items()): group for pair in loadings for group in pair if group}.values())
    if not groups:
        return None
    lowest = None
    try:
        critical = _finder(model, groups, deadline)
        for pair in loadings:
            fixed, scaled = (np.array([float(group == each) for group in groups]) for each in pair)
            if (found := critical(fixed, scaled, lowest or below)) is not None:
                lowest = found
            if lowest == 0 or time.perf_counter() > deadline:
                break
    except Unbalanced:
        return lowest
    return lowest


def _finder(model: Model, groups: list[dict[str, float]], deadline: float) -> Finder:
    unusual = any(support.uplift for support in model.supports.values())
    unusual |= any(member.type in ("cable", "strut") or member.foundation for member in model.members.values())
    loads = (load for case in model.loads.values() for load in case)
    unusual |= any(getattr(load, key, None) for load in loads for key in PARTICULAR)
    if model.dimension == 2 and not unusual:
        from limitpy.critical.screen import Screen

        return Screen(model, groups).critical

    from limitpy.critical.loading import OutOfTime, Search
    from limitpy.critical.members import Members
    from limitpy.critical.statics import Statics
    from limitpy.frames.frame import Frame

    statics = Statics(Members(Frame(model)), groups)

    def critical(fixed: Floats, scaled: Floats, below: float) -> float | None:
        search = Search(statics, 1, 1e-2, deadline)
        with suppress(OutOfTime):
            search.run(fixed, scaled[None])
        best = search.best
        return None if best is None else 0.0 if best.alone else best.factor if best.factor < below else None

    return critical
