"""Steady wind on a member."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, TypeAlias

from limitpy.errors import ModelError, listing
from limitpy.model import values
from limitpy.model.members import Vector, read_direction
from limitpy.model.quantities import UNITS_MEND, Number, Reads, Scope, Size, plainly
from limitpy.model.record import Record
from limitpy.model.units import Dimension

_SPEEDS = {"m/s": 1.0, "km/h": 1 / 3.6, "mph": 0.44704, "knots": 1852 / 3600, "ft/s": 0.3048, "in/s": 0.0254}
_SPEEDS |= {"cm/s": 0.01, "mm/s": 0.001}
_DENSITIES = {"kg/m3": 1.0, "t/m3": 1e3, "g/cm3": 1e3, "lb/ft3": 16.01846337396, "slug/ft3": 515.3788183932}


class Timed(float):
    """A quantity in the model's units and seconds. It keeps what was `written`, since it may not be written bare."""

    written: tuple[float, str]

    @property
    def words(self) -> float | str:
        number, unit = self.written
        return f"{number!r} {unit}" if unit else number


def _timed(kind: str, sizes: Mapping[str, float], dimension: Dimension) -> Reads:
    def read(value: Any, scope: Scope) -> Timed:
        number, unit = values.number_and_unit(value)
        unit, choice = unit.replace("³", "3").replace("^", "").replace(" ", ""), f"Use {listing(sizes, 'or')}"
        if number <= 0:
            raise ModelError("it must be greater than zero")
        if unit and scope.units is None:
            raise ModelError(f"{values.shown(value)} has a unit, but the model states no `units`", UNITS_MEND)
        if scope.units and unit not in sizes:
            raise ModelError(f"{unit!r} is not a unit of {kind}" if unit else f"a {kind} must carry its unit", choice)
        found = Timed(number * sizes[unit] / float(scope.units._size(dimension)) if scope.units else number)
        found.written = number, unit
        return found

    return Reads(read)


Speed: TypeAlias = Annotated[Timed, _timed("speed", _SPEEDS, Dimension(0, 1))]


@dataclass(frozen=True)
class Wind(Record):
    """With the pressure q of the wind's part across the member, and per unit length of it:

    the drag is q × `width` × `drag`, and one radian of attack causes the lift q × `width` × `lift_slope` and the
    moment q × `width`² × `moment_slope`.
    """

    direction: Annotated[Vector, plainly(read_direction)]
    speed: Speed
    density: Annotated[Timed, _timed("mass density", _DENSITIES, Dimension(1, -4))]
    width: Size
    lift_slope: Number
    moment_slope: Number
    drag: Number = 0.0

    def _check(self, given: Collection[str], scope: Any) -> None:
        if self.drag < 0:
            raise ModelError("it cannot be negative", "Turn the wind round with `direction`", where=("drag",))

    def _words(self) -> Any:
        return super()._words() | {"speed": self.speed.words, "density": self.density.words}

    def across(self, axis: Sequence[float]) -> tuple[Vector, float]:
        """The part of the wind's velocity across a member with this unit axis, and the part along it."""
        size = math.hypot(*self.direction)
        velocity = [self.speed * part / size for part in (*self.direction, 0.0)[:3]]
        along = sum(part * cosine for part, cosine in zip(velocity, axis, strict=True))
        return tuple(part - along * cosine for part, cosine in zip(velocity, axis, strict=True)), along

    def drag_load(self, axis: Sequence[float]) -> Vector:
        """The global force per unit length."""
        across = self.across(axis)[0]
        return tuple(self.density / 2 * math.hypot(*across) * part * self.width * self.drag for part in across)
