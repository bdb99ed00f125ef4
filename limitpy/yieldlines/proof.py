"""From a pattern to a bound: its deflection on a conforming mesh, with the work equation written afresh."""

from __future__ import annotations

import numpy as np
import shapely

from limitpy.arrays import Floats
from limitpy.mesh.arrangement import arrange
from limitpy.mesh.generate import on_segments, triangulate
from limitpy.mesh.mesh import Geometry, Mesh
from limitpy.slabs.bounds import Upper, work_equation
from limitpy.slabs.kinematic import Kinematic
from limitpy.slabs.plan import Hold, Loads, Plan
from limitpy.yieldlines.network import Pattern

FLATTEST = 1e-6  # the least height of a triangle over its longest side


def following(plan: Plan, lines: Floats) -> Mesh | None:
    """A mesh whose edges contain the drawing and these lines (lines, 2, 2), if there is one that is not too flat."""
    drawn, pinned = plan.nodes[plan.segments], len(plan.nodes)
    graph = arrange(np.vstack([drawn, lines]), plan.nodes, plan.tolerance / 2)
    if graph.node_of_point[-1] != pinned - 1:
        return None
    # Points are added only where a short edge would otherwise be joined to a far vertex.
    for shortest in (None, 1e-3, 1e-5, plan.tolerance):
        vertices, triangles = triangulate(graph.nodes, graph.segments, shortest)
        geometry = Geometry(vertices[triangles])
        # Points that rounding has put just inside a straight side leave slivers of no area along it.
        solid = geometry.heights.min(axis=1) > 1e-3 * plan.tolerance
        solid &= shapely.contains_xy(plan.region, *geometry.corners.mean(axis=1).T)
        if geometry.quality[solid].min() > FLATTEST:
            used, triangles = np.unique(np.append(np.arange(pinned), triangles[solid]), return_inverse=True)
            vertices, triangles = vertices[used], triangles[pinned:].reshape(-1, 3)
            segment = on_segments(vertices[triangles], drawn, plan.tolerance)
            return plan.faced(Mesh(vertices, triangles, np.zeros(len(triangles), int), segment, pinned))
    return None


def proved(plan: Plan, fixed: Loads, scaled: Loads, pattern: Pattern) -> Upper | None:
    """Any deflections of the vertices that respect the supports are a mechanism, so no slip can give a false bound."""
    network = pattern.network
    mesh = following(plan, network.ends[(network.segment < 0) & (pattern.rotations != 0)])
    if mesh is None:
        return None
    # Each vertex is read from the plane of the stoutest triangle at it, whose centre is surely in the right panel.
    order = np.argsort(mesh.geometry.heights.min(axis=1))
    triangle = np.zeros(len(mesh.vertices), int)
    triangle[mesh.triangles[order]] = order[:, None]
    centres = mesh.geometry.corners.mean(axis=1)[triangle]
    values, slopes = pattern.planes(centres)
    deflections = values + (slopes * (mesh.vertices - centres)).sum(axis=1)
    kinematic = Kinematic(plan, mesh, 1, fixed, scaled)
    hold = kinematic.layout.hold
    deflections[(hold == Hold.BOTH_WAYS) | ((hold == Hold.UPWARD) & (deflections > 0))] = 0.0
    return work_equation(kinematic, deflections)
