"""Melan's bound: a residual field in the static elements, with the strength asked of every Bernstein coefficient."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from limitpy.arrays import Floats
from limitpy.certificate import FrameField, JoinedField, RegionMelanField
from limitpy.cyclic.regions.elastic import ElasticCases, Nested
from limitpy.cyclic.regions.programs import Tried
from limitpy.cyclic.states import History
from limitpy.frames.loads import Forces
from limitpy.joined.slabs import HeadedStatic
from limitpy.mesh import bernstein
from limitpy.mesh.mesh import Mesh
from limitpy.program import Balance, Solution
from limitpy.regions.elements import StaticElements
from limitpy.slabs.static import Static as SlabStatic
from limitpy.walls.static import Static as WallStatic


@dataclass(frozen=True)
class Residual:
    """In the plan's units, with the members' start forces in their own axes."""

    factor: float
    mesh: Mesh
    stresses: Floats
    start: Floats

    def drawn_back(self, share: float, safe: Residual | None) -> Residual:
        """This share of the field. The rest is that of the fixed loads alone, which lies on a coarser mesh."""
        stresses, start = share * self.stresses, share * self.start
        if safe is not None:
            rest = (1 - share) / safe.factor
            stresses = stresses + rest * Nested.of(safe.mesh, self.mesh).restated(safe.stresses)
            start = start + rest * safe.start
        return Residual(share * self.factor, self.mesh, stresses, start)

    def record(self, cases: ElasticCases) -> RegionMelanField:
        region = cases.part.field(self.mesh, self.stresses, self.factor)
        if cases.joined is None:
            return RegionMelanField(cases.record, region)
        start = -np.einsum("mij,mi->mj", cases.joined.frame.to_local, self.start)
        return RegionMelanField(cases.record, JoinedField(FrameField(self.factor, start), region))


class Lower(Tried[StaticElements]):
    def __init__(self, cases: ElasticCases, history: History, mesh: Mesh, before: Lower | None, factor: float) -> None:
        kind = WallStatic if cases.model.walls else HeadedStatic if cases.joined else SlabStatic
        super().__init__(cases, history, kind, cases.fields.degree, mesh, before)
        # Points that coincide are drawn a little into their own triangles.
        where = (0.9 * bernstein.lattice(cases.fields.degree)[0] + 0.1 / 3) @ mesh.geometry.corners
        self._triangle = np.repeat(np.arange(len(where)), 3 * where.shape[1])
        elastic = self.elastic.reshape(len(self._triangle), -1)
        self.begun(elastic, np.repeat(where.reshape(-1, 2), 3, axis=0), mesh.face[self._triangle], factor)
        self.forces: Forces | None = None

    def examined(self, solution: Solution, factor: float) -> tuple[Residual, float]:
        """The residual field and its worst utilisation. The states that exceed the strength become trials."""
        self.learn_corners(solution, factor)
        stresses = own = Balance(solution.program).one_sided(solution.stresses, solution.factor)
        used = max(float(sites.examined(stresses, factor, proved=True).max(initial=0.0)) for sites in self.sites)
        start = np.zeros((0, 6))
        if self.coupled is not None:
            of_frame, _, own = self.coupled.unknowns(stresses)
            self.forces = self.coupled.members.forces(of_frame, 0.0)
            start = self.forces.start
        return Residual(factor, self.mesh, self.elements.coefficients(own), start), used
