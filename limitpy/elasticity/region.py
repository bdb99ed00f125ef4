"""What an elastic analysis needs to know of slabs or walls, beside their plan."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from limitpy.arrays import Bools, Floats, Ints
from limitpy.certificate import SlabField, WallField
from limitpy.elasticity.first_yield import Place
from limitpy.mesh import bernstein
from limitpy.mesh.mesh import Mesh, cross
from limitpy.regions.drawing import Drawing
from limitpy.regions.elements import StaticElements

if TYPE_CHECKING:
    from limitpy.elasticity.fields import Fields

KINK = np.radians(20)  # Short sides that meet at less than this stand for a curve.
SHORT, ALIKE = 0.2, 2.5  # Such a side is below this part of the whole, and this many times its neighbour's length.


def isotropic(modulus: Floats, nu: Floats) -> Floats:
    """The matrices (faces, 3, 3) from plane stresses to strains, and so from moments to curvatures."""
    one, zero = np.ones_like(nu), np.zeros_like(nu)
    return np.moveaxis(np.array([[one, -nu, zero], [-nu, one, zero], [zero, zero, 2 + 2 * nu]]) / modulus, -1, 0)


class Region(ABC):
    """Slabs or walls, with what an elastic analysis needs beside their plan. All is in the plan's scaled units."""

    plan: Any
    compliance: Floats  # (faces, 3, 3)
    groups: Sequence[Mapping[str, float]]
    mend: str  # for a singularity
    assumptions: list[str]

    @abstractmethod
    def static(self, mesh: Mesh, degree: int) -> StaticElements[Any]: ...

    def hubs(self) -> Ints:
        """The nodes that need a fan of triangles."""
        return self.plan.hubs(*map(self.plan.loads, self.groups))

    @abstractmethod
    def gauge(self, face: Ints, stresses: Floats) -> Floats:
        """The part of the elastic limit that stresses (points, components) use."""

    @abstractmethod
    def solution(self, fields: Fields, weights: Floats, factor: float) -> tuple[SlabField | WallField, Floats]:
        """The stresses and the displacements, in the model's units."""

    def components(self, fields: Fields) -> Floats:
        """The coefficients (triangles, count, components, groups) of all that `gauge` needs."""
        return fields.stresses

    def strains(self, mesh: Mesh, degree: int) -> Floats:
        """The coefficients (triangles, count, 3, groups) of the imposed strains."""
        return np.zeros((len(mesh.triangles), bernstein.count(degree), 3, len(self.groups)))

    def place(self, face: int, point: Floats) -> Place:
        plan, name = self.plan, list(self.plan.model.regions)[self.plan.body[face]]
        at = plan.origin + (point - plan.place(name, plan.origin)[0]) * plan.size
        return Place(name, tuple((at.round(10 - int(np.log10(plan.size))) + 0.0).tolist()))

    @cached_property
    def chords(self) -> Bools:
        return chords(self.plan)


def extent(plan: Drawing) -> float:
    """The size of the largest body."""
    return float(max(np.ptp(body.boundary, axis=0).max() for body in plan.model.regions.values()) / plan.size)


def chords(plan: Drawing) -> Bools:
    """Which segments stand for a piece of a curve. The last entry is for the sides that lie on none."""
    ends = np.vstack([plan.segments, plan.segments[:, ::-1]])
    vectors = plan.nodes[ends[:, 1]] - plan.nodes[ends[:, 0]]
    lengths, order = np.linalg.norm(vectors, axis=1), np.argsort(ends[:, 0], kind="stable")
    plain = order[np.bincount(ends[:, 0])[ends[order, 0]] == 2].reshape(-1, 2)
    one, other = np.vstack([plain, plain[:, ::-1]]).T
    kink = np.abs(np.arctan2(cross(vectors[one], vectors[other]), -(vectors[one] * vectors[other]).sum(axis=1)))
    curved = (kink > 1e-4) & (kink < KINK) & (lengths[one] < np.minimum(SHORT * extent(plan), ALIKE * lengths[other]))
    return np.isin(np.arange(len(plan.segments) + 1), one[curved] % len(plan.segments))
