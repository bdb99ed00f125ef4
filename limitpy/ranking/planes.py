"""Tangent planes of the strength domains, at the sections where given forces pass them."""

from __future__ import annotations

import numpy as np

from limitpy.arrays import Bools, Floats, Ints
from limitpy.frames.frame import IS_MOMENT
from limitpy.frames.loads import powers, stationary
from limitpy.frames.static import Places
from limitpy.ranking.sites import SENSES, Sites, zone

GRID = np.linspace(0.0, 1.0, 9)
EDGE = 1e-7  # of a span: a peak this near an end is left to the end
FAINT = 1e-7  # of a normal's largest term: a smaller one is rounding error
CLOSE = 0.9  # a peak on the grid that is lower than this hides none above 1


def turning(cubics: Floats) -> Floats:
    """The parts (..., 2) inside a span at which cubics (..., 4) are stationary; NaN for none."""
    roots = stationary(cubics)
    return np.where((roots > EDGE) & (roots < 1 - EDGE), roots, np.nan)


def values_at(cubics: Floats, places: Places) -> Floats:
    return np.einsum("pk,pkf->pf", powers(places.part), cubics[places.span])


class Planes:
    """A plane is a place with a normal. Its limit is the work that the section can absorb along that normal."""

    def __init__(self, sites: Sites) -> None:
        self.sites, self.strengths, self.member = sites, sites.static.strengths, sites.spans.member
        self._reach = sites.reach[self.member]
        self._unit = sites.static.scales.of(IS_MOMENT)

    def first(self) -> Places:
        """Each force by itself, at the ends of every span and at three points inside those where it curves."""
        limited, curved = np.isfinite(self._reach), self.sites.curved[..., None]
        planes = []
        for part in (0.0, 1.0, 0.25, 0.5, 0.75):
            span, force, sense = np.nonzero(limited & curved if 0 < part < 1 else limited)
            planes.append(Places.at(span, part, np.eye(6)[force] * SENSES[sense, None]))
        return Places.joined(*planes)

    def scaled(self, planes: Places) -> tuple[Places, Floats]:
        """The same planes with the limit 1, or 0 against a zero capacity, and those limits."""
        limit = self.strengths.support(self.member[planes.span], planes.normal)
        size = np.where(limit > 0, limit, np.abs(planes.normal * self._unit).max(axis=1, initial=1e-300))
        return Places(planes.span, planes.part, planes.normal / size[:, None]), limit / size

    def tidy(self, span: Ints, normals: Floats) -> Floats:
        """Without the terms that are rounding error, or on which the section puts no limit."""
        reach = np.where(normals > 0, self._reach[span, :, 0], self._reach[span, :, 1])
        sizes = np.abs(normals) * np.where(np.isfinite(reach), reach, 0.0)
        return normals * ((sizes > FAINT * sizes.max(axis=1, keepdims=True, initial=0.0)) | (reach == 0))

    def passed(self, cubics: Floats, barred: Bools) -> Places:
        """Planes that the forces may pass. None of them strains a site that is `barred` (spans, 3, 6, 2)."""
        span, force = np.nonzero(self.sites.curved)
        parts = turning(cubics[span, :, force])
        row, root = np.nonzero(np.isfinite(parts))
        peaks = Places.at(span[row], parts[row, root], np.eye(6)[force[row]])
        planes = Places(peaks.span, peaks.part, peaks.normal * np.sign(values_at(cubics, peaks)))
        if self.sites.coupled.any():
            planes = Places.joined(planes, self._coupled(cubics, barred))
        planes = Places(planes.span, planes.part, self._allowed(planes, self.tidy(planes.span, planes.normal), barred))
        return planes[np.flatnonzero(planes.normal.any(axis=1))]

    def _allowed(self, places: Places, vectors: Floats, barred: Bools) -> Floats:
        bars = barred[places.span, zone(places.part)]
        return np.where(np.where(vectors > 0, bars[..., 0], bars[..., 1]), 0.0, vectors)

    def _facing(self, cubics: Floats, places: Places, barred: Bools, least: float) -> Places:
        """With the normal for the forces at each place, if they may use more than the part `least` of the strength."""
        forces = self._allowed(places, values_at(cubics, places), barred)
        near = np.flatnonzero(self._rough(places.span, forces) > least)
        normals = np.zeros((len(near), 6))
        for points, domain in self.strengths.batches(self.member[places.span[near]]):
            normals[points] = domain.normal(forces[near[points]])
        return Places(places.span[near], places.part[near], self.tidy(places.span[near], normals))

    def _rough(self, span: Ints, forces: Floats) -> Floats:
        return self.strengths.ceiling(self.member[span], forces[:, None], np.full(len(span), np.inf))[:, 0]

    def _coupled(self, cubics: Floats, barred: Bools) -> Places:
        coupled = np.flatnonzero(self.sites.coupled[self.member])
        curved = coupled[self.sites.curved[coupled].any(axis=1)]
        grid = Places.at(np.repeat(curved, len(GRID)), np.tile(np.clip(GRID, EDGE, 1 - EDGE), len(curved)))
        gauge = self._rough(grid.span, self._allowed(grid, values_at(cubics, grid), barred)).reshape(-1, len(GRID))
        beside = np.pad(gauge, ((0, 0), (1, 1)))
        tops = (gauge >= beside[:, :-2]) & (gauge > beside[:, 2:]) & (gauge > CLOSE)
        # The true peak is where the forces go furthest along the normal of the best point on the grid.
        near = self._facing(cubics, grid[np.flatnonzero(tops)], barred, CLOSE)
        along = np.einsum("pkf,pf->pk", cubics[near.span], near.normal)
        parts = turning(along)
        row, root = np.nonzero(along[:, 2:3] + 3 * along[:, 3:] * parts < 0)
        places = Places.at(coupled, 0.0), Places.at(coupled, 1.0), Places.at(near.span[row], parts[row, root])
        return self._facing(cubics, Places.joined(*places), barred, 1.0)
