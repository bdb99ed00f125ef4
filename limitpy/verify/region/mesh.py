"""A mesh from a certificate: its topology and its measures, before anything is known of the model's geometry.

Side 3t + k is side k of triangle t, and runs anticlockwise from its corner k. An edge is the one or two sides that join
the same two vertices.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from limitpy.arrays import Bools, Floats, Ints
from limitpy.certificate import SlabMesh
from limitpy.verify import tolerances
from limitpy.verify.findings import Unusable, floats, indices


@dataclass(frozen=True)
class Mesh:
    origin: Floats
    vertices: Floats
    triangles: Ints
    region: Ints
    area: Floats  # (triangles,)
    gradients: Floats  # (triangles, 2, 2): the rows are the gradients of ξ and η
    tail: Ints  # (sides,): the vertex it starts from
    head: Ints
    tangent: Floats  # (sides, 2)
    normal: Floats  # (sides, 2), outward
    edge: Ints  # (sides,)
    twin: Ints  # (sides,): the other side of the same edge, or −1
    edge_keys: Ints  # (edges,), sorted
    edge_side: Ints  # (edges,): one of its sides
    edge_length: Floats

    @cached_property
    def edge_ends(self) -> Ints:
        """The vertices (edges, 2) that each edge's first side runs from and to."""
        return np.column_stack([self.tail[self.edge_side], self.head[self.edge_side]])

    def edge_between(self, a: Ints, b: Ints) -> Ints:
        """The edge that joins each pair of vertices, or −1."""
        keys = _keys(a, b, len(self.vertices))
        found = np.minimum(np.searchsorted(self.edge_keys, keys), len(self.edge_keys) - 1)
        return np.where(self.edge_keys[found] == keys, found, -1)

    def on_outline(self) -> Bools:
        """Which sides have no triangle of their own slab or wall beyond them."""
        region = np.repeat(self.region, 3)
        return (self.twin < 0) | (region[self.twin] != region)

    def aligned(self, along_sides: Floats) -> tuple[Floats, Floats]:
        """For each edge, the coefficients (sides, n, ...) of its first side and its second's in that order or zeros."""
        twin = self.twin[self.edge_side]
        second = along_sides[twin, ::-1]
        second[twin < 0] = 0.0
        return along_sides[self.edge_side], second

    def place(self, point: Floats) -> str:
        x, y = point + self.origin
        return f"({x:.9g}, {y:.9g})"

    def near_vertex(self, vertex: int) -> str:
        return self.place(self.vertices[vertex])

    def near_edge(self, edge: int) -> str:
        side = self.edge_side[edge]
        return self.place((self.vertices[self.tail[side]] + self.vertices[self.head[side]]) / 2)

    def near_triangle(self, triangle: int) -> str:
        return self.place(self.vertices[self.triangles[triangle]].mean(axis=0))


def read_mesh(mesh: SlabMesh, regions: int) -> Mesh:
    """Accept only anticlockwise triangles, with at most one on each side of an edge."""
    if not isinstance(mesh, SlabMesh):
        raise Unusable("it is missing")
    origin = floats(mesh.origin, "the coordinates of its origin", 2)
    vertices = floats(mesh.vertices, "its vertices", None, 2)
    triangles = indices(mesh.triangles, "the corners of its triangles", len(vertices), None, 3)
    region = indices(mesh.slab, "the slabs or walls of its triangles", regions, len(triangles))
    if not len(triangles):
        raise Unusable("it has no triangles")

    tail, head = triangles.ravel(), triangles[:, [1, 2, 0]].ravel()
    vector = vertices[head] - vertices[tail]
    length = np.hypot(*vector.T)
    first, second = vector[0::3], -vector[2::3]
    doubled = first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0]
    sound = np.isfinite(doubled) & (doubled > tolerances.FLATTEST * length.reshape(-1, 3).max(axis=1) ** 2)
    if not sound.all():
        raise Unusable(f"triangle {int(sound.argmin())} is flat or turned over")
    gradients = np.stack([second[:, ::-1] * [1, -1], first[:, ::-1] * [-1, 1]], axis=1) / doubled[:, None, None]

    keys = _keys(tail, head, len(vertices))
    directed = 2 * keys + (tail < head)
    order = np.argsort(directed)
    if (repeated := np.flatnonzero(np.diff(directed[order]) == 0)).size:
        a, b = order[repeated[0] : repeated[0] + 2] // 3
        raise Unusable(f"triangles {a} and {b} overlap")
    opens = np.append(True, np.diff(keys[order]) != 0)
    edge, twin = np.empty_like(order), np.full_like(order, -1)
    edge[order] = np.cumsum(opens) - 1
    later = np.flatnonzero(~opens)
    twin[order[later]], twin[order[later - 1]] = order[later - 1], order[later]

    tangent = vector / length[:, None]
    return Mesh(
        origin=origin,
        vertices=vertices,
        triangles=triangles,
        region=region,
        area=doubled / 2,
        gradients=gradients,
        tail=tail,
        head=head,
        tangent=tangent,
        normal=tangent[:, ::-1] * [1, -1],
        edge=edge,
        twin=twin,
        edge_keys=keys[order[opens]],
        edge_side=order[opens],
        edge_length=length[order[opens]],
    )


def _keys(a: Ints, b: Ints, count: int) -> Ints:
    return np.minimum(a, b) * count + np.maximum(a, b)
