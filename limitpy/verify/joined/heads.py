"""The areas of slab that move rigidly with a node.

At the offset (x, y) from its node a head deflects by w = −(uz + rx y − ry x). With R the reactions that the field calls
for, and J the normal moment of an edge's first side less that of its second, the slab does the work

    ∫ R w + ∫ J n · ∇w

on the head, n being the first side's outward normal. That gives the force and the moment on the node.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from limitpy.arrays import Floats, Ints
from limitpy.verify.frame.structure import Frame, add_up
from limitpy.verify.motion import Misfit
from limitpy.verify.region import polynomials
from limitpy.verify.region.layout import Layout
from limitpy.verify.slab.field import Imbalance
from limitpy.verify.slab.mechanism import Deflection
from limitpy.verify.slab.plate import FREE, Plate

if TYPE_CHECKING:
    from limitpy.model import Model


@dataclass(frozen=True)
class Heads:
    owner: Ints  # (triangles,): the node whose head it is in, or −1
    centre: Floats  # (nodes, 2): each node in plan, measured from the mesh's origin

    def take(self, plate: Plate, left: Imbalance) -> Floats:
        """Clear all that is unbalanced in the heads, and return it as forces (nodes, 6)."""
        mesh, count = plate.layout.mesh, len(self.centre)
        edge_owner, vertex_owner = np.full(len(mesh.edge_keys), -1), np.full(len(mesh.vertices), -1)
        np.maximum.at(edge_owner, mesh.edge, np.repeat(self.owner, 3))
        np.maximum.at(vertex_owner, mesh.tail, np.repeat(self.owner, 3))

        nodal = np.zeros((count, 6))
        corners = (mesh.triangles, mesh.edge_ends, np.arange(len(mesh.vertices))[:, None])
        owners = (self.owner, edge_owner, vertex_owner)
        for reactions, support, owner, corner in zip(left.reactions, plate.support, owners, corners, strict=True):
            taken = (owner >= 0) & (support == FREE)
            at_corners = reactions[taken] @ polynomials.corner_moments(reactions.shape[1], corner.shape[1])
            offsets = mesh.vertices[corner[taken]] - self.centre[owner[taken], None]
            nodal += add_up(owner[taken], np.einsum("pk,pkj->pj", at_corners, _deflections(offsets)), count)
            reactions[taken] = 0.0

        taken = (edge_owner >= 0) & ~plate.slope_held
        moment = left.normal_moment[taken].mean(axis=1) * mesh.edge_length[taken]
        normal = mesh.normal[mesh.edge_side[taken]]
        slopes = _deflections(normal) - _deflections(0 * normal)
        left.normal_moment[taken] = 0.0
        return nodal + add_up(edge_owner[taken], moment[:, None] * slopes, count)

    def misfit(self, plate: Plate, frame: Frame, w: Deflection, velocities: Floats) -> Misfit:
        mesh, inside = plate.layout.mesh, self.owner >= 0
        node = self.owner[inside]
        offsets = (
            polynomials.lattice(max(w.degree, 1)) @ mesh.vertices[mesh.triangles[inside]] - self.centre[node, None]
        )
        rigid = np.einsum("pkj,pj->pk", _deflections(offsets), velocities[node])
        sizes = np.abs(w.coefficients[inside] - rigid).max(axis=1)
        return Misfit("compatibility", sizes, lambda i: f"the head does not move with {frame.node_name(int(node[i]))}")


def _deflections(offsets: Floats) -> Floats:
    """The deflection (..., 6) at each offset, for a unit of each motion of the node."""
    rows = np.zeros((*offsets.shape[:-1], 6))
    rows[..., 2], rows[..., 3], rows[..., 4] = -1.0, -offsets[..., 1], offsets[..., 0]
    return rows


def read_heads(model: Model, frame: Frame, layout: Layout) -> Heads:
    owner = np.full(len(layout.mesh.triangles), -1)
    for floor in model.links.floors:
        locator = layout.across(floor.slabs)
        for node in filter(model.links.heads.__contains__, floor.nodes):
            owner[locator.triangles_in(model.links.heads[node], f"the head at node {node!r}")] = frame.nodes[node]
    return Heads(owner, frame.points[:, :2] - layout.mesh.origin)
