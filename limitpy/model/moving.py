"""Moving loads as they are written: axles along members, or wheels across a slab."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Annotated, Any

from limitpy.errors import ModelError
from limitpy.model import values
from limitpy.model.quantities import (
    Distance,
    Flag,
    Force,
    Length,
    Name,
    Reads,
    Scope,
    Size,
    list_of,
    one_of,
    plainly,
    read_polyline,
    read_size,
)
from limitpy.model.record import Record

_FORMS = "On members give `path: [AB, BC]` with `axles`; on a slab give `slab`, `path: [[0, 2], [9, 2]]` and `wheels`"


def _read_members(value: Any) -> tuple[str, ...]:
    names = values.each(value if values.is_list(value) else [value], values.name)
    if not names:
        raise ModelError("the path is empty", "List its members in the order in which they are passed")
    return names


def _read_path(value: Any, scope: Scope) -> tuple[Any, ...]:
    in_plan = values.is_list(value) and any(map(values.is_list, value))
    return read_polyline(value, scope) if in_plan else _read_members(value)


def _read_patch(value: Any, scope: Scope) -> tuple[float, ...]:
    sides = values.each(value if values.is_list(value) else [value, value], lambda side: read_size(side, scope))
    if len(sides) != 2:
        raise ModelError(f"expected one side or [along, across], found {values.shown(sides)}")
    return sides


@dataclass(frozen=True)
class Axle(Record):
    """A force in global axes, `behind` the front of its group. With a `path` of its own it runs beside the others."""

    behind: Distance = 0.0
    fx: Force = 0.0
    fy: Force = 0.0
    fz: Force = 0.0
    path: Annotated[tuple[str, ...], plainly(_read_members)] | None = None

    def _check(self, given: Collection[str], scope: Any) -> None:
        if not (self.fx or self.fy or self.fz):
            raise ModelError("the axle has no force", "Give fx, fy or fz")


@dataclass(frozen=True)
class Wheel(Record):
    """A downward force on a rectangle, whose centre is `behind` the front of its group and `beside` it to the left."""

    force: Force
    size: Annotated[tuple[float, ...], Reads(_read_patch)]
    behind: Distance = 0.0
    beside: Length = 0.0

    def _check(self, given: Collection[str], scope: Any) -> None:
        if not self.force:
            raise ModelError("the wheel has no force", "Give it one, or remove it", where=("force",))


@dataclass(frozen=True)
class MovingLoad(Record):
    """A group of forces that may stand anywhere along a path. Combinations name it like a load case."""

    path: Annotated[tuple[Any, ...], Reads(_read_path)]  # the names of members, or points in plan
    axles: Annotated[tuple[Axle, ...], list_of(Axle.read)] = ()
    slab: Name | None = None
    wheels: Annotated[tuple[Wheel, ...], list_of(Wheel.read)] = ()
    direction: Annotated[str, one_of("both", "forward", "backward")] = "both"
    ends: Annotated[str, one_of("open", "stops")] = "open"
    through_nodes: Flag = False
    step: Size | None = None

    def _check(self, given: Collection[str], scope: Any) -> None:
        on_slab = self.slab is not None
        for key in ("axles", "through_nodes") if on_slab else ("wheels",):
            if key in given:
                raise ModelError(
                    f"{key!r} does not go with a path on {'a slab' if on_slab else 'members'}", _FORMS, where=(key,)
                )
        if isinstance(self.path[0], str) == on_slab:
            cause = "a path on a slab is a list of points" if on_slab else "a path of points needs a `slab`"
            raise ModelError(cause, _FORMS, where=("path",))
        if not (self.axles or self.wheels):
            raise ModelError(f"it has no {'wheels' if on_slab else 'axles'}", _FORMS)
