"""Polynomials on the triangles of a stored mesh: their values at any point, and that mesh on the model's plan."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import ArrayLike

from limitpy.arrays import Floats, Ints
from limitpy.certificate import SlabMesh
from limitpy.mesh import bernstein
from limitpy.mesh.mesh import Geometry, Mesh
from limitpy.model.outlines import TOLERANCE
from limitpy.regions.drawing import Drawing


@dataclass(frozen=True)
class Piecewise:
    mesh: SlabMesh
    coefficients: Floats  # (triangles, count, components)

    @classmethod
    def at_least_linear(cls, mesh: SlabMesh, coefficients: Floats) -> Piecewise:
        return cls(mesh, np.repeat(coefficients, 3, axis=1) if coefficients.shape[1] == 1 else coefficients)

    @property
    def degree(self) -> int:
        return bernstein.degree_of(self.coefficients.shape[1])

    @cached_property
    def geometry(self) -> Geometry:
        return Geometry(self.mesh.vertices[self.mesh.triangles])

    @cached_property
    def _trees(self) -> dict[int | None, tuple[Ints, shapely.STRtree]]:
        parts: dict[int | None, Ints] = {None: np.arange(len(self.mesh.slab))}
        parts |= {int(slab): np.flatnonzero(self.mesh.slab == slab) for slab in np.unique(self.mesh.slab)}
        corners = self.geometry.corners
        return {slab: (own, shapely.STRtree(shapely.polygons(corners[own]))) for slab, own in parts.items()}

    def at(self, slab: int | None, x: ArrayLike, y: ArrayLike) -> tuple[Ints, Floats]:
        """The triangle of each point and the values (..., components) there: −1 and NaN off the slab. None is any."""
        points = np.stack(np.broadcast_arrays(x, y), axis=-1) - self.mesh.origin
        shape, points = points.shape[:-1], points.reshape(-1, 2)
        (own, tree), triangle = self._trees[slab], np.full(len(points), -1)
        finite = np.flatnonzero(np.isfinite(points).all(axis=1))
        point, found = tree.query(shapely.points(points[finite]), "intersects")
        triangle[finite[point]] = own[found]
        # A point on the outline may miss it by rounding error.
        missed, near = finite[triangle[finite] < 0], TOLERANCE * np.ptp(self.mesh.vertices, axis=0).max()
        point, found = tree.query(shapely.points(points[missed]), "dwithin", near)
        triangle[missed[point]] = own[found]

        on, values = triangle >= 0, np.full((len(points), self.coefficients.shape[2]), np.nan)
        corners = self.geometry.corners[triangle[on]]
        weights = np.einsum("pcx,px->pc", Geometry(corners).slopes, points[on] - corners[:, 0]) + np.eye(3)[0]
        weights = np.maximum(weights, 0.0)
        basis = bernstein.values(self.degree, weights / weights.sum(axis=1, keepdims=True))
        values[on] = np.einsum("pk,pkc->pc", basis, self.coefficients[triangle[on]])
        return triangle.reshape(shape), values.reshape(*shape, values.shape[1])

    def sampled(self, steps: int) -> tuple[Floats, Floats]:
        """Evenly spaced points (triangles, points, 2) of every triangle, and the values there."""
        weights, _ = bernstein.lattice(steps)
        points = self.mesh.origin + weights @ self.geometry.corners
        return points, bernstein.values(self.degree, weights) @ self.coefficients

    @cached_property
    def peak(self) -> tuple[float, int, list[float]]:
        """The size, the region and the point of the largest value, among samples of every triangle."""
        points, values = self.sampled(2 * self.degree)
        sizes = np.linalg.norm(values, axis=2)
        triangle, point = np.unravel_index(sizes.argmax(), sizes.shape)
        return float(sizes.max()), int(self.mesh.slab[triangle]), points[triangle, point].tolist()


def on_plan(plan: Drawing, stored: SlabMesh) -> Mesh:
    """The inverse of `Drawing.stored`, for any mesh that the verifier accepts: its vertices may be in any order."""
    shifts = np.vstack([plan.place(name, stored.origin.tolist()) for name in plan.model.regions])
    vertices = stored.vertices / plan.size
    vertices[stored.triangles] += shifts[stored.slab, None]
    used, count = np.unique(stored.triangles), len(plan.nodes)
    number = count + np.arange(len(vertices))
    node, vertex = shapely.STRtree(shapely.points(vertices[used])).query_nearest(
        shapely.points(plan.nodes), 2 * plan.tolerance, all_matches=False
    )
    number[used[vertex]] = node
    nodes = plan.nodes.copy()
    nodes[node] = vertices[used[vertex]]
    blank = np.full(stored.triangles.shape, -1)
    mesh = plan.faced(Mesh(np.vstack([nodes, vertices]), number[stored.triangles], blank[:, 0], blank, count))

    lines, ends = shapely.linestrings(plan.nodes[plan.segments]), mesh.vertices[mesh.ends]
    edge, line = shapely.STRtree(lines).query(shapely.points(ends.mean(axis=1)), "dwithin", plan.tolerance)
    along = shapely.dwithin(shapely.points(ends[edge]), lines[line, None], plan.tolerance).all(axis=1)
    segment = np.full(len(ends), -1)
    segment[edge[along]] = line[along]
    return replace(mesh, segment=segment[mesh.edge])
