"""The velocity and the cracks of walls, from the mechanism of their upper bound."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from limitpy.arrays import Bools, Floats, Ints
from limitpy.certificate import WallMechanism
from limitpy.mesh import bernstein
from limitpy.mesh.mesh import Mesh, cross
from limitpy.model.quantities import Point
from limitpy.regions.varying import means, side_means
from limitpy.results.governing import Governing
from limitpy.results.piecewise import Piecewise, on_plan
from limitpy.results.views import Mechanism, Motion, index_of
from limitpy.strength.membranes import stretching
from limitpy.walls.elevation import Elevation

HAIRLINE = 0.02  # of the largest displacement: a smaller jump is not listed as a crack


class Velocity(NamedTuple):
    ux: Any
    uy: Any


@dataclass(frozen=True)
class Crack:
    """A straight stretch across which the velocity jumps. `opening` and `slip` are its means.

    A negative opening is crushing. Slip is positive if, seen from either side, the other moves to the left.
    """

    wall: str
    ends: tuple[Point, Point]
    length: float
    opening: float
    slip: float
    dissipation: float


@dataclass(frozen=True, eq=False)
class FlowMechanism(Mechanism):
    """Jumps do `crack_dissipation` of the dissipation, and strains the rest. `cracks` do most work first."""

    crack_dissipation: float
    cracks: tuple[Crack, ...] = field(repr=False)
    _velocities: Piecewise = field(repr=False)
    _walls: Mapping[str, int] = field(repr=False)

    def velocity(self, wall: str, x: ArrayLike, y: ArrayLike) -> Velocity:
        """The velocity at one point or at arrays of them. It is NaN off the wall."""
        values = self._velocities.at(index_of(wall, self._walls), x, y)[1]
        return Velocity(*(np.moveaxis(values, -1, 0) if values.ndim > 1 else values.tolist()))


class Jumps(NamedTuple):
    """Every side across which the velocity may jump, with the means of that jump."""

    triangle: Ints
    ends: Floats  # (sides, 2, 2)
    opening: Floats
    slip: Floats
    dissipation: Floats


class WallMotionReader(Motion):
    def __init__(self, governing: Governing) -> None:
        self.governing, self.model = governing, governing.certificate.model
        self._given = governing.accepted(WallMechanism)
        self._stored = Piecewise.at_least_linear(self._given.mesh, self._given.velocities)

    @property
    def largest(self) -> float:
        """A mechanism may be a seam that slides along between triangles at rest."""
        return max(self._stored.peak[0], float(np.linalg.norm(self._seams[1], axis=3).mean(axis=2).max()))

    @cached_property
    def velocities(self) -> Piecewise:
        return Piecewise(self._stored.mesh, self._stored.coefficients / self.largest)

    @cached_property
    def plan(self) -> Elevation:
        return Elevation(self.model)

    @cached_property
    def _mesh(self) -> Mesh:
        return on_plan(self.plan, self._stored.mesh)

    @property
    def outer(self) -> Bools:
        """Which sides (triangles, 3) lie on the boundary."""
        return self._mesh.sharing == 1

    @cached_property
    def _seams(self) -> tuple[Bools, Floats]:
        """Which sides (triangles, 3) lie on a seam, and its stored velocity (triangles, 3, degree + 1, 2)."""
        given, mesh, plan = self._given, self._mesh, self.plan
        weights = [len(given.mesh.vertices), 1]
        sides = np.stack([given.mesh.triangles, np.roll(given.mesh.triangles, -1, axis=1)], axis=2) @ weights
        seams = np.vstack([given.seams, given.seams[:, ::-1]]) @ weights
        _, side, seam = np.intersect1d(sides, seams, return_indices=True)
        velocities = np.zeros((sides.size, self._stored.degree + 1, 2))
        velocities[side] = np.vstack([given.seam_velocities, given.seam_velocities[:, ::-1]])[seam]
        held = plan.held[mesh.segment]
        loaded = np.any([plan.loads(factors).line for factors in self.governing.factors], axis=(0, 2, 3))
        on_seam = np.isin(sides, seams) | held.any(axis=2) | (loaded[mesh.segment] & (mesh.sharing == 2))
        return on_seam, velocities.reshape(len(sides), 3, -1, 2) * ~held[:, :, None]

    def dissipated(self, triangle: Ints, strains: Floats) -> Floats:
        """The dissipation (rows, points), per unit of area, of strains (rows, points, 3) in these triangles.

        The points are Bernstein coefficients, and the rows are all the triangles or all their sides.
        """
        count, on_sides = strains.shape[1], len(triangle) > len(self._mesh.face)
        weights = side_means(count - 1) if on_sides else means(bernstein.degree_of(count))
        strengths, entry = self.plan.strength_on(self._mesh, weights)
        return self.plan.resultant * strengths.support(entry.ravel(), strains.reshape(-1, 3)).reshape(len(strains), -1)

    @cached_property
    def strains(self) -> Piecewise:
        """εx, εy and γ inside the triangles."""
        velocities = self.velocities
        slopes = bernstein.gradient(velocities.geometry.slopes, velocities.degree) @ velocities.coefficients[:, None]
        strains = np.einsum("xuc,txku->tkc", stretching(np.eye(2)), slopes)
        return Piecewise.at_least_linear(velocities.mesh, strains)

    @cached_property
    def jumps(self) -> Jumps:
        mesh, velocities, (on_seam, seams) = self._mesh, self.velocities, self._seams
        along, geometry, twin = velocities.degree + 1, velocities.geometry, mesh.twin.ravel()
        on_seam, inner = on_seam.ravel(), mesh.sharing.ravel() == 2
        own = velocities.coefficients[:, bernstein.sides(along - 1)].reshape(-1, along, 2)
        jumps = np.where(on_seam[:, None, None], seams.reshape(own.shape) / self.largest, own[twin, ::-1]) - own
        normals, triangle = geometry.normals.reshape(-1, 2), np.arange(len(own)) // 3
        spent = self.dissipated(triangle, jumps @ stretching(normals))
        spent = np.where(on_seam[:, None], spent, np.minimum(spent, spent[twin, ::-1])).mean(axis=1)
        corners = velocities.mesh.origin + geometry.corners
        ends, mean = np.stack([corners, np.roll(corners, -1, axis=1)], axis=2).reshape(-1, 2, 2), jumps.mean(axis=1)
        parts = triangle, ends, (normals * mean).sum(axis=1), cross(normals, mean), spent * geometry.lengths.ravel()
        return Jumps(*(part[on_seam | (inner & mesh.owns.ravel())] for part in parts))

    @cached_property
    def mechanism(self) -> FlowMechanism:
        jumps, names = self.jumps, list(self.model.walls)
        order = np.argsort(-jumps.dissipation, kind="stable")
        triangle, ends, *numbers = (
            part[order[np.hypot(jumps.opening, jumps.slip)[order] > HAIRLINE]] for part in jumps
        )
        cracks = map(
            Crack,
            [names[wall] for wall in self._stored.mesh.slab[triangle]],
            [(tuple(start), tuple(end)) for start, end in ends.tolist()],
            np.hypot(*(ends[:, 1] - ends[:, 0]).T).tolist(),
            *(column.tolist() for column in numbers),
        )
        walls = {name: index for index, name in enumerate(names)}
        return FlowMechanism(*self.work, float(jumps.dissipation.sum()), tuple(cracks), self.velocities, walls)

    def to_dict(self) -> dict[str, Any]:
        (_, wall, point), mechanism = self._stored.peak, self.mechanism
        return super().to_dict() | {
            "peak": {"wall": list(self.model.walls)[wall], "point": point},
            "crack_dissipation": mechanism.crack_dissipation,
            "cracks": [asdict(crack) | {"ends": [list(end) for end in crack.ends]} for crack in mechanism.cracks],
        }
