"""The unknowns of a design, and the limits on them."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Annotated, Any

from limitpy.errors import ModelError
from limitpy.model import values
from limitpy.model.frozen import FrozenMap
from limitpy.model.origin import within
from limitpy.model.quantities import Flag, Name, Quantity, Reads, Scope, list_of, one_of, plainly
from limitpy.model.record import Record
from limitpy.model.region_design import SlabDesign, WallDesign
from limitpy.model.units import Dimension
from limitpy.model.wind import Speed

if TYPE_CHECKING:
    from limitpy.model.model import Model

MEASURES = {"Mp": Quantity("a moment", Dimension(1, 1), "not negative")}
MEASURES["Np"] = Quantity("a force", Dimension(1, 0), "not negative")
FOR_SECTIONS = ("catalogue", "objective", "ratios", "critical_factor", "divergence_speed", "strong_columns")

_NOTHING: FrozenMap[Any] = FrozenMap()


def _read_positive(value: Any) -> float:
    if (number := values.pure_number(value)) <= 0:
        raise ModelError("it must be greater than zero")
    return number


def _read_size(value: Any) -> float | str:
    """A size with a unit stays text, since only the members tell whether it is a moment or a force."""
    number, unit = values.number_and_unit(value)
    return f"{number!r} {unit}" if unit else number


def _read_catalogue(value: Any) -> bool | tuple[str, ...]:
    if str(value).lower() in ("true", "false"):
        return values.flag(value)
    if not (names := values.each(value if values.is_list(value) else [value], values.name)):
        raise ModelError("it names no section", "Name families or profiles, as in [IPE, HEB 200]")
    return names


def _read_parts(kind: type[Record], value: Any, scope: Scope) -> FrozenMap[Any]:
    """Names, or names with their options."""
    if isinstance(value, Mapping):
        return values.table(value, lambda entry: kind.read({} if entry in (None, "") else entry, scope))
    names = values.each(value if values.is_list(value) else [value], values.name)
    if twice := [name for name in names if names.count(name) > 1]:
        raise ModelError(f"duplicate name {twice[0]!r}", "Remove one of the two")
    return FrozenMap({name: kind.read({}, scope) for name in names})


_POSITIVE, _SIZE, _CATALOGUE = plainly(_read_positive), plainly(_read_size), plainly(_read_catalogue)


@dataclass(frozen=True)
class SectionDesign(Record):
    """`min` and `max` bound the size. `cost` multiplies the section's term in the objective."""

    min: Annotated[float | str, _SIZE] | None = None
    max: Annotated[float | str, _SIZE] | None = None
    catalogue: Annotated[bool | tuple[str, ...], _CATALOGUE] | None = None
    cost: Annotated[float, _POSITIVE] = 1.0


@dataclass(frozen=True)
class Ratio(Record):
    """Bounds on the size `of` one section over the size of the one that it is compared `to`."""

    of: Name
    to: Name
    min: Annotated[float, _POSITIVE] | None = None
    max: Annotated[float, _POSITIVE] | None = None

    def _check(self, given: Collection[str], scope: Any) -> None:
        if self.min is None and self.max is None:
            raise ModelError("a ratio needs `min` or `max`", "Write it like {of: column, to: beam, min: 1.2}")
        if self.of == self.to:
            raise ModelError(f"it compares section {self.of!r} with itself", where=("to",))
        if self.max is not None and (self.min or 0.0) > self.max:
            raise ModelError("`min` is greater than `max`", where=("min",))


@dataclass(frozen=True)
class Design(Record):
    """What `design` is to find. Every other analysis takes the model as it is written."""

    sections: Annotated[Mapping[str, SectionDesign], Reads(partial(_read_parts, SectionDesign))] = _NOTHING
    slabs: Annotated[Mapping[str, SlabDesign], Reads(partial(_read_parts, SlabDesign))] = _NOTHING
    walls: Annotated[Mapping[str, WallDesign], Reads(partial(_read_parts, WallDesign))] = _NOTHING
    catalogue: Annotated[bool | tuple[str, ...], _CATALOGUE] = False
    objective: Annotated[str, one_of("size", "weight")] | None = None
    ratios: Annotated[tuple[Ratio, ...], list_of(Ratio.read)] = ()
    shakedown: Flag = False
    critical_factor: Annotated[float, _POSITIVE] | None = None
    divergence_speed: Speed | None = None
    strong_columns: Annotated[float, _POSITIVE] | None = None

    def _check(self, given: Collection[str], scope: Any) -> None:
        if not (self.sections or self.slabs or self.walls):
            raise ModelError("it names nothing to design", "Write it like {sections: [column, beam]}")
        if not self.sections and (stray := [key for key in (*FOR_SECTIONS, "shakedown") if key in given]):
            raise ModelError(f"{stray[0]!r} applies to `sections`, and none is named", where=(stray[0],))

    def _words(self) -> Any:
        words = super()._words()
        for key in words.keys() & {"sections", "slabs", "walls"}:
            words[key] = words[key] if any(words[key].values()) else list(words[key])
        return words | ({"divergence_speed": self.divergence_speed.words} if self.divergence_speed else {})


def measure(model: "Model", section: str) -> str:
    """The capacity that is the section's size: Mp if any beam has the section, and otherwise Np."""
    return "Mp" if any(m.section == section and m.type == "beam" for m in model.members.values()) else "Np"


def size_bounds(model: "Model", design: Design, section: str) -> tuple[float | None, float | None]:
    """The `min` and the `max` of a designed section, in the model's units."""
    read, written, bounds = MEASURES[measure(model, section)], design.sections[section], []
    for key in ("min", "max"):
        with within("design", "sections", section, key):
            bounds.append(None if (value := getattr(written, key)) is None else read(value, Scope(model.units)))
    return bounds[0], bounds[1]


def check_design(model: "Model", design: Design) -> None:
    for key in ("sections", "slabs", "walls"):
        for name in getattr(design, key):
            values.defined(name, getattr(model, key), key[:-1], "design", key, name)
    used = {member.section for member in model.members.values()}
    for name in design.sections:
        where = "design", "sections", name
        if name not in used:
            raise ModelError(f"no member has section {name!r}", "Remove it from the design", where=where)
        least, most = size_bounds(model, design, name)
        if most is not None and (least or 0.0) > most:
            raise ModelError("`min` is greater than `max`", where=where)
        if most == 0:
            raise ModelError("`max` must be greater than zero", "To do without it, remove its members", where=where)
    for index, ratio in enumerate(design.ratios):
        with within("design", "ratios", index):
            for key, name in (("of", ratio.of), ("to", ratio.to)):
                values.defined(name, model.sections, "section", key)
            if not {ratio.of, ratio.to} <= design.sections.keys():
                raise ModelError("a ratio compares two designed sections", "Bound one alone by its `min` or `max`")
            if measure(model, ratio.of) != measure(model, ratio.to):
                raise ModelError("it compares a section of beams, sized by Mp, with one of bars, sized by Np")
