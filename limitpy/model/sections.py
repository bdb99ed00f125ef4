"""Sections as written: by capacities, or by a shape and a material."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Annotated, Any, TypeAlias

from limitpy.errors import ModelError, listing
from limitpy.model import values
from limitpy.model.creep import CreepLaw
from limitpy.model.outlines import Outline, Region
from limitpy.model.quantities import (
    Angle,
    Distance,
    Flag,
    Length,
    Name,
    Number,
    PlanPoint,
    Reads,
    Size,
    list_of,
    one_of,
    plainly,
    positive,
    unsigned,
)
from limitpy.model.record import Record

CONCRETE = "reinforced-concrete"

# For each shape, the keys that it needs and those that it may have.
SHAPES = {
    "rectangle": (("b", "h"), ()),
    "circle": (("d",), ()),
    "tube": (("d", "t"), ()),
    "box": (("b", "h", "t"), ("r",)),
    "i": (("b", "h", "tw", "tf"), ("r",)),
    "tee": (("b", "h", "tw", "tf"), ()),
    "polygon": (("points",), ("holes",)),
    CONCRETE: (("b", "h", "bars", "steel"), ()),
}
_CONCRETE_POLYGON = (("points", "bars", "steel"), ("holes",))
_SHAPE_KEYS = ("b", "h", "d", "t", "tw", "tf", "r", "points", "holes", "bars", "steel")
_SURFACE_KEYS = ("Mp", "Mp_neg", "Mp_weak", "Np", "Nc")

MomentCapacity: TypeAlias = Annotated[float, unsigned("a moment", 1, 1)]
ForceCapacity: TypeAlias = Annotated[float, unsigned("a force", 1, 0)]
Stiffness: TypeAlias = Annotated[float, unsigned("a force times an area", 1, 2)]


def _read_shape(value: Any) -> str:
    name = values.name(value)
    # Every catalogue name has a size in it, so a word without one is a misspelt keyword.
    return name if any(map(str.isdigit, name)) else values.keyword(name, tuple(SHAPES))


def _read_curves(value: Any) -> tuple[str, ...]:
    listed = [value] if isinstance(value, str) else value
    curves = values.each(listed, lambda word: values.keyword(word, ("a0", "a", "b", "c", "d")))
    if not 1 <= len(curves) <= 3:
        raise ModelError("expected one curve, or [strong, weak], or [strong, weak, lateral-torsional]")
    return curves


@dataclass(frozen=True)
class Bar(Record):
    """A reinforcing bar `at` [y, z] in the section's coordinates: across, then up."""

    at: PlanPoint
    diameter: Size | None = None
    area: Annotated[float, positive("an area", 0, 2)] | None = None

    def _check(self, given: Collection[str], scope: Any) -> None:
        if (self.diameter is None) == (self.area is None):
            raise ModelError("a bar needs either `diameter` or `area`")

    @property
    def steel_area(self) -> float:
        return self.area or math.pi * (self.diameter or 0.0) ** 2 / 4


@dataclass(frozen=True)
class Girder(Record):
    """One of several that act together, `offset` sideways from their centre. Without `EI` they share the section's."""

    offset: Length
    EI: Stiffness | None = None

    @classmethod
    def _long_form(cls, data: Any) -> Any:
        return data if isinstance(data, Mapping) else {"offset": data}


