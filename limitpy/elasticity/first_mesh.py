"""A first mesh for elastic fields. They need better angles than a plastic field does, which may jump at any edge."""

from __future__ import annotations

import numpy as np

from limitpy.arrays import Ints
from limitpy.mesh.generate import graded
from limitpy.mesh.mesh import Mesh
from limitpy.mesh.refine import halved
from limitpy.regions.drawing import Drawing

TRIANGLES = 150
LEAST_ANGLE = np.radians(26)
FEWEST = 3  # triangles at a corner: with fewer, the conditions on its two sides leave its stress no freedom


def first_mesh(plan: Drawing, hubs: Ints) -> Mesh:
    coarse = plan.mesh(TRIANGLES, hubs, np.zeros((0, 2, 2)))
    mesh = plan.faced(graded(coarse, plan.region, plan.nodes, plan.segments, hubs, LEAST_ANGLE, plan.tolerance))
    for _ in range(2):
        meeting = np.bincount(mesh.triangles.ravel())[: len(plan.nodes)]
        cramped = np.isin(mesh.triangles, np.flatnonzero((meeting < FEWEST) & (plan.openness > 0.6)))
        facing = np.roll(mesh.edge, -1, axis=1)[cramped]
        first = (np.argmax(cramped, axis=1) + 1) % 3
        mesh = halved(mesh, np.isin(np.arange(len(mesh.ends)), facing), first)
    return mesh
