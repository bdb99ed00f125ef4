"""What the two discretisations of a wall share: line loads that vary along a side."""

from __future__ import annotations

import numpy as np

from limitpy.arrays import Floats
from limitpy.program import Solution
from limitpy.regions.drawing import Loads
from limitpy.regions.elements import Elements
from limitpy.walls.elevation import Elevation


class WallElements(Elements[Elevation]):
    """The layout's `on_sides` is (3, 2 ends, 2, equations), or has that shape for each triangle."""

    def _line_loads(self, loads: Loads) -> Floats:
        return self.plan.ramps(self.mesh, loads)[0]

    def shape_gradient(self, solution: Solution) -> Floats:
        """A vertex that slides along a varying load also changes the load that it bears."""
        mesh, layout, gradient = self.mesh, self.layout, super().shape_gradient(solution)
        slopes = self.plan.ramps(mesh, self.fixed.plus(solution.factor, self.scaled))[1]
        work = (layout.on_sides * self.motion(solution)[layout.rows][:, None, None, None]).sum(axis=4)
        ends = np.stack([mesh.triangles, np.roll(mesh.triangles, -1, axis=1)], axis=2)
        share = (mesh.geometry.lengths / mesh.sharing)[..., None, None]
        np.subtract.at(gradient, ends, share * work @ slopes.swapaxes(2, 3))
        return gradient
