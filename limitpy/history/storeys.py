"""A frame read as a building: its storeys, and the joints of its beams and columns."""

from __future__ import annotations

import math
from itertools import pairwise

import numpy as np

from limitpy.arrays import Floats, Ints
from limitpy.frames.strength import Strengths
from limitpy.history.account import Account
from limitpy.history.records import Joint, Storey
from limitpy.history.run import SCALED
from limitpy.history.steps import Change

UPRIGHT, LEVEL = 0.9, 0.5  # the sines of the slope above which a member is a column, and below which it is of a floor
ONE_FLOOR = 0.25  # of the height of a typical column: joints closer in height than this are on one floor
ACROSS = 0.7  # the cosine to the push above which a beam takes part in the sway
HALVINGS = 40


class Building:
    """The push runs from the point `start` of the history to the ultimate point `end`."""

    def __init__(self, account: Account, start: int, end: float) -> None:
        self._account, self._frame = account, (frame := account.frame)
        totals, self._up = account.ledger.totals, np.eye(3)[frame.model.dimension - 1]
        low, high = totals[math.floor(end)], totals[math.ceil(end)]
        self._start, self._end = totals[start], low.plus(end % 1, high.plus(-1.0, low))
        first = next((mark.point for mark in account.marks if mark.kind == "yield" and mark.point > start), end)
        self._elastic = totals[math.ceil(first)].plus(-1.0, self._start)

        loaded = account.structure.loads.forces(account.groups[SCALED])
        loads = (loaded.nodes - frame.on_nodes(loaded.start, loaded.end))[:, :3]
        resultant = loads.sum(axis=0) * (1 - self._up) * np.sign(self._end.weights[SCALED])
        size = float(np.linalg.norm(resultant))
        self.shear = size if size > 1e-9 * np.abs(loads).sum() else 0.0
        self._push, self._slope = resultant / (size or 1.0), frame.axes[:, 0] @ self._up
        self._columns = np.abs(self._slope) > UPRIGHT

    def _floors(self) -> list[Ints]:
        """The nodes of the columns at each floor, from their feet up."""
        frame, height = self._frame, self._frame.points @ self._up
        on_columns = np.unique(frame.ends[self._columns])
        held = np.isin(on_columns, [frame.node_index[node] for node in frame.model.supports])
        nodes = on_columns[held | np.isin(on_columns, frame.ends[np.abs(self._slope) < LEVEL])]
        nodes = nodes[np.argsort(height[nodes])]
        apart = np.diff(height[nodes]) > ONE_FLOOR * np.median(frame.length[self._columns])
        floors = np.split(nodes, np.flatnonzero(apart) + 1)
        # The feet of a frame on a slope are no floor.
        free = [floor[~np.isin(floor, on_columns[held])] for floor in floors[1:]]
        return floors[:1] + [floor for floor in free if floor.size]

    def _carried(self, change: Change, level: float) -> float:
        """The shear across a level."""
        frame = self._frame
        first, second = (frame.points[frame.ends] @ self._up).T
        cut = np.flatnonzero((first <= level) != (second <= level))
        cubics = self._account.structure.along(change.weights, change.residual)
        forces = self._account.at(cubics, cut, (level - first[cut]) / self._slope[cut])
        return float(
            np.sign(self._slope[cut]) @ np.einsum("mi,mij->mj", forces, frame.to_local[cut])[:, :3] @ self._push
        )

    def storeys(self) -> tuple[Storey, ...]:
        if not (self.shear and self._columns.any()) or len(floors := self._floors()) < 2:
            return ()

        def drifts(motion: Floats) -> Floats:
            return np.diff([(motion[floor, :3] @ self._push).mean() for floor in floors])

        account, motion = self._account, self._account.run.endings[-1].motion
        levels = [float((self._frame.points[floor] @ self._up).mean()) for floor in floors]
        elastic, last = drifts(account.moved(self._elastic)), drifts(account.moved(self._end))
        sways = np.zeros(1) if motion is None else np.abs(drifts(motion))
        swaying = motion is not None and sways.sum() > 0.05 * np.abs(motion[:, :3]).max() > 0
        swaying &= sways.sum() > 1e-6 * np.abs(0 if motion is None else motion[:, 3:]).max() * (levels[-1] - levels[0])
        storeys = []
        for index, (bottom, top) in enumerate(pairwise(levels)):
            shear = self._carried(self._elastic, (bottom + top) / 2)
            loaded = shear / self._elastic.weights[SCALED] ** 2 * abs(self._elastic.weights[SCALED]) > 1e-6 * self.shear
            stiffness = float(shear / elastic[index]) if loaded and elastic[index] > 0 else None
            share = float(sways[index] / sways.sum()) if swaying else None
            storeys.append(Storey(index + 1, bottom, top, stiffness, float(last[index] / (top - bottom)), share))
        return tuple(storeys)

    def _moments(self, member: Ints, axial: Floats, bending: Floats) -> Floats:
        """How many times the forces `bending` each member can carry beside its axial force."""
        frame = self._frame
        strengths, floor = Strengths(frame, np.full(6, np.inf), np.ones(6)), np.ones(len(member))
        limits = np.array([[c.Mp, c.Mp_neg, c.Mp_weak] for c in frame.sections])[frame.section[member]]
        most = 2 * np.where(np.isfinite(limits), limits, 0.0).max(axis=1)
        along = np.where((bending[:, 1] > 0)[:, None], limits[:, [0, 2]], limits[:, 1:])
        held = ((along == 0) & (np.abs(bending[:, 1:3]) > 1e-9)).any(axis=1)
        low, high = 0 * most, most
        for _ in range(HALVINGS):
            forces = np.outer(axial, np.eye(6)[0]) + (middle := (low + high) / 2)[:, None] * bending
            safe = strengths.ceiling(member, forces[:, None], floor)[:, 0] <= 1
            low, high = np.where(safe, middle, low), np.where(safe, high, middle)
        return np.where(held, 0.0, np.where(high < most, low, np.inf))

    def joints(self) -> tuple[Joint, ...]:
        """Those with a column above them, for the weaker of the two senses of sway."""
        frame, account = self._frame, self._account
        beams = (np.abs(frame.axes[:, 0] @ self._push) > ACROSS) & ~self._columns
        member, end = np.nonzero(~frame.released & (beams | self._columns)[:, None])
        if not (self.shear and member.size):
            return ()
        node, column, count = frame.ends[member, end], self._columns[member], len(frame.points)
        cubics = account.structure.along(self._end.weights, self._end.residual)
        axial = account.at(cubics, member, end * frame.length[member])[:, 0] * column
        # The node turns its beams one way and its columns the other.
        turned = frame.to_local[member, :, 3:] @ np.cross(self._up, self._push) * (1 - np.eye(6)[3])
        turned *= ((2 * end - 1) * (2 * column - 1))[:, None]
        sums = np.zeros((2, count, 2))
        for sense, sign in enumerate((1, -1)):
            np.add.at(sums[sense], (node, 1 * column), self._moments(member, axial, sign * turned))
        rising = np.isin(np.arange(count), node[column & ((self._slope[member] > 0) == (end == 0))])
        rising[[frame.node_index[name] for name in frame.model.supports]] = False
        kept = np.flatnonzero(rising & (sums[..., 0] > 0).all(axis=0) & np.isfinite(sums).all(axis=(0, 2)))
        weaker = sums[(sums[:, kept, 1] / sums[:, kept, 0]).argmin(axis=0), kept].tolist()
        return tuple(
            Joint(account.nodes[i], up, across, up / across) for i, (across, up) in zip(kept, weaker, strict=True)
        )
