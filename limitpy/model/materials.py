"""Materials."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Annotated, Any, TypeAlias

from limitpy.errors import ModelError
from limitpy.model.creep import CreepLaw
from limitpy.model.quantities import Number, Quantity, Reads, Scope, positive, unsigned
from limitpy.model.record import Record
from limitpy.model.units import Dimension
from limitpy.model.values import defined, each

Stress: TypeAlias = Annotated[float, positive("a stress", 1, -2)]
UnitWeight: TypeAlias = Annotated[float, unsigned("a weight per unit volume", 1, -3)]


def _read_line(value: Any, scope: Scope) -> tuple[float, ...]:
    expected = "the two stresses [alpha, beta] of the line alpha - beta * slenderness"
    line = each(value, lambda entry: Quantity("a stress", Dimension(1, -2), "positive")(entry, scope), expected)
    if len(line) != 2 or line[1] >= line[0]:
        raise ModelError(f"expected {expected}", "Mild steel has [283.5 MPa, 0.802 MPa]")
    return line


@dataclass(frozen=True)
class Material(Record):
    """A steel has a yield stress `fy` and a concrete a crushing strength `fc`. Both are used as given."""

    fy: Stress | None = None
    fc: Stress | None = None
    E: Stress | None = None
    nu: Number | None = None
    alpha: Number | None = None  # the strain for each degree
    unit_weight: UnitWeight | None = None
    fp: Stress | None = None  # the proportional limit
    fu: Stress | None = None  # where the tangent modulus vanishes
    tetmajer: Annotated[tuple[float, float], Reads(_read_line)] | None = None
    rankine: Number | None = None
    creep: Annotated[CreepLaw, Reads(CreepLaw.read)] | None = None

    def _check(self, given: Collection[str], scope: Any) -> None:
        check_poisson(self.nu)
        if self.fp is not None and self.fp > (strength := min(self.fy or self.fc or self.fp, self.fu or self.fp)):
            raise ModelError(f"the proportional limit cannot exceed the strength, {strength:g}", where=("fp",))
        if self.rankine is not None and self.rankine <= 0:
            raise ModelError("it must be greater than zero", "Steel has 0.00015", where=("rankine",))


def check_poisson(nu: float | None) -> None:
    if nu is not None and not -1 < nu <= 0.5:
        raise ModelError(f"Poisson's ratio cannot be {nu:g}", "Steel has 0.3, concrete 0.2", where=("nu",))


def strength_of(materials: Mapping[str, Material], name: str | None, key: str, stress: str) -> float:
    """The `stress` (fy or fc) of the material that a section or a slab names under `key`."""
    if name is None:
        raise ModelError(f"{key!r} is missing", f"Name one of the `materials` that has {stress}")
    strength: float | None = getattr(defined(name, materials, "material", key), stress)
    if strength is None:
        raise ModelError(f"material {name!r} has no {stress}", f"Add {stress} to it", where=(key,))
    return strength
