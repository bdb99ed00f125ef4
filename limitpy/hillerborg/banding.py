"""Design moments by band: each strip's peak, averaged across the band, and how far the bars run."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from limitpy.arrays import Bools, Floats
from limitpy.hillerborg.split import Split

# Parts of the floor's largest design moment. Less than SLIGHT gets no bars of its own. NOMINAL is the least at the
# bottom, and at the top beside a free edge, where a zero capacity would lock the lower bound.
SLIGHT, NOMINAL = 0.02, 0.05
BOTTOM, TOP = 0, 1


@dataclass(frozen=True)
class Run:
    """One layer of equal bars, over a range of `rows` across a band and of `cells` along it."""

    direction: int
    face: int
    band: int
    rows: slice
    cells: slice
    moment: float  # per unit width
    reason: str  # "strips", "point force" or "nominal"


def runs(split: Split) -> list[Run]:
    grid, bands = split.beams.grid, [band for d in (0, 1) for band in _bands(split, d)]
    largest = max(band.mean.max() for band in bands)
    for band in bands:
        band.lay(SLIGHT * largest)
    largest = max(band.need.max() for band in bands)
    for point, bottom, top in _fans(split):
        for band in bands:
            band.cover(point, bottom, top)
    free = shapely.multilinestrings(grid.floor.segments[grid.floor.free])
    for band in bands:
        band.trim(free, NOMINAL * largest)
    return [run for band in bands for run in band.runs()]


def _bands(split: Split, d: int) -> Iterator[_Band]:
    beams, grid = split.beams, split.beams.grid
    own = np.flatnonzero(grid.direction[beams.strip] == d)
    where = grid.row[beams.strip[own]], grid.cell_at(d, (beams.start + beams.end)[own] / 2)
    peaks = np.zeros((2, len(grid.centres[1 - d]), len(grid.centres[d])))
    for face, moments in enumerate(split.envelopes(np.linspace(0, 1, 33))):
        np.maximum.at(peaks[face], where, moments[own].max(axis=1))
    widths = np.zeros(peaks.shape[1:])
    widths[where] = grid.width[beams.strip[own]]
    cuts = np.abs(grid.bands[d].edges[:, None] - grid.lines[1 - d]).argmin(axis=1)
    for number, (low, high) in enumerate(pairwise(cuts)):
        yield _Band(split, d, number, slice(low, high), peaks[:, low:high], widths[low:high])


class _Band:
    """`need` is the design moment of each face in each cell along the band."""

    def __init__(self, split: Split, d: int, number: int, rows: slice, peaks: Floats, widths: Floats) -> None:
        self.grid = grid = split.beams.grid
        self.d, self.number, self.rows, self._peaks, self._widths = d, number, rows, peaks, widths
        self.present = (grid.areas if d else grid.areas.T)[rows].any(axis=0)
        self.mean = peaks.sum(axis=1) / widths.sum(axis=0).clip(1e-300)
        self.need = np.zeros(self.mean.shape)
        self.reason = np.full(self.mean.shape, "strips", object)
        self._crossing = np.abs(grid.bands[1 - d].edges[:, None] - grid.lines[d]).argmin(axis=1)

    def _average(self, face: int, cells: slice) -> float:
        width = self._widths[:, cells].max(axis=1).sum()
        return float(self._peaks[face][:, cells].max(axis=1).sum() / width) if width else 0.0

    def lay(self, slight: float) -> None:
        """Bottom bars run from support to support. Top bars run to the end of the hogging, or a little past it."""
        for stretch in _stretches(self.present):
            sagging, hogging = self.mean[:, stretch]
            spans = _stretches(sagging > np.maximum(hogging, slight))
            joints = [one.stop + int(hogging[one.stop : other.start].argmax()) for one, other in pairwise(spans)]
            joints = [self._nearest_support(stretch.start + joint) for joint in joints]
            for ends in pairwise(sorted({stretch.start, *joints, stretch.stop})):
                self.need[BOTTOM, slice(*ends)] = self._average(BOTTOM, slice(*ends))
            for part in _stretches(hogging > slight):
                cells = slice(stretch.start + part.start, stretch.start + part.stop)
                # Ending where a crossing band does makes a plainer drawing, and fewer zones to analyse.
                start = cells.start - (cells.start - 1 in self._crossing and cells.start not in self._crossing)
                stop = cells.stop + (cells.stop + 1 in self._crossing and cells.stop not in self._crossing)
                self._raise(TOP, slice(start, stop), self._average(TOP, cells), "strips")

    def _nearest_support(self, cell: int) -> int:
        """Whichever side of the cell lies nearer to a line of supports."""
        sides = self.grid.lines[self.d][cell : cell + 2]
        return cell + int(np.abs(sides[:, None] - self.grid.bands[1 - self.d].rows).min(axis=1).argmin())

    def _raise(self, face: int, cells: slice, moment: float, reason: str) -> None:
        low = np.zeros(len(self.present), bool)
        low[cells] = (self.need[face, cells] < moment) & self.present[cells]
        self.need[face, low], self.reason[face, low] = moment, reason

    def cover(self, point: Floats, bottom: float, top: float) -> None:
        """Give at least these moments to the bars that pass a point."""
        grid, near = self.grid, self.grid.floor.tolerance
        low, high = grid.lines[1 - self.d][[self.rows.start, self.rows.stop]]
        if not low - near <= point[1 - self.d] <= high + near:
            return
        for cell in set(grid.cell_at(self.d, point[self.d] + np.array([-near, near]))):
            for face, moment in ((BOTTOM, bottom), (TOP, top)):
                if self.need[face, cell] > 0:
                    cells = next(s for s in _stretches(self.need[face] == self.need[face, cell]) if cell < s.stop)
                else:
                    after = np.searchsorted(self._crossing, cell, "right")
                    cells = slice(*self._crossing[after - 1 : after + 1])
                self._raise(face, cells, moment, "point force")

    def trim(self, free: shapely.Geometry, nominal: float) -> None:
        self._raise(BOTTOM, slice(None), nominal, "nominal")
        boxes = (self.grid.boxes if self.d else self.grid.boxes.T)[self.rows]
        beside = shapely.dwithin(boxes, free, self.grid.floor.tolerance).any(axis=0)
        for start, stop in pairwise(self._crossing):
            if beside[start:stop].any():
                self._raise(TOP, slice(start, stop), nominal, "nominal")
        for cells in _stretches(self.need[TOP] > 0):
            self._raise(TOP, cells, nominal, "nominal")

    def runs(self) -> Iterator[Run]:
        for face, need in enumerate(self.need):
            for start, stop in pairwise([0, *(np.flatnonzero(np.diff(need)) + 1), len(need)]):
                if need[start] > 0:
                    cells = slice(int(start), int(stop))
                    yield Run(self.d, face, self.number, self.rows, cells, float(need[start]), self.reason[face, start])


def _stretches(mask: Bools) -> list[slice]:
    return [slice(*ends) for ends in np.flatnonzero(np.diff(mask, prepend=False, append=False)).reshape(-1, 2)]


def _fans(split: Split) -> Iterator[tuple[Floats, float, float]]:
    """The bottom and top moments that keep a fan of yield lines from forming at each point load and point column.

    A band spreads a force that its strips took on a narrow width, so the average can be too little there. Inside the
    slab a fan resists 2π (m + m'). At a free edge or a corner of angle ω, with m' = m, it resists (2 + 2ω − π) m.
    """
    beams, floor = split.beams, split.beams.grid.floor
    single = np.bincount(beams.foot_support, minlength=1)[beams.foot_support] == 1
    points = np.vstack([floor.nodes, beams.feet[single]])
    forces = np.hstack([split.loads[:, -len(floor.nodes) :], -split.unknowns[:, beams.columns[single]]])
    holding = shapely.multilinestrings(floor.segments[floor.held])
    mirrors = shapely.multilinestrings(floor.segments[floor.kinds == "symmetry"])
    for index in np.flatnonzero(forces.any(axis=0)):
        point, spot = points[index], shapely.Point(points[index])
        net = forces[:, np.linalg.norm(points - point, axis=1) < floor.tolerance].sum(axis=1)
        down, up = max(net.max(), 0.0), max(-net.min(), 0.0)
        if shapely.dwithin(holding, spot, floor.tolerance):
            continue
        disc = spot.buffer(1e3 * floor.tolerance)
        angle = 2 * np.pi * (disc & floor.region).area / disc.area
        if angle < 1.1 * np.pi and not shapely.dwithin(mirrors, spot, floor.tolerance):
            both = max(down, up) / max(2 + 2 * angle - np.pi, 2 * np.tan(min(angle, np.pi / 2) / 2))
            yield point, both, both
        else:
            # Under a column the bottom bars of the spans take a part, as they do in any flat slab.
            yield point, down / angle, 0.75 * up / angle
