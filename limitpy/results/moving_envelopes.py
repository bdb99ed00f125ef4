"""The states whose elastic envelopes stand for the whole passage of moving loads across a frame."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from limitpy.certificate import Passage
from limitpy.cyclic.frame_cases import Cases
from limitpy.cyclic.states import History
from limitpy.model import Model
from limitpy.model.parking import Position, mover, parked

FEWEST, MOST, IN_ALL = 8, 64, 3000  # steps of a passage, and those times the members


def over_passage(passage: Passage, melan: Any) -> tuple[Model, tuple[str, ...], Any]:
    """The model parked at equal steps and at the positions that were solved, and the field with its cases."""
    model, positions = passage.model, list(passage.positions)
    steps = min(max(IN_ALL // len(model.members) // len(passage.combinations), FEWEST), MOST)
    for name in passage.combinations:
        if case := mover(model, name):
            route = model.route(case)
            away = [(index, 0.0) for index, leg in enumerate(route.legs) if not leg.tracks][:1]
            positions += [Position(name, *place) for place in (*route.spread(steps), *away)]
    standing = parked(model, list(dict.fromkeys(positions)))
    names = tuple(standing.combinations)
    return standing, names, replace(melan, cases=Cases.solved(standing, History.of(standing, names)).record)
