"""The saved elastic field of each load case: that it balances the case, and its polynomials on a finer mesh."""

from __future__ import annotations

from collections.abc import Sequence
from math import comb
from typing import TYPE_CHECKING

import numpy as np
import shapely

from limitpy.arrays import Floats
from limitpy.certificate import RegionCases
from limitpy.verify import tolerances
from limitpy.verify.cyclic.regions.bodies import Balanced, Bodies, balanced
from limitpy.verify.findings import Findings, Unusable, floats
from limitpy.verify.frame.field import Stresses
from limitpy.verify.frame.loads import Loads, Passed, read_loads
from limitpy.verify.frame.peaks import control_points
from limitpy.verify.frame.structure import Frame
from limitpy.verify.region import polynomials
from limitpy.verify.region.layout import FIELD_MESH
from limitpy.verify.region.mesh import Mesh
from limitpy.verify.slab.plate import read_plate
from limitpy.verify.wall.panel import read_panel

if TYPE_CHECKING:
    from limitpy.model import Model

_BINOMIAL = np.array([[comb(k, j) for k in range(4)] for j in range(4)])
_POWER = np.maximum(np.arange(4) - np.arange(4)[:, None], 0)


class Cases:
    """Each case is checked at the largest factor that the history gives it, its `reach`."""

    def __init__(
        self, model: Model, frame: Frame | None, names: Sequence[str], saved: RegionCases, findings: Findings
    ) -> None:
        if not isinstance(saved, RegionCases):
            raise Unusable("the stresses of the load cases are not those of slabs or walls")
        self._model, self._frame, self._names, self._saved, self._findings = model, frame, names, saved, findings
        self.bodies = Bodies.of((read_plate if model.slabs else read_panel)(model, saved.mesh, ({}, {}), FIELD_MESH))
        self.mesh = self.bodies.laid.layout.mesh
        self.stresses = floats(saved.stresses, "the stresses of the cases", len(names), len(self.mesh.area), None, 3)
        self._starts = floats(saved.start_forces, "the start forces of the cases", len(names), len(model.members), 6)
        self.degree = polynomials.degree_of(self.stresses.shape[2], "the stresses of the cases")
        if not names or not max(np.abs(self.stresses).max(), np.abs(self._starts).max(initial=0)) < tolerances.RANGE[1]:
            raise Unusable("the load cases are none, or too large to compute")

    def force(self, reach: Floats) -> float:
        """By which residuals are measured: the mean stress of all the cases together, and the members' forces."""
        force = float(self.bodies.force(np.tensordot(reach, np.abs(self.stresses), 1)))
        if self._frame is not None:
            starts = float(reach @ np.abs(self._starts / self._frame.lever).max(axis=(1, 2)))
            force = max(force, min(starts, self._frame.least_capacity))
        return force

    def _balanced(self, index: int, size: float, force: float) -> Balanced:
        parts = self._saved.mesh, size * self.stresses[index], size * self._starts[index]
        return balanced(self._model, self._frame, {self._names[index]: size}, *parts, force)

    def check(self, reach: Floats) -> None:
        """The errors of all the cases may add up in one state, so it is their sum that is held."""
        force = self.force(reach)
        left = np.array([self._balanced(i, size, force).left if size else 0.0 for i, size in enumerate(reach.tolist())])
        self._findings.measure(
            "equilibrium",
            left.sum(keepdims=True),
            tolerances.EQUILIBRIUM,
            lambda _: f"the stresses of case {self._names[int(left.argmax())]!r} do not balance it",
        )

    def on(self, mesh: Mesh, degree: int) -> Floats:
        """The same polynomials (cases, triangles, coefficients, 3) on a mesh that cuts this one up."""
        own = self.mesh
        if degree < self.degree:
            raise Unusable("the residual field is of a lower degree than the elastic one")
        corners = mesh.vertices[mesh.triangles] + (mesh.origin - own.origin)
        tree = shapely.STRtree(shapely.polygons(own.vertices[own.triangles]))
        child, found = tree.query(shapely.points(corners.mean(axis=1)), "intersects")
        parent, same = np.zeros(len(corners), int), mesh.region[child] == own.region[found]
        parent[child[same]] = found[same]
        within = (corners - own.vertices[own.triangles[parent, :1]]) @ own.gradients[parent].transpose(0, 2, 1)
        within = np.dstack([1 - within.sum(axis=2), within])
        inside = (within.min(axis=(1, 2)) >= -tolerances.SAME_PLACE) & (mesh.region == own.region[parent])
        if not inside.all():
            where = mesh.near_triangle(int(inside.argmin()))
            raise Unusable(f"the triangle at {where} does not lie in one triangle of the elastic field")
        points = polynomials.lattice(degree)
        values = polynomials.basis(self.degree, (points @ within).reshape(-1, 3)).reshape(len(corners), len(points), -1)
        return np.linalg.inv(polynomials.basis(degree, points)) @ values @ self.stresses[:, parent]

    def in_members(self, *others: Stresses) -> MemberCases:
        assert self._frame is not None
        each = [self._balanced(index, 1.0, 1.0).members for index in range(len(self._names))]
        return MemberCases(self._model, self._frame, [forces for forces in each if forces], others)


class MemberCases:
    """The forces of the cases on stretches that suit them all and some `others`, as the checks of a frame take them."""

    def __init__(self, model: Model, frame: Frame, cases: Sequence[Stresses], others: Sequence[Stresses]) -> None:
        places = np.vstack([np.column_stack([each.loads.member, each.loads.start]) for each in (*cases, *others)])
        cuts = Passed(np.zeros((0, 9)), np.pad(np.unique(places, axis=0), ((0, 0), (0, 6))))
        self.unloaded: Loads = read_loads(model, frame, {}, {}, cuts)
        self.cubics = np.array([self.restated(each) for each in cases])
        self.points = np.array([control_points(cubics, self.unloaded.length) for cubics in self.cubics])

    def restated(self, forces: Stresses) -> Floats:
        mine = self.unloaded
        stretch = forces.loads.stretch_at(mine.member, mine.start + mine.length / 2)
        return (_BINOMIAL * (mine.start - forces.loads.start[stretch])[:, None, None] ** _POWER) @ forces.cubics[
            stretch
        ]
