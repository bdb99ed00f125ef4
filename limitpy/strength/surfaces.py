"""The strength of a member by its section's own yield surface, which no finite cone describes.

The program sees the surface from outside, through tangent planes that are added where they are needed. The gauge sees
it from inside. So a bound never rests on the planes.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

import numpy as np

from limitpy.arrays import Floats, Ints
from limitpy.program import ConicForm
from limitpy.sections import Surface
from limitpy.strength.members import Interaction, Statement, T, V, inequalities, parabola


@dataclass(frozen=True)
class SectionSurface(Interaction):
    """The rules `section` and `en1993`. The surface limits the first `width` forces, and `capacities` the others."""

    surface: Surface
    width: int

    def _combined(self, bending: Floats, sizes: Floats) -> Floats:
        """The gauge, from the surface's own gauge and the sizes of torque and shear."""
        t, v = sizes[:, T], sizes[:, V]
        if self.rule == "section":
            return np.maximum(np.sqrt(bending**2 + t**2 + self.shear * v**2), v)
        if self.shear:
            high = 2 * v > bending
            bending = np.where(high, 4 * v**2 / np.where(high, 4 * v - bending, 1.0), bending)
        return np.max([bending, t, v], axis=0)

    def gauge(self, forces: Floats) -> Floats:
        bending, _ = self.surface.gauge(forces[:, : self.width])
        return np.maximum(self._combined(bending, self.sizes(forces)), self.forbidden(forces))

    def ceiling(self, forces: Floats, floor: Floats) -> Floats:
        gauge = self._combined(self.surface.rough(forces[:, : self.width]), self.sizes(forces))
        near = np.flatnonzero(gauge > floor)
        if near.size:
            gauge[near] = self.take(near).gauge(forces[near])
        return np.maximum(gauge, self.forbidden(forces))

    def support(self, strains: Floats) -> Floats:
        directions = strains[:, : self.width]
        bending = (directions * self.surface.extreme(directions)).sum(axis=1)
        *_, t, v = self.works(strains)
        if self.rule == "section":
            return np.sqrt(bending**2 + t**2 + v**2) if self.shear else np.hypot(bending, t) + v
        return (v / 2 + parabola(v / 2, bending) if self.shear else bending + v) + t

    @cached_property
    def _statement(self) -> Statement:
        return Statement(inequalities("none", shear=False), self.capacities[0], self.unit)

    def _tangents(self, directions: Floats) -> Floats:
        """The planes that touch the domain with these normals."""
        return directions / self.take(np.zeros(len(directions), int)).support(directions)[:, None]

    def conic(self) -> ConicForm:
        """A coarse polyhedron round the surface, with the limits on torque and shear alone."""
        form = super().conic()
        corners = np.array([corner for corner in product((-1.0, 0.0, 1.0), repeat=self.width) if any(corner)])
        directions = np.zeros((len(corners), 6))
        directions[:, : self.width] = corners / self.surface.scale[: self.width]
        at = [form.zero] * len(corners)
        return replace(
            form,
            stress=np.insert(form.stress, at, self._tangents(directions), axis=1),
            limit=np.insert(form.limit, at, 1.0, axis=1),
            spare=np.insert(form.spare, at, 0.0, axis=0),
            linear=form.linear + len(corners),
        )

    def _normals(self, forces: Floats) -> Floats:
        """The direction of the gradient of the rule at each force."""
        bending, normal = self.surface.gauge(forces[:, : self.width])
        sizes = self.sizes(forces)
        normals = forces * self._inverse[:, 0] ** 2
        if self.rule == "section":
            normals[:, 4:] *= self.shear
            normals[:, : self.width] = bending[:, None] * normal
            return normals
        v = np.maximum(sizes[:, V], 1e-300)
        normals[:, 4:] *= (self.shear * 4 * np.maximum(2 * v / self._combined(bending, sizes) - 1, 0) / v)[:, None]
        normals[:, T] = 0.0
        normals[:, : self.width] = normal
        return normals

    def cuts(self, forces: Floats) -> tuple[Ints, Floats]:
        """The tangent plane nearest to each force, and a ring of neighbours.

        The next solution slides along the new plane, about as far as the square root of the present excess. The
        neighbours stop it sooner, which saves about half of the rounds.
        """
        size = np.where(self._inverse[0, 0] > 0, self.capacities[0, 0], 0.0) * [1, 1, 1, 1, self.shear, self.shear]
        size[: self.width] = self.surface.scale[: self.width]
        steps = np.diag(size)[size > 0]
        ring = np.vstack([np.zeros(6), *(reach * steps for reach in RING)])
        spread = np.sqrt(np.clip(self.gauge(forces) - 1, 0.0, 0.1))
        probes = (forces[:, None] + spread[:, None, None] * ring).reshape(-1, 6)
        point = np.repeat(np.arange(len(forces)), len(ring))
        normals = self.take(point)._normals(probes)
        real = normals.any(axis=1)
        return point[real], self._tangents(normals[real])


RING = (0.5, -0.5)