@dataclass(frozen=True)
class Section(Record):
    """The keys as written, None where left out. `Model.capacities` applies the defaults and the shape."""

    shape: Annotated[str, plainly(_read_shape)] | None = None
    b: Size | None = None
    h: Size | None = None
    d: Size | None = None
    t: Size | None = None
    tw: Size | None = None
    tf: Size | None = None
    r: Distance | None = None
    points: Region | None = None
    holes: Annotated[tuple[Outline, ...], list_of(Outline.read)] | None = None
    material: Name | None = None
    steel: Name | None = None
    bars: Annotated[tuple[Bar, ...], list_of(Bar.read)] | None = None
    Mp: MomentCapacity | None = None
    Mp_neg: MomentCapacity | None = None
    Mp_weak: MomentCapacity | None = None
    Tp: MomentCapacity | None = None
    Np: ForceCapacity | None = None
    Nc: ForceCapacity | None = None
    Vp: ForceCapacity | None = None
    Vp_weak: ForceCapacity | None = None
    Me: MomentCapacity | None = None
    weight: Annotated[float, unsigned("a force per unit length", 1, -1)] | None = None
    EA: ForceCapacity | None = None
    EI: Stiffness | None = None
    EI_weak: Stiffness | None = None
    GJ: Stiffness | None = None
    ECw: Annotated[float, unsigned("a force times a length to the fourth", 1, 4)] | None = None
    polar_radius: Distance | None = None
    shear_centre: PlanPoint | None = None
    wagner: PlanPoint | None = None
    girders: Annotated[tuple[Girder, ...], list_of(Girder.read)] | None = None
    alpha: Number | None = None
    creep: Annotated[CreepLaw, Reads(CreepLaw.read)] | None = None
    interaction: (
        Annotated[str, one_of("none", "linear", "parabolic", "elliptic", "aisc", "en1993", "section")] | None
    ) = None
    shear_interaction: Flag = False
    hardening: Number | None = None
    rotation_capacity: Angle | None = None
    overstrength: Number | None = None
    brittle: Flag = False
    buckling_curve: Annotated[tuple[str, ...], plainly(_read_curves)] | None = None

    @property
    def rule(self) -> str:
        """The interaction in force."""
        return self.interaction or ("section" if self.shape else "linear")

    def _check(self, given: Collection[str], scope: Any) -> None:
        self._check_dimensions(given)
        self._check_ductility(given)
        if self.girders is not None:
            self._check_girders(self.girders)
        if self.rule in ("section", "en1993"):
            if not self.shape:
                mend = "Give `shape` and `material`, or choose a rule such as linear, parabolic or aisc"
                raise ModelError(f"the rule {self.rule!r} needs a shape", mend, where=("interaction",))
            if clash := next((key for key in _SURFACE_KEYS if key in given), None):
                cause = f"under `interaction: {self.rule}` the shape itself sets {clash}"
                raise ModelError(cause, f"Remove {clash}, or add a rule such as `interaction: linear`", where=(clash,))
        if self.shear_interaction and self.rule == "none":
            cause = "shear cannot interact under `interaction: none`"
            raise ModelError(cause, "Choose another rule, or remove it", where=("shear_interaction",))

    def _check_girders(self, girders: tuple[Girder, ...]) -> None:
        own, where = [girder.EI for girder in girders if girder.EI], ("girders",)
        if self.shape or len(girders) < 2:
            cause = "girders are two or more, in a section that is given by its stiffnesses"
            raise ModelError(cause, "Write it like {EI: 9e7, girders: [-4, 4]}, without `shape`", where=where)
        if len(own) != (0 if self.EI else len(girders)):
            raise ModelError("either the section or every one of its girders must have an EI", where=where)
        moments = [girder.offset * (girder.EI or 1.0) for girder in girders]
        if abs(sum(moments)) > 0.01 * sum(map(abs, moments)):
            centre = sum(moments) / (sum(own) or len(girders))
            cause = f"the girders' centre of stiffness is at {centre:.4g}, off the member's axis"
            raise ModelError(cause, "Measure the offsets from that centre", where=where)

    def _check_ductility(self, given: Collection[str]) -> None:
        if not 0 <= (self.hardening or 0.0) < 1:
            mend = "Give the stiffness after yield as a part of the elastic one, such as 0.02"
            raise ModelError("it must be at least 0 and less than 1", mend, where=("hardening",))
        if self.rotation_capacity is not None and self.rotation_capacity <= 0:
            raise ModelError("it must be greater than zero", where=("rotation_capacity",))
        if self.overstrength is not None and self.overstrength < 1:
            mend = "Give the factor by which the real strength may exceed the stated one, such as 1.25"
            raise ModelError("it cannot be less than 1", mend, where=("overstrength",))
        if self.brittle and (stray := [key for key in ("hardening", "overstrength") if key in given]):
            raise ModelError(f"a brittle section has no {stray[0]}", "Remove one of the two", where=(stray[0],))

    def _check_dimensions(self, given: Collection[str]) -> None:
        if not self.shape:
            if stray := [key for key in (*_SHAPE_KEYS, "material") if key in given]:
                raise ModelError(f"{stray[0]!r} means nothing without a shape", "Add `shape`", where=(stray[0],))
            return
        polygonal = self.shape == CONCRETE and "points" in given
        needed, optional = _CONCRETE_POLYGON if polygonal else SHAPES.get(self.shape, ((), ()))
        mend = f"It takes {listing(needed + optional)}" if needed else "The catalogue gives its dimensions"
        if stray := [key for key in _SHAPE_KEYS if key in given and key not in needed + optional]:
            raise ModelError(f"the shape {self.shape!r} has no {stray[0]!r}", mend, where=(stray[0],))
        if missing := [key for key in needed if key not in given]:
            raise ModelError(f"the shape {self.shape!r} lacks {listing(missing)}", mend)
