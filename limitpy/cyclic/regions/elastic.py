"""The one elastic field on which both bounds rest, and how it was found to converge."""

from __future__ import annotations

import math
import time
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from limitpy.arrays import Bools, Floats, Ints
from limitpy.certificate import RegionCases
from limitpy.cyclic.regions import averaging
from limitpy.cyclic.states import History
from limitpy.elasticity.fields import Fields
from limitpy.elasticity.first_mesh import first_mesh
from limitpy.elasticity.joined import Joined, JoinedFields
from limitpy.elasticity.refinement import DEGREE, RADIUS
from limitpy.elasticity.region import Region, extent
from limitpy.elasticity.samples import Samples, singular_nodes
from limitpy.elasticity.slab import Slabs
from limitpy.elasticity.wall import Walls
from limitpy.errors import ModelError
from limitpy.frames.loads import locate, powers, slopes
from limitpy.joined.slabs import FramedPlan
from limitpy.mesh import bernstein
from limitpy.mesh.mesh import Mesh
from limitpy.mesh.refine import holding, refined
from limitpy.model import Model
from limitpy.slabs.symmetry import Part
from limitpy.walls.whole import Whole

# Every triangle of this mesh is in every plastic program. At a gap of 1%, it stops growing past this many.
MOST_TRIANGLES = 400
# The estimate may be this many gaps. It is the distance from a field of one degree less, so several times the error.
ROOM = 2.0
REFINED = 0.6
SHORTEST, LONGEST = 1e-3, 0.5  # averaging lengths, as parts of a body's size


@dataclass(frozen=True)
class Nested:
    """A mesh that cuts up another: the triangle that each lies in, and its corners' barycentric coordinates there."""

    parent: Ints
    corners: Floats  # (triangles, 3, 3)

    @classmethod
    def of(cls, coarse: Mesh, fine: Mesh) -> Nested:
        old, new = coarse.geometry, fine.geometry.corners
        parent = shapely.STRtree(shapely.polygons(old.corners)).query(shapely.points(new.mean(axis=1)), "intersects")
        parent = parent[1][np.unique(parent[0], return_index=True)[1]]
        return cls(parent, (new - old.corners[parent, :1]) @ old.slopes[parent].transpose(0, 2, 1) + np.eye(3)[0])

    def restated(self, coefficients: Floats) -> Floats:
        """The same polynomials (triangles, count, ...) on the finer mesh."""
        degree, count = bernstein.degree_of(coefficients.shape[1]), coefficients.shape[1]
        lattice = bernstein.lattice(degree)[0]
        values = bernstein.values(degree, (lattice @ self.corners).reshape(-1, 3)).reshape(-1, count, count)
        own = coefficients[self.parent]
        return (np.linalg.inv(bernstein.values(degree, lattice)) @ values @ own.reshape(*own.shape[:2], -1)).reshape(
            own.shape
        )


def refuse_plane_strain(model: Model) -> None:
    for name, wall in model.walls.items():
        if any(model.wall_strength(name, zone).plane == "strain" for zone in (None, *range(len(wall.zones)))):
            cause = "shakedown does not support plane strain, where the stress across the plane yields in cycles too"
            raise model.error(
                ("walls", name), cause, "Use `collapse` or `elastic`, or plane stress if the wall is thin"
            )


