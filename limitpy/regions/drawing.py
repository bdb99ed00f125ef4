"""Slabs or walls as one drawing of nodes, segments and faces.

Lengths are measured from `origin` in units of `size`. Levels are laid side by side, so that one mesh serves them all.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from limitpy.arrays import Bools, Floats, Ints
from limitpy.certificate import SlabMesh
from limitpy.mesh.arrangement import arrange, sides_of
from limitpy.mesh.generate import following, generate
from limitpy.mesh.mesh import Mesh
from limitpy.mesh.wedge import Wedge
from limitpy.model import Model
from limitpy.model.field_checks import refuse_unstated
from limitpy.model.outlines import TOLERANCE
from limitpy.regions.strength import Batches
from limitpy.regions.varying import Varying

APART = 2.0  # the distance between the copies of the plan for each level


class Hold(IntEnum):
    """What a support does. Where two meet, the greater rules."""

    NOTHING = 0
    UPWARD = 1
    BOTH_WAYS = 2


@dataclass(frozen=True)
class Loads:
    """Numbers on a slab. On a wall each has a last axis, for x and y."""

    pressure: Floats  # on each face
    line: Floats  # on each segment, and then 0 for the sides that lie on none
    point: Floats  # on each node

    def plus(self, factor: float, other: Loads) -> Loads:
        pairs = zip(vars(self).values(), vars(other).values(), strict=True)
        return type(self)(*(mine + factor * theirs for mine, theirs in pairs))

    def times(self, factor: float) -> Loads:
        return self.plus(factor - 1, self)


class Drawing(ABC):
    """The `bodies` are the model's slabs or its walls. With a wedge, only what lies in that is drawn."""

    strengths: Batches

    def __init__(
        self, model: Model, bodies: Mapping[str, Any], levels: Sequence[float], wedge: Wedge | None = None
    ) -> None:
        refuse_unstated(model)
        self.model, self._bodies, self._wedge = model, bodies, wedge
        outlines = np.vstack([body.boundary for body in bodies.values()])
        extent = np.ptp(outlines, axis=0).max()
        # A power of two scales every number exactly.
        self.origin, self.size = outlines.min(axis=0), 2.0 ** np.ceil(np.log2(extent))
        self.tolerance = TOLERANCE * extent / self.size
        self._shift = dict(zip(bodies, APART * np.unique(levels, return_inverse=True)[1], strict=True))
        self._draw()

    def place(self, body: str, points: Sequence | Floats) -> Floats:
        """The drawing's coordinates (points, 2) of points on a body."""
        return (np.reshape(points, (-1, 2)) - self.origin) / self.size + [self._shift[body], 0.0]

    @abstractmethod
    def _things(self) -> Iterator[tuple[str, object]]:
        """Each support and load, with the name of its body. Whatever is `at`, `along` or `over` something is drawn."""

    @abstractmethod
    def loads(self, factors: Mapping[str, float]) -> Loads:
        """The sum of the load cases, each times its factor."""

    def _draw(self) -> None:
        bodies, place = self._bodies, self.place
        rings = [place(name, ring) for name, body in bodies.items() for ring in (body.boundary, *body.openings)]
        self._areas = {
            name: shapely.Polygon(place(name, body.boundary), [place(name, hole) for hole in body.openings])
            for name, body in bodies.items()
        }
        areas = [(name, zone.boundary) for name, body in bodies.items() for zone in body.zones]
        points, lines = list(rings), [sides_of(ring, closed=True) for ring in rings]
        for name, thing in self._things():
            if at := getattr(thing, "at", None):
                points.append(place(name, at))
            elif along := getattr(thing, "along", None):
                lines.append(sides_of(place(name, along), closed=False))
            elif over := getattr(thing, "over", None):
                areas.append((name, over))
        fields = {name: body.field for name, body in bodies.items() if body.field}
        for name, field in fields.items():
            sides = np.sort(np.stack([field.triangles, np.roll(field.triangles, -1, axis=1)], axis=2), axis=2)
            lines.append(place(name, field.vertices)[np.unique(sides.reshape(-1, 2), axis=0)])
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
        self.body: Ints = within.argmax(axis=0)[within.any(axis=0)]
        self.region = shapely.union_all(self.faces)
        shapely.prepare(self.region)

        near = self.tolerance / 100
        kept = shapely.dwithin(self.region, shapely.points(graph.nodes), near)
        on_body = shapely.dwithin(self.region, shapely.centroid(shapes), near) & kept[graph.segments].all(axis=1)
        self.nodes, self.segments = graph.nodes[kept], (np.cumsum(kept) - 1)[graph.segments[on_body]]
        self._tree = shapely.STRtree(shapely.points(self.nodes[self.segments].mean(axis=1)))
        placed = {
            list(bodies).index(name): (place(name, field.corners).reshape(-1, 3, 2), field.coefficients)
            for name, field in fields.items()
        }
        self.varying = Varying(placed, self.body, self._inner) if placed else None

    def _with_mean_bars(self, strengths: Sequence[Any], layers: Sequence[str]) -> list[Any]:
        """The model's strength of each face, where a field covers it with the mean of that."""
        if self.varying is None:
            return list(strengths)
        means, covers = self.varying.coefficients.mean(axis=1).tolist(), self.varying.covers
        return [
            replace(strength, **dict(zip(layers, mean, strict=True))) if covered else strength
            for strength, mean, covered in zip(strengths, means, covers, strict=True)
        ]

    @property
    @abstractmethod
    def bar_unit(self) -> Floats:
        """For each face, what a capacity of 1 in `strengths` is in the model."""

    @property
    def rigid(self) -> Bools:
        """The faces that cannot yield, whatever their strength."""
        return np.zeros(len(self.faces), bool)

    def strength_on(self, mesh: Mesh, weights: Floats) -> tuple[Batches, Ints]:
        """Strengths, and the entry in them (triangles, weights) for each weighting of a field on each triangle."""
        face = np.repeat(mesh.face, len(weights))
        if self.varying is not None:
            bars = self.varying.on(mesh, weights)
            return self._varied(face, bars.reshape(len(face), bars.shape[2])), np.arange(len(face)).reshape(
                bars.shape[:2]
            )
        return self.strengths, face.reshape(len(mesh.face), len(weights))

    def strength_at(self, face: Ints, points: Floats) -> tuple[Batches, Ints]:
        """The same for points of the drawing in these faces."""
        if self.varying is None:
            return self.strengths, face
        return self._varied(face, self.varying.at(face, points)), np.arange(len(face))

    def _varied(self, face: Ints, bars: Floats) -> Batches:
        assert self.varying is not None
        strengths, varies = self.strengths, self.varying.covers[face, None]
        own = strengths.capacities[face, strengths.bars]
        return strengths.reinforced(face, np.where(varies, bars / self.bar_unit[face, None], own))

    def _node_at(self, body: str, point: Sequence) -> Ints:
        """The node at a point, or none if that is outside the wedge."""
        distance = np.linalg.norm(self.nodes - self.place(body, point), axis=1)
        return distance.argmin(keepdims=True)[: int(self._wedge is None or distance.min() <= 2 * self.tolerance)]

    def _segments_along(self, body: str, points: Sequence) -> Ints:
        """The segments on a polyline, each as often as the line passes over it."""
        lines = shapely.linestrings(sides_of(self.place(body, points), closed=False))
        line, segment = self._tree.query(lines, "dwithin", self.tolerance)
        ends = shapely.points(self.nodes[self.segments[segment]])
        return segment[shapely.dwithin(ends, lines[line, None], self.tolerance).all(axis=1)]

    def _faces_in(self, body: str, polygon: Sequence | None) -> Ints:
        inside = self.body == list(self._bodies).index(body)
        if polygon is not None:
            inside &= shapely.contains(shapely.Polygon(self.place(body, polygon)), self._inner)
        return np.flatnonzero(inside)

    def zones(self) -> Iterator[tuple[str, int | None, Ints]]:
        """The faces of each body, and then those of each of its zones. Where they overlap, the later one wins."""
        for name, body in self._bodies.items():
            yield name, None, self._faces_in(name, None)
            yield from ((name, index, self._faces_in(name, zone.boundary)) for index, zone in enumerate(body.zones))

    def total(self, loads: Loads) -> float:
        """The sum of the sizes of all the loads."""
        lengths = np.linalg.norm(np.diff(self.nodes[self.segments], axis=1), axis=2).ravel()
        parts = loads.pressure.T * shapely.area(self.faces), loads.line[:-1].T * lengths, loads.point.T
        return float(np.linalg.norm(np.atleast_2d(np.hstack(parts)), axis=0).sum())

    @cached_property
    def bare_mesh(self) -> Mesh:
        """The mesh of the drawing's own nodes."""
        return self.faced(following(self.region, self.nodes, self.segments, self.tolerance))

    @cached_property
    def openness(self) -> Floats:
        """The angle that the region fills round each node, in half turns."""
        bare, count = self.bare_mesh, len(self.nodes)
        return np.bincount(bare.triangles.ravel(), bare.geometry.angles.ravel(), count)[:count] / np.pi

    def mesh(self, triangles: float, hubs: Ints, guides: Floats) -> Mesh:
        """A first mesh with about this many triangles, not counting those that the drawing itself needs."""
        if self.varying is not None and self.varying.covers.all() and len(self.faces) >= triangles / 2:
            return self.bare_mesh  # A designed field fits its own mesh best.
        spacing = np.sqrt(self.region.area / triangles / 0.433)
        return self.faced(generate(self.region, self.nodes, self.segments, hubs, guides, spacing, self.tolerance))

    def face_at(self, points: Floats) -> Ints:
        return shapely.STRtree(self.faces).nearest(shapely.points(points))

    def faced(self, mesh: Mesh) -> Mesh:
        return replace(mesh, face=self.face_at(mesh.geometry.corners.mean(axis=1)))

    def stored(self, mesh: Mesh) -> SlabMesh:
        """The mesh in the model's coordinates."""
        body, shift = self.body[mesh.face], np.zeros(mesh.vertices.shape)
        shift[mesh.triangles, 0] = np.array(list(self._shift.values()))[body, None]
        return SlabMesh(self.origin, (mesh.vertices - shift) * self.size, mesh.triangles, body)
