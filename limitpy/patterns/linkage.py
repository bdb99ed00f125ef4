"""Rigid panels hinged along given lines: the ways in which they can move, and the best of those.

Each panel deflects as a plane w = a + b·x + c·y, with x and y measured from its centre. A *corner* is a vertex of the
mesh as one of the panels at it sees it. The panels at a vertex must agree, and a support must see no deflection.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

from limitpy.arrays import Bools, Floats, Ints
from limitpy.mesh.generate import on_segments
from limitpy.mesh.mesh import Mesh
from limitpy.slabs.bounds import Upper, work_equation
from limitpy.slabs.kinematic import Kinematic
from limitpy.slabs.plan import Hold, Holds, Loads, Plan
from limitpy.yieldlines.proof import following
from limitpy.yieldlines.straight import linked

EXACT = 1e-9  # a smaller misfit of a unit motion is rounding error
FOLDS = 1e-6  # and so is a smaller rotation
FARTHEST = 1e6  # of a motion on which the scaled loads do unit work; it keeps the program bounded


@dataclass(frozen=True)
class Linkage:
    plan: Plan
    mesh: Mesh
    drawn: Bools  # (edges,): those on the pattern's lines
    moving: Bools  # (slabs,): those on the pattern's level
    seated: bool = False  # whether the slabs stay on the supports that they could lift off

    @classmethod
    def along(cls, plan: Plan, lines: Floats, moving: Bools, seated: bool) -> Linkage | None:
        """None if the lines (lines, 2, 2) lie too close together for a mesh."""
        if (mesh := following(plan, lines)) is None:
            return None
        on_lines = on_segments(mesh.geometry.corners, lines, plan.tolerance) >= 0
        return cls(plan, mesh, (on_lines & (mesh.sharing == 2)).flat[mesh.owner], moving, seated)

    @cached_property
    def holds(self) -> Holds:
        return self.plan.holds(self.mesh)

    @cached_property
    def supported(self) -> Bools:
        """The edges along which a support lets the slab fold, drawn or not."""
        return (self.mesh.segment.flat[self.mesh.owner] >= 0) & ((self.holds.edge > 0) | self.holds.slope)

    @cached_property
    def _beside(self) -> Ints:
        """The triangles (edges, 2) on either side of each edge."""
        return np.column_stack([self.mesh.owner, self.mesh.twin.flat[self.mesh.owner]]) // 3

    @cached_property
    def panel(self) -> Ints:
        """The panel of each triangle."""
        return linked(self._beside[~self.drawn & ~self.supported], len(self.mesh.triangles))

    @property
    def panels(self) -> int:
        return int(self.panel.max()) + 1

    @cached_property
    def corners(self) -> Ints:
        """The vertex and the panel (2, corners) of each corner, in the order of the vertices."""
        return np.array(np.divmod(np.unique(self.mesh.triangles * self.panels + self.panel[:, None]), self.panels))

    @cached_property
    def held(self) -> Bools:
        """The vertices that cannot deflect."""
        held = self.holds.vertex >= (Hold.UPWARD if self.seated else Hold.BOTH_WAYS)
        held[self.mesh.triangles[~self.moving[self.plan.slab[self.mesh.face]]]] = True
        return held

    @cached_property
    def conditions(self) -> sparse.csr_array:
        """The sums (conditions, corners) of deflections that must be zero."""
        vertex, own = self.corners[0], sparse.eye_array(self.corners.shape[1], format="csr")
        first, free = np.searchsorted(vertex, vertex), ~self.held[vertex]
        return (own - sparse.diags_array(1.0 * free) @ own[first])[~free | (first != np.arange(len(vertex)))]

    def deflecting(self, vertices: Floats) -> sparse.csr_array:
        """From the planes to the deflections (corners, 3 × panels), with the vertices at these places."""
        vertex, panel = self.corners
        sums = np.column_stack([np.bincount(panel, axis) for axis in self.mesh.vertices[vertex].T])
        arms = np.column_stack([np.ones(len(vertex)), vertices[vertex] - (sums / np.bincount(panel)[:, None])[panel]])
        places = np.repeat(np.arange(len(vertex)), 3), (3 * panel[:, None] + np.arange(3)).ravel()
        return sparse.csr_array((arms.ravel(), places), (len(vertex), 3 * self.panels))

    @cached_property
    def modes(self) -> tuple[Floats, int]:
        """Unit motions (3 × panels, motions), those that fit best first, and how many of them fit exactly."""
        misfit = (self.conditions @ self.deflecting(self.mesh.vertices)).toarray()
        square = np.vstack([misfit, np.zeros((max(misfit.shape[1] - len(misfit), 0), misfit.shape[1]))])
        _, sizes, motions = np.linalg.svd(square, full_matrices=False)
        return motions[::-1].T, int((sizes < EXACT).sum())

    @property
    def motions(self) -> Floats:
        return self.modes[0][:, : self.modes[1]]

    @cached_property
    def locked(self) -> Bools:
        """The drawn edges that no motion folds. A line over a support may well stay flat, and does not count."""
        slopes = self.motions.reshape(self.panels, 3, self.modes[1])[self.panel[self._beside], 1:]
        rotation = np.abs(slopes[:, 0] - slopes[:, 1]).max(axis=(1, 2), initial=0.0)
        return self.drawn & ~self.supported & (rotation < FOLDS)

    @property
    def complete(self) -> bool:
        """Whether it moves, and every line can take part."""
        return self.modes[1] > 0 and not self.locked.any()

    def best(self, fixed: Loads, scaled: Loads) -> Upper | None:
        """The motion with the least load factor; None if the scaled loads do work on none."""
        mesh, count, total = self.mesh, self.modes[1], self.plan.total(scaled)
        if not (count and total):
            return None
        kinematic = Kinematic(self.plan, mesh, 1, fixed, scaled)
        shapes = np.zeros((len(mesh.vertices), count))
        shapes[self.corners[0]] = self.deflecting(mesh.vertices) @ self.motions
        shapes[self.held] = 0.0

        # Where the slope is held each side folds against the ground by itself; elsewhere two sides share a fold.
        hinged = ((self.drawn | self.supported)[mesh.edge] & mesh.owns & (mesh.sharing == 2)) | (
            self.holds.slope[mesh.edge]
        )
        folds = (kinematic.balance.T @ shapes)[kinematic.layout.columns[hinged]]
        sagging, hogging = kinematic.capacities(mesh.geometry)[:, hinged]
        lifting, parts = self.holds.vertex == Hold.UPWARD, sparse.eye_array(len(folds))
        # The unknowns are the share of each motion, and the sagging and the hogging part of each fold.
        found = linprog(
            np.concatenate([-kinematic.vector(fixed) @ shapes, sagging, hogging]),
            np.pad(shapes[lifting], ((0, 0), (0, 2 * len(folds)))),
            np.zeros(lifting.sum()),
            sparse.block_array([[folds, -parts, parts], [kinematic.vector(scaled)[None] @ shapes / total, None, None]]),
            np.append(np.zeros(len(folds)), 1.0),
            np.repeat([[-FARTHEST, FARTHEST], [0.0, np.inf]], [count, 2 * len(folds)], axis=0),
        )
        if not found.success:
            return None
        deflections = shapes @ found.x[:count]
        return work_equation(kinematic, np.where(lifting, np.minimum(deflections, 0.0), deflections))
