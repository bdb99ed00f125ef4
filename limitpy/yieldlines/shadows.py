"""Deflection and work from the lines alone, without finding the panels between them.

Far below the plan nothing deflects. On the way up to a point, each line that is crossed adds its *jump*: the plane on
its left less the plane on its right. So a line moves just what stands in its shadow, the strip above it.
"""

from __future__ import annotations

import numpy as np

from limitpy.arrays import Floats, Ints
from limitpy.strength.plates import folding

GAUSS = 0.5 + np.array([[-0.5], [0.5]]) / np.sqrt(3)  # on (0, 1); exact for cubics
PAIRS = 500_000  # of lines and steps at a time, to bound the memory


def lengths(lines: Floats) -> Floats:
    chords = lines[..., 1, :] - lines[..., 0, :]
    return np.hypot(chords[..., 0], chords[..., 1])


def left_normals(lines: Floats) -> Floats:
    return (lines[..., 1, ::-1] - lines[..., 0, ::-1]) * [-1.0, 1.0] / lengths(lines)[..., None]


def gradients(lines: Floats, jumps: Floats) -> Floats:
    """The gradient of each jump, which is given by its values at the line's two ends and its sagging rotation."""
    along = (jumps[..., 1] - jumps[..., 0]) / lengths(lines) ** 2
    return along[..., None] * (lines[..., 1, :] - lines[..., 0, :]) - jumps[..., 2:] * left_normals(lines)


def ranges(starts: Ints, stops: Ints) -> tuple[Ints, Ints]:
    """Every pair of an index i and a number from starts[i] up to stops[i]."""
    counts = np.maximum(stops - starts, 0)
    index = np.repeat(np.arange(len(counts)), counts)
    return index, np.arange(len(index)) + (stops - np.cumsum(counts))[index]


class Shadows:
    """Loads and strength as *steps*: segments that add a pressure and a capacity to all that lies below them.

    `pressures` (segments, 2, loads) and `tensors` (segments, 2, 2, 3) are those left and right of each segment.
    """

    def __init__(
        self, lines: Floats, pressures: Floats, tensors: Floats, line_loads: Floats, pressure: Floats, tensor: Floats
    ) -> None:
        chords = lines[:, 1] - lines[:, 0]
        bearings = np.sort(np.arctan2(chords[:, 1], chords[:, 0]) % np.pi)
        gaps = np.diff(bearings, append=bearings[0] + np.pi)
        # "Up" is parallel to no segment, and at an odd angle so that a lattice's nodes do not hide one another.
        up = bearings[gaps.argmax()] + 0.0731 * gaps.max()
        self._frame = np.array([[np.sin(up), np.cos(up)], [-np.cos(up), np.sin(up)]])
        turned = lines @ self._frame
        run = turned[:, 1, 0] - turned[:, 0, 0]
        (left, _), (right, top) = turned.min(axis=(0, 1)), turned.max(axis=(0, 1))

        # One more step, above everything, brings in the usual pressure and strength.
        steps = np.vstack([turned, [[[left - 1, top + 0.01], [right + 1, top + 0.01]]]])
        sides = np.hstack([pressures.transpose(0, 2, 1), tensors.reshape(-1, 2, 6).transpose(0, 2, 1)])
        changes = np.sign(run)[:, None] * (sides[..., 1] - sides[..., 0])
        changes = np.hstack([line_loads * (lengths(lines) / np.abs(run))[:, None], changes])
        changes = np.vstack([changes, [0.0, 0.0, *pressure, *tensor.ravel()]])
        real = changes.any(axis=1)
        self._steps, self._changes = steps[real], changes[real]

    def beneath(self, lines: Floats, points: Floats) -> tuple[Ints, Ints, Floats]:
        """Every pair of a point and a line below it, and the sign with which the line's jump reaches the point."""
        lines, points = self._turned(lines), self._turned(points)
        order = np.argsort(points[:, 0])
        line, rank = ranges(*np.searchsorted(points[order, 0], np.sort(lines[..., 0], axis=1)).T)
        point, start, chord = order[rank], lines[line, 0], lines[line, 1] - lines[line, 0]
        below = start[:, 1] + (points[point, 0] - start[:, 0]) / chord[:, 0] * chord[:, 1] < points[point, 1]
        return point[below], line[below], np.sign(chord[below, 0])

    def heights(self, points: Floats) -> Floats:
        return self._turned(points)[..., 1]

    def just_above(self, lines: Floats) -> Floats:
        """Points above the lines' middles by far more than rounding, and far less than anything drawn."""
        return lines.mean(axis=1) + 1e-10 * self._frame[:, 1]

    def _turned(self, points: Floats) -> Floats:
        """Not a matrix product, whose rounding could give two copies of one node different places."""
        return points[..., :1] * self._frame[0] + points[..., 1:] * self._frame[1]

    def integrals(self, lines: Floats, jumps: Floats) -> tuple[Floats, Floats]:
        """The loads' work (lines, 2) on each jump, and each line's mean sagging and hogging capacity (lines, 2)."""
        work, capacity = np.zeros((2, len(lines), 2))
        size = PAIRS // max(len(self._steps), 1)
        for start in range(0, len(lines), size):
            part = slice(start, start + size)
            work[part], tensors = self._integrals(self._turned(lines[part]), jumps[part])
            capacity[part] = np.einsum("lmc,lc->lm", tensors, folding(left_normals(lines[part])))
        return work, capacity.clip(min=0.0)

    def _integrals(self, lines: Floats, jumps: Floats) -> tuple[Floats, Floats]:
        """With h the height of a step over a line, J the jump and J′ its upward slope, a step's line load w and
        pressure q do the work ∫ w (J + J′ h) + q (J h + J′ h²/2) dx, taken where h > 0.
        """
        spans, reach = np.sort(lines[..., 0], axis=1), np.sort(self._steps[..., 0], axis=1)
        line, step = np.nonzero((spans[:, :1] < reach[:, 1]) & (spans[:, 1:] >= reach[:, 0]))
        (x, y), (run, rise) = lines[line, 0].T, (lines[line, 1] - lines[line, 0]).T
        (x0, y0), (x1, y1) = self._steps[step].transpose(1, 2, 0)
        slope = (y1 - y0) / (x1 - x0)
        height, growth = y0 + slope * (x - x0) - y, slope * run - rise

        # The stretch of the line, from 0 to 1, that lies under the step.
        first, second = (np.array([x0, x1]) - x) / np.where(run == 0, 1e-100, run)
        meeting = -height / np.where(growth == 0, 1e-100, growth)
        low = np.maximum(np.minimum(first, second), np.where(growth >= 0, meeting, 0.0)).clip(0, 1)
        high = np.minimum(np.maximum(first, second), np.where(growth < 0, meeting, 1.0)).clip(0, 1)
        share = np.maximum(high - low, 0.0)

        along = low + GAUSS * share
        h, upward = height + growth * along, gradients(lines, jumps)[line, 1]
        jump = jumps[line, 0] * (1 - along) + jumps[line, 1] * along
        of_line, of_area = (
            run * share * part.mean(axis=0) for part in (jump + upward * h, h * (jump + upward * h / 2))
        )
        changes = self._changes[step].T
        parts = [*(of_line * changes[:2] + of_area * changes[2:4]), *(share * changes[4:])]
        sums = np.column_stack([np.bincount(line, part, len(lines)) for part in parts])
        return sums[:, :2], sums[:, 2:].reshape(-1, 2, 3)
