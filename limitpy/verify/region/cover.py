"""Prove that a mesh is conforming and covers the slabs or walls exactly.

The number of anticlockwise triangles over a point is the winding number, about that point, of their unpaired sides.
So if those sides are just a region's outline run anticlockwise and its openings run clockwise, once each, then every
point of the region is covered once and no other point at all. A gap, an overlap, a crack, a hanging vertex or a doubled
one would each leave a side over.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from limitpy.arrays import Floats, Ints
from limitpy.verify.findings import Unusable
from limitpy.verify.region.locator import Tracer, cross, segments
from limitpy.verify.region.mesh import Mesh

if TYPE_CHECKING:
    from limitpy.model import Model


@dataclass(frozen=True)
class _Ring:
    """An outline or an opening, and the vertices of the mesh that it runs through."""

    level: float
    pieces: Floats
    vertices: Ints


def check_cover(model: Model, mesh: Mesh, tolerance: float) -> list[tuple[Ints, Ints]]:
    """For each region, the edges along its outline, and the number of the side of the outline that each lies on."""
    unpaired = np.flatnonzero(mesh.on_outline())
    rings, outlines = [], []
    for index, (name, region) in enumerate(model.regions.items()):
        label = f"{region.kind} {name!r}"
        sides = unpaired[mesh.region[unpaired // 3] == index]
        if not sides.size:
            raise Unusable(f"it leaves out {label}")
        tracer = Tracer(mesh, np.unique(mesh.tail[sides]), tolerance)
        traced = []
        for number, points in enumerate([region.boundary, *region.openings]):
            pieces = segments(np.asarray(points, dtype=float) - mesh.origin, True)
            anticlockwise = cross(pieces[:, 0] - pieces[0, 0], pieces[:, 1] - pieces[0, 0]).sum() > 0
            pieces = pieces if anticlockwise == (number == 0) else pieces[:, ::-1]
            piece, edge, tail = tracer.trace(pieces, f"{'an opening' if number else 'the outline'} of {label}")
            traced.append(edge * len(mesh.vertices) + tail)
            rings.append(_Ring(region.level, pieces, tail))
            if number == 0:
                outlines.append((edge, piece))
        expected, found = np.concatenate(traced), mesh.edge[sides] * len(mesh.vertices) + mesh.tail[sides]
        if not np.array_equal(np.sort(expected), np.sort(found)):
            odd = np.append(np.setxor1d(expected, found), expected)[0]
            where = mesh.near_edge(odd // len(mesh.vertices))
            raise Unusable(f"it has a gap, an overlap or a crack in {label} at {where}")
    if len(rings) > 1:
        _check_joints(mesh, rings, tolerance)
    return outlines


def _check_joints(mesh: Mesh, rings: list[_Ring], tolerance: float) -> None:
    """Outlines on one level share every vertex where they touch, and those on different levels share none."""
    count = len(mesh.vertices)
    level = np.array([ring.level for ring in rings])
    vertex = np.concatenate([ring.vertices for ring in rings])
    vertex_ring = np.repeat(np.arange(len(rings)), [len(ring.vertices) for ring in rings])
    vertex_level = np.zeros(count)
    vertex_level[vertex] = level[vertex_ring]
    if (mixed := vertex_level[vertex] != level[vertex_ring]).any():
        raise Unusable(f"it joins slabs on different levels at {mesh.near_vertex(vertex[mixed][0])}")

    piece, close = Tracer(mesh, np.unique(vertex), tolerance).near(np.concatenate([ring.pieces for ring in rings]))
    ring = np.repeat(np.arange(len(rings)), [len(ring.pieces) for ring in rings])[piece]
    touches = vertex_level[close] == level[ring]
    if (apart := touches & ~np.isin(ring * count + close, vertex_ring * count + vertex)).any():
        raise Unusable(f"it is not joined where two outlines touch at {mesh.near_vertex(close[apart][0])}")
