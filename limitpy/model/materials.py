"""Materials."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Annotated, Any, TypeAlias

from limitpy.errors import ModelError
from limitpy.model.quantities import Number, positive, unsigned
from limitpy.model.record import Record
from limitpy.model.values import defined

Stress: TypeAlias = Annotated[float, positive("a stress", 1, -2)]
UnitWeight: TypeAlias = Annotated[float, unsigned("a weight per unit volume", 1, -3)]


@dataclass(frozen=True)
class Material(Record):
    """A steel has a yield stress `fy` and a concrete a crushing strength `fc`. Both are used as given."""

    fy: Stress | None = None
    fc: Stress | None = None
    E: Stress | None = None
    nu: Number | None = None
    alpha: Number | None = None  # the strain for each degree
    unit_weight: UnitWeight | None = None

    def _check(self, given: Collection[str], scope: Any) -> None:
        check_poisson(self.nu)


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
