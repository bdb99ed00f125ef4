"""Walls, with their strength, zones and supports."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, fields
from functools import partial
from typing import Annotated, Any, ClassVar, TypeAlias

from limitpy.errors import ModelError, listing
from limitpy.model.field import CapacityField
from limitpy.model.materials import Material, Stress, UnitWeight, check_poisson
from limitpy.model.members import read_choices
from limitpy.model.origin import within
from limitpy.model.outlines import Outline, Region
from limitpy.model.quantities import (
    Angle,
    Name,
    Number,
    Polyline,
    Reads,
    Scope,
    Size,
    list_of,
    one_of,
    plainly,
    unsigned,
)
from limitpy.model.record import Record
from limitpy.model.regions import Sheet, check_support_names
from limitpy.model.values import defined

Capacity: TypeAlias = Annotated[float, unsigned("a stress", 1, -2)]

NO_POINT_FORCE = "a point of a wall can carry no force, since the stress there would be infinite"
_KEYS = {"von-mises": ("fy",), "tresca": ("fy",), "mohr-coulomb": ("c", "phi"), "concrete": ("fc", "ftx", "fty")}
_NUMBERS = ("fy", "c", "phi", "fc", "ftx", "fty")


@dataclass(frozen=True)
class WallStrength:
    """Stresses, and the angle of friction `phi` in degrees. Those that the criterion does not use are zero."""

    criterion: str
    plane: str
    thickness: float
    fy: float = 0.0
    c: float = 0.0
    phi: float = 0.0
    fc: float = 0.0
    ftx: float = 0.0
    fty: float = 0.0


@dataclass(frozen=True)
class Criterion(Record):
    """The keys as written, None where left out. `Model.wall_strength` resolves them."""

    criterion: Annotated[str, one_of(*_KEYS)]
    fy: Stress | None = None
    c: Capacity | None = None
    phi: Angle | None = None
    fc: Stress | None = None
    ftx: Capacity | None = None
    fty: Capacity | None = None
    material: Name | None = None

    @property
    def open(self) -> bool:
        """Whether the bars are left to a field or to a design. They then resolve to zero."""
        return self.criterion == "concrete" and self.ftx is None and self.fty is None

    def unstated(self) -> ModelError:
        return ModelError("'ftx' is missing", "Add it, even as 0")

    def _check(self, given: Collection[str], scope: Scope) -> None:
        for key in _NUMBERS:
            if key in given and key not in _KEYS[self.criterion]:
                mend = f"It takes {listing(_KEYS[self.criterion])}"
                raise ModelError(f"{key!r} does not apply to {self.criterion}", mend, where=(key,))
        if self.phi is not None and not 0 <= self.phi < 90:
            mend = "Give it in degrees, from 0 to under 90"
            raise ModelError(f"an angle of friction cannot be {self.phi:g}", mend, where=("phi",))
        if self.material is not None:
            defined(self.material, scope.materials, "material", "material")


def _read_fix(value: Any) -> tuple[str, ...]:
    if held := read_choices(value, ("ux", "uy")):
        return held
    raise ModelError("it holds nothing", "Give [ux], [uy] or [ux, uy], or remove it")


@dataclass(frozen=True)
class WallSupport(Record):
    """Holds `ux`, `uy` or both along a line, on the edge of the wall or inside it."""

    along: Polyline
    fix: Annotated[tuple[str, ...], plainly(_read_fix)]
    name: Name | None = None

    @classmethod
    def _long_form(cls, data: Any) -> Any:
        if isinstance(data, Mapping) and any(str(key).casefold() == "at" for key in data):
            raise ModelError(NO_POINT_FORCE, "Support it `along` the width of the bearing", where=("at",))
        return data


@dataclass(frozen=True, kw_only=True)
class _Stuff(Record):
    """What a wall or a zone is made of. A number written here overrides the material's."""

    material: Name | None = None
    E: Stress | None = None
    nu: Number | None = None
    unit_weight: UnitWeight | None = None

    def _check(self, given: Collection[str], scope: Scope) -> None:
        check_poisson(self.nu)
        if self.material is not None:
            defined(self.material, scope.materials, "material", "material")


@dataclass(frozen=True)
class WallZone(_Stuff):
    """A part of a wall. Whatever it leaves out is the wall's."""

    outline: Region
    strength: Annotated[Criterion, Reads(Criterion.read)] | None = None
    thickness: Size | None = None

    @property
    def boundary(self) -> Outline:
        return self.outline


@dataclass(frozen=True)
class Wall(Sheet, _Stuff):
    """A region loaded in its plane, with y up. Where `zones` overlap the later one wins."""

    outline: Region
    thickness: Size
    strength: Annotated[Criterion, Reads(Criterion.read)]
    plane: Annotated[str, one_of("stress", "strain")] = "stress"
    holes: Annotated[tuple[Outline, ...], list_of(Outline.read)] = ()
    supports: Annotated[tuple[WallSupport, ...], list_of(WallSupport.read)] = ()
    zones: Annotated[tuple[WallZone, ...], list_of(WallZone.read)] = ()
    field: Annotated[CapacityField, Reads(partial(CapacityField.read, "wall"))] | None = None

    kind = "wall"
    level: ClassVar[float] = 0.0  # All walls lie in one plane.

    def made_of(self, materials: Mapping[str, Material], zone_index: int | None) -> Material:
        """Each property from the first to state it: the zone, its material, the wall, its material."""
        sources: list[object] = []
        parts: list[Wall | WallZone] = [self] if zone_index is None else [self.zones[zone_index], self]
        for part in parts:
            names = (part.material, part.strength.material if part.strength else None)
            sources += [part, *(materials[name] for name in names if name)]
        stated = {key.name: [getattr(source, key.name, None) for source in sources] for key in fields(Material)}
        return Material(**{key: next((v for v in found if v is not None), None) for key, found in stated.items()})

    def resolved(self, materials: Mapping[str, Material], zone_index: int | None) -> WallStrength:
        part = self if zone_index is None else self.zones[zone_index]
        written = part.strength or self.strength
        material = materials[written.material] if part.strength and written.material else None
        material = material or self.made_of(materials, zone_index)
        numbers: dict[str, Any] = {}
        for key in ("fc",) if written.open else _KEYS[written.criterion]:
            numbers[key] = getattr(material, key, None) if getattr(written, key) is None else getattr(written, key)
            if numbers[key] is None:
                mend = f"Add it, or name a `material` that has {key}" if hasattr(material, key) else "Add it, even as 0"
                raise ModelError(f"{key!r} is missing", mend)
        if written.criterion == "concrete" and self.plane == "strain":
            raise ModelError("concrete is a criterion for plane stress", "Use mohr-coulomb for plane strain")
        if numbers.get("c") == 0 and (self.plane == "stress" or numbers["phi"] == 0):
            mend = "A soil without cohesion needs `plane: strain` and an angle of friction"
            raise ModelError("with c = 0 it has no strength", mend)
        return WallStrength(written.criterion, self.plane, part.thickness or self.thickness, **numbers)

    def _areas(self) -> Iterable[Outline]:
        return (zone.outline for zone in self.zones)

    def _check(self, given: Collection[str], scope: Scope) -> None:
        super()._check(given, scope)
        check_support_names([support.name for support in self.supports])
        with within("strength"):
            self.resolved(scope.materials, None)
        for index in range(len(self.zones)):
            with within("zones", index, "strength"):
                self.resolved(scope.materials, index)
