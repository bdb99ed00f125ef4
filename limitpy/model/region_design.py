"""The options for the design of one slab or wall."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Annotated, Any

from limitpy.errors import ModelError
from limitpy.model import values
from limitpy.model.field import LAYERS
from limitpy.model.frozen import FrozenMap
from limitpy.model.origin import within
from limitpy.model.quantities import Name, Quantity, Reads, Scope, Size, one_of
from limitpy.model.record import Record, spelt_keys
from limitpy.model.units import Dimension

_GROUPS = {"slab": {"m": ("mx", "my"), "m_top": ("mx_top", "my_top")}, "wall": {}}
_CAPACITY = {
    "slab": Quantity("a moment per unit width", Dimension(1, 0), "not negative"),
    "wall": Quantity("a stress", Dimension(1, -2), "not negative"),
}
_NONE: FrozenMap[float] = FrozenMap()


def _read_ratio(value: Any, scope: Scope) -> float:
    if not 0 <= (ratio := values.pure_number(value)) <= 0.1:
        raise ModelError(f"a ratio of steel cannot be {ratio:g}", "Give it as a part of the section: 0.15% is 0.0015")
    return ratio


def _read_layers(kind: str, read: Callable[[Any, Scope], float], value: Any, scope: Scope) -> FrozenMap[float]:
    """One number for every layer of bars, or numbers by the names of their capacities."""
    if not isinstance(value, Mapping):
        return FrozenMap(dict.fromkeys(LAYERS[kind], read(value, scope)))
    known = _GROUPS[kind] | {layer: (layer,) for layer in LAYERS[kind]}
    given, found = spelt_keys(value, known), dict[str, float]()
    for key in (key for key in known if key in given):
        with within(key):
            found |= dict.fromkeys(known[key], read(given[key], scope))
    return FrozenMap(found)


def _capacities(kind: str) -> Reads:
    return Reads(partial(_read_layers, kind, _CAPACITY[kind]))


def _ratios(kind: str) -> Reads:
    return Reads(partial(_read_layers, kind, _read_ratio))


@dataclass(frozen=True)
class SlabDesign(Record):
    """`by` is None to follow the slab: zones if it has any. The limits are by layer. `diameter` is that of the bars."""

    by: Annotated[str, one_of("field", "zones")] | None = None
    min: Annotated[Mapping[str, float], _capacities("slab")] = _NONE
    max: Annotated[Mapping[str, float], _capacities("slab")] = _NONE
    min_ratio: Annotated[Mapping[str, float], _ratios("slab")] = _NONE
    max_ratio: Annotated[Mapping[str, float], _ratios("slab")] = _NONE
    diameter: Size | None = None


@dataclass(frozen=True)
class WallDesign(Record):
    """As for a slab. `steel` is the material of the bars."""

    by: Annotated[str, one_of("field", "zones")] | None = None
    min: Annotated[Mapping[str, float], _capacities("wall")] = _NONE
    max: Annotated[Mapping[str, float], _capacities("wall")] = _NONE
    min_ratio: Annotated[Mapping[str, float], _ratios("wall")] = _NONE
    max_ratio: Annotated[Mapping[str, float], _ratios("wall")] = _NONE
    steel: Name | None = None
