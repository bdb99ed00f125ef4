"""Find where members meet slabs or walls, and refuse the meetings that cannot be analysed.

The force between a member and a region is whatever the region leaves unbalanced there. So each place may have only one
thing to take that force: one member, one node, one head or one support.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import shapely

from limitpy.arrays import Bools, Floats
from limitpy.errors import ModelError, listing
from limitpy.model.frozen import FrozenMap
from limitpy.model.links import Floor, Links
from limitpy.model.origin import within
from limitpy.model.outlines import TOLERANCE
from limitpy.model.plan import TOUCH, Plan, joined_regions
from limitpy.model.proximity import extent
from limitpy.model.quantities import Point
from limitpy.model.walls import NO_POINT_FORCE

if TYPE_CHECKING:
    from limitpy.model.model import Model


def find_links(model: Model) -> Links:
    if model.dimension != (3 if model.slabs else 2):
        if model.slabs:
            cause, mend = "a plane frame together with slabs", "Give every node three coordinates, with z up"
        else:
            cause, mend = "a space frame together with walls", "Give every node two coordinates, with y up"
        raise ModelError(f"{cause} is not supported", mend, where=("nodes",))
    levels = [_Level(model, height) for height in dict.fromkeys(region.level for region in model.regions.values())]
    members = _in_order(model.members, (level.attached for level in levels))
    if model.walls:
        _check_bonds(levels[0])
        return Links(members)
    for level in levels:
        _check_crossings(level)
        _check_beams(level)
    nodes = _in_order(model.nodes, (level.nodes for level in levels))
    for node in nodes:
        if node in model.supports and model.supports[node].normal:
            cause = "a tilted support at a node on a slab is not supported"
            raise ModelError(
                cause, "Remove `normal`, or put the support at the foot of a stub", where=("supports", node)
            )
    heads = _in_order(model.nodes, (_heads(level) for level in levels))
    return Links(members, nodes, heads, _floors(model, nodes))


def _in_order(names: Iterable[str], found: Iterable[dict[str, Any]]) -> FrozenMap[Any]:
    merged = {name: value for part in found for name, value in part.items()}
    return FrozenMap({name: merged[name] for name in names if name in merged})


class _Level:
    """The walls, or the slabs on one level, with the nodes and the members that lie on them."""

    def __init__(self, model: Model, height: float) -> None:
        self.model = model
        corners = [point for region in model.regions.values() for point in region.outline]
        self.origin, self.tolerance = np.array(corners[0]), TOLERANCE * extent(corners)
        self.plans = {name: Plan(part, corners[0]) for name, part in model.regions.items() if part.level == height}
        self.reach = shapely.union_all([plan.area.buffer(self.tolerance) for plan in self.plans.values()])
        self.members = np.array(list(model.members), dtype=object)

        ends = np.array([[model.nodes[node] for node in member.nodes] for member in model.members.values()])
        self.ends = ends[..., :2] - self.origin
        self.above = ends[..., 2] - height if model.slabs else np.zeros(ends.shape[:2])
        in_plane = np.abs(self.above) <= self.tolerance
        self.lines = shapely.linestrings(self.ends)
        self.interiors = shapely.linestrings(_trimmed(self.ends, TOUCH * self.tolerance))

        names = np.array([member.nodes for member in model.members.values()], dtype=object)
        self.ends_on = in_plane & shapely.intersects(self.reach, shapely.points(self.ends))
        self.points = dict(zip(names[self.ends_on], shapely.points(self.ends[self.ends_on]), strict=True))
        self.nodes = dict(zip(self.points, self.regions_at(list(self.points.values())), strict=True))

        self.along = in_plane.all(axis=1) & shapely.covers(self.reach, self.lines)
        self._check_whole(in_plane.all(axis=1) & ~self.along & shapely.intersects(self.reach, self.interiors))
        if model.slabs:
            self.along &= [member.type == "beam" for member in model.members.values()]
        self.attached = dict(zip(self.members[self.along], self.regions_at(self.interiors[self.along]), strict=True))

    def regions_at(self, shapes: Any) -> list[tuple[str, ...]]:
        names, areas = np.array(list(self.plans), dtype=object), [plan.area for plan in self.plans.values()]
        touches = shapely.dwithin(np.array(shapes, dtype=object)[:, None], areas, self.tolerance)
        return [tuple(names[row]) for row in touches]

    def meeting(self, shapes: Any, others: Any) -> list[list[int]]:
        """The pairs of indices of those that touch."""
        tree = shapely.STRtree(np.array(others, dtype=object))
        return sorted(tree.query(np.array(shapes, dtype=object), "dwithin", self.tolerance).T.tolist())

    def overlap(self, line: Any, other: Any) -> bool:
        """Whether they share a length, and not just a point."""
        return bool(line.intersection(other.buffer(self.tolerance)).length > TOUCH * self.tolerance)

    def refusal(self, member: str, cause: str, shape: Any, mend: str) -> ModelError:
        """`cause` has a place for the region nearest to the shape."""
        name = min(self.plans, key=lambda name: self.plans[name].area.distance(shape))
        region = f"{self.plans[name].region.kind} {name!r}"
        return ModelError(cause.replace("{region}", region, 1), mend, where=("members", member))

    def _check_whole(self, stray: Bools) -> None:
        if stray.any():
            name, line = self.members[stray.argmax()], self.interiors[stray.argmax()]
            if line.intersection(self.reach).length > TOUCH * self.tolerance:
                mend = "Split it with a node where it crosses the edge"
                raise self.refusal(name, "it lies only partly on {region}", line, mend)
            mend = "Put a node there" if self.model.slabs else "Move it clear, or run it along the wall"
            raise self.refusal(name, "it meets {region} only at a point between its nodes", line, mend)


def _trimmed(ends: Floats, margin: float) -> Floats:
    """Members without their very ends, where they may touch anything."""
    chord = ends[:, 1] - ends[:, 0]
    step = chord * (margin / np.maximum(np.linalg.norm(chord, axis=1, keepdims=True), 4 * margin))
    return np.stack([ends[:, 0] + step, ends[:, 1] - step], axis=1)


def _check_bonds(level: _Level) -> None:
    model, names, lines = level.model, level.members[level.along], level.lines[level.along]
    bonded = {node for name in names for node in model.members[name].nodes}
    for index, end in np.argwhere(level.ends_on & ~level.along[:, None]):
        name = level.members[index]
        if (node := model.members[name].nodes[end]) not in bonded:
            cause = f"it meets {{region}} only at node {node!r}, and {NO_POINT_FORCE}"
            mend = "Continue it into the wall or along its edge with another member from that node"
            raise level.refusal(name, cause, level.points[node], mend)
    for a, b in level.meeting(lines, lines):
        if a < b and level.overlap(lines[a], lines[b]):
            cause = f"it shares a length of {{region}} with member {names[a]!r}"
            raise level.refusal(names[b], cause, lines[b], "Give one member the strength of both, or move them apart")
    supports = [support for wall in model.walls.values() for support in wall.supports]
    held = [shapely.LineString(support.along - level.origin) for support in supports]
    for a, b in level.meeting(lines, held):
        chord = np.ptp(level.ends[level.along][a], axis=0)
        square = all(chord[("ux", "uy").index(way)] <= TOLERANCE * chord.max() for way in supports[b].fix)
        if level.overlap(lines[a], held[b]) and not (square and model.members[names[a]].type != "beam"):
            cause = "it runs along a support of {region} that holds a direction which they share"
            raise level.refusal(
                names[a], cause, held[b], "Support the member's nodes instead, or end it at the support"
            )


def _check_crossings(level: _Level) -> None:
    first, second = level.above.T
    crosses = (first * second < 0) & (np.abs(level.above) > level.tolerance).all(axis=1)
    start, end = level.ends[crosses].transpose(1, 0, 2)
    points = shapely.points(start + (end - start) * (first[crosses] / (first - second)[crosses])[:, None])
    if (through := shapely.intersects(level.reach, points)).any():
        name, point = level.members[crosses][through.argmax()], points[through.argmax()]
        mend = "Split it with a node at the slab's level, or give the slab a hole there"
        raise level.refusal(name, "it passes through {region} between its nodes", point, mend)


def _check_beams(level: _Level) -> None:
    nodes, points = list(level.points), list(level.points.values())
    for a, b in level.meeting(points, points):
        if a < b:
            cause = f"nodes {listing([nodes[a], nodes[b]])} are at the same point of slab {level.nodes[nodes[a]][0]!r}"
            raise ModelError(cause, "Use one name for both", where=("nodes", nodes[b]))
    names, interiors = level.members[level.along], level.interiors[level.along]
    for a, b in level.meeting(interiors, points):
        cause = f"it passes node {nodes[b]!r} on {{region}} without being joined to it"
        raise level.refusal(names[a], cause, points[b], "Split it at that node")
    for a, b in level.meeting(interiors, interiors):
        if a < b:
            cause = f"it crosses or overlaps member {names[a]!r} on {{region}}"
            raise level.refusal(names[b], cause, interiors[b], "Split both at a common node, or make them one member")
    held = list(_supports(level, ("simple", "clamped")))
    for a, b in level.meeting(interiors, held):
        mend = "Where the beam carries the slab, make that edge free. Where it crosses a support, split it with a node"
        raise level.refusal(names[a], "it meets a support of {region} between its nodes", held[b], mend)


def _supports(level: _Level, edges: Sequence[str]) -> Iterator[Any]:
    """The shapes of the supports under the slabs, and of their sides of these types."""
    for name, plan in level.plans.items():
        slab = level.model.slabs[name]
        ring = np.array([*slab.outline, slab.outline[0]]) - level.origin
        yield from shapely.linestrings(np.stack([ring[:-1], ring[1:]], axis=1))[np.isin(slab.edges, edges)]
        for support in slab.supports:
            if support.over:
                yield plan.polygon(support.over).intersection(plan.area)
            elif support.along:
                yield shapely.LineString(support.along - level.origin)
            else:
                yield shapely.Point(support.at - level.origin)


def _heads(level: _Level) -> dict[str, tuple[Point, ...]]:
    model, heads = level.model, {}
    owners: list[str] = []
    taken = list(_supports(level, ("simple", "clamped", "symmetry")))
    supports = len(taken)
    for name, member in model.members.items():
        if member.head and (node := member.upper_node(model.nodes)) and node in level.nodes:
            x, y, _ = model.nodes[node]
            heads[node] = tuple((x + dx, y + dy) for dx, dy in member.head)
            with within("members", name, "head"):
                slab = level.nodes[node][0]
                polygon = level.plans[slab].polygon(heads[node])
                if not polygon.dwithin(level.points[node], level.tolerance):
                    raise ModelError(f"it does not cover node {node!r}", "Give its points measured from that node")
                level.plans[slab].check_overlaps(heads[node], slab)
                shape = polygon.intersection(level.reach)
                for _, other in level.meeting([shape], taken):
                    what = "a support or a held edge" if other < supports else f"that of {owners[other - supports]!r}"
                    raise ModelError(f"it touches {what} on slab {slab!r}", "Make it smaller, or remove one of the two")
            taken.append(shape)
            owners.append(name)
    return heads


def _floors(model: Model, nodes: FrozenMap[tuple[str, ...]]) -> tuple[Floor, ...]:
    group = {name: frozenset([name]) for name in model.slabs}
    for joined in [*joined_regions(model), *set(nodes.values())]:
        merged = frozenset[str]().union(*(group[name] for name in joined))
        group |= dict.fromkeys(merged, merged)
    floors = (
        Floor(tuple(name for name in model.slabs if name in slabs), tuple(n for n in nodes if nodes[n][0] in slabs))
        for slabs in dict.fromkeys(group.values())
    )
    return tuple(floor for floor in floors if floor.nodes)
