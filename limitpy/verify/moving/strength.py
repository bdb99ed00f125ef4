"""The strength of a frame, and its elastic range, at every section and for every position of a moving load."""

from __future__ import annotations

import numpy as np

from limitpy.arrays import Floats, Ints
from limitpy.verify import tolerances
from limitpy.verify.cyclic import corners
from limitpy.verify.cyclic.ranges import Plastic, Range
from limitpy.verify.findings import share
from limitpy.verify.moving.nets import Peaks
from limitpy.verify.moving.patches import Patches

LIMIT = tolerances.UTILISATION
_PAIRS = 1 << 11  # of cells, whose nets are made at once


def _weights(patches: Patches, domain: Plastic, member: Ints, rows: int, places: int) -> Floats:
    """A force with no limit does not matter to where a net is cut, unless the limit is a shape's."""
    frame = patches.frame
    capacity = np.minimum(frame.strength.positive, frame.strength.negative)[member]
    capacity = np.minimum(capacity, np.minimum(domain.positive, domain.negative)[member])
    weights = 1 / np.where(capacity > 0, capacity, frame.least_capacity * frame.lever[[0, 3, 3, 3, 0, 0]])
    return np.pad(np.tile(weights, rows), ((0, 0), (0, places)))


def _worst(patches: Patches, domain: Plastic, member: Ints, points: Floats) -> Floats:
    forces = points.reshape(len(points), -1, 6)
    return corners.largest(domain, member, forces[:, 0], forces[:, 1:], patches.frame.plane, LIMIT)[0]


def _boxed(patches: Patches, domain: Plastic, member: Ints, low: Floats, high: Floats) -> Floats:
    return corners._boxed(domain, member, (low + high) / 2, (high - low) / 2, patches.frame.plane, LIMIT)


def _box(nets: Floats) -> tuple[Floats, Floats]:
    """The least and the greatest forces (cells, 5, 6) at each control point along x."""
    forces = nets[..., :-2].reshape(*nets.shape[:3], -1, 6)
    half = np.abs(forces[..., 1:, :]).sum(axis=3)
    return (forces[..., 0, :] - half).min(axis=2), (forces[..., 0, :] + half).max(axis=2)


def utilisation(patches: Patches, scale: float, slack: float, runs: int | None = None) -> Peaks:
    """The peak of each member, or of each of so many `runs`. Its place is a run and a part of it.

    A force against a zero capacity counts as 1 at the verifier's allowance, which is measured by the force `scale`.
    """
    frame, domain = patches.frame, Plastic(patches.frame.strength)
    peaks = Peaks(len(frame.length) if runs is None else runs, 2, slack)

    def barred(member: Ints, low: Floats, high: Floats) -> Floats:
        forbidden = np.maximum(*(frame.strength.forbidden(end, member, frame.lever[3]) for end in (low, high)))
        return share(forbidden, scale) / tolerances.ZERO_CAPACITY

    for cells in patches.batches(patches.cells(np.arange(len(patches.loads.member)))):
        nets, member = patches.nets(cells), patches.loads.member[cells.stretch]
        group, (low, high) = member if runs is None else cells.run, _box(nets)
        low, high = low.min(axis=1), high.max(axis=1)
        rough = np.maximum(_boxed(patches, domain, member, low, high), barred(member, low, high))
        clear = rough <= LIMIT
        np.maximum.at(peaks.bound, group[clear], rough[clear])
        member = member[~clear]

        def used(points: Floats, net: Ints, member: Ints = member) -> Floats:
            values = _worst(patches, domain, member[net], points)
            if not frame.strength.has_zero(member).any():
                return values
            forces = points.reshape(len(points), -1, 6)
            half = np.abs(forces[:, 1:]).sum(axis=1)
            return np.maximum(values, barred(member[net], forces[:, 0] - half, forces[:, 0] + half))

        peaks.add(nets[~clear], group[~clear], _weights(patches, domain, member, patches.rows, 2), used)
    return peaks


def swings(patches: Patches, domain: Range, slack: float) -> Peaks:
    """The peak of half the swing between any two states, for each member. Its place is two runs, each with a part.

    Cells with the same sides of constant x share their control points along x, so the difference of two is a net too.
    """
    loads = patches.loads
    peaks, ranged = Peaks(len(patches.frame.length), 4, slack), np.flatnonzero(domain.limited[loads.member])
    if not ranged.size:
        return peaks
    cells = patches.cells(ranged, shared=True)
    _, first, strip = np.unique(cells.stretch + 1j * cells.x[:, 0], return_index=True, return_inverse=True)
    member = loads.member[cells.stretch]
    boxes = [_box(patches.nets(batch)) for batch in patches.batches(cells)]
    low, high = (np.concatenate(ends) for ends in zip(*boxes, strict=True))

    def apart(own: Ints, other_low: Floats, other_high: Floats, low: Floats, high: Floats) -> Floats:
        ends = ((each / 2).reshape(-1, 6) for each in (low - other_high, high - other_low))
        return _boxed(patches, domain, np.repeat(own, 5), *ends).reshape(-1, 5).max(axis=1)

    # Whole strips are cleared first, then each cell against its whole strip, and then pairs of the cells that are left.
    least, most = np.full((len(first), 5, 6), np.inf), np.full((len(first), 5, 6), -np.inf)
    np.minimum.at(least, strip, low)
    np.maximum.at(most, strip, high)
    rough = apart(member[first], least, most, least, most)
    np.maximum.at(peaks.bound, member[first], np.minimum(rough, 1.0))
    left = np.flatnonzero(~(rough[strip] <= LIMIT))
    left = left[~(apart(member[left], least[strip[left]], most[strip[left]], low[left], high[left]) <= LIMIT)]
    if not left.size:
        return peaks
    left = left[np.lexsort((strip[left], -rough[strip[left]]))]
    starts = np.flatnonzero(np.diff(strip[left], prepend=-1))
    counts = np.repeat(np.append(starts[1:], len(left)), np.diff(starts, append=len(left))) - np.arange(len(left))
    ones = np.repeat(np.arange(len(left)), counts)
    others = ones + np.arange(len(ones)) - np.repeat(np.cumsum(counts) - counts, counts)
    for start in range(0, len(ones), _PAIRS):
        a, b = left[ones[start : start + _PAIRS]], left[others[start : start + _PAIRS]]
        rough, known = apart(member[a], low[b], high[b], low[a], high[a]), peaks.reached[member[a]]
        clear = rough <= np.maximum(known, LIMIT)
        np.maximum.at(peaks.bound, member[a[clear]], rough[clear])
        if (a := a[~clear]).size:
            one, other = np.broadcast_arrays(
                patches.nets(cells[a])[:, :, :, None], patches.nets(cells[b[~clear]])[:, :, None]
            )
            forces = np.concatenate([one[..., :6] - other[..., :6], one[..., 6:-2], other[..., 6:-2]], axis=-1) / 2
            nets, own = np.concatenate([forces, one[..., -2:], other[..., -2:]], axis=-1), member[a]

            def used(points: Floats, net: Ints, own: Ints = own) -> Floats:
                return _worst(patches, domain, own[net], points)

            peaks.add(nets, own, _weights(patches, domain, own, 2 * patches.rows - 1, 4), used)
    return peaks
