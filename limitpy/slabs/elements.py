"""What the static and the kinematic discretisations share: assembly, loads, supports and the shape derivative."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from limitpy.arrays import Floats, Ints
from limitpy.mesh.mesh import Geometry, Mesh
from limitpy.program import Points, Program, Solution
from limitpy.slabs.plan import Hold, Loads, Plan

NUDGE = 1e-6  # of a triangle's height, for differences


@dataclass(frozen=True)
class Layout:
    """How a triangle's own equations and unknowns stand in the whole."""

    rows: Ints  # (triangles, equations); the first equations of the whole are those of the vertices
    columns: Ints  # (triangles, unknowns)
    hold: Ints  # (all equations,): what a support does to each
    on_area: Floats  # (equations,): each one's part of the load on the triangle
    on_sides: Floats  # (3, equations): and of the load on each side


@dataclass(frozen=True)
class Elements(ABC):
    """One discretisation of a plan under one loading, in the plan's scaled units."""

    plan: Plan
    mesh: Mesh
    degree: int
    fixed: Loads
    scaled: Loads
    ceiling: float | None = None

    @property
    @abstractmethod
    def layout(self) -> Layout: ...

    @abstractmethod
    def local(self, geometry: Geometry) -> Floats:
        """The matrices (triangles, equations, unknowns) from stresses to the loads that they balance."""

    @abstractmethod
    def points(self, unknowns: int) -> list[Points]:
        """The stress points, in a program with this many unknowns."""

    @abstractmethod
    def unrest(self, solution: Solution, hubs: Ints) -> Floats:
        """Each triangle's dissipation, less the most work that one constant moment could do on the same strains.

        That is zero where the triangle is rigid or flows in one direction, and largest where the mesh is too coarse.
        """

    def _dissipations(self, strains: Floats) -> tuple[Floats, Floats]:
        """What each triangle's strains (triangles, points, 3) dissipate one by one, and when added together."""
        support, face = self.plan.strengths.padded.support, self.mesh.face
        apart = support(np.repeat(face, strains.shape[1]), strains.reshape(-1, 3))
        return apart.reshape(len(face), -1).sum(axis=1), support(face, strains.sum(axis=1))

    def carried(self, geometry: Geometry, stresses: Floats) -> Floats:
        """The stresses of each triangle if it had this geometry."""
        return stresses

    @cached_property
    def balance(self) -> sparse.csr_array:
        """B, with the equations of the supports still in it."""
        layout, local = self.layout, self.local(self.mesh.geometry)
        triangle, row, column = np.nonzero(local)
        entries = local[triangle, row, column], (layout.rows[triangle, row], layout.columns[triangle, column])
        return sparse.csr_array(entries, (len(layout.hold), layout.columns.max() + 1))

    def _local_loads(self, loads: Loads, geometry: Geometry) -> Floats:
        mesh, layout = self.mesh, self.layout
        along = geometry.lengths * loads.line[mesh.segment] / mesh.sharing
        return (geometry.area * loads.pressure[mesh.face])[:, None] * layout.on_area + along @ layout.on_sides

    def vector(self, loads: Loads) -> Floats:
        """The load on every equation."""
        layout = self.layout
        vector = np.bincount(
            layout.rows.ravel(), self._local_loads(loads, self.mesh.geometry).ravel(), len(layout.hold)
        )
        vector[: len(loads.point)] += loads.point
        return vector

    @cached_property
    def free(self) -> Ints:
        """The equations that the program keeps."""
        return np.flatnonzero(self.layout.hold != Hold.BOTH_WAYS)

    @cached_property
    def program(self) -> Program:
        lifting = np.flatnonzero(self.layout.hold[self.free] == Hold.UPWARD)
        count, stresses = len(lifting), self.balance.shape[1]
        pushes = sparse.csr_array((np.ones(count), (lifting, np.arange(count))), (len(self.free), count))
        points = (*self.points(stresses + count), Points.pushing(stresses + np.arange(count), stresses + count))
        balance = sparse.hstack([self.balance[self.free], pushes], format="csr")
        return Program(
            balance, self.vector(self.scaled)[self.free], self.vector(self.fixed)[self.free], points, self.ceiling
        )

    def motion(self, solution: Solution) -> Floats:
        """The multiplier of every equation; zero where a support holds it."""
        motion = np.zeros(len(self.layout.hold))
        motion[self.free] = solution.motion
        return np.where(self.layout.hold == Hold.UPWARD, np.minimum(motion, 0.0), motion)

    def shape_gradient(self, solution: Solution) -> Floats:
        """The derivative (vertices, 2) of the optimal factor by the positions of the vertices.

        It is that of the Lagrangian y·(B s − λ f − f0) at the solution, so it needs no further solve.
        """
        mesh, loads = self.mesh, self.fixed.plus(solution.factor, self.scaled)
        motion, stresses = self.motion(solution)[self.layout.rows], solution.stresses[self.layout.columns]

        def lagrangian(geometry: Geometry) -> Floats:
            balanced = (self.local(geometry) @ self.carried(geometry, stresses)[..., None])[..., 0]
            return ((balanced - self._local_loads(loads, geometry)) * motion).sum(axis=1)

        here, step = lagrangian(mesh.geometry), NUDGE * mesh.geometry.heights.min(axis=1)
        slopes = np.zeros((len(step), 3, 2))
        for corner, axis in np.ndindex(2, 2):
            corners = mesh.geometry.corners - mesh.geometry.corners[:, :1]
            corners[:, corner, axis] += step
            slopes[:, corner, axis] = (lagrangian(Geometry(corners)) - here) / step
        slopes[:, 2] = -slopes.sum(axis=1)
        gradient = np.zeros(mesh.vertices.shape)
        np.add.at(gradient, mesh.triangles, slopes)
        return gradient
