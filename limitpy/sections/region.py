"""Plane regions bounded by straight lines and quarter circles, integrated exactly by Green's theorem."""

from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np

from limitpy.arrays import Floats

Corner: TypeAlias = tuple[float, float, float]
Ring: TypeAlias = tuple[Corner, ...]

QUARTER = np.pi / 2
# Edges times cuts in one block: beyond this the temporaries fall out of the processor's cache.
BLOCK = 12_000
# Twelve points integrate a second moment round a quarter circle to rounding.
GAUSS = np.polynomial.legendre.leggauss(12)


@dataclass(frozen=True)
class Region:
    """Rings of corners (y, z, radius) with the material on their left.

    A corner with a radius must be a right angle between edges parallel to the axes.
    """

    rings: tuple[Ring, ...]

    @cached_property
    def area(self) -> float:
        return self.moment(0, 0)

    @cached_property
    def centroid(self) -> tuple[float, float]:
        y, z, _ = self.rings[0][0]
        near = self.moved(-y, -z)  # far from the origin the moments would cancel
        return y + near.moment(1, 0) / near.area, z + near.moment(0, 1) / near.area

    @cached_property
    def corners(self) -> Floats:
        """Every corner before rounding, (C, 2). They have the region's own bounding box."""
        return np.concatenate(self.rings)[:, :2]

    def moved(self, dy: float, dz: float) -> "Region":
        return Region(tuple(tuple((y + dy, z + dz, r) for y, z, r in ring) for ring in self.rings))

    def moment(self, i: int, j: int) -> float:
        """∫ yⁱ zʲ dA, for i + j ≤ 2."""
        nodes, weights = GAUSS
        along = (nodes + 1) / 2
        y0, z0, y1, z1 = self._lines
        yc, zc, radius, start, sense = self._arcs
        angle = start + QUARTER * along
        y = np.concatenate([y0 + (y1 - y0) * along, yc + radius * np.cos(angle)])
        z = np.concatenate([z0 + (z1 - z0) * along, zc + radius * np.sin(angle)])
        dz = np.concatenate([(z1 - z0) * np.ones_like(along), sense * QUARTER * radius * np.cos(angle)])
        return float(((y ** (i + 1) * z**j * dz) @ weights).sum() / (2 * (i + 1)))

    def beyond(self, ny: Floats, nz: Floats, offset: Floats) -> Floats:
        """∫ (1, y, z) dA over the part where ny·y + nz·z > offset, as (3, P), for P unit normals.

        With u the distance past the cut and v the distance along it, the integrals of 1, u and v are those of
        u dv, u²/2 dv and u v dv round the boundary. All three vanish on the cut, so it never has to be traced.
        """
        moments = np.empty((3, len(offset)))
        step = max(1, BLOCK // len(self.corners))
        for first in range(0, len(offset), step):
            part = slice(first, first + step)
            moments[:, part] = _past_lines(self._lines, ny[part], nz[part], offset[part])
            if self._arcs.size:
                moments[:, part] += _past_arcs(self._arcs, ny[part], nz[part], offset[part])
        area, across, along = moments
        across = across + offset * area
        return np.array([area, ny * across - nz * along, nz * across + ny * along])

    def outlines(self, chords: int = 64) -> list[Floats]:
        """Each ring as a polygon (n, 2), with that many chords for each arc."""
        polygons = []
        for ring in self.rings:
            centre, radius, start, sense, _, _ = _round_off(ring)
            angle = start[:, None] + QUARTER * (0.5 + sense[:, None] * np.linspace(-0.5, 0.5, chords + 1))
            points = (centre[:, None] + radius[:, None] * np.exp(1j * angle)).ravel()
            points = points[points != np.roll(points, 1)]
            polygons.append(np.column_stack([points.real, points.imag]))
        return polygons

    def contains(self, y: float, z: float) -> bool:
        """Whether a point is strictly inside, by the angle that the outlines subtend at it."""
        total = 0.0
        for outline in self.outlines():
            spokes = outline @ [1, 1j] - complex(y, z)
            turns = np.roll(spokes, -1) * spokes.conj()
            if ((turns.real <= 0) & (abs(turns.imag) <= 1e-9 * abs(turns))).any():
                return False
            total += np.angle(turns).sum()
        return bool(total > np.pi)

    @cached_property
    def _lines(self) -> Floats:
        """y and z of the start, then of the end: (4, L, 1)."""
        rounded = [_round_off(ring) for ring in self.rings]
        start = np.concatenate([leave for *_, leave in rounded])
        end = np.concatenate([np.roll(arrive, -1) for *_, arrive, _ in rounded])
        return np.array([start.real, start.imag, end.real, end.imag])[:, start != end, None].copy()

    @cached_property
    def _arcs(self) -> Floats:
        """y and z of the centre, radius, the angle at the clockwise end, and +1 if run anticlockwise: (5, A, 1)."""
        centre, radius, start, sense, _, _ = map(np.concatenate, zip(*map(_round_off, self.rings), strict=True))
        return np.array([centre.real, centre.imag, radius, start, sense])[:, radius > 0, None].copy()


def _round_off(ring: Ring) -> tuple[Floats, Floats, Floats, Floats, Floats, Floats]:
    """Each corner's arc (centre, radius, start angle, sense) and where it is entered and left; points are y + iz."""
    y, z, radius = np.array(ring, dtype=float).T
    corner = y + 1j * z
    onward = np.roll(corner, -1) - corner
    onward /= abs(onward)
    inward = np.roll(onward, 1)
    sense = np.sign((onward * inward.conj()).imag)
    start = np.angle(np.where(sense > 0, -onward, inward))
    return corner + radius * (onward - inward), radius, start, sense, corner - radius * inward, corner + radius * onward


def _past_lines(lines: Floats, ny: Floats, nz: Floats, offset: Floats) -> Floats:
    y0, z0, y1, z1 = lines
    u0, u1 = y0 * ny + z0 * nz - offset, y1 * ny + z1 * nz - offset
    v0, v1 = z0 * ny - y0 * nz, z1 * ny - y1 * nz
    a, b = np.maximum(u0, 0), np.maximum(u1, 0)
    rise, run = u1 - u0, v1 - v0
    rise[rise == 0] = 1  # parallel to the cut: either nothing is clipped, or a = b = 0
    start = v0 + (a - u0) / rise * run
    dv = v1 + (b - u1) / rise * run - start
    both = (a + b) * dv
    return np.array(
        [
            both.sum(axis=0) / 2,
            (both * a + b * b * dv).sum(axis=0) / 6,
            (both * (3 * start + dv) + b * dv * dv).sum(axis=0) / 6,
        ]
    )


def _past_arcs(arcs: Floats, ny: Floats, nz: Floats, offset: Floats) -> Floats:
    """On an arc u = uc + r cos φ and v = vc + r sin φ, and it is past the cut where |φ| < half."""
    yc, zc, r, start, sense = arcs
    uc, vc = yc * ny + zc * nz - offset, zc * ny - yc * nz
    half = np.arccos(np.minimum(np.maximum(-uc / r, -1), 1))
    first = start - np.arctan2(nz, ny)
    first -= 2 * np.pi * np.rint(first / (2 * np.pi))
    wraps = first > QUARTER
    last = first + QUARTER - 2 * np.pi * wraps
    # An arc through φ = π leaves at +half and comes back at −half, which adds the whole range between them.
    phi = np.array([np.minimum(np.maximum(first, -half), half), np.minimum(np.maximum(last, -half), half), half])
    s, c = np.sin(phi), np.cos(phi)
    odd = np.array([s, (phi + s * c) / 2, s - s * s * s / 3])
    cos1, cos2, cos3 = odd[:, 1] - odd[:, 0] + 2 * wraps * odd[:, 2]
    even = uc * s[:2] * s[:2] / 2 - r * c[:2] * c[:2] * c[:2] / 3
    area = uc * cos1 + r * cos2
    across = (uc * area + r * (uc * cos2 + r * cos3)) / 2
    return (sense * r * np.array([area, across, vc * area + r * (even[1] - even[0])])).sum(axis=1)
