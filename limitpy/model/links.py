"""Where members are attached to slabs or walls."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from limitpy.model.frozen import FrozenMap
from limitpy.model.quantities import Point


@dataclass(frozen=True)
class Floor:
    """Slabs that are rigid in their plane as one body, joined by edges or by nodes, and the nodes that lie on them."""

    slabs: tuple[str, ...]
    nodes: tuple[str, ...]


@dataclass(frozen=True)
class Links:
    """Empty unless the model has both members and regions. Everything is in the model's order.

    Attributes:
        members: For each member that is attached along its length, the slabs or walls that it lies along.
        nodes: For each node on a slab, the slabs that it touches. A point of a wall passes no force, so has no entry.
        heads: For each node with a head, its polygon in plan. It acts on the slabs of the node's floor.
        floors: Those that have a node on them.
    """

    members: Mapping[str, tuple[str, ...]] = field(default_factory=FrozenMap)
    nodes: Mapping[str, tuple[str, ...]] = field(default_factory=FrozenMap)
    heads: Mapping[str, tuple[Point, ...]] = field(default_factory=FrozenMap)
    floors: tuple[Floor, ...] = ()
