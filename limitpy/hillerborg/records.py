"""What goes on the drawing, as plain records.

Places are in the axes of the bars, which are the model's turned by the slab's `angle`. Loads are positive downward,
and moments are per unit width and positive in sagging. What varies with the loads is a tuple in the order of the
result's `loadings`.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from limitpy.arrays import Floats
from limitpy.hillerborg.bars import area
from limitpy.hillerborg.beams import sampled
from limitpy.hillerborg.layout import Steel, cells
from limitpy.hillerborg.ratios import Continuity
from limitpy.hillerborg.split import Split

Pair = tuple[float, float]
Numbers = tuple[float, ...]


class Cell(NamedTuple):
    """The force on a cell of the grid, and the parts that go along x and y. A negative part holds a strip up."""

    x: Pair
    y: Pair
    load: Numbers
    along_x: Numbers
    along_y: Numbers


class Strip(NamedTuple):
    """`loads` is the mean pressure between each two `stations`. `moments` are at the stations and midway between."""

    direction: str
    across: Pair
    stations: Numbers
    loads: tuple[Numbers, ...]
    moments: tuple[Numbers, ...]


class Band(NamedTuple):
    """One run of equal bars. The `moment` is what the strips ask, and the `capacity` what is provided."""

    name: str
    kind: str  # "edge", "middle", "column" or "strong"
    direction: str
    face: str
    across: Pair
    along: Pair
    moment: float
    reason: str  # "strips", "point force" or "nominal"
    capacity: float
    diameter: float | None
    spacing: float | None
    bar_area: float | None  # per unit width
    plan_area: float


class Reaction(NamedTuple):
    """The upward `force` from a support, which is the sum of the `forces` at its `points`."""

    slab: str
    name: str
    kind: str
    force: Numbers
    moment: Numbers  # the hogging moments of the strips that it clamps, summed
    ratio: float | None  # support moment over span moment, under the heaviest loading
    points: tuple[Pair, ...]
    forces: tuple[Numbers, ...]


class Element(NamedTuple):
    """The rectangle round a column that lines of zero shear bound: four corner-supported elements."""

    column: str
    x: Pair
    y: Pair


class FloorDesign(NamedTuple):
    """Slabs that are joined. `heaviest` is the place of that loading among all."""

    slabs: tuple[str, ...]
    angle: float
    heaviest: int
    load: Numbers
    split: tuple[Cell, ...]
    strips: tuple[Strip, ...]
    bands: tuple[Band, ...]
    reactions: tuple[Reaction, ...]
    elements: tuple[Element, ...]


def _frozen(values: Floats) -> tuple:
    return tuple(map(_frozen, values)) if np.ndim(values) > 1 else tuple((np.asarray(values) + 0.0).tolist())


def floor_design(split: Split, continuities: Sequence[Continuity], steel: Sequence[Steel]) -> FloorDesign:
    beams, grid, grains = split.beams, split.beams.grid, split.beams.grains
    forces = split.loads[:, grains.source] * grains.weight
    heaviest = int(np.abs(forces).sum(axis=1).argmax())
    sums = beams.loading @ split.loads.T + beams.moving @ split.unknowns[:, beams.transfers].T
    shares = np.nan_to_num(grains.share, nan=0.5)
    whole, along_x = (
        np.array([np.bincount(grains.node, row * part, len(grid.nodes)) for row in forces]).T for part in (1, shares)
    )
    along_x += split.unknowns[:, beams.transfers].T
    sides = [grid.lines[c][grid.cell[:, c, None] + np.arange(2)] for c in (0, 1)]
    return FloorDesign(
        tuple(grid.floor.names),
        grid.floor.angle,
        heaviest,
        _frozen(forces.sum(axis=1)),
        tuple(map(Cell._make, zip(*map(_frozen, (*sides, whole, along_x, whole - along_x)), strict=True))),
        tuple(_strips(split, sums[: beams.count].T)),
        tuple(_band(split, each) for each in steel),
        tuple(_reactions(split, continuities, heaviest)),
        tuple(_elements(split, heaviest)),
    )


def _strips(split: Split, forces: Floats) -> Iterator[Strip]:
    beams, grid = split.beams, split.beams.grid
    moments = sampled(split.curves, np.array([0.0, 0.5, 1.0])) * grid.floor.size
    for index, width in enumerate(grid.width):
        own = slice(*beams.first[index : index + 2])
        stations = np.append(beams.start[own], beams.end[own][-1])
        diagram = np.hstack([moments[:, own, :2].reshape(len(moments), -1), moments[:, own][:, -1, 2:]])
        numbers = grid.sides[index], stations, forces[:, own] / np.diff(stations) / width, diagram / width
        yield Strip("xy"[grid.direction[index]], *map(_frozen, numbers))


def _band(split: Split, steel: Steel) -> Band:
    grid, run, layer = split.beams.grid, steel.run, steel.layer
    d, letter = run.direction, "xy"[run.direction]
    return Band(
        f"{letter.upper()}{run.band + 1}",
        grid.bands[d].kind(*grid.bands[d].edges[run.band : run.band + 2]),
        letter,
        ("bottom", "top")[run.face],
        _frozen(grid.lines[1 - d][[run.rows.start, run.rows.stop]]),
        _frozen(grid.lines[d][[run.cells.start, run.cells.stop]]),
        run.moment,
        run.reason,
        steel.capacity,
        layer.diameter if layer else None,
        layer.spacing if layer else None,
        area(layer) if layer else None,
        float(grid.areas[cells(run)].sum()),
    )


def _reactions(split: Split, continuities: Sequence[Continuity], heaviest: int) -> Iterator[Reaction]:
    beams, grid = split.beams, split.beams.grid
    places = [(prop.at, grid.sides[i].mean())[:: -1 if grid.direction[i] else 1] for i, prop in beams.forces]
    points = np.vstack([np.reshape(places, (-1, 2)), beams.feet])
    bearer = np.array([*(prop.support for _, prop in beams.forces), *beams.foot_support])
    forces, curves = split.unknowns[:, np.append(beams.props, beams.columns)], split.curves
    strips = np.array([index for index, _ in beams.couples], int)
    ends = -grid.floor.size * beams.moment_at(strips, np.array([prop.at for _, prop in beams.couples])) @ curves.T
    for index, support in enumerate(grid.floor.supports):
        pairs = [each.moments(beams, curves[heaviest]) for each in continuities if each.support == index]
        over, between = (sum((pair[side] @ curves[heaviest]).item() for pair in pairs) for side in (0, 1))
        own, clamped = bearer == index, np.array([prop.support == index for _, prop in beams.couples], bool)
        yield Reaction(
            support.slab,
            support.name,
            support.kind,
            _frozen(forces[:, own].sum(axis=1)),
            _frozen(ends[clamped].sum(axis=0)),
            over / between if between > 1e-6 * np.abs(curves).max() else None,
            _frozen(points[own]),
            _frozen(forces[:, own]),
        )


def _elements(split: Split, heaviest: int) -> Iterator[Element]:
    """Each side lies where the moment of the strips through the column peaks, or at the end of an overhang."""
    beams, grid, curve = split.beams, split.beams.grid, split.curves[heaviest]
    for index, centre in grid.floor.columns.items():
        sides = []
        for d in (0, 1):
            own = np.unique(grid.strip_of[beams.under.node[beams.foot_support[beams.under.source] == index], d])
            strip = grid.strips[own[0]]
            stops = [p.at for p in strip.props if p.holds] + [
                other[d] for other in grid.floor.columns.values() if abs(other - centre)[1 - d] < 2 * grid.spacing
            ]
            ends = []
            for way, limit in ((-1, strip.start), (1, strip.end)):
                beyond = [u for u in stops if grid.floor.tolerance < way * (u - centre[d]) <= way * (limit - centre[d])]
                places = np.linspace(centre[d], way * min((way * u for u in beyond), default=way * limit), 201)
                moments = sum(beams.moment_at(np.full(len(places), each), places) @ curve for each in own)
                spans = beyond or np.max(moments) > 0.02 * np.abs(moments).max()
                ends.append(places[np.argmax(moments)] if spans else limit)
            sides.append(_frozen(np.array(ends)))
        yield Element(grid.floor.supports[index].name, *sides)
