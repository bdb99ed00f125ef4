"""Draw up the balance of a mechanism from those of its parts, which share one scale for what they leave misfitting."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from limitpy.arrays import Floats
from limitpy.verify import tolerances
from limitpy.verify.findings import Findings, Unusable, Work, share

_ALLOWANCES = {
    "compatibility": tolerances.COMPATIBILITY,
    "continuity": tolerances.CONTINUITY,
    "flow rule": tolerances.FLOW_RULE,
}


class Misfit(NamedTuple):
    """Velocities that should be zero, and what is wrong at the index of one that is not."""

    kind: str
    sizes: Floats
    describe: Callable[[int], str]


@dataclass(frozen=True)
class Account:
    """What the members, the slabs or the walls do in a mechanism."""

    dissipation: float
    fixed: float
    scaled: float
    largest: float  # velocity
    load: float  # the size of the scaled loads
    least_force: float  # what counts as a force at all; zero if it has none to offer
    misfits: Sequence[Misfit]


def largest_of(*velocities: Floats) -> float:
    largest = float(np.max([np.abs(part).max() for part in velocities]))
    if not largest < tolerances.RANGE[1]:
        raise Unusable("the mechanism is too large to compute")
    return largest


def settle(findings: Findings, *accounts: Account, between: Sequence[Misfit] = ()) -> Work:
    largest = max(account.largest for account in accounts)
    if not largest > tolerances.RANGE[0]:
        raise Unusable("the mechanism does not move")
    dissipation, fixed, scaled, load = np.sum([(a.dissipation, a.fixed, a.scaled, a.load) for a in accounts], axis=0)
    speed = min(largest, tolerances.IDLE_MOTION * scaled / load) if scaled > 0 else largest
    for kind, sizes, describe in (*(misfit for account in accounts for misfit in account.misfits), *between):
        findings.measure(kind, share(sizes + tolerances.ROUNDING * largest, speed), _ALLOWANCES[kind], describe)
    force = min((account.least_force for account in accounts if account.least_force > 0), default=0.0)
    return Work(float(dissipation), float(fixed), float(scaled), float(tolerances.FREE_MOTION * force * speed))
