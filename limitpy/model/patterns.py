"""The user's own patterns of yield lines, as they are written. Whether one is a mechanism is found on use."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import Annotated, Any, TypeAlias

from limitpy.errors import ModelError, listing
from limitpy.model import values
from limitpy.model.arithmetic import FUNCTIONS, NUMBER, evaluated
from limitpy.model.frozen import FrozenMap
from limitpy.model.origin import within
from limitpy.model.quantities import Length, Point, Reads, Scope, list_of, read_length
from limitpy.model.record import Record

# Each coordinate is a number or the text of some arithmetic. A corner of a line or a panel may be a point's name.
Place: TypeAlias = tuple[float | str, ...]
Path: TypeAlias = tuple[Place | str, ...]

_LINES_MEND = "Each is a list of points, as in `lines: [[[0, 0], [4, 4]], [[4, 0], [0, 4]]]`"
_QUANTITY = re.compile(rf"[-+]?{NUMBER}(\s*[^\W\d]{{2,}}|\s*m)?")


def _read_coordinate(value: Any, scope: Scope) -> float | str:
    if isinstance(value, str) and not _QUANTITY.fullmatch(values.as_typed(value)):
        return values.text(value)
    return read_length(value, scope)


def _read_place(value: Any, scope: Scope) -> Place:
    place = values.each(value, partial(_read_coordinate, scope=scope), "[x, y]")
    if len(place) != 2:
        raise ModelError(f"expected [x, y], found {values.shown(place)}")
    return place


def _read_path(value: Any, scope: Scope, fewest: int) -> Path:
    def corner(entry: Any) -> Place | str:
        if values.is_list(entry):
            return _read_place(entry, scope)
        return values.name(str(entry) if isinstance(entry, float) else entry)

    path = values.each(value, corner, "a list of points")
    if len(path) < fewest:
        raise ModelError(f"it needs at least {fewest} points", "Give each as [x, y], or by its name in `points`")
    return path


def _read_range(value: Any, scope: Scope) -> tuple[float, ...]:
    ends = values.each(value, partial(read_length, scope=scope), "[least, most]")
    if len(ends) != 2 or ends[0] >= ends[1]:
        raise ModelError("a range is [least, most], with the least first", "For a constant, give only its value")
    return ends


def _table_of(read: Any) -> Reads:
    return Reads(lambda value, scope: values.table(value, lambda entry: read(entry, scope)))


@dataclass(frozen=True)
class Parameter(Record):
    """A number that is free within its range. With no range it is a constant."""

    start: Length
    range: Annotated[tuple[float, ...], Reads(_read_range)] | None = None

    @classmethod
    def _long_form(cls, data: Any) -> Any:
        if values.is_list(data):
            raise ModelError("a parameter needs a start", "Write it like {start: 2, range: [1, 3]}")
        return data if isinstance(data, Mapping) else {"start": data}

    def _words(self) -> Any:
        return self.start if self.range is None else super()._words()

    def _check(self, given: Collection[str], scope: Any) -> None:
        if self.range and not self.range[0] <= self.start <= self.range[1]:
            raise ModelError(f"the start {self.start:g} is outside the range", "Move it inside, or widen the range")


@dataclass(frozen=True)
class Pattern(Record):
    """Where the slabs on one level may fold: along `lines`, and round `panels`."""

    level: Length | None = None
    parameters: Annotated[Mapping[str, Parameter], _table_of(Parameter.read)] = FrozenMap()
    points: Annotated[Mapping[str, Place], _table_of(_read_place)] = FrozenMap()
    lines: Annotated[tuple[Path, ...], list_of(partial(_read_path, fewest=2))] = ()
    panels: Annotated[tuple[Path, ...], list_of(partial(_read_path, fewest=3))] = ()

    @property
    def start(self) -> dict[str, float]:
        return {name: parameter.start for name, parameter in self.parameters.items()}

    def segments(self, parameters: Mapping[str, float]) -> list[tuple[Point, Point]]:
        """The ends of every straight piece. Raises `ModelError` where a coordinate has no value."""

        def placed(place: Place | str) -> Point:
            if isinstance(place, str) and place not in points and _QUANTITY.fullmatch(place):
                raise ModelError(f"expected a point, found the number {place}", _LINES_MEND)
            if isinstance(place, str):
                return values.defined(place, points, "point")
            x, y = (evaluated(each, parameters) if isinstance(each, str) else each for each in place)
            return x, y

        with within("points"):
            points: Mapping[str, Point] = values.table(self.points, placed)
        with within("lines"):
            lines = values.each(self.lines, lambda line: values.each(line, placed))
        with within("panels"):
            rings = values.each(self.panels, lambda panel: values.each((*panel, panel[0]), placed))
        return [piece for path in lines + rings for piece in pairwise(path)]

    def _check(self, given: Collection[str], scope: Any) -> None:
        if not (self.lines or self.panels):
            raise ModelError("a pattern needs `lines` or `panels`", _LINES_MEND)
        for name in self.parameters:
            if not name.isidentifier() or name in FUNCTIONS:
                mend = "Use letters, digits and _, starting with a letter, and not the name of a function"
                raise ModelError(f"{name!r} cannot name a parameter", mend, where=("parameters", name))
        self.segments(self.start)
        places = [*self.points.values(), *(c for path in self.lines + self.panels for c in path if type(c) is tuple)]
        used = set(re.findall(r"\w+", " ".join(each for place in places for each in place if isinstance(each, str))))
        for name in self.parameters:
            if name not in used:
                raise ModelError("no coordinate uses it", "Use it, or remove it", where=("parameters", name))

    def check_level(self, levels: Collection[float]) -> None:
        """`levels` are those of the model's slabs."""
        choice = listing((f"{level:g}" for level in sorted(levels)), "or")
        if not levels:
            raise ModelError("a pattern of yield lines needs a slab, and this model is a frame", "Remove it")
        if self.level is None and len(levels) > 1:
            raise ModelError("the slabs are on several levels", f"Give the pattern a `level`: {choice}")
        if self.level is not None and self.level not in levels:
            raise ModelError(f"there is no slab at the level {self.level:g}", f"Use {choice}", where=("level",))
