"""The sharp yield lines of a mechanism whose triangles may bend too."""

from __future__ import annotations

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from limitpy.mesh.mesh import cross
from limitpy.results.slab_motion import SlabMotionReader
from limitpy.results.terms import Line

IN_LINE = 0.06  # radians within which edges that meet are one line
HAIRLINE = 0.02  # of the sharpest rotation among those that do work


def folds(motion: SlabMotionReader, least: float) -> tuple[Line, ...]:
    """The lines that dissipate more than `least`, the greatest first. Each has its mean rotation."""
    mesh, deformation, geometry = motion.upper.kinematic.mesh, motion.upper.deformation, motion.deflections.geometry
    turning = np.bincount(mesh.edge.ravel(), deformation.folds.mean(axis=2).ravel())  # times the length
    spent = np.bincount(mesh.edge.ravel(), deformation.in_sides.ravel()) * motion.upper.kinematic.plan.moment
    rotation = np.abs(turning) / geometry.lengths.flat[mesh.owner]
    edge = np.flatnonzero(rotation > HAIRLINE * rotation[spent > least / 4].max(initial=0.0))
    triangle, side = np.divmod(mesh.owner[edge], 3)
    ends = motion.deflections.mesh.origin + geometry.corners[triangle[:, None], (side[:, None] + np.arange(2)) % 3]
    way, slab, turning = geometry.tangents[triangle, side], motion.deflections.mesh.slab[triangle], turning[edge]

    touches = sparse.csr_array(
        (np.ones(2 * len(edge)), (np.repeat(np.arange(len(edge)), 2), mesh.ends[edge].ravel())),
        (len(edge), len(mesh.vertices)),
    )
    a, b = (touches @ touches.T).nonzero()
    same = (np.abs(cross(way[a], way[b])) < IN_LINE) & (turning[a] * turning[b] > 0) & (slab[a] == slab[b])
    _, line = connected_components(sparse.csr_array((same[same], (a[same], b[same])), (len(edge),) * 2))
    totals, names, found = np.bincount(line, spent[edge]), list(motion.model.slabs), []
    for index in np.argsort(-totals, kind="stable")[: np.count_nonzero(totals > least)]:
        own = np.flatnonzero(line == index)
        points, turn, work = ends[own].reshape(-1, 2), float(turning[own].sum()), float(totals[index])
        start, end = points[np.argsort(points @ way[own[0]])[[0, -1]]].tolist()
        length, sense = float(np.hypot(*np.subtract(end, start))), "sagging" if turn > 0 else "hogging"
        found.append(
            Line(names[slab[own[0]]], (tuple(start), tuple(end)), length, sense, turn / length, work / turn, work)
        )
    return tuple(found)
