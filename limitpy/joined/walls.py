"""Walls with the members that lie on them. A beam is bonded both ways; a bar, a cable or a strut along its axis."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from limitpy.arrays import Bools, Floats, Ints
from limitpy.joined.pieces import Pieces
from limitpy.joined.structure import Framed, Structure
from limitpy.joined.ties import Ties
from limitpy.mesh import bernstein
from limitpy.model import Model
from limitpy.regions.drawing import Loads
from limitpy.regions.elements import Elements, StaticElements
from limitpy.walls.elevation import Elevation
from limitpy.walls.whole import Whole


class FramedElevation(Elevation, Framed):
    def _things(self) -> Iterator[tuple[str, object]]:
        yield from super()._things()
        yield from self._marks()

    @cached_property
    def seamed(self) -> Bools:
        """The wall may jump against a member."""
        return super().seamed | (self.carrier >= 0)


class WallsWithMembers(Structure):
    plan: FramedElevation
    slips = True

    def __init__(self, model: Model) -> None:
        plan = FramedElevation(model)
        super().__init__(plan, Whole(plan), plan.resultant * plan.size)

    @property
    def directions(self) -> Floats:
        return self.frame.axes[:, [0, 2]]

    def hubs(self, *loads: Loads) -> Ints:
        """Also where a member ends, and with it the force that it passes."""
        plan = self.plan
        ends = np.bincount(plan.segments[plan.carrier[:-1] >= 0].ravel(), minlength=len(plan.nodes)) == 1
        return np.union1d(plan.hubs(*loads), np.flatnonzero(ends))

    def ties(self, region: Elements, pieces: Pieces) -> Ties:
        mesh, along = region.mesh, region.degree + 1
        piece, way = np.nonzero((self.frame.types[pieces.member, None] == "beam") | [True, False])
        loads, shares = pieces.loads[piece, way], pieces.directions[piece, way, :2]
        ties, places = Ties.none(len(region.layout.hold), pieces), pieces.along_edges(mesh, along)[piece]
        if isinstance(region, StaticElements):
            return ties.spread(loads, 2 * places[..., None] + np.arange(2), shares)
        seams = region.layout.rows[:, 2 * bernstein.count(region.degree) :].reshape(-1, along, 2)
        return ties.lumped(loads, seams[mesh.owner].reshape(-1, 2)[places], shares, np.linspace(0, 1, along))
