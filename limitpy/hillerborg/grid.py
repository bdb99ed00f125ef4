"""The strips: a grid of rows, the stretches of each row's centre line on the slab, and what they bear on."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from scipy.spatial import KDTree

from limitpy.arrays import Floats, Ints
from limitpy.hillerborg.bands import Bands, bands, thinned, within
from limitpy.hillerborg.floor import Floor

CELLS, FEWEST_CELLS = 600, 250  # in the floor's box, under one loading and under many
ROWS_IN_A_SPAN, MOST_CELLS = 8, 2500
MOST_CORNERS = 16  # With more, they are those of a curve, and the grid does not follow them.


class Prop(NamedTuple):
    """Where a strip meets an edge or a wall that holds its deflection, its slope or both."""

    at: float
    support: int
    holds: bool
    clamps: bool


@dataclass(frozen=True)
class Strip:
    direction: int
    row: int
    start: float
    end: float
    props: tuple[Prop, ...]

    def held(self, end: float) -> bool:
        return any(prop.at == end for prop in self.props)


class Grid:
    """`lines[c]` are values of coordinate c, so the strips of direction d lie between `lines[1 - d]`.

    Two strips cross at a node, the centre of a cell. Load passes between them over `reach` each side of it.
    """

    def __init__(self, floor: Floor, loads: Floats) -> None:
        self.floor, self.bands = floor, (bands(floor, 0), bands(floor, 1))
        self.spacing = self._spacing(len(loads))
        self.lines = [self._lines(coordinate, self.bands[1 - coordinate], loads) for coordinate in (0, 1)]
        self.centres = [(lines[1:] + lines[:-1]) / 2 for lines in self.lines]
        self._cross([strip for direction in (0, 1) for strip in self._strips(direction)])
        self.direction = np.array([strip.direction for strip in self.strips], int)
        self.row = np.array([strip.row for strip in self.strips], int)
        self.sides = np.reshape([self.lines[1 - s.direction][s.row : s.row + 2] for s in self.strips], (-1, 2))
        self.width = np.ptp(self.sides, axis=1)
        (x, y), (left, bottom) = self.lines, np.meshgrid(self.lines[0][:-1], self.lines[1][:-1], indexing="ij")
        self.boxes = shapely.box(left, bottom, x[1:, None], y[1:])
        self.areas = shapely.area(shapely.intersection(self.boxes, floor.region))
        self.areas[self.areas < 1e-6 * shapely.area(self.boxes)] = 0.0

    def _spacing(self, loadings: int) -> float:
        floor, extent = self.floor, np.ptp(self.floor.box, axis=0)
        if stated := [choice.divisions for choice in floor.choices.values() if choice.divisions]:
            return floor.size / max(stated)
        even = np.sqrt(extent.prod() / max(CELLS / loadings, FEWEST_CELLS))
        span = min(np.diff(each.rows).max() for each in self.bands)
        return float(max(min(even, span / ROWS_IN_A_SPAN), np.sqrt(extent.prod() / MOST_CELLS), floor.size / 200))

    def _lines(self, coordinate: int, bands: Bands, loads: Floats) -> Floats:
        floor, spacing = self.floor, self.spacing
        along, (_, pressed) = floor.parallel(1 - coordinate), floor.loaded(loads)
        sides = floor.segments[along & (floor.on_rim | floor.held), 0, coordinate]
        lines = thinned(bands.edges, sides, floor.tolerance)
        points = [*(point for support in floor.supports for point in support.points), *floor.nodes[pressed]]
        marks = [*(point[coordinate] for point in points), *floor.segments[along, 0, coordinate]]
        # A strong band works as one beam, so it is one strip.
        beams = np.vstack([bands.stated, bands.strong])
        lines = thinned(lines, marks, spacing / 8)
        if len(corners := np.unique(floor.nodes[:, coordinate])) <= MOST_CORNERS:
            lines = thinned(lines, corners, spacing / 2)
        whole = (
            within((lines[1:] + lines[:-1]) / 2, beams) & (floor.parallel(0) | floor.parallel(1))[floor.on_rim].all()
        )
        counts = np.where(whole, 1, np.ceil(np.diff(lines) / spacing - 0.2).clip(1)).astype(int)
        parts = (np.linspace(*ends, count, endpoint=False) for ends, count in zip(pairwise(lines), counts, strict=True))
        return np.concatenate([*parts, lines[-1:]])

    def _strips(self, direction: int) -> Iterator[Strip]:
        floor = self.floor
        u, v = floor.segments[:, :, direction], floor.segments[:, :, 1 - direction]
        # Across a skew line of symmetry a strip does not meet its own image, so it ends there as at a free edge.
        clamps = (floor.kinds == "clamped") | ((floor.kinds == "symmetry") & floor.parallel(1 - direction))
        clamps &= floor.on_rim
        for row, centre in enumerate(self.centres[1 - direction]):
            met = np.flatnonzero((v[:, 0] <= centre) != (v[:, 1] <= centre))
            at = u[met, 0] + (centre - v[met, 0]) / (v[met, 1] - v[met, 0]) * (u[met, 1] - u[met, 0])
            props = sorted(
                Prop(float(place), int(floor.bearer[index]), bool(floor.held[index]), bool(clamps[index]))
                for place, index in zip(at, met, strict=True)
                if floor.held[index] or clamps[index]
            )
            for start, end in np.sort(at[floor.on_rim[met]]).reshape(-1, 2):
                yield Strip(direction, row, start, end, tuple(prop for prop in props if start <= prop.at <= end))

    def _cross(self, strips: list[Strip]) -> None:
        """Find the nodes, and keep the strips that have any."""
        shape = len(self.centres[0]), len(self.centres[1]), 2
        owner, reach = np.full(shape, -1), np.zeros(shape)
        for index, strip in enumerate(strips):
            d = strip.direction
            centres, half = self.centres[d], np.diff(self.lines[d]) / 2
            room = np.minimum(np.minimum(centres - strip.start, strip.end - centres), half)
            cells = np.flatnonzero(room > 0.02 * half)
            where = (strip.row, cells, d) if d else (cells, strip.row, d)
            owner[where], reach[where] = index, room[cells]
        crossed = (owner >= 0).all(axis=2)
        used, strip_of = np.unique(owner[crossed], return_inverse=True)
        self.strips, self.strip_of = [strips[index] for index in used], strip_of.reshape(-1, 2)
        self.cell, self.reach = np.argwhere(crossed), reach[crossed]
        self.nodes = np.column_stack([self.centres[c][self.cell[:, c]] for c in (0, 1)])
        self._node = np.where(crossed, crossed.cumsum().reshape(crossed.shape) - 1, -1)
        if not len(self.nodes):
            cause = "it is too slender for any two strips to cross on it"
            raise self.floor.model.error(("slabs", self.floor.names[0]), cause, "Turn its bars along it with `angle`")

    def cell_at(self, coordinate: int, values: Floats) -> Ints:
        return np.searchsorted(self.lines[coordinate][1:-1], values)

    def node_at(self, points: Floats) -> Ints:
        """That of each point's cell, or the nearest where the cell's centre is off the slab."""
        node = self._node[self.cell_at(0, points[:, 0]), self.cell_at(1, points[:, 1])]
        node[node < 0] = KDTree(self.nodes).query(points[node < 0])[1]
        return node

    def in_bands(self, kind: str) -> np.ndarray:
        """Which nodes lie in "stated", "strong" or "columns" bands of either direction."""
        return within(self.nodes[:, 1], getattr(self.bands[0], kind)) | within(
            self.nodes[:, 0], getattr(self.bands[1], kind)
        )
