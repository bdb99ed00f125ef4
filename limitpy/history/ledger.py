"""The account of a history: its points, its hinges and its events, kept step by step."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from limitpy.arrays import Bools, Floats, Ints
from limitpy.frames.frame import IS_MOMENT
from limitpy.history.steps import Change, Step, nearest
from limitpy.history.structure import Planes, Structure, section_values

FAINT = 1e-7  # of the largest flow of a step


class Mark(NamedTuple):
    """An event, at a point of the curve or a part of the way to the next. It is of a hinge, or else of a block."""

    point: float
    kind: str
    hinge: int = -1
    block: int = -1
    position: float = 0.0


class Ledger:
    """A *place* is where a member has yielded. Two places make one hinge where just two beams meet at a node."""

    def __init__(self, structure: Structure, rest: Change) -> None:
        self.structure, frame = structure, structure.frame
        self.totals, self.dissipated, self.marks = [rest], [0.0], list[Mark]()
        self._capacity = np.radians(section_values(frame.model, "rotation_capacity", np.inf))
        self._twins = _twins(structure)
        self._gaps = np.zeros(structure.size // 6, bool)
        self._member, self._position, self._hinge = np.zeros(0, int), np.zeros(0), np.zeros(0, int)
        self._turn = np.zeros((0, 6, 6))  # from the axes of a place to those of its hinge
        self.place = np.zeros(0, int)  # the first of each hinge
        self.first, self._last, self.strains = np.zeros(0), np.zeros(0, int), np.zeros((0, 6))
        self.kind = np.zeros((0, 6))  # the direction of each hinge's first flow
        self.largest, self.work, self.open = np.zeros(0), np.zeros(0), np.zeros(0, bool)

    @property
    def member(self) -> Ints:
        return self._member[self.place]

    @property
    def position(self) -> Floats:
        return self._position[self.place]

    @property
    def capacity(self) -> Floats:
        capacity = np.full(len(self.place), np.inf)
        np.minimum.at(capacity, self._hinge, self._capacity[self._member])
        return capacity

    def _found(self, planes: Planes) -> Ints:
        return nearest(self._member, self._position, planes.block, planes.position, self.structure.near)

    def _places(self, planes: Planes) -> Ints:
        while (new := np.flatnonzero((places := self._found(planes)) < 0)).size:
            self._begin(int(planes.block[new[0]]), float(planes.position[new[0]]))
        return places

    def _begin(self, member: int, position: float) -> None:
        frame, hinge, turn = self.structure.frame, len(self.place), np.eye(6)
        end = position / frame.length[member]
        if end in (0, 1) and (twin := self._twins[2 * member + int(end)]) >= 0:
            other, far = divmod(twin, 2)
            there = np.flatnonzero((self._member == other) & (self._position == far * frame.length[other]))
            if there.size and self.member[self._hinge[there[0]]] == other:
                hinge, axes = self._hinge[there[0]], frame.to_local[other] @ frame.to_local[member].T
                turn[1:4, 1:4] = axes[1:4, 1:4] * (1 if far != end else -1)
        if hinge == len(self.place):
            self.place, self.first = np.append(self.place, len(self._member)), np.append(self.first, position)
            self._last, self.open = np.append(self._last, 0), np.append(self.open, False)
            self.largest, self.work = np.append(self.largest, 0.0), np.append(self.work, 0.0)
            self.strains, self.kind = np.vstack([self.strains, np.zeros(6)]), np.vstack([self.kind, np.zeros(6)])
        self._member, self._position = np.append(self._member, member), np.append(self._position, position)
        self._hinge, self._turn = np.append(self._hinge, hinge), np.concatenate([self._turn, turn[None]])

    def _strained(self, places: Ints, planes: Planes, amounts: Floats) -> Floats:
        strains = np.zeros_like(self.strains)
        np.add.at(
            strains, self._hinge[places], (self._turn[places] @ planes.normal[..., None])[..., 0] * amounts[:, None]
        )
        return strains

    def _plastic(self, planes: Planes, amounts: Floats) -> Bools:
        return ~planes.contact & (amounts > FAINT * np.abs(amounts).max(initial=0.0))

    def room(self, planes: Planes, amounts: Floats) -> float:
        """How many times these flows fit before a hinge reaches its rotation capacity."""
        plastic = self._plastic(planes, amounts)
        planes, amounts = planes.take(plastic), amounts[plastic]
        places = self._found(planes)
        known = places >= 0
        return float(self._parts(self._strained(places[known], planes.take(known), amounts[known])).min(initial=np.inf))

    def _parts(self, strains: Floats) -> Floats:
        """The part of these strains at which each hinge's rotation reaches its capacity."""
        start, change = self.strains * IS_MOMENT, strains * IS_MOMENT
        a, b, c = (change**2).sum(axis=1), (start * change).sum(axis=1), (start**2).sum(axis=1) - self.capacity**2
        with np.errstate(all="ignore"):
            parts = (np.sqrt(b * b - a * c) - b) / a
        return np.where((a > 0) & np.isfinite(parts), np.maximum(parts, 0.0), np.inf)

    @property
    def spent(self) -> Bools:
        return self.largest >= (1 - 1e-9) * self.capacity

    def flow(self, planes: Planes, amounts: Floats, origin: Floats) -> tuple[Ints, Planes, Floats]:
        """Open the hinges of the planes that flow from the last point on, and move them there."""
        plastic, point = self._plastic(planes, amounts), len(self.totals) - 1
        planes, amounts, origin = planes.take(plastic), amounts[plastic], origin[plastic]
        late = np.isnan(origin)
        places = self._places(replace(planes, position=np.where(late, planes.position, origin)))
        order, fresh = np.argsort(amounts), ~self.kind.any(axis=1)
        if fresh.any():
            self.kind[fresh] = self._strained(places, planes, amounts)[fresh]
        for index in order[::-1][~self.open[self._hinge[places[order[::-1]]]]]:
            if not self.open[hinge := self._hinge[places[index]]]:
                self.open[hinge], early = True, (~late[self._hinge[places] == hinge]).any()
                self.marks.append(Mark(point + (not early), "yield", hinge, position=self.position[hinge]))
        self._position[places[order]] = planes.position[order]
        self._last[self._hinge[places]] = point + 1
        return places, planes, amounts

    def add(self, step: Step) -> None:
        point = len(self.totals) - 1
        places, planes, amounts = self.flow(step.planes, step.amounts, step.origin)
        strains, spent = self._strained(places, planes, amounts), self.spent
        parts = self._parts(strains)
        self.strains = self.strains + strains
        self.largest = np.maximum(self.largest, np.linalg.norm(self.strains * IS_MOMENT, axis=1))
        self.work = self.work + np.bincount(self._hinge[places], amounts * planes.limit, len(self.work))
        for hinge in np.flatnonzero(self.spent & ~spent).tolist():
            self.marks.append(Mark(point + min(parts[hinge], 1.0), "capacity", hinge, position=self.position[hinge]))

        held = self._found(step.held.take(~step.held.contact))
        still = np.bincount(self._hinge[held[held >= 0]], minlength=len(self.open)) > 0
        for hinge in np.flatnonzero(self.open & ~still).tolist():
            self.marks.append(Mark(self._last[hinge], "unload", hinge, position=self.position[hinge]))
        self.open &= still

        widths = np.bincount(step.after.planes.block, step.after.gaps, len(self._gaps))
        gaps = widths > np.where(self._gaps, 0.0, FAINT * np.abs(step.amounts).max(initial=0.0))
        for block in np.flatnonzero(gaps != self._gaps).tolist():
            kinds = ("taut", "slack") if block < self.structure.members else ("land", "lift")
            self.marks.append(Mark(point + (not gaps[block]), kinds[int(gaps[block])], block=block))
        self._gaps = gaps
        self.totals.append(step.after.total)
        self.dissipated.append(self.dissipated[-1] + float(step.amounts @ step.planes.limit))

    def in_order(self) -> list[Mark]:
        last = len(self.totals) - 1
        marks = [mark._replace(point=min(mark.point, last)) for mark in self.marks]
        return sorted(marks, key=lambda mark: mark.point)


def _twins(structure: Structure) -> Ints:
    """For each end of each member, the only other one that takes moment at its node; otherwise −1."""
    frame = structure.frame
    node = np.where(frame.released, -1, frame.ends).ravel()
    turns = np.bincount(frame.freedoms.indices // 6, frame.freedoms.data**2 * (frame.freedoms.indices % 6 > 2))
    turning = np.pad(turns, (0, len(frame.points) - len(turns))) > 2 * frame.model.dimension - 3.5
    paired = (np.bincount(node[node >= 0], minlength=len(turning)) == 2) & turning
    ends = np.flatnonzero((node >= 0) & paired[node])
    first, second = ends[np.argsort(node[ends], kind="stable")].reshape(-1, 2).T
    twins = np.full(len(node), -1)
    twins[first], twins[second] = second, first
    return twins
