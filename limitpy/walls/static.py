"""The lower bound: stresses that are polynomials on each triangle, in exact equilibrium.

By parts, the work of σ on the strains and jumps of any velocity u is

    Σ ∫ −(div σ)·u dA  +  Σ ∫ (σ n)·u ds,

so these two must match the body force and the line loads. Each is matched coefficient by coefficient.
"""

from __future__ import annotations

from functools import cached_property

import numpy as np

from limitpy.arrays import Floats, Ints
from limitpy.mesh import bernstein
from limitpy.mesh.mesh import Geometry
from limitpy.program import Solution
from limitpy.regions.drawing import Hold
from limitpy.regions.elements import Layout, StaticElements
from limitpy.strength.membranes import stretching
from limitpy.walls.elements import WallElements
from limitpy.walls.elevation import Elevation


class Static(WallElements, StaticElements[Elevation]):
    """A triangle's equations are σ n times the length along its sides, then div σ inside; x and y alternate.

    Those of the edges come first in the whole: coefficient k of edge e, in its owner's direction, has the rows
    2 ((degree + 1) e + k) and the next.
    """

    @cached_property
    def layout(self) -> Layout:
        mesh, degree = self.mesh, self.degree
        count, inside = len(mesh.triangles), bernstein.count(degree - 1)
        held = np.repeat(self.plan.held[mesh.segment.flat[mesh.owner]], degree + 1, axis=0)
        places = np.hstack(
            [mesh.along_edges(degree + 1).reshape(count, -1), len(held) + np.arange(count * inside).reshape(count, -1)]
        )
        ramp = np.linspace([1.0, 0.0], [0.0, 1.0], degree + 1).T
        on_sides = np.kron(np.pad(np.kron(np.eye(3), ramp), ((0, 0), (0, inside))), np.eye(2))
        return Layout(
            (2 * places[..., None] + np.arange(2)).reshape(count, -1),
            np.arange(3 * count * bernstein.count(degree)).reshape(count, -1),
            np.pad(held.ravel() * Hold.BOTH_WAYS, (0, 2 * count * inside)),
            np.kron(np.arange(places.shape[1]) >= 3 * (degree + 1), np.eye(2)),
            on_sides.reshape(3, 2, 2, -1),
        )

    def local(self, geometry: Geometry) -> Floats:
        degree, count, size = self.degree, len(geometry.area), bernstein.count(self.degree)
        tractions = stretching(geometry.normals * geometry.lengths[..., None])
        sides = np.eye(size)[bernstein.sides(degree)][:, :, None, :, None] * tractions[:, :, None, :, None]
        slopes = stretching(-geometry.area[:, None, None] * geometry.slopes)
        inside = np.tensordot(slopes, bernstein.derivatives(degree), (1, 0)).transpose(0, 3, 1, 4, 2)
        return np.concatenate([part.reshape(count, -1, 3 * size) for part in (sides, inside)], axis=1)

    def _unrest(self, solution: Solution, hubs: Ints) -> tuple[Floats, Floats]:
        """The side that faces a hub answers for the width of its blade."""
        strains = self.coefficients(self.balance.T @ self.motion(solution))
        blades = self.mesh.geometry.angles * np.isin(self.mesh.triangles, hubs)
        return strains, self.FAN * np.roll(blades, 1, axis=1) ** 2 * self._dissipations(strains)[1][:, None]
