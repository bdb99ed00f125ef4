"""Where the moving loads of a result stand, and which of their positions it speaks for."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

from limitpy.certificate import Passage
from limitpy.model import Model
from limitpy.model.parking import Position, mover, spacings
from limitpy.results.governing import unsound
from limitpy.verify.findings import Unusable
from limitpy.verify.moving import check_position


@dataclass(frozen=True)
class Placement:
    """A moving `load` whose front is at a `distance` from the start of its path, or None if it is away.

    `case` is its name as an ordinary load case in the result's model.
    """

    combination: str
    load: str
    case: str
    distance: float | None
    direction: str

    def __str__(self) -> str:
        if self.distance is None:
            return f"{self.load!r} away from its path"
        return (
            f"{self.load!r} going {self.direction}, with its front {round(self.distance, 6) + 0.0:.6g} along its path"
        )


@dataclass(frozen=True)
class Moving:
    """`positions` are the worst one, or those of a cycle. `spacing` is None unless the result rests on samples."""

    positions: tuple[Placement, ...]
    spacing: float | None

    @property
    def covers(self) -> str:
        return "every position" if self.spacing is None else "sampled positions"

    def to_dict(self) -> dict[str, Any]:
        return {"covers": self.covers, "spacing": self.spacing, "positions": [asdict(each) for each in self.positions]}


def moving(passage: Passage | None, standing: Model, names: Sequence[str], sampled: Sequence[str]) -> Moving | None:
    """With the positions of these combinations of the result's model, and the spacing of the samples of those."""
    if passage is None:
        return None
    model = passage.model
    try:
        for position in (*passage.positions, *passage.solved):
            check_position(model, position)
    except Unusable as error:
        raise unsound(str(error)) from None
    at: dict[str, Position] = dict(zip(standing.combinations, passage.positions, strict=False))
    placements = []
    for name in names:
        written, leg, part = at[name]
        if (load := mover(model, written)) is not None and leg is not None:
            route, case = model.route(load), next(x for x in standing.combinations[name].scaled if x not in model.loads)
            direction = "backward" if route.legs[leg].backward else "forward"
            placements.append(Placement(written, load, case, route.distance(leg, part), direction))
    if not model.regions:
        return Moving(tuple(placements), None)
    apart = spacings(model, [*passage.solved] or passage.positions)
    return Moving(tuple(placements), max((apart[name] for name in sampled if name in apart), default=0.0))
