"""What does not change from one mesh to the next: the drawing, the unknown parts and the loadings."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from limitpy.arrays import Floats
from limitpy.joined.slabs import HeadedStatic, SlabsWithMembers
from limitpy.joined.structure import AllLoads, Structure
from limitpy.joined.walls import WallsWithMembers
from limitpy.model import Model
from limitpy.model.loads import SlabLoad, WallLoad
from limitpy.regions.drawing import Drawing, Loads
from limitpy.reinforcement.loadings import demands, essential
from limitpy.reinforcement.parts import Part
from limitpy.reinforcement.written import with_capacities
from limitpy.slabs import kinematic as slab_kinematic
from limitpy.slabs import static as slab_static
from limitpy.slabs import symmetry
from limitpy.slabs.plan import Plan
from limitpy.walls import kinematic as wall_kinematic
from limitpy.walls import static as wall_static
from limitpy.walls.elevation import Elevation
from limitpy.walls.whole import Whole

MOST_LOADINGS = 64
VAST = 300.0  # in the plan's units: a capacity that stands for one without limit


class Task:
    """The plan's strengths are the greatest that are allowed. `least` and `most` (parts, layers) are in its units."""

    plan: Any
    structure: Structure | None

    def __init__(self, model: Model, names: Sequence[str], parts: Sequence[Part]) -> None:
        self.model, self.parts, self.demands = model, parts, demands(model, names)
        if model.slabs:
            self._draw(1.0)
            self._draw(self._usual_moment())
            self.static: Any = HeadedStatic if model.members else slab_static.Static
            self.kinematic: Any = slab_kinematic.Kinematic
        else:
            self._draw(min(model.wall_strength(part.region, part.zone).fc for part in self.parts) / 10)
            self.static, self.kinematic = wall_static.Static, wall_kinematic.Kinematic
        self._name_faces()

        every = [self._loads(demand.factors) for demand in self.demands]
        kept, self.mixtures = essential(np.array([self._numbers(loads) for loads in every]))
        if len(kept) > MOST_LOADINGS:
            cause = (
                f"a design can take {MOST_LOADINGS} loadings that do not imply each other, and there are {len(kept)}"
            )
            raise model.error(("combinations",), cause, "Merge cases that vary together")
        self.loads, self.names = [every[index] for index in kept], [self.demands[index].name for index in kept]
        self.hubs = (self.structure or self.plan).hubs(*self.loads)

    def _draw(self, capacity: float) -> None:
        """With this capacity everywhere, which sets the plan's units and guides its refinement."""
        constant = [np.full(len(part.layers), capacity) for part in self.parts]
        model = with_capacities(self.model, self.parts, constant, {})
        self.structure = None
        if model.members:
            self.structure = SlabsWithMembers(model) if model.slabs else WallsWithMembers(model)
            self.whole = self.structure.part
        else:
            self.whole = symmetry.Part(Plan(model), None) if model.slabs else Whole(Elevation(model))
        self.plan = self.whole.plan

    def _loads(self, factors: Mapping[str, float]) -> Loads:
        return (self.structure or self.plan).loads(factors)

    def _usual_moment(self) -> float:
        """A tenth of the load, and more on a narrow slab."""
        load = max((self.structure or self.plan).total(self._loads(demand.factors)) for demand in self.demands)
        narrow = max(shape.length**2 / shape.area / 16 for shape in [self.plan.region.convex_hull])
        return max(load * self.plan.moment * narrow / 10, *(part.least.max() for part in self.parts)) or 1.0

    def _numbers(self, loads: Loads) -> Floats:
        """All that tells two loadings apart."""
        numbers = [loads.pressure.ravel(), loads.line.ravel(), loads.point.ravel()]
        if isinstance(loads, AllLoads):
            cases = self.model.loads.values()
            numbers.append(loads.cases[[not all(isinstance(x, SlabLoad | WallLoad) for x in case) for case in cases]])
        return np.concatenate(numbers)

    def _name_faces(self) -> None:
        plan: Drawing = self.plan
        numbers = {(part.region, part.zone): index for index, part in enumerate(self.parts)}
        self.part = np.full(len(plan.faces), -1)  # of each face, if it is designed
        for name, zone, faces in plan.zones():
            self.part[faces] = numbers.get((name, zone), -1)
        designed = self.part >= 0
        self.bar_unit = np.ones(len(self.parts))
        self.bar_unit[self.part[designed]] = plan.bar_unit[designed]
        self.free = np.array([part.free for part in self.parts])
        self.least = np.array([part.least for part in self.parts]) / self.bar_unit[:, None]
        self.most = np.array([part.most for part in self.parts]) / self.bar_unit[:, None]
        self.unit = plan.strengths.unit * plan.size**2  # of the objective
        self.greatest = np.minimum(self.most, VAST)
        plan.strengths = self.strengths(self.greatest)

    def strengths(self, bars: Floats) -> Any:
        """Those of every face, if each part has these capacities (parts, layers)."""
        own = self.plan.strengths
        chosen = np.where(self.part[:, None] >= 0, bars[self.part], own.capacities[:, own.bars])
        return own.reinforced(np.arange(len(self.part)), chosen)
