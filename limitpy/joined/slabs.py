"""Slabs on beams and columns. They share the deflection, and each floor is rigid in its plane."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise

import numpy as np

from limitpy.arrays import Bools, Floats, Ints
from limitpy.joined.pieces import Pieces
from limitpy.joined.structure import Framed, Mark, Structure
from limitpy.joined.ties import Ties
from limitpy.mesh import bernstein
from limitpy.mesh.mesh import Mesh
from limitpy.model import Model
from limitpy.regions.drawing import Loads
from limitpy.regions.elements import Elements
from limitpy.slabs.plan import Plan
from limitpy.slabs.static import Static
from limitpy.slabs.symmetry import Part

DOWN = np.array([0.0, 0.0, -1.0])


class FramedPlan(Plan, Framed):
    def _things(self) -> Iterator[tuple[str, object]]:
        model, links = self.model, self.model.links
        yield from super()._things()
        yield from self._marks()
        yield from ((slabs[0], Mark(at=model.nodes[node][:2])) for node, slabs in links.nodes.items())
        yield from ((slab, Mark(over=polygon)) for _, slab, polygon in self._heads())

    def _heads(self) -> Iterator[tuple[int, str, tuple]]:
        """The number of each node with a head, each slab of its floor, and the head."""
        links, numbers = self.model.links, {name: index for index, name in enumerate(self.model.nodes)}
        for floor in links.floors:
            for node in (node for node in floor.nodes if node in links.heads):
                yield from ((numbers[node], slab, links.heads[node]) for slab in floor.slabs)

    @cached_property
    def head(self) -> Ints:
        """For each face, the node in whose head it lies, or −1."""
        head = np.full(len(self.faces), -1)
        for node, slab, polygon in self._heads():
            head[self._faces_in(slab, polygon)] = node
        return head

    @property
    def rigid(self) -> Bools:
        return self.head >= 0

    @cached_property
    def vertex(self) -> Ints:
        """For each node of the frame, that of the drawing, or −1."""
        on_slab = self.model.links.nodes
        nodes = self.model.nodes.items()
        return np.array([self._node_at(on_slab[name][0], at[:2])[0] if name in on_slab else -1 for name, at in nodes])


class HeadedStatic(Static):
    """A head is rigid, so the moments in it have no limit."""

    @property
    def limited(self) -> Ints:
        assert isinstance(self.plan, FramedPlan)
        return np.flatnonzero(self.plan.head[self.mesh.face] < 0)


def on_planes(region: Elements) -> Floats:
    """The work (triangles, equations, 3) of a unit load on each equation in the deflections 1, x and y."""
    geometry, degree = region.mesh.geometry, region.degree
    corners = np.pad(geometry.corners, ((0, 0), (0, 0), (1, 0)), constant_values=1.0)
    if not isinstance(region, Static):
        return bernstein.exponents(degree) / degree @ corners
    # A load that is one Bernstein polynomial acts at its centroid. A normal moment works on the slope.
    part = np.arange(1, degree + 1)[:, None] / (degree + 1)
    sides = np.vstack([np.roll(np.hstack([1 - part, part, 0 * part]), side, axis=1) for side in range(3)]) / degree
    inside = (bernstein.exponents(degree - 2) + 1) / (degree + 1) / bernstein.count(degree - 2)
    slopes = geometry.normals * (np.where(region.mesh.owns, -1.0, 1.0) * geometry.lengths / (degree + 1))[..., None]
    turning = np.repeat(np.pad(slopes, ((0, 0), (0, 0), (1, 0))), degree + 1, axis=1)
    return np.hstack([corners, sides @ corners, turning, inside @ corners])


class SlabsWithMembers(Structure):
    plan: FramedPlan
    slips = False

    def __init__(self, model: Model) -> None:
        plan = FramedPlan(model)
        super().__init__(plan, Part(plan, None), plan.moment)

    @property
    def directions(self) -> Floats:
        return np.tile(DOWN, (len(self.frame.ends), 1, 1))

    def hubs(self, *loads: Loads) -> Ints:
        """Also the nodes that bear on the slab at a point: those with no head, and no beam running past."""
        plan = self.plan
        beams = np.bincount(plan.segments[plan.carrier[:-1] >= 0].ravel(), minlength=len(plan.nodes))
        points = np.delete(plan.vertex, np.append(np.flatnonzero(plan.vertex < 0), plan.head[plan.head >= 0]))
        return np.union1d(plan.hubs(*loads), points[beams[points] < 2])

    def pinned(self, mesh: Mesh) -> Ints:
        return np.unique(mesh.triangles[self.plan.head[mesh.face] >= 0])

    def ties(self, region: Elements, pieces: Pieces) -> Ties:
        """The equations of the vertices come first in the slab, and then those along the edges."""
        mesh, static, nodes = region.mesh, isinstance(region, Static), np.flatnonzero(self.plan.vertex >= 0)
        count, loads, ones = region.degree - (not static), pieces.loads[:, 0], np.ones((len(pieces.edge), 1))
        rows = len(mesh.vertices) + pieces.along_edges(mesh, count)[..., None]
        ties = Ties.none(len(region.layout.hold), pieces)
        if static:
            ties = ties.spread(loads, rows, ones)
        else:
            ties = ties.lumped(loads, rows, ones, np.arange(1, region.degree) / region.degree)
        ties = ties.at_vertices(loads[~pieces.first], pieces.vertices[~pieces.first, 0])
        ties = ties.at_nodes(nodes, np.tile(np.append(DOWN, np.zeros(3)), (len(nodes), 1)), self.plan.vertex[nodes])
        return self._with_floors(self._with_heads(ties, region))

    def _with_heads(self, ties: Ties, region: Elements) -> Ties:
        plan, rows = self.plan, region.layout.rows
        node = np.broadcast_to(plan.head[region.mesh.face, None], rows.shape)
        rows, first = np.unique(rows[node >= 0], return_index=True)
        node, works = node[node >= 0][first], on_planes(region)[node >= 0][first]
        x, y = (plan.size * (works[:, 1:] - works[:, :1] * plan.nodes[plan.vertex[node]])).T
        wrenches = np.column_stack([0 * x, 0 * x, -works[:, 0], -y, x, 0 * x])
        # In a field, a beam or a node takes all that is unbalanced on it. In a mechanism the head moves it too.
        own = np.diff(ties.from_region.indptr)[rows] == 0 if isinstance(region, Static) else slice(None)
        return ties.at_nodes(node[own], wrenches[own], rows[own])

    def _with_floors(self, ties: Ties) -> Ties:
        """Each node of a floor may pass two forces and a moment in its plane to the next."""
        frame, floors = self.frame, self.plan.model.links.floors
        pairs = [frame.node_index[node] for floor in floors for pair in pairwise(floor.nodes) for node in pair]
        nodes = np.array(pairs, int).reshape(-1, 2)
        given = np.eye(6)[[0, 1, 5]] * [1, 1, 1, 1, 1, self.scales.length]
        wrenches = np.tile(np.stack([given, -given], axis=1), (len(nodes), 1, 1, 1))
        wrenches[:, :, 1, 5] += np.cross(np.diff(frame.points[nodes], axis=1), given[:, :3])[..., 2]
        return ties.between_nodes(np.repeat(nodes, 3, axis=0), wrenches.reshape(-1, 2, 6))
