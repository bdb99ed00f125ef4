"""Slabs, with their edges, zones and supports."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Annotated, Any, TypeAlias

from limitpy.errors import ModelError
from limitpy.model import values
from limitpy.model.field import CapacityField
from limitpy.model.outlines import Outline, Region
from limitpy.model.quantities import Flag, Length, Name, PlanPoint, Polyline, Reads, Scope, list_of, one_of, unsigned
from limitpy.model.record import Record
from limitpy.model.regions import Sheet, check_support_names
from limitpy.model.slab_strength import Strength
from limitpy.model.strips import Strips

_EDGE_TYPES = ("free", "simple", "clamped", "symmetry")

Weight: TypeAlias = Annotated[float, unsigned("a weight per unit area", 1, -2)]


@dataclass(frozen=True)
class Edge(Record):
    """One written side. With `uplift` left out it follows the slab's."""

    type: Annotated[str, one_of(*_EDGE_TYPES)]
    uplift: Flag | None = None

    @classmethod
    def _long_form(cls, data: Any) -> Any:
        return data if isinstance(data, Mapping) else {"type": values.keyword(data, _EDGE_TYPES)}

    def _words(self) -> Any:
        return self.type if self.uplift is None else super()._words()

    def _check(self, given: Collection[str], scope: Any) -> None:
        if self.uplift and self.type != "simple":
            raise ModelError(f"a {self.type} edge cannot lift off", "Make it simple, or remove `uplift`")


def _read_edges(value: Any, scope: Scope) -> Edge | tuple[Edge, ...]:
    return values.each(value, Edge.read) if values.is_list(value) else Edge.read(value)


@dataclass(frozen=True)
class SlabSupport(Record):
    """Holds the deflection `at` a point, `along` a line or `over` a polygon. The other two are None."""

    name: Name | None = None
    at: PlanPoint | None = None
    along: Polyline | None = None
    over: Region | None = None
    uplift: Flag = False

    def _check(self, given: Collection[str], scope: Any) -> None:
        if sum(key in given for key in ("at", "along", "over")) != 1:
            raise ModelError("a support needs exactly one of `at`, `along` and `over`", "Write it like {at: [6, 4]}")


@dataclass(frozen=True)
class Zone(Record):
    """A part of a slab with another strength. `weight` is per unit area, None if unknown."""

    outline: Region
    strength: Annotated[Strength, Reads(Strength.read)]
    stated_weight: Weight | None = field(default=None, metadata={"alias": "weight"})
    weight: float | None = field(default=None, init=False)

    @property
    def boundary(self) -> Outline:
        return self.outline


@dataclass(frozen=True)
class Slab(Sheet):
    """A plate in plan. Where `zones` overlap the later one wins. `weight` is per unit area, None if unknown."""

    outline: Region
    strength: Annotated[Strength, Reads(Strength.read)]
    level: Length = 0.0
    holes: Annotated[tuple[Outline, ...], list_of(Outline.read)] = ()
    stated_edges: Annotated[Edge | tuple[Edge, ...], Reads(_read_edges)] = field(
        default=Edge("free"), metadata={"alias": "edges"}
    )
    uplift: Flag = False
    supports: Annotated[tuple[SlabSupport, ...], list_of(SlabSupport.read)] = ()
    zones: Annotated[tuple[Zone, ...], list_of(Zone.read)] = ()
    strips: Annotated[Strips, Reads(Strips.read)] | None = None
    stated_weight: Weight | None = field(default=None, metadata={"alias": "weight"})
    weight: float | None = field(default=None, init=False)
    field: Annotated[CapacityField, Reads(partial(CapacityField.read, "slab"))] | None = None

    kind = "slab"

    @classmethod
    def _long_form(cls, data: Any) -> Any:
        keys = {str(key).casefold() for key in data} if isinstance(data, Mapping) else set()
        return {**data, "strength": {}} if "field" in keys and "strength" not in keys else data

    @property
    def edges(self) -> tuple[str, ...]:
        """The type of each side of `boundary`. Side i runs from vertex i to the next."""
        return tuple(edge.type for edge in self._sides())

    @property
    def edge_uplift(self) -> tuple[bool, ...]:
        """Whether each side of `boundary` may lift off."""
        return tuple(e.type == "simple" and (self.uplift if e.uplift is None else e.uplift) for e in self._sides())

    def _areas(self) -> Iterable[Outline | None]:
        return [*(zone.outline for zone in self.zones), *(support.over for support in self.supports)]

    def _sides(self) -> list[Edge]:
        edges = self.stated_edges
        return [edges if isinstance(edges, Edge) else edges[side] for side in self.outline.sides]

    def _check(self, given: Collection[str], scope: Scope) -> None:
        count = self.outline.sides[-1] + 1
        if isinstance(self.stated_edges, tuple) and len(self.stated_edges) != count:
            cause = f"it lists {len(self.stated_edges)} edges, but the outline has {count}"
            mend = "Give one word for all, or one for each side; an arc, a circle or an ellipse is one side"
            raise ModelError(cause, mend, where=("edges",))
        if self.uplift and "simple" not in self.edges:
            mend = "For a support under the slab, write it there, as in {at: [1, 1], uplift: true}"
            raise ModelError("the slab has no simple edge to lift off", mend, where=("uplift",))
        check_support_names([support.name for support in self.supports])
        # Weights come from the model's materials, which only the scope knows.
        parts: list[Slab | Zone] = [self, *self.zones]
        for part in parts:
            weights = (part.stated_weight, part.strength.weight(scope.materials), self.weight)
            object.__setattr__(part, "weight", next((weight for weight in weights if weight is not None), None))
