"""What every design has in common: its outcome, and the analysis that proves it."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from limitpy.certificate import Certificate
from limitpy.model import Model

MOST_SCALINGS, MOST_RETREATS = 12, 3
TOO_MUCH = 1.002  # a factor that a design has been scaled up to, and is worth coming back from


class Limit(NamedTuple):
    """A load or a limit, and what it does to the objective. Both figures are estimates, and None where unknown."""

    name: str
    binds: bool | None
    price: float | None  # what the objective gains when it is made 1% harder
    cost: float | None  # what the objective loses without it


class Check(NamedTuple):
    """What another analysis of the designed model found. It is `certified` if it is a rechecked lower bound."""

    name: str
    required: float
    found: float | None  # None if nothing limits it
    certified: bool


@dataclass(frozen=True, eq=False)
class Designed:
    """The outcome of a design. Without a `certificate` there is no design, and the `message` says why."""

    source: Model
    status: str  # that of `collapse`, or "impossible"
    measure: str  # what the objective is, in words
    unit: str = ""  # of the objective, as a pattern in {F} and {L}
    objective: float | None = None
    least: float | None = None  # the solver's word for what no design can beat
    certificate: Certificate | None = None  # of the collapse of the designed model, which it holds
    scaled_by: float = 1.0
    local: bool = False  # whether some constraint was iterated, so that a lighter design may exist
    limits: tuple[Limit, ...] = ()
    checks: tuple[Check, ...] = ()
    message: str = ""
    warnings: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()


def carried(certificate: Certificate) -> float:
    """The certified factor: infinite if nothing collapses, and a guess below 1 if the fixed loads are too much."""
    if certificate.status == "unbounded":
        return math.inf
    if certificate.lower is not None:
        return certificate.lower
    return min([0.9999999, *(p.lower or 0.0 for p in certificate.proofs if p.corner is None)]) * bool(
        certificate.proofs
    )


def scaled_up(factor_at: Callable[[float], float], enough: float = 1.0) -> tuple[float, float]:
    """The first scale on the strengths at which the factor is `enough`, and that factor; or else the last tried.

    Fixed loads make the factor grow faster than the scale, and parts that are not designed make it grow slower. So each
    step follows the rate that the last one showed.
    """
    scale, factor = 1.0, factor_at(1.0)
    rate, short = factor, (scale, factor)
    for attempt in range(MOST_SCALINGS):
        if factor >= enough or factor <= 0:
            break
        step = min((1 - factor) / rate * (1 + 0.01 * 2**attempt) + 2e-8 * 4**attempt, 3 * scale)
        short, scale, factor = (scale, factor), scale + step, factor_at(scale + step)
        rate = max((factor - short[1]) / step, rate / 10)
    for _ in range(MOST_RETREATS):
        if not (scale > 1 and TOO_MUCH < factor < math.inf):
            break
        between = short[0] + (scale - short[0]) * ((1 + TOO_MUCH) / 2 - short[1]) / (factor - short[1])
        if (found := factor_at(between)) >= enough:
            scale, factor = between, found
        else:
            short = between, found
    return scale, factor
