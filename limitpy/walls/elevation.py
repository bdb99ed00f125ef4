"""A model's walls as one drawing: nodes, segments and faces, each with its support, strength and loads.

Stresses are multiplied by the thickness, and then measured in units of `resultant`, as line loads are. A line load has
a value at each end of its segment: `Loads.line` is (segments + 1, 2 ends, 2). No point carries a load.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from limitpy.arrays import Bools, Floats, Ints
from limitpy.mesh.mesh import Mesh
from limitpy.model import Model, SelfWeight, WallBodyLoad, WallLineLoad
from limitpy.model.field import LAYERS
from limitpy.regions.drawing import Drawing, Loads
from limitpy.walls.strength import Strengths

CORNER = 0.2  # half turns: a line that bends by less stands for a curve


@dataclass(frozen=True)
class Bearing:
    """One support, the segments that rest on it, and whether it holds x and y."""

    wall: str
    name: str
    segments: Ints
    holds: tuple[bool, bool]


class Elevation(Drawing):
    strengths: Strengths

    def __init__(self, model: Model) -> None:
        super().__init__(model, model.walls, [0.0] * len(model.walls))
        self._name_faces()
        self.bearings = [
            Bearing(
                name,
                support.name or f"support {number}",
                self._segments_along(name, support.along),
                ("ux" in support.fix, "uy" in support.fix),
            )
            for name, wall in model.walls.items()
            for number, support in enumerate(wall.supports, start=1)
        ]

    def _things(self) -> Iterator[tuple[str, object]]:
        for name, wall in self.model.walls.items():
            yield from ((name, support) for support in wall.supports)
        for loads in self.model.loads.values():
            yield from ((load.wall, load) for load in loads if isinstance(load, WallLineLoad))

    def _name_faces(self) -> None:
        model, zones, last = self.model, list(self.zones()), np.zeros(len(self.faces), int)
        for index, (_, _, faces) in enumerate(zones):
            last[faces] = index
        self.zone = [zones[index][:2] for index in last]  # of each face: its wall's name, and its zone or None
        strengths = self._with_mean_bars([model.wall_strength(*zone) for zone in self.zone], LAYERS["wall"])
        self.thickness = np.array([strength.thickness for strength in strengths])
        self._weight = np.array([model.wall_material(*zone).unit_weight for zone in self.zone], float)
        fixed = [self._stated(combination.fixed) for combination in model.combinations.values()]
        self.strengths = Strengths(strengths, max(np.abs(x.pressure).max() + np.abs(x.line).max() for x in fixed))
        self.resultant = self.strengths.unit

    @property
    def bar_unit(self) -> Floats:
        return self.resultant / self.thickness

    @cached_property
    def held(self) -> Bools:
        """Whether a support holds each segment (segments + 1, 2) in x and in y. The last is for sides on none."""
        held = np.zeros((len(self.segments) + 1, 2), bool)
        for bearing in self.bearings:
            held[bearing.segments] |= bearing.holds
        return held

    @cached_property
    def seamed(self) -> Bools:
        """The segments (segments + 1,) that move by themselves in a mechanism: supports, and lines inside the wall."""
        bare, seamed = self.bare_mesh, self.held[:, 0] | self.held[:, 1]
        seamed[bare.segment[(bare.sharing == 2) & (bare.segment >= 0)]] = True
        return seamed

    def _add_ramp(self, line: Floats, load: WallLineLoad, factor: float) -> None:
        points = self.place(load.wall, load.along)
        reach = np.cumsum(np.linalg.norm(np.diff(points, axis=0, prepend=points[:1]), axis=1))
        first, last = factor * np.transpose([load.wx, load.wy])
        for leg in range(len(points) - 1):
            segments = self._segments_along(load.wall, load.along[leg : leg + 2])
            distance = reach[leg] + np.linalg.norm(self.nodes[self.segments[segments]] - points[leg], axis=2)
            line[segments] += first + (distance / reach[-1])[..., None] * (last - first)

    def _stated(self, factors: Mapping[str, float]) -> Loads:
        """The loads with their forces in the model's units."""
        body, line = np.zeros((len(self.faces), 2)), np.zeros((len(self.segments) + 1, 2, 2))
        for case, factor in factors.items():
            for load in self.model.loads[case] if factor else ():
                if isinstance(load, WallBodyLoad):
                    body[self._faces_in(load.wall, None)] += factor * np.array([load.bx, load.by])
                elif isinstance(load, WallLineLoad):
                    self._add_ramp(line, load, factor)
                elif isinstance(load, SelfWeight):
                    body[:, 1] -= factor * load.self_weight * self._weight
        return Loads(body * self.thickness[:, None] * self.size, line, np.zeros((0, 2)))

    def loads(self, factors: Mapping[str, float]) -> Loads:
        return Loads(*(part / self.resultant for part in vars(self._stated(factors)).values()))

    def total(self, loads: Loads) -> float:
        return super().total(replace(loads, line=np.abs(loads.line).mean(axis=1)))

    def ramps(self, mesh: Mesh, loads: Loads) -> tuple[Floats, Floats]:
        """The line load (triangles, 3, 2 ends, 2) at the ends of each side, and its gradient (triangles, 3, 2, 2)."""
        ends, (first, last) = self.nodes[self.segments][mesh.segment], np.moveaxis(loads.line[mesh.segment], 2, 0)
        chord = ends[:, :, 1] - ends[:, :, 0]
        gradient = (chord / (chord**2).sum(axis=2, keepdims=True))[..., None] * (last - first)[:, :, None]
        corners = mesh.geometry.corners
        points = np.stack([corners, np.roll(corners, -1, axis=1)], axis=2) - ends[:, :, :1]
        return first[:, :, None] + points @ gradient, gradient

    def hubs(self, *loads: Loads) -> Ints:
        """The nodes where stresses turn through a fan: where a load or a support ends, lines meet, or one bends.

        An outer corner that bears nothing needs none.
        """
        count, node = len(self.nodes), self.segments.ravel()
        state = np.hstack([np.repeat(self.held[:-1], 2, axis=0), *(x.line[:-1].reshape(-1, 2) for x in loads)])
        state /= np.abs(state).max(axis=0) + 1e-300
        chords = np.diff(self.nodes[self.segments], axis=1) * [[1.0], [-1.0]]
        leaving = (chords / np.linalg.norm(chords, axis=2, keepdims=True)).reshape(-1, 2)
        bend, mean = np.zeros((count, 2)), np.zeros((count, state.shape[1]))
        np.add.at(bend, node, leaving)
        np.add.at(mean, node, state / 2)
        changes = np.bincount(node, np.abs(state - mean[node]).max(axis=1) > 1e-6, count) > 0
        bends = np.linalg.norm(bend, axis=1) > 2 * np.sin(CORNER * np.pi / 2)
        idle = (self.openness < 1) & ~mean.any(axis=1)
        return np.flatnonzero(changes | (np.bincount(node, minlength=count) != 2) | (bends & ~idle))
