"""Where the bands lie: the engineer's own, strong bands at free edges and openings, and column and edge bands."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from limitpy.arrays import Bools, Floats
from limitpy.hillerborg.floor import Floor

STRONG = 1 / 8  # the width of a strong band over the shorter side of the floor
OUTER = 1 / 4  # the width of an edge band, and half that of a column band, over the shorter span


@dataclass(frozen=True)
class Bands:
    """Those of one direction. All numbers are coordinates across them, and the ranges have shape (count, 2)."""

    edges: Floats
    stated: Floats  # the engineer's strong bands
    strong: Floats  # those added at free edges and openings
    columns: Floats
    rows: Floats  # the lines of support, and the floor's two limits

    def kind(self, low: float, high: float) -> str:
        middle = np.array([(low + high) / 2])
        if within(middle, np.vstack([self.stated, self.strong]))[0]:
            return "strong"
        if within(middle, self.columns)[0]:
            return "column"
        return "edge" if len(self.edges) > 2 and (low == self.edges[0] or high == self.edges[-1]) else "middle"


def within(points: Floats, ranges: Floats) -> Bools:
    return np.asarray(((points[:, None] > ranges[:, 0]) & (points[:, None] < ranges[:, 1])).any(axis=1))


def thinned(kept: Iterable[float], offered: Iterable[float], apart: float) -> Floats:
    """Those kept, and each of those offered that is so far from all before it; sorted."""
    lines = list(kept)
    for line in offered:
        if not lines or np.abs(np.subtract(lines, line)).min() > apart:
            lines.append(line)
    return np.sort(lines)


def bands(floor: Floor, direction: int) -> Bands:
    across, limits = 1 - direction, floor.box[:, 1 - direction]
    own, stated = _stated(floor, direction)
    rows, columns = _rows(floor, direction), np.array([centre[across] for centre in floor.columns.values()])
    span = np.diff(_rows(floor, across)).max()
    walls = floor.segments[floor.parallel(direction) & floor.held, 0, across]
    width = STRONG * min(np.diff(rows).max(), span)

    outer, over_columns = [], []
    for low, high in pairwise(rows):
        reach = OUTER * min(high - low, span)
        on_columns = [bool((np.abs(columns - end) <= width).any()) for end in (low, high)]
        overhang = high - low < 2 * width and (low == limits[0] or high == limits[1])
        for end, inner, on_column in zip((low, high), (low + reach, high - reach), on_columns, strict=True):
            if on_column:
                over_columns.append((low, high) if overhang else sorted((end, inner)))
            if not overhang and (
                on_column or (np.abs(walls - end) <= width).any() or not _faces(floor, direction, end)
            ):
                outer.append(inner)
    heads = np.reshape(over_columns, (-1, 2))

    strong = np.clip(_strong(floor, direction, width), *limits)
    # A free edge on columns has its column band, and one that the engineer has strengthened needs no other.
    strong = strong[~within(strong.mean(axis=1), heads)]
    strong = strong[~((strong[:, :1] < stated[:, 1]) & (strong[:, 1:] > stated[:, 0])).any(axis=1)]
    edges = thinned(limits, [*(() if own is None else own), *stated.ravel()], floor.tolerance)
    edges = thinned(edges, strong[:, 0], floor.tolerance if own is None else width / 4)
    edges = thinned(edges, strong[:, 1], width / 2)
    if own is None:
        steps = floor.segments[floor.parallel(direction) & floor.on_rim]
        steps = steps[np.ptp(steps[:, :, direction], axis=1) > width, 0, across]
        edges = thinned(thinned(edges, steps, width / 2), outer, 0.9 * width)
    strong = np.sort(edges[np.abs(strong[..., None] - edges).argmin(axis=2)], axis=1)
    return Bands(edges, stated, strong, heads, rows)


def _stated(floor: Floor, direction: int) -> tuple[list[float] | None, Floats]:
    """The engineer's edges of bands, if any are given, and strong bands."""
    letter, (low, high) = "xy"[direction], floor.box[:, 1 - direction]
    own: list[float] | None = None
    strong = []

    def on_floor(value: float, *where: str | int) -> float:
        if not low - floor.tolerance <= value <= high + floor.tolerance:
            axes = ", in the axes of the bars" * bool(floor.angle)
            mend = f"Bands along {letter} are placed by {'yx'[direction]}, which runs from {low:g} to {high:g}{axes}"
            raise floor.model.error(where, f"{value:g} is outside the slab", mend)
        return float(np.clip(value, low, high))

    for name, choice in floor.choices.items():
        where = "slabs", name, "strips"
        if choice.bands and (cuts := getattr(choice.bands, letter)) is not None:
            own = [*(own or ()), *(on_floor(cut, *where, "bands", letter) for cut in cuts)]
        for index, band in enumerate(choice.strong_bands):
            if band.along == letter:
                strong.append([on_floor(end, *where, "strong_bands", index) for end in (band.start, band.end)])
    return own, np.reshape(strong, (-1, 2))


def _rows(floor: Floor, direction: int) -> Floats:
    across = 1 - direction
    walls = floor.segments[floor.parallel(direction) & floor.held, 0, across]
    lines = [*walls, *sorted(centre[across] for centre in floor.columns.values())]
    return thinned(floor.box[:, across], lines, 0.04 * np.ptp(floor.box[:, across]))


def _faces(floor: Floor, direction: int, line: float) -> bool:
    """Whether a side of the floor lies along this line."""
    sides = floor.segments[floor.parallel(direction) & floor.on_rim, 0, 1 - direction]
    return bool((np.abs(sides - line) < floor.tolerance).any())


def _strong(floor: Floor, direction: int, width: float) -> Floats:
    """Each from a free edge that runs along the bars, or from the limit of an opening, into the slab."""
    across, found = 1 - direction, []
    for hole in floor.region.interiors:
        box = np.reshape(hole.bounds, (2, 2))
        reach = min(width, np.ptp(box, axis=0).max() / 2)
        found += [(box[0, across], box[0, across] - reach), (box[1, across], box[1, across] + reach)]
    sides = floor.segments[floor.parallel(direction) & floor.free].mean(axis=1)
    sides = sides[shapely.dwithin(floor.region.exterior, shapely.points(sides), floor.tolerance)]
    above = shapely.contains_xy(floor.region, *(sides + 10 * floor.tolerance * np.eye(2)[across]).T)
    found += zip(sides[:, across], sides[:, across] + np.where(above, width, -width), strict=True)
    return np.reshape(found, (-1, 2))
