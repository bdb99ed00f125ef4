"""Slabs that are joined, drawn in the axes of their bars and in the model's units.

Direction 0 is along the x bars and 1 along the y bars. Coordinate `d` runs along a strip of direction `d`, and
coordinate `1 - d` across it.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import ArrayLike

from limitpy.arrays import Bools, Floats, Ints
from limitpy.errors import listing
from limitpy.model import Model, Slab, values
from limitpy.model.slabs import Zone
from limitpy.model.strips import Strips
from limitpy.regions.drawing import Hold
from limitpy.slabs.plan import Plan

MOST_HEAD_POINTS = 8


@dataclass(frozen=True)
class Support:
    """A column bears at its `points`; an edge or a wall has none."""

    slab: str
    name: str
    kind: str  # "simple", "clamped", "symmetry", "wall" or "column"
    pulls: bool
    points: Floats


class Floor:
    """The part of the `plan` that is one piece. `model` holds the engineer's choices, and names the errors."""

    def __init__(self, model: Model, plan: Plan, piece: shapely.Geometry) -> None:
        self.model, self._plan = model, plan
        self._faces = np.flatnonzero(shapely.contains(piece, shapely.point_on_surface(plan.faces)))
        self.names = [list(model.slabs)[index] for index in np.unique(plan.slab[self._faces])]
        self.choices = {name: model.slabs[name].strips or Strips() for name in self.names}
        self.angle = model.slabs[self.names[0]].strength.angle
        cos, sin = values.turn(self.angle)
        self._turn = np.array([[cos, -sin], [sin, cos]])

        self.faces = shapely.transform(plan.faces[self._faces], self._from_plan)
        self.region = shapely.transform(piece, self._from_plan)
        shapely.prepare(self.region)
        self.box = np.reshape(self.region.bounds, (2, 2))
        self.size = float(np.ptp(self.box, axis=0).max())
        self.tolerance = 1e-6 * self.size

        middles = shapely.points(plan.nodes[plan.segments].mean(axis=1))
        self._segments = np.flatnonzero(shapely.dwithin(piece, middles, plan.tolerance))
        self._nodes = np.flatnonzero(shapely.dwithin(piece, shapely.points(plan.nodes), plan.tolerance))
        self.nodes, self.segments = (
            self._from_plan(plan.nodes[index]) for index in (self._nodes, plan.segments[self._segments])
        )
        self.on_rim: Bools = shapely.dwithin(piece.boundary, middles[self._segments], plan.tolerance)
        self._find_supports()

    def check(self) -> None:
        for name in self.names:
            slab = self.model.slabs[name]
            if any(part.strength.angle != self.angle for part in parts(slab)):
                cause = f"strips run straight through {listing(self.names)}, so all the bars there need one `angle`"
                raise self.model.error(("slabs", name, "strength"), cause, "Give the same angle throughout")

    def _from_plan(self, points: Floats) -> Floats:
        plan = self._plan
        return self.turned((points - plan.place(self.names[0], list(plan.origin))) * plan.size + plan.origin)

    def turned(self, points: ArrayLike) -> Floats:
        """From the model's axes to those of the bars."""
        return np.asarray(points, float) @ self._turn

    def unturned(self, points: ArrayLike) -> Floats:
        return np.asarray(points, float) @ self._turn.T

    def place(self, point: ArrayLike) -> str:
        """A point in words, in the model's axes."""
        x, y = np.round(self.unturned(point), 3 - int(np.log10(self.size))) + 0.0
        return f"[{x:.10g}, {y:.10g}]"

    def area(self, name: str, ring: Sequence | None = None) -> shapely.Geometry:
        """A slab, or the part of it inside a polygon."""
        slab = self.model.slabs[name]
        area = shapely.Polygon(slab.boundary, slab.openings)
        return shapely.transform(area if ring is None else area & shapely.Polygon(ring), self.turned)

    def _find_supports(self) -> None:
        plan = self._plan
        self.supports: list[Support] = []
        self.bearer: Ints = np.full(len(self.segments), -1)  # the support under each segment
        for bearing in plan.bearings:
            if bearing.slab not in self.names:
                continue
            points, kind = np.zeros((0, 2)), "column"
            if bearing.dimension == 0:
                points = plan.nodes[bearing.parts]
            elif bearing.dimension == 2:
                points = shapely.get_coordinates(shapely.union_all(plan.faces[bearing.parts]))
                points = shapely.get_coordinates(shapely.multipoints(points).convex_hull)[:-1]
                points = points[:: -(-len(points) // MOST_HEAD_POINTS)]
            else:
                own = np.isin(self._segments, bearing.parts)
                kind = "simple" if self.on_rim[own].all() else "wall"
                if bearing.holds_slope:
                    kind = "symmetry" if bearing.hold == Hold.NOTHING else "clamped"
                self.bearer[own & ((self.bearer < 0) | (kind == "clamped"))] = len(self.supports)
            pulls = bearing.hold == Hold.BOTH_WAYS
            self.supports.append(Support(bearing.slab, bearing.name, kind, pulls, self._from_plan(points)))
        self.kinds = np.array([*(support.kind for support in self.supports), "free"])[self.bearer]
        self.held: Bools = np.isin(self.kinds, ("simple", "clamped", "wall"))
        self.free: Bools = self.on_rim & (self.kinds == "free")

    def parallel(self, direction: int) -> Bools:
        """Which segments run along these bars."""
        return np.ptp(self.segments[:, :, 1 - direction], axis=1) < self.tolerance

    @property
    def columns(self) -> dict[int, Floats]:
        """The centre of each, by its place among the supports."""
        return {index: each.points.mean(axis=0) for index, each in enumerate(self.supports) if len(each.points)}

    @property
    def divided(self) -> bool:
        """Whether the engineer splits any of the load."""
        return any(choice.lines or choice.shares for choice in self.choices.values())

    def loads(self, factors: Mapping[str, float]) -> Floats:
        """The pressure on each face, then the load along each segment, then the force on each node."""
        plan, loads = self._plan, self._plan.loads(factors)
        spread = loads.pressure[self._faces] / plan.size**2, loads.line[self._segments] / plan.size
        return plan.moment * np.concatenate([*spread, loads.point[self._nodes]])

    def loaded(self, loads: Floats) -> tuple[Bools, Bools]:
        """The segments and the nodes that any row of `loads` acts on."""
        acting = np.asarray(loads.any(axis=0))[len(self.faces) :]
        return acting[: len(self.segments)], acting[len(self.segments) :]


def parts(slab: Slab) -> list[Slab | Zone]:
    return [slab, *slab.zones]


def floors(model: Model, plan: Plan) -> list[Floor]:
    found = [Floor(model, plan, piece) for piece in shapely.get_parts(plan.region)]
    return sorted(found, key=lambda floor: list(model.slabs).index(floor.names[0]))
