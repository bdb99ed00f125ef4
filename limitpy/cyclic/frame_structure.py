"""A frame under a history: what it needs, its first yield, and what its bounds rest on."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from limitpy.cyclic.frame import FrameTrying
from limitpy.cyclic.frame_cases import Cases
from limitpy.cyclic.frame_range import has_range
from limitpy.cyclic.states import History
from limitpy.elasticity.frame_yield import FrameYield, place_on
from limitpy.errors import listing
from limitpy.model import Model

ONE_WAY = "and then the forces of the load cases do not add up, as the shakedown theorems need"


def refuse_one_way(model: Model) -> None:
    for name, member in model.members.items():
        if member.type in ("cable", "strut"):
            mend = "Make it a `bar` if it stays taut or in contact, or leave it out"
            raise model.error(("members", name, "type"), f"a {member.type} can go slack, {ONE_WAY}", mend)
    for node in model.supports:
        if any(one_way for _, one_way in model.restraints(node)):
            mend = "Hold it both ways if it stays down, or leave it out"
            raise model.error(("supports", node), f"it can lift off, {ONE_WAY}", mend)


def first_corner(model: Model, name: str) -> int:
    """The corner of a combination that yields first, without listing them all."""
    history = History.of(model, [name])
    cases = Cases.solved(model, history)
    if (limit := cases.limit(FrameYield(cases.frame), history.boxes, cases.unit(history))) is None:
        return 0
    weights = history.boxes[0].scaled(limit.signs).tolist()
    return model.combinations[name].nearest(dict(zip(history.cases, weights, strict=True)))


class FrameStructure:
    def __init__(self, model: Model, history: History) -> None:
        refuse_one_way(model)
        self._model, self._history, self._cases = model, history, Cases.solved(model, history)
        self._limits = FrameYield(self._cases.frame)

    def trying(self, alone: bool) -> FrameTrying:
        return FrameTrying(self._cases, self._history.alone() if alone else self._history, ranged=True)

    def first_yield(self) -> dict[str, Any]:
        cases = self._cases
        if (limit := cases.limit(self._limits, self._history.boxes, cases.unit(self._history))) is None:
            return {"factor": None, "place": None}
        [position] = cases.spans.position(np.array([limit.span]), np.array([limit.part]))
        return {"factor": limit.factor, "place": str(place_on(cases.frame, cases.spans.member[limit.span], position))}

    @property
    def assumptions(self) -> list[str]:
        return assumptions(self._model)


def assumptions(model: Model) -> list[str]:
    """Those about members."""
    beams = {member.section for member in model.members.values() if member.type == "beam"}
    sections = {name: model.capacities(name) for name in model.sections if name in beams}
    remarks = {
        "Mp stands in for Me in {}, so the elastic range there is taken as 2 Mp. The true one is less.": [
            name for name, each in sections.items() if not has_range(model, name) and math.isfinite(each.Mp)
        ],
        "Members without EA keep their length, in {}.": [name for name, c in sections.items() if c.EA is None],
    }
    return [
        "First-order theory with ductile sections and joints, whose strength and stiffness do not change.",
        f"{'Fatigue' if model.stability else 'Buckling, fatigue'} and the size of the deflections before shakedown "
        "are not checked.",
    ] + [
        text.format(f"section{'s' * (len(names) > 1)} {listing(names, limit=4)}")
        for text, names in remarks.items()
        if names
    ]
