"""How the parts of a structure hang together."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, TypeAlias

if TYPE_CHECKING:
    import networkx

    from limitpy.model.model import Model

Vertex: TypeAlias = tuple[str, str]


def links(model: Model) -> Iterator[tuple[Vertex, Vertex]]:
    for name, member in model.members.items():
        for node in member.nodes:
            yield ("node", node), ("member", name)
    if model.regions:
        from limitpy.model.plan import joined_regions

        for name, other in joined_regions(model):
            yield (model.regions[name].kind, name), (model.regions[name].kind, other)
    for name, regions in model.links.members.items():
        yield from ((("member", name), (model.regions[region].kind, region)) for region in regions)
    for name, slabs in model.links.nodes.items():
        yield from ((("node", name), ("slab", slab)) for slab in slabs)


def supported(model: Model) -> set[Vertex]:
    """The nodes that have a support, and the slabs and walls that are held somewhere."""
    slabs = (name for name, slab in model.slabs.items() if slab.supports or {"simple", "clamped"} & set(slab.edges))
    walls = {("wall", name) for name, wall in model.walls.items() if wall.supports}
    return {("node", name) for name in model.supports} | {("slab", name) for name in slabs} | walls


def graph(model: Model) -> networkx.Graph:
    import networkx

    structure, held = networkx.Graph(), supported(model)
    for name, point in model.nodes.items():
        structure.add_node(("node", name), position=point, supported=("node", name) in held)
    for name, member in model.members.items():
        structure.add_node(("member", name), member=member, supported=False)
    for name, region in model.regions.items():
        structure.add_node((region.kind, name), supported=(region.kind, name) in held, **{region.kind: region})
    structure.add_edges_from(links(model))
    return structure


def unsupported(model: Model) -> list[Vertex]:
    """The members and regions with no path to a support. Every run asks this, so it does without importing networkx."""
    neighbours: dict[Vertex, list[Vertex]] = {}
    for a, b in links(model):
        neighbours.setdefault(a, []).append(b)
        neighbours.setdefault(b, []).append(a)
    reached = supported(model)
    frontier = list(reached)
    while frontier:
        fresh = [vertex for vertex in neighbours.get(frontier.pop(), ()) if vertex not in reached]
        reached.update(fresh)
        frontier += fresh
    parts = [("member", name) for name in model.members] + [(part.kind, name) for name, part in model.regions.items()]
    return [vertex for vertex in parts if vertex not in reached]
