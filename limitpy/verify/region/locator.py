"""Find the model's points, lines and areas in the mesh of a region, and refuse a mesh that does not follow them."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np
import shapely

from limitpy.arrays import Bools, Floats, Ints
from limitpy.verify.findings import Unusable
from limitpy.verify.region.mesh import Mesh

Points = Sequence[Sequence[float]]

# A sliver can put a vertex within the tolerance of a line that it is not on. The search then narrows by these factors.
_NARROWING = (1.0, 1e-1, 1e-2, 1e-3, 1e-4, 1e-6)


def segments(points: Floats, closed: bool) -> Floats:
    """The straight pieces (pieces, 2, 2) of a polyline or a ring."""
    pairs = np.stack([points, np.roll(points, -1, axis=0)], axis=1)
    return pairs if closed else pairs[:-1]


def cross(a: Floats, b: Floats) -> Floats:
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


class Tracer:
    """Follows straight pieces through some of a mesh's vertices."""

    def __init__(self, mesh: Mesh, vertices: Ints, tolerance: float) -> None:
        self._mesh, self._vertices, self.tolerance = mesh, vertices, tolerance
        self._tree = shapely.STRtree(shapely.points(mesh.vertices[vertices]))

    def near(self, pieces: Floats) -> tuple[Ints, Ints]:
        """Pairs of a piece and a vertex within the tolerance of it."""
        piece, found = self._tree.query(shapely.linestrings(pieces), "dwithin", self.tolerance)
        return piece, self._vertices[found]

    def trace(self, pieces: Floats, name: str) -> tuple[Ints, Ints, Ints]:
        """Chain edges from end to end of each piece. Gives the piece, the edge and the first vertex of each link."""
        mesh = self._mesh
        chord = pieces[:, 1] - pieces[:, 0]
        length = np.hypot(*chord.T)
        waiting = length > self.tolerance
        piece, vertex = self.near(pieces)
        offset, direction = mesh.vertices[vertex] - pieces[piece, 0], chord[piece] / length[piece, None]
        along, aside = (offset * direction).sum(axis=1), np.abs(cross(direction, offset))
        order = np.lexsort((along, piece))

        links = [np.zeros((3, 0), dtype=int)]
        for narrowing in _NARROWING:
            if not waiting.any():
                break
            kept = order[waiting[piece[order]] & (aside[order] <= narrowing * self.tolerance)]
            owner, chain = piece[kept], vertex[kept]
            link = np.flatnonzero(owner[1:] == owner[:-1])
            edge = mesh.edge_between(chain[link], chain[link + 1])
            starts, stops, broken = (np.zeros(len(pieces), dtype=bool) for _ in range(3))
            starts[owner[along[kept] <= self.tolerance]] = True
            stops[owner[along[kept] >= length[owner] - self.tolerance]] = True
            # A chain may not zigzag inside the tolerance: its length would be more than the line's.
            advance = along[kept][link + 1] - along[kept][link]
            broken[owner[link[(edge < 0) | (advance < mesh.edge_length[edge] / 2)]]] = True
            done = starts & stops & ~broken
            links.append(np.array([owner[link], edge, chain[link]])[:, done[owner[link]]])
            waiting &= ~done
        if waiting.any():
            a, b = pieces[waiting.argmax()]
            raise Unusable(f"its edges do not follow {name} from {mesh.place(a)} to {mesh.place(b)}")
        piece, edge, tail = np.concatenate(links, axis=1)
        return piece, edge, tail


class Locator:
    """The part of a mesh that covers some slabs or walls. Points are given in the model's coordinates."""

    def __init__(self, mesh: Mesh, triangles: Ints, tolerance: float) -> None:
        self._mesh, self.triangles, self.tolerance = mesh, triangles, tolerance

    def vertex_at(self, point: Sequence[float], name: str) -> int:
        target = np.asarray(point, dtype=float) - self._mesh.origin
        distance = np.hypot(*(self._mesh.vertices[self._vertices] - target).T)
        if distance.min() > self.tolerance:
            raise Unusable(f"it has no vertex at {name} at {self._mesh.place(target)}")
        return int(self._vertices[distance.argmin()])

    def edges_along(self, polyline: Points, name: str) -> Ints:
        """An edge is listed once for each time that the line passes along it."""
        return self.follow(polyline, name)[0]

    def follow(self, polyline: Points, name: str) -> tuple[Ints, Floats]:
        """Those edges, and how far along the line each of their ends (edges, 2) lies, as a share of its length."""
        pieces = segments(np.asarray(polyline, dtype=float) - self._mesh.origin, False)
        piece, edge, _ = self._tracer.trace(pieces, name)
        chord = pieces[:, 1] - pieces[:, 0]
        length = np.hypot(*chord.T)
        offsets = self._mesh.vertices[self._mesh.edge_ends[edge]] - pieces[piece, :1]
        past = np.einsum("eki,ei->ek", offsets, chord[piece] / length[piece, None])
        return edge, (past + (np.cumsum(length) - length)[piece, None]) / length.sum()

    def triangles_in(self, polygon: Points, name: str) -> Ints:
        """If the outline cuts no triangle, each is wholly inside or outside, and its centroid tells which."""
        ring = np.asarray(polygon, dtype=float) - self._mesh.origin
        low, high = self._boxes
        nearby = np.flatnonzero(((high > ring.min(axis=0)) & (low < ring.max(axis=0))).all(axis=1))
        pieces = segments(ring, True)
        piece, found = shapely.STRtree(shapely.box(*low[nearby].T, *high[nearby].T)).query(shapely.linestrings(pieces))
        cut = self._cuts(pieces[piece], self._corners[nearby[found]])
        if cut.any():
            where = self._mesh.near_triangle(self.triangles[nearby[found[cut.argmax()]]])
            raise Unusable(f"the outline of {name} cuts through the triangle at {where}")
        inside = shapely.contains_xy(shapely.Polygon(ring), *self._corners[nearby].mean(axis=1).T)
        return self.triangles[nearby[inside]]

    def _cuts(self, pieces: Floats, corners: Floats) -> Bools:
        """Two convex figures are apart exactly when the line of a side of one separates them."""
        chord = pieces[:, 1] - pieces[:, 0]
        aside = cross(chord[:, None], corners - pieces[:, :1])
        slack = self.tolerance * np.hypot(*chord.T)
        straddles = (aside.max(axis=1) > slack) & (aside.min(axis=1) < -slack)
        sides = np.roll(corners, -1, axis=1) - corners
        depth = cross(sides[:, :, None], pieces[:, None] - corners[:, :, None]).max(axis=2)
        return straddles & (depth > self.tolerance * np.linalg.norm(sides, axis=2)).all(axis=1)

    @cached_property
    def _vertices(self) -> Ints:
        return np.flatnonzero(np.bincount(self._mesh.triangles[self.triangles].ravel()))

    @cached_property
    def _tracer(self) -> Tracer:
        return Tracer(self._mesh, self._vertices, self.tolerance)

    @cached_property
    def _corners(self) -> Floats:
        return self._mesh.vertices[self._mesh.triangles[self.triangles]]

    @cached_property
    def _boxes(self) -> tuple[Floats, Floats]:
        return self._corners.min(axis=1), self._corners.max(axis=1)
