"""The moments, the reactions and the utilisation of slabs, from the field of their lower bound."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from limitpy.arrays import Floats, Ints
from limitpy.certificate import SlabField
from limitpy.mesh import bernstein
from limitpy.model.frozen import FrozenMap
from limitpy.results.governing import Governing
from limitpy.results.piecewise import Piecewise
from limitpy.results.region_field import RegionFieldReader
from limitpy.results.views import Forces
from limitpy.slabs.plan import Bearing, Hold, Plan
from limitpy.slabs.static import Static


class Moments(NamedTuple):
    """Moments per unit width in global axes, sagging positive, and the part of the strength that they use."""

    mx: Any
    my: Any
    mxy: Any
    utilisation: Any


@dataclass(frozen=True, eq=False, repr=False)
class SlabForces:
    """The moments in one slab."""

    _reader: SlabFieldReader
    _slab: int

    def at(self, x: ArrayLike, y: ArrayLike) -> Moments:
        """The moments at one point or at arrays of them. They are NaN off the slab."""
        return Moments(*self._reader.at(self._slab, x, y))

    def __repr__(self) -> str:
        return f"<Moments in slab {list(self._reader.model.slabs)[self._slab]!r}>"


class SlabFieldReader(RegionFieldReader):
    def __init__(self, governing: Governing) -> None:
        field = governing.accepted(SlabField)
        self.moments = Piecewise(field.mesh, field.moments)
        super().__init__(governing, field.factor, self.moments)

    @cached_property
    def plan(self) -> Plan:
        return Plan(self.model)

    def gauge(self, strengths: Any, entry: Ints, triangle: Ints, moments: Floats) -> Floats:
        return np.maximum(strengths.gauge(entry, moments / self.plan.moment), 0.0)

    @cached_property
    def forces(self) -> Forces[SlabForces]:
        return Forces(self.factor, self.model.slabs, self._slab)

    def _slab(self, index: int) -> SlabForces:
        return SlabForces(self, index)

    @cached_property
    def reactions(self) -> Mapping[str, Mapping[str, float]]:
        """Where supports meet, they share that place's force equally, but for one that could only push."""
        bearings = [bearing for bearing in self.plan.bearings if bearing.hold != Hold.NOTHING]
        held = self.plan.holds(self._mesh)
        rules = np.concatenate([held.vertex, held.edge, held.triangle])
        by_slab: dict[str, dict[str, float]] = {name: {} for name in self.model.slabs}
        if bearings:
            places = self._places(bearings).tocoo()
            bearing, place = places.coords
            ruling = np.array([each.hold for each in bearings])[bearing] == rules[place]
            bearing, place = bearing[ruling], place[ruling]
            forces = np.bincount(bearing, self._unbalanced()[place] / np.bincount(place)[place], len(bearings))
            for each, force in zip(bearings, forces.tolist(), strict=True):
                by_slab[each.slab][each.name] = by_slab[each.slab].get(each.name, 0.0) + force
        return FrozenMap({name: FrozenMap(forces) for name, forces in by_slab.items()})

    def _unbalanced(self) -> Floats:
        """The load that the moments leave to each vertex, each edge and each triangle, in that order."""
        plan, mesh, degree = self.plan, self._mesh, self.moments.degree
        loads = plan.loads(self._factors.at(self.factor))
        static = Static(plan, mesh, degree, loads, loads)
        left = plan.moment * static.vector(loads) - static.balance @ self.moments.coefficients.ravel()
        # An equation is one Bernstein coefficient of a whole edge's or triangle's force, which is their mean.
        vertices, edges, inside = len(mesh.vertices), len(mesh.ends), bernstein.count(degree - 2)
        shears = left[vertices : vertices + edges * degree].reshape(edges, degree)
        pressures = left[-len(mesh.triangles) * inside :].reshape(-1, inside)
        return np.concatenate([left[:vertices], shears.mean(axis=1), pressures.mean(axis=1)])

    def _places(self, bearings: list[Bearing]) -> sparse.csr_array:
        """Which vertices, edges and triangles rest on each bearing."""
        plan, mesh = self.plan, self._mesh
        vertices, edges, triangles = len(mesh.vertices), len(mesh.ends), len(mesh.triangles)
        first = np.cumsum([0, len(plan.nodes), len(plan.segments), len(plan.faces)])
        nodes, segment = np.arange(len(plan.nodes)), mesh.segment.flat[mesh.owner]
        edge = np.flatnonzero(segment >= 0)
        of_edge = np.column_stack([mesh.ends[edge], vertices + edge])
        of_triangle = np.column_stack([mesh.triangles, vertices + mesh.edge, vertices + edges + np.arange(triangles)])
        part = np.concatenate([nodes, np.repeat(first[1] + segment[edge], 3), np.repeat(first[2] + mesh.face, 7)])
        place = np.concatenate([nodes, of_edge.ravel(), of_triangle.ravel()])
        covers = sparse.csr_array((np.ones(len(part)), (part, place)), (first[3], vertices + edges + triangles))

        parts = [first[bearing.dimension] + bearing.parts for bearing in bearings]
        owner = np.repeat(np.arange(len(parts)), list(map(len, parts)))
        rests = sparse.csr_array((np.ones(len(owner)), (owner, np.concatenate(parts))), (len(parts), first[3]))
        return rests @ covers

    def to_dict(self) -> dict[str, Any]:
        reactions = {name: dict(forces) for name, forces in self.reactions.items()}
        return {"forces": {"factor": self.factor, "slabs": self.extremes(Moments._fields)}, "reactions": reactions}
