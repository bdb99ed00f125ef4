"""The stress check: the utilisation of each section under the worst signs of the imperfections."""

from __future__ import annotations

from copy import copy
from itertools import product

import numpy as np

from limitpy.arrays import Floats, Ints
from limitpy.critical.members import Members
from limitpy.elasticity.frame_yield import FrameYield
from limitpy.imperfect.grid import BIMOMENT, PARTS

FEW = 500  # samples, which are quicker to check than to sift


class StressCheck:
    """The elastic limit of `elastic`, with bending in bars too, and with the warping stress in the flanges."""

    def __init__(self, members: Members) -> None:
        frame, count = copy(members.frame), len(members.EA)
        # A cable is checked as a bar. That it goes slack is for the first-order analysis to say.
        frame.types = np.where(members.bends, "beam", "bar")
        self._limits, self._space = FrameYield(frame), members.space
        # A bimoment B bends two flanges as the moment B √(EI_weak / ECw) about the weak axis would.
        self._flange = np.sqrt(np.divide(members.EI_weak, members.ECw, out=np.zeros(count), where=members.ECw > 0))
        units = np.tile(np.vstack([np.eye(6), -np.eye(6)]), (count, 1, 1))
        both = self._gauge(np.arange(count), units).reshape(count, 2, 6)
        both = np.concatenate([both, both[..., 2:3] * self._flange[:, None, None]], axis=2)
        self.weights, self._most = both.min(axis=1), both.max(axis=1)  # the utilisations (members, 7) of unit forces

    def _gauge(self, member: Ints, forces: Floats) -> Floats:
        return self._limits.ceiling(member, forces, np.zeros(len(member)))

    def _signs(self, member: Ints, forces: Floats) -> Floats:
        """The candidates (samples, candidates, columns): those that strain each corner of the section most."""
        if forces.shape[1] == 1:
            return np.ones((len(member), 1, 1))
        weights = self.weights[member]
        ways = np.zeros((4 if not self._space else 16, 7))
        ways[:, [0, 1, 2, BIMOMENT][: 2 + 2 * self._space]] = list(product((1, -1), repeat=2 + 2 * self._space))
        ways = np.vstack([ways, np.eye(7)[3], -np.eye(7)[3]]) if self._space else ways
        signs = np.where((ways * weights[:, None]) @ forces.transpose(0, 2, 1) < 0, -1.0, 1.0)
        signs[..., 0] = 1.0
        return signs

    def _of(self, member: Ints, forces: Floats) -> Floats:
        forces = forces.copy()
        forces[..., 2] += np.copysign(forces[..., BIMOMENT] * self._flange[member, None], forces[..., 2])
        return self._gauge(member, forces[..., :6])

    def utilisation(self, member: Ints, forces: Floats) -> Floats:
        """The worst at each sample, of forces (samples, columns, 7)."""
        chunks = np.array_split(np.arange(len(member)), 1 + forces.size // 500_000)
        return np.concatenate(
            [self._of(member[rows], self._signs(member[rows], forces[rows]) @ forces[rows]).max(1) for rows in chunks]
        )

    def near_peak(self, member: Ints, forces: Floats) -> Floats:
        """The `utilisation` in the elements that may hold its peak. It may be zero in the others."""
        if len(member) < FEW:
            return self.utilisation(member, forces)
        # The utilisation is convex, so it is at most the sum of those of the single forces.
        most = (envelope(forces) * self._most[member]).sum(axis=1)
        top = most.argmax(keepdims=True)
        near = most.reshape(-1, len(PARTS)).max(axis=1) >= 0.98 * self.utilisation(member[top], forces[top])
        rows, used = np.repeat(near, len(PARTS)), np.zeros(len(member))
        used[rows] = self.utilisation(member[rows], forces[rows])
        return used

    def worst_signs(self, member: int, forces: Floats) -> Floats:
        """The factors on the columns, at one sample with the forces (columns, 7)."""
        one = np.array([member])
        signs = self._signs(one, forces[None])
        return signs[0, self._of(one, signs @ forces).argmax()]


def envelope(values: Floats) -> Floats:
    """The greatest size of values (samples, columns, ...) under any signs."""
    return np.abs(values).sum(axis=1)


def peaks(values: Floats) -> tuple[Floats, Floats]:
    """The greatest value in each element and the part at which it is, by a parabola through the samples round it."""
    values = values.reshape(-1, len(PARTS))
    row, top = np.arange(len(values)), values.argmax(axis=1)
    middle = np.clip(top, 1, len(PARTS) - 2)
    before, at, after = (values[row, middle + step] for step in (-1, 0, 1))
    slope, bend = (after - before) / 2, 2 * at - before - after
    shift = np.clip(np.divide(slope, bend, out=1.0 * (top - middle), where=bend > 1e-9 * at), -1.0, 1.0)
    return at + shift * (slope - shift * bend / 2), PARTS[middle] + shift * PARTS[1]
