"""A model's slabs as one drawing: nodes, segments and faces, each with its support, strength and loads.

Moments and forces are measured in units of `moment`.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from limitpy.arrays import Bools, Floats, Ints
from limitpy.mesh.mesh import Mesh
from limitpy.mesh.wedge import Wedge
from limitpy.model import Model, SelfWeight, SlabLineLoad, SlabPointLoad, SlabPressure, SlabStrength
from limitpy.model.field import LAYERS
from limitpy.regions.drawing import Drawing, Hold, Loads
from limitpy.slabs.strength import Strengths


@dataclass(frozen=True)
class Holds:
    vertex: Ints
    edge: Ints
    triangle: Ints
    slope: Bools  # of each edge


@dataclass(frozen=True)
class Bearing:
    """One support, and the nodes, segments or faces (dimension 0, 1 or 2) that rest on it."""

    slab: str
    name: str
    dimension: int
    parts: Ints
    hold: Hold
    holds_slope: bool = False


class Plan(Drawing):
    """With a wedge, only what lies in that is drawn, and its sides are lines of symmetry."""

    strengths: Strengths

    def __init__(self, model: Model, wedge: Wedge | None = None) -> None:
        super().__init__(model, model.slabs, [slab.level for slab in model.slabs.values()], wedge)
        self.slab = self.body
        self._name_faces()
        self.bearings = list(self._bearings())

    def _things(self) -> Iterator[tuple[str, object]]:
        for name, slab in self.model.slabs.items():
            yield from ((name, support) for support in slab.supports)
        for loads in self.model.loads.values():
            yield from ((load.slab, load) for load in loads if hasattr(load, "slab"))

    def _name_faces(self) -> None:
        strengths: list[SlabStrength] = []
        material, self._weight = np.zeros(len(self.faces), int), np.zeros(len(self.faces))
        for name, zone, faces in self.zones():
            slab = self.model.slabs[name]
            weight = slab.weight if zone is None else slab.zones[zone].weight
            material[faces], self._weight[faces] = len(strengths), np.nan if weight is None else weight
            strengths.append(self.model.slab_strength(name, zone))
        self.strengths = Strengths(self._with_mean_bars([strengths[index] for index in material], LAYERS["slab"]))
        self.moment = self.strengths.unit

    @property
    def bar_unit(self) -> Floats:
        return np.full(len(self.faces), self.moment)

    def _bearings(self) -> Iterator[Bearing]:
        if self._wedge:
            cut = self._wedge.on_sides(self.nodes)[self.segments].all(axis=1).any(axis=1)
            yield Bearing("", "mirror", 1, np.flatnonzero(cut), Hold.NOTHING, holds_slope=True)
        for name, slab in self.model.slabs.items():
            ring, written = [*slab.boundary, slab.boundary[0]], np.array(slab.outline.sides)
            for side in np.unique(written):
                first, last = np.flatnonzero(written == side)[[0, -1]]
                kind = slab.edges[first]
                if kind != "free":
                    hold = Hold.UPWARD if slab.edge_uplift[first] else Hold.BOTH_WAYS
                    parts = self._segments_along(name, ring[first : last + 2])
                    held = Hold.NOTHING if kind == "symmetry" else hold
                    yield Bearing(name, f"edge {side + 1}", 1, parts, held, kind != "simple")
            for number, support in enumerate(slab.supports, start=1):
                label, hold = support.name or f"support {number}", Hold.UPWARD if support.uplift else Hold.BOTH_WAYS
                if support.at is not None:
                    yield Bearing(name, label, 0, self._node_at(name, support.at), hold)
                elif support.along is not None:
                    yield Bearing(name, label, 1, self._segments_along(name, support.along), hold)
                else:
                    yield Bearing(name, label, 2, self._faces_in(name, support.over), hold)

    def restraints(self) -> tuple[Ints, Ints, Ints, Bools]:
        """The hold on each node, segment and face, and whether each segment's slope is held.

        The segments' arrays end in an entry for the sides that lie on none.
        """
        held = [np.zeros(size, int) for size in (len(self.nodes), len(self.segments) + 1, len(self.faces))]
        slope = np.zeros(len(self.segments) + 1, bool)
        for bearing in self.bearings:
            np.maximum.at(held[bearing.dimension], bearing.parts, bearing.hold)
            if bearing.holds_slope:
                slope[bearing.parts] = True
        return held[0], held[1], held[2], slope

    def holds(self, mesh: Mesh) -> Holds:
        """The deflection is continuous, so what holds a triangle holds its edges, and what holds those their ends."""
        nodes, segments, faces, slope = self.restraints()
        segment, triangle = mesh.segment.flat[mesh.owner], faces[mesh.face]
        edge, vertex = segments[segment], np.pad(nodes, (0, len(mesh.vertices) - len(nodes)))
        np.maximum.at(edge, mesh.edge, triangle[:, None])
        np.maximum.at(vertex, mesh.ends, edge[:, None])
        return Holds(vertex, edge, triangle, slope[segment])

    def loads(self, factors: Mapping[str, float]) -> Loads:
        pressure, line, point = (np.zeros(n) for n in (len(self.faces), len(self.segments) + 1, len(self.nodes)))
        for case, factor in factors.items():
            for load in self.model.loads[case] if factor else ():
                if isinstance(load, SlabPressure):
                    pressure[self._faces_in(load.slab, load.over)] += factor * load.pressure
                elif isinstance(load, SlabLineLoad):
                    np.add.at(line, self._segments_along(load.slab, load.along), factor * load.w)
                elif isinstance(load, SlabPointLoad):
                    point[self._node_at(load.slab, load.at)] += factor * load.force
                elif isinstance(load, SelfWeight):
                    pressure += factor * load.self_weight * self._weight
        if self._wedge:
            point *= self._wedge.share(self.nodes)
            line[:-1] *= self._wedge.share(self.nodes[self.segments].mean(axis=1))
        return Loads(pressure * self.size**2 / self.moment, line * self.size / self.moment, point / self.moment)

    def hubs(self, *loads: Loads) -> Ints:
        """The nodes where moments turn through a fan: point loads, columns, ends of walls and re-entrant corners."""
        bare, angle = self.bare_mesh, self.openness
        count, (columns, segments, *_) = len(self.nodes), self.restraints()
        walls = np.bincount(self.segments[segments[:-1] > 0].ravel(), minlength=count)
        loaded = np.any([load.point != 0 for load in loads], axis=0)
        hubs = (
            ((loaded | (columns > 0)) & (walls == 0))
            | ((angle > 1.2) & (angle < 1.999))
            | ((walls == 1) & (angle > 0.9))
        )
        if not self.strengths.capacities.all():
            # With a zero capacity, a free edge leaves the moment one direction only. At a corner it must turn.
            free = bare.segment[(bare.sharing == 1) & (segments[bare.segment] != Hold.BOTH_WAYS)]
            hubs[self.segments[free]] |= np.abs(angle - 1)[self.segments[free]] > 0.1
        return np.flatnonzero(hubs)
