"""From a mesh of an elevation to the certificate, in the model's units."""

from __future__ import annotations

import numpy as np

from limitpy.arrays import Floats
from limitpy.certificate import WallField, WallMechanism
from limitpy.mesh.mesh import Mesh
from limitpy.walls.elevation import Elevation


class Whole:
    copies = 1

    def __init__(self, plan: Elevation) -> None:
        self.plan = plan

    def field(self, mesh: Mesh, stresses: Floats, factor: float) -> WallField:
        plan = self.plan
        return WallField(factor, plan.stored(mesh), stresses * (plan.resultant / plan.thickness)[mesh.face, None, None])

    def mechanism(self, mesh: Mesh, motion: Floats) -> WallMechanism:
        """`motion` (triangles, equations) is laid out as the kinematic elements' rows are."""
        places = motion.reshape(len(motion), -1, 2)
        # With n coefficients along a side, a triangle has n (n + 1) / 2 of its own and 3 n on its seams.
        along = round((np.sqrt(49 + 8 * places.shape[1]) - 7) / 2)
        velocities, beyond = np.split(places, [-3 * along], axis=1)
        seams = self.plan.seamed[mesh.segment] & mesh.owns
        return WallMechanism(
            self.plan.stored(mesh), velocities, mesh.ends[mesh.edge[seams]], beyond.reshape(-1, 3, along, 2)[seams]
        )
