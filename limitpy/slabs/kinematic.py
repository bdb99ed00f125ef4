"""The upper bound: a continuous deflection that is a polynomial on each triangle and may fold along every edge.

The program is the transpose of that: its unknowns are a moment at each Bernstein coefficient of curvature and of fold,
and its multipliers are the deflection.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from limitpy.arrays import Floats, Ints
from limitpy.mesh import bernstein
from limitpy.mesh.mesh import Geometry
from limitpy.program import ConicForm, Points, Solution
from limitpy.regions.elements import Dissipation, KinematicElements, Layout
from limitpy.regions.strength import Batches
from limitpy.regions.varying import means, side_means
from limitpy.slabs.plan import Plan
from limitpy.strength.plates import folding


@dataclass(frozen=True)
class Deformation(Dissipation):
    """A mechanism's strains and dissipation. The two sides of an edge each take half of its fold."""

    curvatures: Floats  # (triangles, coefficients, 3), times the area
    folds: Floats  # (triangles, 3, coefficients), times the length; sagging is positive


class Kinematic(KinematicElements[Plan]):
    """A triangle's equations are the coefficients of its deflection."""

    @property
    def _inner(self) -> int:
        """How many coefficients of curvature a triangle has."""
        return bernstein.count(self.degree - 2)

    @cached_property
    def _folds(self) -> tuple[Ints, Ints]:
        """The number of each coefficient of fold (triangles, 3, degree), or −1, and the side across each side.

        Two sides share a fold; but where the slope is held, each folds against the ground.
        """
        mesh, degree = self.mesh, self.degree
        own = np.arange(mesh.edge.size).reshape(-1, 3)
        held = self.plan.holds(mesh).slope[mesh.edge]
        against_ground = degree * (len(mesh.ends) + own[..., None]) + np.arange(degree)
        numbers = np.where(held[..., None], against_ground, mesh.along_edges(degree))
        real = held | (mesh.sharing == 2)
        numbers[real], numbers[~real] = np.unique(numbers[real], return_inverse=True)[1].reshape(-1, degree), -1
        return numbers, np.where(held, own, mesh.twin)

    @cached_property
    def layout(self) -> Layout:
        mesh, degree = self.mesh, self.degree
        holds = self.plan.holds(mesh)
        count, size, sides = len(mesh.triangles), bernstein.count(degree), bernstein.sides(degree)
        inside = np.setdiff1d(np.arange(size), sides)
        hold = np.concatenate([holds.vertex, np.repeat(holds.edge, degree - 1), np.repeat(holds.triangle, len(inside))])
        rows = np.zeros((count, size), int)
        rows[:, sides[:, 0]] = mesh.triangles
        rows[:, sides[:, 1:-1]] = len(mesh.vertices) + mesh.along_edges(degree - 1)
        rows[:, inside] = np.arange(len(hold) - count * len(inside), len(hold)).reshape(count, -1)
        moments = np.arange(3 * count * self._inner).reshape(count, -1)
        columns = np.hstack([moments, np.maximum(moments.size + self._folds[0].reshape(count, -1), 0)])
        return Layout(rows, columns, hold, np.full(size, 1 / size), np.eye(size)[sides].mean(axis=1))

    def local(self, geometry: Geometry) -> Floats:
        degree, slopes = self.degree, geometry.slopes
        count, size = len(slopes), bernstein.count(degree)
        weight = geometry.lengths * (self._folds[0][..., 0] >= 0) / degree
        outward = geometry.normals @ slopes.transpose(0, 2, 1) * weight[..., None]
        along = bernstein.derivatives(degree)[:, bernstein.sides(degree - 1)].transpose(1, 0, 2, 3)
        parts = [(outward[:, :, None] @ along.reshape(3, 3, -1)).reshape(count, -1, size)]
        if degree > 1:
            curvature = -(geometry.area / self._inner)[:, None, None, None] * bernstein.hessian(slopes, degree)
            parts.insert(0, curvature.transpose(0, 2, 1, 3).reshape(count, -1, size))
        return np.concatenate(parts, axis=1).transpose(0, 2, 1)

    @cached_property
    def _inside(self) -> tuple[Batches, Ints]:
        """The strength at each coefficient of curvature."""
        strengths, entry = self.plan.strength_on(self.mesh, means(self.degree - 2))
        return strengths, entry.ravel()

    @cached_property
    def _beside(self) -> tuple[Batches, Ints, Ints]:
        """The strength (sides, any) along each side, and beyond it. A fold beside a rigid face lies in the other."""
        strengths, entry = self.plan.strength_on(self.mesh, side_means(self.degree - 1 if self.plan.varying else 0))
        entry, across = entry.reshape(self.mesh.edge.size, -1), self._folds[1].ravel()
        beyond = np.where((across == np.arange(len(across)))[:, None], entry, entry[across, ::-1])
        rigid = np.repeat(self.plan.rigid[self.mesh.face], 3)[:, None]
        return strengths, np.where(rigid, beyond, entry), np.where(rigid[across], entry, beyond)

    def _limits(self, geometry: Geometry) -> Floats:
        """The sagging and hogging capacity (2, triangles, 3, degree) of each fold, in the weaker material beside it."""
        strengths, *entries = self._beside
        unit = np.repeat(folding(geometry.normals).reshape(-1, 3), entries[0].shape[1], axis=0)
        limits = [np.minimum(*(strengths.support(x.ravel(), sign * unit) for x in entries)) for sign in (1, -1)]
        return np.maximum(limits, 0.0).reshape(2, len(geometry.area), 3, -1) * np.ones(self.degree)

    def capacities(self, geometry: Geometry) -> Floats:
        """Their means (2, triangles, 3) along each side."""
        return self._limits(geometry).mean(axis=3)

    @cached_property
    def _capacities(self) -> Floats:
        return self._limits(self.mesh.geometry)

    @property
    def folds(self) -> Ints:
        """The unknown (triangles, 3, degree) that is the moment at each coefficient of fold, or −1."""
        return np.where(self._folds[0] < 0, -1, self.layout.columns[:, 3 * self._inner :].reshape(-1, 3, self.degree))

    def carried(self, geometry: Geometry, stresses: Floats) -> Floats:
        """A fold that turns keeps its share of a capacity that changes with its direction."""
        growth = (self._limits(geometry) / np.maximum(self._capacities, 1e-12)).reshape(2, len(stresses), -1)
        moments, folds = np.split(stresses, [3 * self._inner], axis=1)
        return np.hstack([moments, folds * np.where(folds > 0, *growth)])

    def points(self, unknowns: int) -> list[Points]:
        columns = self.layout.columns[:, : 3 * self._inner].reshape(-1, 3)
        strengths, entry = self._inside
        points = strengths.points(entry, columns, unknowns)
        numbers, first = np.unique(self._folds[0], return_index=True)
        limits = self._capacities.reshape(2, -1).T[first[numbers >= 0]]
        form = ConicForm.half_spaces(np.broadcast_to([[1.0], [-1.0]], (len(limits), 2, 1)), limits)
        return [*points, Points.on_unknowns(form, columns.size + np.arange(len(limits)), unknowns)]

    def deformation(self, motion: Floats) -> Deformation:
        mesh, (numbers, across) = self.mesh, self._folds
        count = len(mesh.triangles)
        curvatures, folds = np.split((self.balance.T @ motion)[self.layout.columns], [3 * self._inner], axis=1)
        halves = np.where(across == np.arange(3 * count).reshape(-1, 3), 1.0, 0.5)
        folds = folds.reshape(numbers.shape) * (numbers >= 0) * halves[..., None]
        (sagging, hogging), (strengths, entry) = self._capacities, self._inside
        inside = strengths.support(entry, curvatures.reshape(-1, 3))
        return Deformation(
            inside.reshape(count, self._inner).sum(axis=1),
            np.maximum(sagging * folds, -hogging * folds).sum(axis=2),
            self._inner * curvatures.reshape(count, self._inner, 3),
            self.degree * folds,
        )

    def unrest(self, solution: Solution, hubs: Ints) -> Floats:
        apart, whole = self._dissipations(self.deformation(self.motion(solution)).curvatures)
        return apart - whole
