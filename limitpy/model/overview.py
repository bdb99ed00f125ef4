"""An overview of a model without solving it: its size, its connected parts and its degree of redundancy."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from limitpy.model.frozen import FrozenMap

if TYPE_CHECKING:
    from limitpy.model.model import Model

_IN_LINE = 1e-9  # Radians within which the axes at a joint count as one.


@dataclass(frozen=True)
class Part:
    """Things that are joined to each other and to nothing else. `redundancy` is None with slabs or walls."""

    nodes: tuple[str, ...]
    members: tuple[str, ...]
    slabs: tuple[str, ...]
    supported: bool
    redundancy: int | None
    walls: tuple[str, ...] = ()


@dataclass(frozen=True)
class Survey:
    """What `limitpy check` reports.

    Attributes:
        kind: "plane frame", "space frame", "plane truss", "space truss", "slabs" or "walls"; or one of the first
            four joined to a region, as in "slabs and space frame".
        counts: The numbers of nodes, members, slabs, walls, supports, load cases, loads and combinations.
        parts: The connected parts, in the model's order. A node that no member reaches is in none.
        redundancy: Unknown forces less equations of equilibrium, which equals the states of self-stress less the
            free motions. None with slabs or walls.
        redundancy_note: What that count does and does not tell, in words.
    """

    kind: str
    counts: Mapping[str, int]
    parts: tuple[Part, ...]
    redundancy: int | None
    redundancy_note: str
    warnings: tuple[str, ...]

    @property
    def loose(self) -> tuple[Part, ...]:
        """The parts that have no support."""
        return tuple(part for part in self.parts if not part.supported)


def survey(model: Model) -> Survey:
    """Count a model's things, find its connected parts and work out its degree of redundancy."""
    import networkx

    graph = model.graph()
    order = {vertex: index for index, vertex in enumerate(graph)}
    parts = []
    for component in networkx.connected_components(graph):
        vertices = sorted(component, key=order.__getitem__)
        kinds = ("node", "member", "slab", "wall")
        nodes, members, slabs, walls = (tuple(n for k, n in vertices if k == kind) for kind in kinds)
        if members or slabs or walls:
            supported = any(graph.nodes[vertex]["supported"] for vertex in vertices)
            redundancy = None if slabs or walls else _redundancy(model, nodes, members)
            parts.append(Part(nodes, members, slabs, supported, redundancy, walls))
    counts = {
        "nodes": len(model.nodes),
        "members": len(model.members),
        "slabs": len(model.slabs),
        "walls": len(model.walls),
        "supports": len(model.supports) + sum(len(region.supports) for region in model.regions.values()),
        "load cases": len(model.loads),
        "loads": sum(map(len, model.loads.values())),
        "combinations": len(model.combinations),
    } | ({"moving loads": len(model.moving)} if model.moving else {})
    degrees = [part.redundancy for part in parts if part.redundancy is not None and not model.regions]
    total = sum(degrees) if degrees else None
    return Survey(_kind(model), FrozenMap(counts), tuple(parts), total, _note(model, degrees), model.warnings)


def _kind(model: Model) -> str:
    bends = any(member.type == "beam" for member in model.members.values())
    frame = f"{'plane' if model.dimension == 2 else 'space'} {'frame' if bends else 'truss'}"
    present = {"slabs": model.slabs, "walls": model.walls, frame: model.members}
    return " and ".join(kind for kind, things in present.items() if things)


def _redundancy(model: Model, nodes: Sequence[str], members: Sequence[str]) -> int:
    """A joint has an equation of moments only about the axes on which something can put a moment on it."""
    dimension = model.dimension
    rotations, released = (1, 1) if dimension == 2 else (3, 2)
    rigid: set[str] = set()
    axes: dict[str, list[Sequence[float]]] = {node: [] for node in nodes}
    unknowns = 0
    for member in map(model.members.__getitem__, members):
        if member.type != "beam":
            unknowns += 1
            continue
        unknowns += dimension + rotations - released * len(member.hinges)
        for end, node in zip(("start", "end"), member.nodes, strict=True):
            if end not in member.hinges:
                rigid.add(node)
            elif dimension == 3:  # A hinge still passes torque.
                span = np.subtract(model.nodes[member.nodes[1]], model.nodes[member.nodes[0]])
                axes[node].append(span / np.linalg.norm(span))
    for node in nodes:
        restraints = model.restraints(node)
        unknowns += len(restraints)
        axes[node] += [direction[3:] for direction, _ in restraints if any(direction[3:])]
    partly_held = (held for node, held in axes.items() if held and node not in rigid)
    moments = rotations * len(rigid) + sum(int(np.linalg.matrix_rank(held, tol=_IN_LINE)) for held in partly_held)
    return unknowns - dimension * len(nodes) - moments


def _note(model: Model, degrees: list[int]) -> str:
    if not degrees:
        return f"A {'slab' if model.slabs else 'wall'} is a continuum, so it has no finite degree of redundancy."
    if motions := -sum(degree for degree in degrees if degree < 0):
        note = f"It has at least {motions} free motion{'s' * (motions > 1)}, which matters only if a load drives one."
    else:
        note = (
            "The count is the states of self-stress less the free motions, so it cannot prove the structure stable: "
            "one part may be redundant while another is a mechanism."
        )
    one_way = any(m.type in ("cable", "strut") for m in model.members.values())
    if one_way or any(support.uplift for support in model.supports.values()):
        note += " Cables, struts and supports that lift off are counted as acting both ways."
    return note
