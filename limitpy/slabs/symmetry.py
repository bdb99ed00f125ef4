"""Solving one wedge of a symmetric plan, and mirroring the answer into the rest.

Limit analysis is convex, so a symmetric problem has a symmetric solution and nothing is lost. The verifier sees only
the whole slab.
"""

from __future__ import annotations

import numpy as np
import shapely
from scipy.spatial import KDTree

from limitpy.arrays import Floats, Ints
from limitpy.certificate import SlabField, SlabMechanism, SlabMesh
from limitpy.mesh import bernstein
from limitpy.mesh.mesh import Mesh
from limitpy.mesh.wedge import Wedge, mirror
from limitpy.slabs.plan import Loads, Plan
from limitpy.strength.plates import folding

MOST_MIRRORS = 8  # more would only multiply the triangles of the whole
NEAR = 1e-2  # of the plan's tolerance: how well a node must match its image
EQUAL = 1e-12


def _same(values: Floats, images: Floats) -> bool:
    return bool(np.abs(images - values).max(initial=0.0) <= EQUAL * np.abs(values).max(initial=0.0))


def _mirrors_it(plan: Plan, centre: Floats, angle: float, loads: tuple[Loads, ...]) -> bool:
    """Whether the line through the centre at this angle maps the drawing, and all that is on it, to itself."""
    flip = mirror(angle)
    miss, node = KDTree(plan.nodes).query(centre + (plan.nodes - centre) @ flip)
    if miss.max() > NEAR * plan.tolerance:
        return False
    keys, images = (np.sort(ends, axis=1) @ [len(node), 1] for ends in (plan.segments, node[plan.segments]))
    if not np.array_equal(np.sort(keys), np.sort(images)):
        return False
    segment = np.append(np.argsort(keys)[np.argsort(np.argsort(images))], -1)
    points = centre + (shapely.get_coordinates(shapely.point_on_surface(plan.faces)) - centre) @ flip
    if not shapely.contains_xy(plan.region, *points.T).all():
        return False
    face = plan.face_at(points)

    on_nodes, on_segments, on_faces, slopes = plan.restraints()
    pairs = [(on_nodes, node), (on_segments, segment), (on_faces, face), (1 * slopes, segment)]
    pairs += [pair for x in loads for pair in ((x.point, node), (x.line, segment), (x.pressure, face))]
    # The capacities across three directions fix those across all.
    normals = np.repeat([[1.0, 0.0], [0.0, 1.0], [0.6, 0.8]], len(face), axis=0)
    own, support = np.tile(np.arange(len(face)), 3), plan.strengths.support
    return (
        all(_same(values, values[image]) for values, image in pairs)
        and bool((plan.strengths.criterion == plan.strengths.criterion[face]).all())
        and all(
            _same(support(own, sign * folding(normals)), support(face[own], sign * folding(normals @ flip)))
            for sign in (1, -1)
        )
    )


def wedge_of(plan: Plan, *loads: Loads) -> Wedge | None:
    """The wedge between two neighbouring mirror lines of the plan under these loads, if it has any."""
    if plan.varying is not None:
        return None
    centre = plan.nodes.mean(axis=0)
    rays = (plan.nodes - centre) @ [1, 1j]
    # A mirror takes the farthest node to another as far.
    bearings = np.angle(rays[np.abs(rays) > np.abs(rays).max() - NEAR * plan.tolerance])
    angles = [a for a in np.sort((bearings + bearings[0]) / 2 % np.pi) if _mirrors_it(plan, centre, a, loads)]
    if not angles:
        return None
    mirrors = max(count for count in range(1, MOST_MIRRORS + 1) if len(angles) % count == 0)
    return Wedge(centre, angles[0], mirrors, 2 * float(np.abs(rays).max()))


class Part:
    """The part of a plan that is solved, and the way from a mesh of it to the certificate of the whole."""

    def __init__(self, whole: Plan, wedge: Wedge | None) -> None:
        self.whole, self.wedge = whole, wedge
        self.plan = whole if wedge is None else Plan(whole.model, wedge)
        self.copies = 1 if wedge is None else len(wedge.maps)

    def nodes(self, of_whole: Ints) -> Ints:
        """Those of these nodes that lie in the part, by its numbers."""
        miss, node = KDTree(self.plan.nodes).query(self.whole.nodes[of_whole])
        return node[miss <= self.whole.tolerance]

    def _mesh(self, mesh: Mesh) -> SlabMesh:
        if self.wedge is None:
            return self.whole.stored(mesh)
        vertices, triangles = self.wedge.unfolded(mesh.vertices, mesh.triangles)
        inner = self.wedge.images(shapely.get_coordinates(shapely.point_on_surface(self.plan.faces)))
        face = self.whole.face_at(inner.reshape(-1, 2)).reshape(self.copies, -1)[:, mesh.face].ravel()
        return self.whole.stored(Mesh(vertices, triangles, face, np.full(triangles.shape, -1), 0))

    def _coefficients(self, values: Floats) -> Floats:
        """The coefficients for every copy. A mirrored triangle swaps its last two corners, to run anticlockwise."""
        swapped = values[:, bernstein.swapped(bernstein.degree_of(values.shape[1]))]
        return np.array([swapped if copy % 2 else values for copy in range(self.copies)])

    def field(self, mesh: Mesh, moments: Floats, factor: float) -> SlabField:
        moments = self._coefficients(moments * self.plan.moment)
        if self.wedge is not None:
            maps = self.wedge.maps[:, None, None]
            moments = (maps @ moments[..., [[0, 2], [2, 1]]] @ maps.swapaxes(-1, -2))[..., [0, 1, 0], [0, 1, 1]]
        return SlabField(factor, self._mesh(mesh), np.concatenate(moments))

    def mechanism(self, mesh: Mesh, deflections: Floats) -> SlabMechanism:
        return SlabMechanism(self._mesh(mesh), np.concatenate(self._coefficients(deflections)))
