"""The stresses, the reactions and the utilisation of walls, from the field of their lower bound."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from limitpy.arrays import Floats, Ints
from limitpy.certificate import WallField
from limitpy.mesh import bernstein
from limitpy.mesh.mesh import cross
from limitpy.model.frozen import FrozenMap
from limitpy.model.quantities import Point
from limitpy.results.governing import Governing
from limitpy.results.piecewise import Piecewise
from limitpy.results.region_field import RegionFieldReader
from limitpy.results.views import Forces
from limitpy.strength.membranes import principal_axes
from limitpy.walls.elevation import Elevation
from limitpy.walls.static import Static


class Stresses(NamedTuple):
    """Stresses in global axes, tension positive, and the part of the strength that they use.

    The principal stresses are s1 ≥ s2, and s1 acts at `angle` degrees anticlockwise from x.
    """

    sx: Any
    sy: Any
    txy: Any
    s1: Any
    s2: Any
    angle: Any
    utilisation: Any


class WallReaction(NamedTuple):
    """What a support exerts on its wall. `mz` is anticlockwise, about the support's centroid `at`."""

    fx: float
    fy: float
    mz: float
    at: Point


@dataclass(frozen=True, eq=False, repr=False)
class WallForces:
    """The stresses in one wall."""

    _reader: WallFieldReader
    _wall: int

    def at(self, x: ArrayLike, y: ArrayLike) -> Stresses:
        """The stresses at one point or at arrays of them. They are NaN off the wall."""
        return Stresses(*self._reader.at(self._wall, x, y))

    def __repr__(self) -> str:
        return f"<Stresses in wall {list(self._reader.model.walls)[self._wall]!r}>"


class WallFieldReader(RegionFieldReader):
    def __init__(self, governing: Governing) -> None:
        field = governing.accepted(WallField)
        self.stresses = Piecewise.at_least_linear(field.mesh, field.stresses)
        super().__init__(governing, field.factor, self.stresses)

    @cached_property
    def plan(self) -> Elevation:
        return Elevation(self.model)

    @cached_property
    def _scale(self) -> Floats:
        """From each triangle's stresses to the elevation's units."""
        return self.plan.thickness[self._mesh.face] / self.plan.resultant

    def gauge(self, strengths: Any, entry: Ints, triangle: Ints, stresses: Floats) -> Floats:
        return strengths.used(entry, stresses * self._scale[triangle, None])

    def described(self, tensors: Floats) -> Floats:
        first, second, angle = principal_axes(tensors)
        return np.concatenate([tensors, np.stack([first, second, np.degrees(angle)], axis=-1)], axis=-1)

    @cached_property
    def forces(self) -> Forces[WallForces]:
        return Forces(self.factor, self.model.walls, self._wall)

    def _wall(self, index: int) -> WallForces:
        return WallForces(self, index)

    @cached_property
    def reactions(self) -> Mapping[str, Mapping[str, WallReaction]]:
        """Supports that hold one line in one direction share its force equally."""
        plan, mesh, at_ends = self.plan, self._mesh, self._unbalanced()
        segment, ends = mesh.segment.flat[mesh.owner], plan.origin + plan.size * mesh.vertices[mesh.ends]
        holds = [np.isin(segment, bearing.segments)[:, None] & bearing.holds for bearing in plan.bearings]
        sharing = np.maximum(np.sum(holds, axis=0), 1)
        by_wall: dict[str, dict[str, WallReaction]] = {name: {} for name in self.model.walls}
        for bearing, held in zip(plan.bearings, holds, strict=True):
            forces, lengths = at_ends * (held / sharing)[:, None], np.hypot(*(ends[:, 1] - ends[:, 0]).T)
            x, y = centre = np.average(ends.mean(axis=1), axis=0, weights=lengths * held.any(axis=1))
            fx, fy = (forces.sum(axis=(0, 1)) + 0.0).tolist()
            moment = float(cross(ends - centre, forces).sum())
            by_wall[bearing.wall][bearing.name] = WallReaction(fx, fy, moment, (float(x), float(y)))
        return FrozenMap({name: FrozenMap(forces) for name, forces in by_wall.items()})

    def _unbalanced(self) -> Floats:
        """What must act on each edge beside its load, as equivalent forces (edges, 2, 2) at its two ends."""
        plan, mesh, degree = self.plan, self._mesh, self.stresses.degree
        loads = plan.loads(self._factors.at(self.factor))
        static = Static(plan, mesh, degree, loads, loads)
        left = static.balance @ (self.stresses.coefficients * self._scale[:, None, None]).ravel() - static.vector(loads)
        along = left[: 2 * (degree + 1) * len(mesh.ends)].reshape(len(mesh.ends), -1, 2)
        return plan.resultant * plan.size * bernstein.mean_products_on_line(1, degree) @ along

    def to_dict(self) -> dict[str, Any]:
        reactions = {
            wall: {name: each._asdict() | {"at": list(each.at)} for name, each in supports.items()}
            for wall, supports in self.reactions.items()
        }
        return {"forces": {"factor": self.factor, "walls": self.extremes(Stresses._fields[:5])}, "reactions": reactions}
