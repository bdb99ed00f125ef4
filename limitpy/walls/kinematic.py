"""The upper bound: a velocity that is a polynomial on each triangle and may jump across every edge.

The program is the transpose of that: its unknowns are a stress at each Bernstein coefficient of strain and of jump, and
its multipliers are the velocity. A jump j across the normal n strains as sym(n ⊗ j) does: it needs no rule of its own.

A seam is an edge with a velocity of its own, against which each side jumps in its own material. Supports hold seams.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from limitpy.arrays import Bools, Floats, Ints
from limitpy.mesh import bernstein
from limitpy.mesh.mesh import Geometry
from limitpy.program import Points, Solution
from limitpy.regions.drawing import Hold
from limitpy.regions.elements import Dissipation, KinematicElements, Layout
from limitpy.regions.strength import Batches
from limitpy.regions.varying import means, side_means
from limitpy.strength.membranes import stretching
from limitpy.walls.elements import WallElements
from limitpy.walls.elevation import Elevation


@dataclass(frozen=True)
class Deformation(Dissipation):
    """A mechanism's strains. Two sides that share a jump each take half of it."""

    strains: Floats  # (triangles, coefficients, 3), times the area
    jumps: Floats  # (triangles, 3, coefficients, 3): the strain of each side's jump, times the length
    excess: float  # over the flow rule: the most by which a jump, or a strain times a height, breaks it


