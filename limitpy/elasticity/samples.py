"""The points of a mesh at which first yield is sought, and the corners at which it cannot be."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
import shapely
from scipy import sparse
from scipy.spatial import KDTree

from limitpy.arrays import Floats, Ints
from limitpy.elasticity.fields import Fields
from limitpy.elasticity.first_yield import Peak
from limitpy.elasticity.region import Region
from limitpy.mesh import bernstein
from limitpy.mesh.mesh import Mesh
from limitpy.mesh.refine import halved

STEPS = 6  # along each side of a triangle
RIPPLE = 0.6  # of a chord's length: how deep the stresses feel the corners of a polygon that stands for a curve
CLOSER = 5  # halvings of the triangles at a node, before its stress is watched
# A stress is singular if each halving adds nearly as much to it as the one before, and that is not a trifle.
UNABATED, TRIFLE = 0.93, 2e-3
UNSETTLED = 0.02  # of the typical stress: where members end, so large a change in the last halving is enough


def closer(mesh: Mesh, nodes: Ints) -> Mesh:
    """The mesh whose triangles at these nodes have the same shapes at half the size."""
    return halved(mesh, np.isin(mesh.ends, nodes).sum(axis=1) > 0)


def _at_nodes(fields: Fields, nodes: Ints) -> tuple[Ints, Floats]:
    """The node and the mean stresses (triangles, 3, groups) of each triangle there, in order round each node."""
    mesh = fields.mesh
    triangle, corner = np.nonzero(np.isin(mesh.triangles, nodes))
    node, way = mesh.triangles[triangle, corner], mesh.geometry.corners[triangle].mean(axis=1)
    order = np.lexsort((np.angle((way - mesh.vertices[node]) @ [1, 1j] * np.exp(1j)), node))
    return node[order], fields.stresses[triangle[order]].mean(axis=1)


def singular_nodes(region: Region, mesh: Mesh, solve: Callable[[Mesh], Fields], junctions: Ints) -> tuple[Ints, Floats]:
    """The drawing's nodes but those on curves, and whether the stress of each group there grows without limit."""
    plan = region.plan
    on_curves = np.bincount(plan.segments[region.chords[:-1]].ravel(), minlength=len(plan.nodes))
    meeting = np.bincount(plan.segments.ravel(), minlength=len(plan.nodes))
    # Where a curve runs on into a straight side, it is as smooth as at its other corners.
    smooth = (on_curves > 0) & (meeting == 2) & ((on_curves == 2) | (np.abs(plan.openness - 1) < 0.12))
    loaded = np.any([plan.loads(group).point.reshape(len(smooth), -1).any(axis=1) for group in region.groups], axis=0)
    nodes, seen = np.flatnonzero(~smooth | loaded), []
    if not nodes.size:
        return nodes, np.zeros((0, len(region.groups)), bool)
    for halvings in range(1, CLOSER + 3):
        mesh = closer(mesh, nodes)
        if halvings >= CLOSER:
            fields = solve(mesh)
            node, stresses = _at_nodes(fields, nodes)
            seen.append(stresses)

    def largest(stresses: Floats) -> Floats:
        sizes = np.sqrt(np.einsum("cig,i->cg", stresses**2, [1.0, 1.0, 2.0]))
        return np.maximum.reduceat(sizes, np.searchsorted(node, nodes))

    area = mesh.geometry.area
    typical = np.sqrt(area @ (fields.stresses**2).sum(axis=2).mean(axis=1) / area.sum())
    before, after = largest(seen[1] - seen[0]), largest(seen[2] - seen[1])
    grows = (largest(seen[2]) - largest(seen[1]) > TRIFLE * typical) & (after > UNABATED * before)
    return nodes, grows | (np.isin(nodes, junctions)[:, None] & (after > UNSETTLED * typical))


class Samples:
    """Points all over a mesh, outside the `radius` round the `centres` and on those circles.

    Beside a curve the polygon's corners ripple the stresses, so there each chord is one sample: its mean.
    """

    def __init__(self, region: Region, mesh: Mesh, centres: Floats, radius: float) -> None:
        self._region, self._mesh, geometry, self.centres = region, mesh, mesh.geometry, centres
        lattice = bernstein.lattice(STEPS)[0]
        triangle = np.repeat(np.arange(len(mesh.triangles)), len(lattice))
        points = (lattice @ geometry.corners).reshape(-1, 2)
        if len(centres):
            tree = KDTree(centres)
            distance, nearest = tree.query(points)
            inside = (distance < radius) & (distance > 0)
            hub = centres[nearest[inside]]
            points[inside] = hub + (points[inside] - hub) * (radius / distance[inside, None])
        weights = np.einsum("pcx,px->pc", geometry.slopes[triangle], points - geometry.corners[triangle, 0])
        weights[:, 0] += 1

        def clear(points: Floats) -> Floats:
            return tree.query(points)[0] > (1 - 1e-9) * radius if len(centres) else np.ones(len(points), bool)

        kept = (weights.min(axis=1) > -1e-9) & clear(points)
        lines = region.plan.nodes[region.plan.segments[region.chords[:-1]]]
        reach = RIPPLE * np.linalg.norm(lines[:, 1] - lines[:, 0], axis=1)
        if len(lines):
            kept[shapely.STRtree(shapely.points(points)).query(shapely.linestrings(lines), "dwithin", reach)[1]] = False
        self._triangle, self._weights = triangle[kept], weights[kept]

        middles = region.plan.nodes[region.plan.segments].mean(axis=1)
        self._sides = np.nonzero((region.chords & np.append(clear(middles), False))[mesh.segment])
        keys = np.column_stack([mesh.segment[self._sides], mesh.face[self._sides[0]]])
        chords, self._chord = np.unique(keys, axis=0, return_inverse=True)
        self.points = np.vstack([points[kept], middles[chords[:, 0]]])
        self.face = np.concatenate([mesh.face[self._triangle], chords[:, 1]])

    def of(self, fields: Fields) -> Floats:
        """The stresses (samples, components, groups)."""
        degree, count, (triangle, side) = fields.degree, bernstein.count(fields.degree), self._sides
        lengths, first = self._mesh.geometry.lengths[triangle, side], len(self._triangle)
        shares = lengths / np.bincount(self._chord, lengths)[self._chord] / (degree + 1)
        values = np.concatenate([bernstein.values(degree, self._weights).ravel(), np.repeat(shares, degree + 1)])
        rows = np.concatenate([np.repeat(np.arange(first), count), np.repeat(first + self._chord, degree + 1)])
        columns = (
            count * self._triangle[:, None] + np.arange(count),
            count * triangle[:, None] + bernstein.sides(degree)[side],
        )
        components = self._region.components(fields)
        coefficients = components.reshape(len(self._mesh.triangles) * count, -1)
        entries = values, (rows, np.concatenate([part.ravel() for part in columns]))
        return (sparse.csr_array(entries, (len(self.face), len(coefficients))) @ coefficients).reshape(
            -1, *components.shape[2:]
        )

    def peak(self, stresses: Floats) -> Peak:
        gauge = self._region.gauge(self.face, stresses)
        best = int(gauge.argmax())
        value = max(float(gauge[best]), 0.0) if stresses.any() else 0.0
        return Peak(value, self._region.place(self.face[best], self.points[best]))

    def by_triangle(self, values: Floats) -> Floats:
        """The largest value among the samples that each triangle has a part in."""
        largest, first = np.zeros(len(self._mesh.triangles)), len(self._triangle)
        np.maximum.at(largest, self._triangle, values[:first])
        np.maximum.at(largest, self._sides[0], values[first + self._chord])
        return largest
