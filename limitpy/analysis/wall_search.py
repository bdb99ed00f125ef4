"""Closing the bracket of walls, with the two bounds at work side by side."""

from __future__ import annotations

from collections.abc import Iterator
from typing import ClassVar

import numpy as np

from limitpy.analysis.region_search import RegionSearch
from limitpy.analysis.schedule import side_by_side
from limitpy.analysis.search import Effort, Field, Loading, Step
from limitpy.analysis.tracks import TIGHTEST, KinematicTrack, StaticTrack
from limitpy.model import Model
from limitpy.program import Solution
from limitpy.regions.bounds import Upper
from limitpy.regions.elements import KinematicElements
from limitpy.walls.elevation import Elevation
from limitpy.walls.kinematic import Kinematic
from limitpy.walls.static import Static
from limitpy.walls.whole import Whole

FIRST_LOAD = 0.02  # a wall carries about its strength times a part of its size
FLOW = 1e-9  # of the largest velocity: the verifier charges a hundred times any breach of the flow rule


class LowerTrack(StaticTrack):
    elements, first_load = Static, FIRST_LOAD
    degrees: ClassVar = {2: (np.inf, 15), 3: (1e-3, 36)}


class UpperTrack(KinematicTrack):
    elements, first_load = Kinematic, FIRST_LOAD
    degrees: ClassVar = {3: (np.inf, 23), 4: (3e-3, 43)}

    def _upper(self, kinematic: KinematicElements, solution: Solution) -> Upper | None:
        upper = super()._upper(kinematic, solution)
        # With friction, only a tight solution dilates enough everywhere. One to a mesh is enough.
        if upper and upper.deformation.excess > FLOW and self._moves == 0:
            tight = self.effort.solver.solve(kinematic.program, TIGHTEST, care=1)
            upper = super()._upper(kinematic, tight) if tight.solved else None
        return upper if upper and upper.deformation.excess <= 50 * FLOW else None


class WallSearch(RegionSearch):
    def __init__(self, model: Model) -> None:
        super().__init__()
        self.plan = Elevation(model)

    def steps(self, loading: Loading, effort: Effort, safe: Field | None) -> Iterator[Step]:
        plan = self.plan
        fixed, scaled = plan.loads(loading.fixed), plan.loads(loading.scaled)
        self._warn_of_free_motion(Kinematic(plan, plan.bare_mesh, 1, fixed, scaled))
        whole, hubs = Whole(plan), plan.hubs(fixed, scaled)
        yield from side_by_side([LowerTrack(whole, hubs, loading, effort), UpperTrack(whole, hubs, loading, effort)])