class Kinematic(WallElements, KinematicElements[Elevation]):
    """A triangle's equations are the coefficients of its velocity, then of a seam on each side; x and y alternate.

    A side that is no seam has empty equations there.
    """

    @cached_property
    def seams(self) -> Bools:
        """Which sides (triangles, 3) lie on a seam."""
        return self.plan.seamed[self.mesh.segment]

    @cached_property
    def _jumping(self) -> Bools:
        return self.seams | (self.mesh.sharing == 2)

    @cached_property
    def _points(self) -> tuple[Ints, Ints]:
        """The stress point of each triangle's coefficients of strain and then of jump, and the face of every point."""
        mesh, along, count = self.mesh, self.degree + 1, len(self.mesh.triangles)
        own = along * (len(mesh.ends) + np.arange(3 * count).reshape(-1, 3, 1)) + np.arange(along)
        jumps = np.where(self.seams[..., None], own, mesh.along_edges(along))
        inner = np.arange(count * bernstein.count(self.degree - 1)).reshape(count, -1)
        jumps[self._jumping] = inner.size + np.unique(jumps[self._jumping], return_inverse=True)[1].reshape(-1, along)
        jumps[~self._jumping] = inner[np.nonzero(~self._jumping)[0], :1]
        points = np.hstack([inner, jumps.reshape(count, -1)])
        face = np.zeros(points.max() + 1, int)
        face[points] = mesh.face[:, None]
        return points, face

    @cached_property
    def layout(self) -> Layout:
        mesh, degree, seams = self.mesh, self.degree, self.seams
        count, size, along = len(mesh.triangles), bernstein.count(degree), degree + 1
        used, numbers = np.unique(mesh.along_edges(along)[seams], return_inverse=True)
        on_seams = np.zeros((count, 3, along), int)
        on_seams[seams] = count * size + numbers.reshape(-1, along)
        places = np.hstack([np.arange(count * size).reshape(count, -1), on_seams.reshape(count, -1)])
        held = self.plan.held[mesh.segment.flat[mesh.owner[used // along]]]

        # A line load works on the seam if there is one, and otherwise on the triangle.
        shares = bernstein.mean_products_on_line(1, degree) @ self._sides
        on_sides = np.kron(shares, np.eye(2)).reshape(2, 3, 2, 2, -1)[seams.astype(int), np.arange(3)]
        return Layout(
            (2 * places[..., None] + np.arange(2)).reshape(count, -1),
            (3 * self._points[0][..., None] + np.arange(3)).reshape(count, -1),
            np.pad(held.ravel() * Hold.BOTH_WAYS, (2 * count * size, 0)),
            np.kron((np.arange(places.shape[1]) < size) / size, np.eye(2)),
            on_sides,
        )

    @property
    def _sides(self) -> Floats:
        """The matrices (2, 3, degree + 1, places) that pick the coefficients along each side, and along its seam."""
        size, along = bernstein.count(self.degree), self.degree + 1
        picked = [bernstein.sides(self.degree), size + np.arange(3 * along).reshape(3, -1)]
        return np.eye(size + 3 * along)[np.array(picked)]

    def local(self, geometry: Geometry) -> Floats:
        degree, count, (inside, beyond) = self.degree, len(geometry.area), self._sides
        places, size, inner = inside.shape[-1], bernstein.count(degree), bernstein.count(degree - 1)
        local = np.zeros((count, places, 2, inner + 3 * (degree + 1), 3))
        slopes = stretching(geometry.area[:, None, None] / inner * geometry.slopes)
        local[:, :size, :, :inner] = np.tensordot(slopes, bernstein.derivatives(degree), (1, 0)).transpose(
            0, 4, 1, 3, 2
        )
        tractions = stretching(geometry.normals * (geometry.lengths * self._jumping / (degree + 1))[..., None])
        for picks, weight in ((inside, -tractions), (beyond, tractions * self.seams[..., None, None])):
            side, step, place = np.nonzero(picks)
            local[:, place, :, inner + side * (degree + 1) + step] = weight[:, side].swapaxes(0, 1)
        return local.reshape(count, 2 * places, -1)

    @cached_property
    def _strength(self) -> tuple[Batches, Ints]:
        """That of every stress point. Only a seam can part two materials, so a shared jump may take either side's."""
        weights = np.vstack([means(self.degree - 1), side_means(self.degree)])
        (strengths, entries), (points, face) = self.plan.strength_on(self.mesh, weights), self._points
        entry, inner = np.zeros(len(face), int), bernstein.count(self.degree - 1)
        entry[points] = entries
        entry[points[:, :inner]] = entries[:, :inner]  # A side that cannot jump has borrowed the first of these.
        return strengths, entry

    def points(self, unknowns: int) -> list[Points]:
        strengths, face = self._strength
        return strengths.points(face, np.arange(3 * len(face)).reshape(-1, 3), unknowns)

    @property
    def forbidden(self) -> sparse.csr_array:
        """The dilations, wherever the flow rule keeps the volume."""
        strengths, strains = self.plan.strengths, self.balance[self.free].T.tocsr()
        point = np.flatnonzero(((strengths.criterion == "coulomb") & (strengths.friction == 0))[self._points[1]])
        return strains[3 * point] + strains[3 * point + 1]

    def deformation(self, motion: Floats) -> Deformation:
        mesh, points, (strengths, face) = self.mesh, self._points[0], self._strength
        count, inner, along = len(points), bernstein.count(self.degree - 1), self.degree + 1
        strains = (self.balance.T @ motion).reshape(-1, 3)
        halves = np.where(self.seams, 1.0, 0.5 * self._jumping)
        spent, excess = strengths.support(face, strains)[points], strengths.excess(face, strains)[points]
        lengths = mesh.geometry.lengths
        reach = np.hstack(
            [np.repeat(lengths.max(1, keepdims=True) / 2 / inner, inner, 1), np.repeat(lengths / along, along, 1)]
        )
        return Deformation(
            spent[:, :inner].sum(axis=1),
            halves * spent[:, inner:].reshape(count, 3, -1).sum(axis=2),
            inner * strains[points[:, :inner]],
            along * halves[..., None, None] * strains[points[:, inner:]].reshape(count, 3, -1, 3),
            float((excess / reach * np.hstack([np.ones((count, inner)), np.repeat(halves > 0, along, 1)])).max()),
        )

    def _unrest(self, solution: Solution, hubs: Ints) -> tuple[Floats, Floats]:
        """A side answers for a jump that turns along it, as one does from opening to crushing."""
        deformation = self.deformation(self.motion(solution))
        strains, jumps = (part / part.shape[-2] for part in (deformation.strains, deformation.jumps))
        return strains, np.column_stack([np.subtract(*self._dissipations(jumps[:, side])) for side in range(3)])
