"""Support moments over span moments: where there is such a ratio to choose, and the equations that set it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from limitpy.arrays import Floats, Ints
from limitpy.errors import suggestion
from limitpy.hillerborg.beams import Beams
from limitpy.hillerborg.floor import Floor

USUAL = 2.0  # where the engineer splits the load and gives no ratio
SAMPLES = 201  # along a span, in the search for its greatest moment
CHECKS = 16  # along a span, that its moment does not peak somewhere else


@dataclass(frozen=True)
class Continuity:
    """A clamped end, or a support between two spans. Over a column it is of all the strips that the column carries."""

    support: int
    direction: int
    strips: Ints
    at: float
    spans: tuple[float, ...]  # the far end of each

    def _summed(self, beams: Beams, places: Floats) -> sparse.csr_array:
        each = beams.moment_at(np.tile(self.strips, len(places)), np.repeat(places, len(self.strips)))
        return sparse.kron(sparse.eye_array(len(places)), np.ones((1, len(self.strips))), format="csr") @ each

    def moments(self, beams: Beams, curve: Floats | None) -> tuple[sparse.csr_array, sparse.csr_array]:
        """Rows for the hogging moment, and for the mean of the span moments where this curve has its peaks."""
        peaks = (self.at + np.array(self.spans)) / 2
        if curve is not None:
            places = np.linspace(self.at, self.spans, SAMPLES)
            found = (self._summed(beams, places.ravel()) @ curve).reshape(places.shape)
            peaks = np.where(found.max(axis=0) > 0, places[found.argmax(axis=0), np.arange(len(peaks))], peaks)
        mean = sparse.csr_array(np.full((1, len(peaks)), 1 / len(peaks)))
        return -self._summed(beams, np.array([self.at])), mean @ self._summed(beams, peaks)

    def excesses(self, beams: Beams, ratio: float) -> sparse.csr_array:
        """Rows that are positive where the span moment is too great for the ratio, at places all along the spans."""
        places = np.linspace(self.at, self.spans, CHECKS + 1)[1:]
        spans = sum(self._summed(beams, each) for each in places.T) / len(self.spans)
        return ratio * spans + self._summed(beams, np.full(CHECKS, self.at))


def continuities(beams: Beams) -> Iterator[Continuity]:
    grid, floor = beams.grid, beams.grid.floor
    centres, near = grid.sides.mean(axis=1), 0.04 * floor.size
    for index, strip in enumerate(grid.strips):
        stops = np.array([prop.at for prop in strip.props])
        for prop in strip.props:
            if prop.holds and len(spans := _beside(stops, prop.at, floor.tolerance)) == 2 - prop.clamps:
                yield Continuity(prop.support, strip.direction, np.array([index]), prop.at, spans)
    for support, centre in floor.columns.items():
        for d in (0, 1):
            at, across, rows = centre[d], centre[1 - d], grid.bands[d].rows
            passing = np.flatnonzero([s.direction == d and s.start <= at <= s.end for s in grid.strips])
            if not len(passing):
                continue
            through = grid.strips[passing[np.abs(centres[passing] - across).argmin()]]
            others = [other[d] for other in floor.columns.values() if abs(other[1 - d] - across) < near]
            stops = np.array(
                [*(p.at for p in through.props), *(u for u in others if through.start <= u <= through.end)]
            )
            carrying = _carrying(floor, d, rows)
            nearest = carrying[np.abs(centres[passing, None] - carrying).argmin(axis=1)]
            own = passing[nearest == carrying[np.abs(carrying - across).argmin()]]
            if len(own) and len(spans := _beside(stops, at, floor.tolerance)) == 2:
                yield Continuity(support, d, own, at, spans)


def _carrying(floor: Floor, direction: int, rows: Floats) -> Floats:
    """Those of the rows that have columns or walls."""
    walls = floor.segments[floor.parallel(direction) & floor.held, 0, 1 - direction]
    lines = np.array([*walls, *(centre[1 - direction] for centre in floor.columns.values())])
    return rows[np.unique(np.abs(lines[:, None] - rows).argmin(axis=1))]


def _beside(stops: Floats, at: float, apart: float) -> tuple[float, ...]:
    return (*np.sort(stops[stops < at - apart])[-1:], *np.sort(stops[stops > at + apart])[:1])


def wanted_ratios(floor: Floor) -> dict[int, float]:
    """By the support's place among those of the floor."""
    wanted: dict[int, float] = {}
    for slab, choice in floor.choices.items():
        own = {support.name: index for index, support in enumerate(floor.supports) if support.slab == slab}
        named = choice.ratios if isinstance(choice.ratios, Mapping) else {}
        if isinstance(choice.ratios, float):
            wanted |= dict.fromkeys(own.values(), choice.ratios)
        elif choice.lines or choice.shares:
            wanted |= dict.fromkeys(own.values(), USUAL)
        for name, ratio in named.items():
            if name not in own:
                where = "slabs", slab, "strips", "ratios", name
                raise floor.model.error(where, f"the slab has no support {name!r}", suggestion(name, own))
            wanted[own[name]] = ratio
    return wanted
