"""A conforming mesh of triangles that remembers the drawing it follows."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from limitpy.arrays import Bools, Floats, Ints


def cross(a: Floats, b: Floats) -> Floats:
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


class Geometry:
    """The measures of triangles with these corners (triangles, 3, 2). Side i runs from corner i to corner i + 1."""

    def __init__(self, corners: Floats) -> None:
        self.corners = corners
        chords = np.roll(corners, -1, axis=1) - corners
        self.area = cross(chords[:, 0], chords[:, 1]) / 2
        self.lengths = np.hypot(chords[..., 0], chords[..., 1])
        self.tangents = chords / self.lengths[..., None]
        self.normals = self.tangents[..., ::-1] * [1.0, -1.0]  # outward

    @property
    def heights(self) -> Floats:
        """The distance of each corner from the side that faces it."""
        return 2 * self.area[:, None] / np.roll(self.lengths, -1, axis=1)

    @property
    def angles(self) -> Floats:
        return np.arccos(np.clip(-(self.tangents * np.roll(self.tangents, 1, axis=1)).sum(axis=2), -1.0, 1.0))

    @property
    def slopes(self) -> Floats:
        """The gradients of the barycentric coordinates."""
        return -np.roll(self.normals, -1, axis=1) / self.heights[..., None]

    @property
    def quality(self) -> Floats:
        """The least height over the longest side."""
        return 2 * self.area / self.lengths.max(axis=1) ** 2


@dataclass(frozen=True)
class Mesh:
    vertices: Floats  # (vertices, 2); the first `pinned` are the drawing's nodes
    triangles: Ints  # (triangles, 3), anticlockwise
    face: Ints  # (triangles,): the face of the drawing that each lies in
    segment: Ints  # (triangles, 3): the drawing's segment that each side lies on, or −1
    pinned: int

    @cached_property
    def geometry(self) -> Geometry:
        return Geometry(self.vertices[self.triangles])

    @cached_property
    def _numbering(self) -> tuple[Ints, Ints]:
        start, end = self.triangles, np.roll(self.triangles, -1, axis=1)
        key = np.minimum(start, end).astype(np.int64) * len(self.vertices) + np.maximum(start, end)
        _, first, edge = np.unique(key.ravel(), return_index=True, return_inverse=True)
        return first, edge.reshape(-1, 3)

    @property
    def edge(self) -> Ints:
        """The edge (triangles, 3) that each side is."""
        return self._numbering[1]

    @property
    def owner(self) -> Ints:
        """For each edge, the first side on it, as an index into the flattened sides."""
        return self._numbering[0]

    @cached_property
    def ends(self) -> Ints:
        """The vertices (edges, 2) of each edge, in its owner's direction."""
        return np.column_stack([self.triangles.flat[self.owner], np.roll(self.triangles, -1, axis=1).flat[self.owner]])

    @cached_property
    def owns(self) -> Bools:
        """Whether each side (triangles, 3) is its edge's owner. The other side runs the other way."""
        return self.owner[self.edge] == np.arange(self.edge.size).reshape(-1, 3)

    @cached_property
    def twin(self) -> Ints:
        """The side across each side, as an index into the flattened sides; on the boundary, the side itself."""
        other = self.owner.copy()
        other[self.edge[~self.owns]] = np.flatnonzero(~self.owns)
        return np.where(self.owns, other[self.edge], self.owner[self.edge])

    @cached_property
    def sharing(self) -> Ints:
        """How many triangles (1 or 2) meet at each side."""
        return np.bincount(self.edge.ravel())[self.edge]

    @cached_property
    def around(self) -> sparse.csr_array:
        """Which triangles (columns) meet at each vertex (rows)."""
        size = self.triangles.size
        entries = np.ones(size), (self.triangles.ravel(), np.arange(size) // 3)
        return sparse.csr_array(entries, (len(self.vertices), len(self.triangles)))

    def along_edges(self, count: int) -> Ints:
        """Numbers (triangles, 3, count) for `count` things along every edge, on which its two sides agree."""
        steps = np.arange(count)
        return count * self.edge[..., None] + np.where(self.owns[..., None], steps, steps[::-1])