class ElasticCases:
    """`stresses` (triangles, count, 3, cases) are in the plan's units. Making one raises `Unbalanced`."""

    def __init__(self, model: Model, history: History, gap: float, length: float | None, deadline: float) -> None:
        refuse_plane_strain(model)
        groups = [{case: 1.0} for case in history.cases]
        self.model, self.history, self.length = model, history, length
        self.joined = joined = Joined(model, groups) if model.members else None
        self.region: Region = joined.region if joined else (Slabs if model.slabs else Walls)(model, groups)
        self.plan = plan = self.region.plan
        if plan.varying is not None:
            cause, mend = "shakedown does not support a `field` of capacities", "Give the capacities by `zones`"
            raise model.error(("slabs" if model.slabs else "walls",), cause, mend)
        self.part: Part | Whole = Part(plan, None) if model.slabs else Whole(plan)
        self.hubs = joined.structure.hubs(*map(plan.loads, groups)) if joined else self.region.hubs()
        size = extent(plan) * plan.size
        if length is not None and not SHORTEST * size <= length <= LONGEST * size:
            cause = f"the averaging length must be from {SHORTEST * size:g} to {LONGEST * size:g}, not {length:g}"
            raise ModelError(cause, "It is in the model's unit of length. Try the width of a column or a bearing")

        # Half of the widest swing of each case. What never varies cannot alternate, and a residual field can undo it.
        low, high = (
            pick([[box.fixed, box.middle + sign * np.abs(box.spread).sum(axis=0)] for box in history.boxes], axis=0)
            for sign, pick in ((-1, np.min), (1, np.max))
        )
        self._swing = (high - low).sum(axis=0) / 2
        self._weights = self._swing if self._swing.any() else history.reach.sum(axis=0)
        mesh = first_mesh(plan, self.hubs)
        nodes, singular = singular_nodes(
            self.region, mesh, self._solved, joined.junctions() if joined else self.hubs[:0]
        )
        self.singular = nodes[singular.any(axis=1)]
        self.places = self._places(mesh, self.singular)
        if length is None and (varying := nodes[singular[:, self._swing > 0].any(axis=1)]).size:
            raise self._singular(self._places(mesh, varying))
        self.radius = RADIUS * extent(plan) if length is None else length / plan.size / 2
        self.centres = plan.nodes[self.singular]
        self.tolerance, self.rounds = ROOM * gap, list[dict[str, Any]]()
        mesh = mesh if length is None else averaging.resolved(mesh, self.centres, self.radius)
        self.fields = fields = self._converged(mesh, MOST_TRIANGLES * min(max(0.01 / gap, 1) ** 0.5, 5), deadline)
        self.mesh, self.stresses = fields.mesh, fields.stresses
        if length is not None:
            self.stresses = averaging.averaged(fields, self.centres, self.radius, self.rigid(self.mesh), self._weights)
        stored = [self.stored(self.mesh, case) for case in np.moveaxis(self.stresses, -1, 0)]
        starts = np.zeros((len(groups), 0, 6))
        if joined and isinstance(fields, JoinedFields):
            starts = -np.einsum("mij,cmi->cmj", joined.frame.to_local, [each.start for each in fields.forces])
        self.record = RegionCases(plan.stored(self.mesh), np.array(stored), starts)

    def stored(self, mesh: Mesh, stresses: Floats) -> Floats:
        """In the model's units."""
        plan = self.plan
        return stresses * (
            plan.moment if self.model.slabs else (plan.resultant / plan.thickness)[mesh.face, None, None]
        )

    def rigid(self, mesh: Mesh) -> Bools:
        """The triangles of column heads."""
        return self.plan.head[mesh.face] >= 0 if isinstance(self.plan, FramedPlan) else mesh.face < 0

    def _solved(self, mesh: Mesh, degree: int = DEGREE, rough: bool = False) -> Fields:
        return JoinedFields(self.joined, mesh, degree, rough) if self.joined else Fields(self.region, mesh, degree)

    def _places(self, mesh: Mesh, nodes: Ints) -> list[Any]:
        face = np.zeros(len(mesh.vertices), int)
        face[mesh.triangles] = mesh.face[:, None]
        return [self.region.place(face[node], mesh.vertices[node]) for node in nodes]

    def _singular(self, places: list[Any]) -> ModelError:
        own = [place for place in places if place.part == places[0].part]
        points = [f"({', '.join(f'{x + 0.0:.6g}' for x in place.point)})" for place in own[:4]]
        more = f" and {len(places) - len(points)} more points" * (len(places) > len(points))
        cause = (
            f"the elastic stress of a load that varies has no limit at {', '.join(points)}{more}, "
            "so it would yield to and fro there at any factor"
        )
        mend = (
            f"{self.region.mend}. Or give the length over which such a peak may be averaged, as the width of a column "
            "or a bearing: --averaging LENGTH, or averaging= in Python"
        )
        return self.model.error(("slabs" if self.model.slabs else "walls", own[0].part), cause, mend)

    def _converged(self, mesh: Mesh, most: float, deadline: float) -> Fields:
        """Only what varies matters to shakedown. The error is that in the energy and in the largest swing."""
        weights = self._weights
        while True:
            coarse, fine = self._solved(mesh, DEGREE - 1, rough=True), self._solved(mesh)
            clear = averaging.reached(mesh, self.centres, self.radius) < 0
            cases = np.diag(weights)[weights > 0]
            found = [fine.distance(coarse, case) for case in cases]
            shares = sum(each for _, each in found) * clear
            whole = sum(each.sum() / error**2 for error, each in found if error > 0)
            energy = math.sqrt(max(shares.sum(), 0.0) / (whole or 1.0))

            samples = Samples(self.region, mesh, self.centres, self.radius)
            rough, close = (
                np.sqrt(np.einsum("psc,s->pc", samples.of(each)[:, :3] ** 2, [1.0, 1.0, 2.0]))
                @ weights
                / self.plan.strengths.capacities.max(axis=1).clip(1e-9)[samples.face]
                for each in (coarse, fine)
            )
            peak = close.max(initial=0.0)
            doubt = samples.by_triangle((close + np.abs(close - rough)) / peak - 1 if peak else 0 * close) * clear
            self.rounds.append({"triangles": len(mesh.triangles), "energy": energy, "peak": float(doubt.max())})
            marked = (doubt > self.tolerance) | (holding(shares, REFINED) & (energy > self.tolerance))
            if not marked.any() or len(mesh.triangles) > most or time.perf_counter() > deadline:
                return fine
            mesh = refined(mesh, marked, self.hubs[:0])

    @property
    def error(self) -> float:
        return float(max(self.rounds[-1]["energy"], self.rounds[-1]["peak"]))

    def in_members(self, member: Ints, position: Floats, lean: Floats) -> Floats:
        """The forces (points, 6, cases) at `lean` along the tangent from these positions, on the side of `lean`."""
        assert isinstance(self.fields, JoinedFields)
        spans = self.fields.members.loads.spans
        span, part = locate(spans, member, position, ~np.signbit(lean))
        weights = powers(part) + (lean / spans.length[span])[:, None] * slopes(part)
        return np.einsum("pk,pkfc->pfc", weights, self.fields._cubics[span])
