"""What the static and the kinematic discretisations share: assembly, loads, supports and the shape derivative."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import Generic, TypeVar

import numpy as np
from scipy import sparse

from limitpy.arrays import Floats, Ints
from limitpy.mesh.mesh import Geometry, Mesh
from limitpy.program import Balance, Points, Program, Solution
from limitpy.regions.drawing import Drawing, Hold, Loads
from limitpy.regions.strength import Batches
from limitpy.regions.varying import raised

NUDGE = 1e-6  # of a triangle's height, for differences

P = TypeVar("P", bound=Drawing)


@dataclass(frozen=True)
class Layout:
    """How a triangle's own equations and unknowns stand in the whole."""

    rows: Ints  # (triangles, equations); on a slab, the first equations of the whole are those of the vertices
    columns: Ints  # (triangles, unknowns)
    hold: Ints  # (all equations,): what a support does to each
    on_area: Floats  # (equations,): each one's part of the load on the triangle; (2, equations) if loads are vectors
    on_sides: Floats  # (3, …, equations): and of each number of the load on each side; it may differ by triangle


@dataclass(frozen=True)
class Elements(ABC, Generic[P]):
    """One discretisation of a plan under one loading, in the plan's scaled units."""

    plan: P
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
        """Each triangle's dissipation, less the most work that one constant stress could do on the same strains.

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

    def _line_loads(self, loads: Loads) -> Floats:
        """The numbers (triangles, 3, …) that state the line load on each side."""
        return loads.line[self.mesh.segment]

    def _local_loads(self, loads: Loads, geometry: Geometry) -> Floats:
        mesh, layout = self.mesh, self.layout
        count, size = layout.rows.shape
        inside = geometry.area[:, None] * loads.pressure[mesh.face].reshape(count, -1)
        along = geometry.lengths[..., None] * self._line_loads(loads).reshape(count, 3, -1) / mesh.sharing[..., None]
        on_sides = along.reshape(count, 1, -1) @ layout.on_sides.reshape(-1, along[0].size, size)
        return inside @ layout.on_area.reshape(-1, size) + on_sides[:, 0]

    def vector(self, loads: Loads) -> Floats:
        """The load on every equation."""
        layout = self.layout
        vector = np.bincount(
            layout.rows.ravel(), self._local_loads(loads, self.mesh.geometry).ravel(), len(layout.hold)
        )
        vector[: loads.point.size] += loads.point.ravel()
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


class StaticElements(Elements[P]):
    """The unknowns are the Bernstein coefficients of a tensor field, and strength is asked of each."""

    # A fan whose blades span the angle θ carries about 1 − θ²/6 of what a smooth one would.
    FAN = 1 / 6

    def coefficients(self, stresses: Floats) -> Floats:
        """The coefficients (triangles, count, 3) among the program's unknowns."""
        return stresses[self.layout.columns].reshape(len(self.mesh.triangles), -1, 3)

    @property
    def limited(self) -> Ints | slice:
        """The triangles whose strength has a limit."""
        return slice(None)

    @cached_property
    def _strength(self) -> tuple[Batches, Ints]:
        """That of each coefficient of the limited triangles."""
        strengths, entry = self.plan.strength_on(self.mesh, raised(self.degree))
        return strengths, entry[self.limited].ravel()

    def points(self, unknowns: int) -> list[Points]:
        strengths, entry = self._strength
        return strengths.points(entry, self.layout.columns[self.limited].reshape(-1, 3), unknowns)

    def utilisation(self, coefficients: Floats) -> float:
        strengths, entry = self._strength
        return float(strengths.gauge(entry, coefficients[self.limited].reshape(-1, 3)).max(initial=0.0))

    def unrest(self, solution: Solution, hubs: Ints) -> Floats:
        apart, whole = self._dissipations(self.coefficients(self.balance.T @ self.motion(solution)))
        blade = (self.mesh.geometry.angles * np.isin(self.mesh.triangles, hubs)).max(axis=1)
        return apart - whole + self.FAN * blade**2 * whole


@dataclass(frozen=True)
class Dissipation:
    """Where a mechanism dissipates. The two sides of an edge each take half of what the edge does."""

    in_triangles: Floats  # (triangles,)
    in_sides: Floats  # (triangles, 3)

    @property
    def dissipation(self) -> Floats:
        return self.in_triangles + self.in_sides.sum(axis=1)


class KinematicElements(Elements[P]):
    """The program is the transpose of a mechanism's strains, so its multipliers are the mechanism's coefficients."""

    @abstractmethod
    def deformation(self, motion: Floats) -> Dissipation: ...

    @property
    def forbidden(self) -> sparse.csr_array:
        """From the multipliers to the strains that the flow rule holds at exactly zero."""
        return sparse.csr_array((0, len(self.free)))

    def admissible(self, motion: Floats) -> Floats:
        """The motion nearest to a solver's that has none of those strains."""
        strains, motion = self.forbidden, motion.copy()
        if (none := np.zeros(strains.shape[0])).size:
            motion[self.free] = Balance(Program(strains, none, none, ())).restored(motion[self.free], 0.0)
        return motion
