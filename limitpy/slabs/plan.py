"""A model's slabs as one drawing: nodes, segments and faces, each with its support, strength and loads.

Lengths are measured from `origin` in units of `size`, and moments and forces in units of `moment`. The levels are laid
side by side, so that one mesh serves them all.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property

import numpy as np
import shapely

from limitpy.arrays import Bools, Floats, Ints
from limitpy.certificate import SlabMesh
from limitpy.mesh.arrangement import arrange, sides_of
from limitpy.mesh.generate import following, generate
from limitpy.mesh.mesh import Mesh
from limitpy.mesh.wedge import Wedge
from limitpy.model import Model, SelfWeight, SlabLineLoad, SlabPointLoad, SlabPressure, SlabStrength
from limitpy.model.outlines import TOLERANCE
from limitpy.slabs.strength import Strengths

APART = 2.0  # the distance between the copies of the plan for each level


class Hold(IntEnum):
    """What a support does. Where two meet, the greater rules."""

    NOTHING = 0
    UPWARD = 1
    BOTH_WAYS = 2


@dataclass(frozen=True)
class Holds:
    vertex: Ints
    edge: Ints
    triangle: Ints
    slope: Bools  # of each edge


@dataclass(frozen=True)
class Loads:
    pressure: Floats  # on each face
    line: Floats  # on each segment, and then 0 for the sides that lie on none
    point: Floats  # on each node

    def plus(self, factor: float, other: Loads) -> Loads:
        pairs = zip(vars(self).values(), vars(other).values(), strict=True)
        return Loads(*(mine + factor * theirs for mine, theirs in pairs))

    def times(self, factor: float) -> Loads:
        return self.plus(factor - 1, self)


@dataclass(frozen=True)
class Bearing:
    """One support, and the nodes, segments or faces (dimension 0, 1 or 2) that rest on it."""

    slab: str
    name: str
    dimension: int
    parts: Ints
    hold: Hold
    holds_slope: bool = False


class Plan:
    """With a wedge, only what lies in that is drawn, and its sides are lines of symmetry."""

    def __init__(self, model: Model, wedge: Wedge | None = None) -> None:
        self.model, self._wedge = model, wedge
        outlines = np.vstack([slab.boundary for slab in model.slabs.values()])
        extent = np.ptp(outlines, axis=0).max()
        # A power of two scales every number exactly.
        self.origin, self.size = outlines.min(axis=0), 2.0 ** np.ceil(np.log2(extent))
        self.tolerance = TOLERANCE * extent / self.size
        levels = np.unique([slab.level for slab in model.slabs.values()], return_inverse=True)[1]
        self._shift = dict(zip(model.slabs, APART * levels, strict=True))
        self._draw()
        self._name_faces()
        self.bearings = list(self._bearings())

    def place(self, slab: str, points: Sequence) -> Floats:
        """The drawing's coordinates (points, 2) of points on a slab."""
        return (np.reshape(points, (-1, 2)) - self.origin) / self.size + [self._shift[slab], 0.0]

    def _things(self) -> Iterator[tuple[str, object]]:
        for name, slab in self.model.slabs.items():
            yield from ((name, support) for support in slab.supports)
        for loads in self.model.loads.values():
            yield from ((load.slab, load) for load in loads if hasattr(load, "slab"))

    def _draw(self) -> None:
        slabs, place = self.model.slabs, self.place
        rings = [place(name, ring) for name, slab in slabs.items() for ring in (slab.boundary, *slab.openings)]
        self._areas = {
            name: shapely.Polygon(place(name, slab.boundary), [place(name, hole) for hole in slab.openings])
            for name, slab in slabs.items()
        }
        areas = [(name, zone.boundary) for name, slab in slabs.items() for zone in slab.zones]
        points, lines = list(rings), [sides_of(ring, closed=True) for ring in rings]
        for name, thing in self._things():
            if at := getattr(thing, "at", None):
                points.append(place(name, at))
            elif along := getattr(thing, "along", None):
                lines.append(sides_of(place(name, along), closed=False))
            elif over := getattr(thing, "over", None):
                areas.append((name, over))
        for name, ring in areas:
            # An area may stick out far enough to reach the copy of another level.
            inside = shapely.Polygon(place(name, ring)) & self._areas[name].envelope.buffer(0.1, join_style="mitre")
            rims = shapely.get_rings(shapely.get_parts(inside))
            lines += [sides_of(shapely.get_coordinates(rim), closed=False) for rim in rims]

        wedge = self._wedge
        graph = arrange(np.vstack([*lines, wedge.sides] if wedge else lines), np.vstack(points), self.tolerance)
        if wedge:
            graph = replace(graph, nodes=wedge.snapped(graph.nodes, self.tolerance))
        shapes = shapely.linestrings(graph.nodes[graph.segments])
        faces = shapely.get_parts(shapely.polygonize(shapes))
        inner = shapely.point_on_surface(faces)
        within = np.array([shapely.contains(area, inner) for area in self._areas.values()])
        if wedge:
            within &= wedge.contains(shapely.get_coordinates(inner))
        self.faces, self._inner = faces[within.any(axis=0)], inner[within.any(axis=0)]
        self.slab: Ints = within.argmax(axis=0)[within.any(axis=0)]
        self.region = shapely.union_all(self.faces)
        shapely.prepare(self.region)

        near = self.tolerance / 100
        kept = shapely.dwithin(self.region, shapely.points(graph.nodes), near)
        on_slab = shapely.dwithin(self.region, shapely.centroid(shapes), near) & kept[graph.segments].all(axis=1)
        self.nodes, self.segments = graph.nodes[kept], (np.cumsum(kept) - 1)[graph.segments[on_slab]]
        self._tree = shapely.STRtree(shapely.points(self.nodes[self.segments].mean(axis=1)))

    def _node_at(self, slab: str, point: Sequence) -> Ints:
        """The node at a point, or none if that is outside the wedge."""
        distance = np.linalg.norm(self.nodes - self.place(slab, point), axis=1)
        return distance.argmin(keepdims=True)[: int(self._wedge is None or distance.min() <= 2 * self.tolerance)]

    def _segments_along(self, slab: str, points: Sequence) -> Ints:
        """The segments on a polyline, each as often as the line passes over it."""
        lines = shapely.linestrings(sides_of(self.place(slab, points), closed=False))
        line, segment = self._tree.query(lines, "dwithin", self.tolerance)
        ends = shapely.points(self.nodes[self.segments[segment]])
        return segment[shapely.dwithin(ends, lines[line, None], self.tolerance).all(axis=1)]

    def _faces_in(self, slab: str, polygon: Sequence | None) -> Ints:
        inside = self.slab == list(self.model.slabs).index(slab)
        if polygon is not None:
            inside &= shapely.contains(shapely.Polygon(self.place(slab, polygon)), self._inner)
        return np.flatnonzero(inside)

    def _name_faces(self) -> None:
        strengths: list[SlabStrength] = []
        material, self._weight = np.zeros(len(self.faces), int), np.zeros(len(self.faces))
        for name, slab in self.model.slabs.items():
            parts = [(None, None, slab.weight), *((i, zone.boundary, zone.weight) for i, zone in enumerate(slab.zones))]
            for zone, polygon, weight in parts:
                faces = self._faces_in(name, polygon)
                material[faces], self._weight[faces] = len(strengths), np.nan if weight is None else weight
                strengths.append(self.model.slab_strength(name, zone))
        self.strengths = Strengths([strengths[index] for index in material])
        self.moment = self.strengths.unit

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

    def total(self, loads: Loads) -> float:
        """The sum of the sizes of all the loads."""
        lengths = np.linalg.norm(np.diff(self.nodes[self.segments], axis=1), axis=2).ravel()
        parts = loads.pressure * shapely.area(self.faces), loads.line[:-1] * lengths, loads.point
        return float(np.abs(np.concatenate(parts)).sum())

    @cached_property
    def bare_mesh(self) -> Mesh:
        """The mesh of the drawing's own nodes."""
        return self.faced(following(self.region, self.nodes, self.segments, self.tolerance))

    def hubs(self, *loads: Loads) -> Ints:
        """The nodes where moments turn through a fan: point loads, columns, ends of walls and re-entrant corners."""
        bare = self.bare_mesh
        count, (columns, segments, *_) = len(self.nodes), self.restraints()
        angle = np.bincount(bare.triangles.ravel(), bare.geometry.angles.ravel(), count)[:count] / np.pi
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

    def mesh(self, triangles: float, hubs: Ints, guides: Floats) -> Mesh:
        """A first mesh with about this many triangles, not counting those that the drawing itself needs."""
        spacing = np.sqrt(self.region.area / triangles / 0.433)
        return self.faced(generate(self.region, self.nodes, self.segments, hubs, guides, spacing, self.tolerance))

    def face_at(self, points: Floats) -> Ints:
        return shapely.STRtree(self.faces).nearest(shapely.points(points))

    def faced(self, mesh: Mesh) -> Mesh:
        return replace(mesh, face=self.face_at(mesh.geometry.corners.mean(axis=1)))

    def stored(self, mesh: Mesh) -> SlabMesh:
        """The mesh in the model's coordinates."""
        slab, shift = self.slab[mesh.face], np.zeros(mesh.vertices.shape)
        shift[mesh.triangles, 0] = np.array(list(self._shift.values()))[slab, None]
        return SlabMesh(self.origin, (mesh.vertices - shift) * self.size, mesh.triangles, slab)
