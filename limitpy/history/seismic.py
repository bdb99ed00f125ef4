"""The bilinear fit of a capacity curve, and the ductility and the force reduction that follow from it."""

from __future__ import annotations

import math

import numpy as np

from limitpy.arrays import Floats
from limitpy.history import capacity_design
from limitpy.history.account import Account
from limitpy.history.records import Bilinear, Seismic
from limitpy.history.storeys import Building
from limitpy.model.frozen import FrozenMap

# Seconds. The reduction is 1 up to the first, by equal energy between the next two, and by equal displacement from the
# last. Between those ranges its logarithm is linear in that of the period.
PERIODS = (0.03, 0.125, 0.5, 1.0)


def bilinear(displacement: Floats, factor: Floats) -> tuple[float, float]:
    """The yield point of the elastic–perfectly plastic curve with the same end and area. The curve starts at 0, 0."""
    return float(factor[-1]), float(2 * (displacement[-1] - np.trapezoid(factor, displacement) / factor[-1]))


def reductions(ductility: float, period: float | None) -> dict[str, float]:
    energy = math.sqrt(2 * ductility - 1)
    found = {"short_period": 1.0, "equal_energy": energy, "equal_displacement": ductility}
    if period is not None:
        found["period"] = math.exp(np.interp(math.log(period), np.log(PERIODS), np.log([1, energy, energy, ductility])))
    return found


def _ultimate(account: Account) -> tuple[float, str]:
    """The point of the curve at which the frame is taken to have failed, and why."""
    ending = account.run.endings[-1]
    broken = {hinge.number for hinge in account.hinges if capacity_design.is_brittle(account.frame.model, hinge)}
    for mark, event in zip(account.marks, account.events, strict=True):
        if event.kind == "capacity":
            return mark.point, "rotation capacity"
        if event.kind == "yield" and event.hinge in broken:
            return mark.point, "brittle part"
    return (ending.point, "target displacement") if ending.formed is None else (ending.formed, "mechanism")


def seismic(account: Account, period: float | None) -> tuple[Seismic | None, list[str]]:
    """The measures of the last leg, which must be the only push, and warnings."""
    curve, endings = account.curve, account.run.endings
    start = endings[-2].point if len(endings) > 1 else 0
    end, reason = _ultimate(account)
    if end <= start:
        return None, [f"There are no seismic measures: the fixed loads alone reach the limit set by a {reason}."]
    points, every = np.append(np.arange(start, math.ceil(end)), end), np.arange(len(curve.factor))
    moved, factor = np.interp(points, every, curve.displacement), np.interp(points, every, curve.factor)
    way, sense = np.sign(moved[-1] - moved[0]), np.sign(factor[-1])
    strength, elastic = bilinear(way * (moved - moved[0]), sense * factor) if sense else (0.0, 0.0)
    ultimate = float(abs(moved[-1] - moved[0]))
    if not 0 < elastic <= (1 + 1e-6) * ultimate:
        return None, ["There are no seismic measures: the curve of this control point does not soften. Choose another."]
    ductility, origin = max(ultimate / elastic, 1.0), float(moved[0])
    first = next((abs(event.factor) for event in account.events if event.kind == "yield"), 0.0)

    building = Building(account, start, end)
    storeys, joints = building.storeys(), building.joints()
    brittle, overloaded, warnings = capacity_design.at_overstrength(account)
    if reason == "mechanism":
        warnings.append(
            "No hinge reaches a `rotation_capacity`, so the ductility is counted only until the mechanism forms."
        )
    if not building.shear:
        warnings.append("The scaled loads have no horizontal resultant, so storeys and joints are not checked.")
    measures = Seismic(
        Bilinear(origin, strength, elastic, ultimate, reason),
        ductility,
        strength,
        strength / first if first else None,
        FrozenMap(reductions(ductility, period)),
        strength * building.shear,
        storeys,
        joints,
        brittle,
        (*capacity_design.soft_storeys(storeys), *capacity_design.weak_columns(joints), *overloaded),
    )
    return measures, warnings
