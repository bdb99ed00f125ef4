"""The forces that loads cause along members, as exact cubics between the points where a load starts or stops."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from limitpy.arrays import Floats, Ints
from limitpy.frames.frame import Frame
from limitpy.model import LineLoad, NodeLoad, PointLoad, SelfWeight, WindLoad

# Along a member, M grows by V and M_weak by V_weak: the forces at a distance d are σ + d σ @ CARRY.
CARRY = np.zeros((6, 6))
CARRY[4, 1] = CARRY[5, 2] = 1.0
SAME_PLACE = 1e-9  # of a member's length


@dataclass(frozen=True)
class Spans:
    """The stretches of the members on which every force is one cubic, in order along each member."""

    member: Ints
    start: Floats
    end: Floats

    @property
    def length(self) -> Floats:
        return self.end - self.start

    def position(self, span: Ints, part: Floats) -> Floats:
        """The distance along the member; exact at both ends of a span."""
        return np.where(part == 1, self.end[span], self.start[span] + part * self.length[span])


@dataclass(frozen=True)
class Forces:
    """Forces in equilibrium with the loads on each member, and the loads on the nodes."""

    nodes: Floats  # (nodes, 6), global
    start: Floats  # (members, 6), local, before any point load there
    end: Floats  # (members, 6), local, past any point load there
    cubics: Floats  # (spans, 4, 6): coefficients of 1, ξ, ξ², ξ³, with ξ from 0 to 1 along the span

    def plus(self, factor: float, other: Forces) -> Forces:
        pairs = zip(vars(self).values(), vars(other).values(), strict=True)
        return Forces(*(mine + factor * theirs for mine, theirs in pairs))

    def at(self, span: Ints, part: Floats) -> Floats:
        return np.einsum("pk,pkf->pf", powers(part), self.cubics[span])


def powers(part: Floats) -> Floats:
    return np.stack([np.ones_like(part), part, part * part, part * part * part], axis=-1)


def slopes(part: Floats) -> Floats:
    """The derivatives of `powers`."""
    return np.stack([np.zeros_like(part), np.ones_like(part), 2 * part, 3 * part * part], axis=-1)


def stationary(cubics: Floats) -> Floats:
    """The two ξ (..., 2) at which cubics (..., 4) are stationary. One that does not exist is not finite."""
    c, b, a = np.moveaxis(cubics[..., 1:] * [1, 2, 3], -1, 0)
    with np.errstate(all="ignore"):
        # This form of the roots stays accurate as the cubic term vanishes.
        q = -(b + np.copysign(np.sqrt(b * b - 4 * a * c), b)) / 2
        return np.stack([q / a, c / q], axis=-1)


def locate(spans: Spans, member: Ints, position: Floats, after: Any) -> tuple[Ints, Floats]:
    """The span that each position lies in, and at which part of it. Where two meet, `after` chooses."""
    first, last = np.searchsorted(spans.member, member), np.searchsorted(spans.member, member, "right") - 1
    nudged = position + np.where(after, SAME_PLACE, -SAME_PLACE) * spans.end[last]
    # Complex numbers sort by their real part and then by their imaginary part.
    span = np.clip(np.searchsorted(spans.member + 1j * spans.start, member + 1j * nudged) - 1, first, last)
    return span, np.clip((position - spans.start[span]) / spans.length[span], 0.0, 1.0)


class MemberLoads:
    """Every load of a model. A point load is held as a line load of no length, with a jump.

    Spans end at the loads, and at any further `cuts` (cuts, 2), each a member and a position.
    """

    def __init__(self, frame: Frame, cuts: Floats | tuple = ()) -> None:
        self.frame = frame
        loads = [(case, load) for case, listed in enumerate(frame.model.loads.values()) for load in listed]
        on_nodes = [
            (case, frame.node_index[x.node], x.fx, x.fy, x.fz, x.mx, x.my, x.mz)
            for case, x in loads
            if isinstance(x, NodeLoad)
        ]
        self._on_nodes = np.reshape(on_nodes, (-1, 8))

        rows = [self._row(case, load) for case, load in loads if isinstance(load, PointLoad | LineLoad)]
        rows += [self._drag(case, load) for case, load in loads if isinstance(load, WindLoad)]
        weights = [self._weight(case, load.self_weight) for case, load in loads if isinstance(load, SelfWeight)]
        table = np.vstack([np.reshape(rows, (-1, 17)), *weights])
        self._case, self._member, axes = table[:, :3].T.astype(int)
        self._intensity, self._jump = self._localised(table[:, 5:].reshape(-1, 4, 3), axes)
        reach = np.clip(table[:, 3:5], 0.0, frame.length[self._member, None])
        self.spans, self._reach = self._cut(reach, np.reshape(cuts, (-1, 2)))

    def _row(self, case: int, load: PointLoad | LineLoad) -> list[float]:
        """Case, member, axes, from, to, the intensity at each of those, the point force and the point moment."""
        head = [case, self.frame.member_index[load.member], ("global", "local", "projected").index(load.axes)]
        if isinstance(load, PointLoad):
            return [*head, load.at, load.at, *[0.0] * 6, load.fx, load.fy, load.fz, load.mx, load.my, load.mz]
        first, last = zip(load.wx, load.wy, load.wz, strict=True)
        return [*head, load.start, np.inf if load.end is None else load.end, *first, *last, *[0.0] * 6]

    def _drag(self, case: int, load: WindLoad) -> list[float]:
        member = self.frame.member_index[load.member]
        drag = load.wind.drag_load(self.frame.axes[member, 0].tolist())
        return [case, member, 0, 0.0, np.inf, *drag, *drag, *[0.0] * 6]

    def _weight(self, case: int, factor: float) -> Floats:
        frame = self.frame
        table = np.zeros((len(frame.length), 17))
        table[:, 0], table[:, 1], table[:, 4] = case, np.arange(len(table)), np.inf
        weights = np.array([section.weight for section in frame.sections], float)[frame.section]
        table[:, np.array([4, 7]) + frame.model.dimension] = -factor * weights[:, None]
        return table

    def _localised(self, vectors: Floats, axes: Ints) -> tuple[Floats, Floats]:
        """The rates (loads, 2, 6) at which line loads change the local forces, and the point loads' jumps."""
        frame = self.frame
        basis = frame.axes[self._member]
        if frame.model.dimension == 2:
            basis[:, 1], basis[:, 2] = np.cross([0.0, 0.0, 1.0], basis[:, 0]), [0.0, 0.0, 1.0]
        vectors = np.where((axes == 1)[:, None, None], vectors @ basis, vectors)
        shadow = np.hypot(basis[:, 0, [1, 2, 0]], basis[:, 0, [2, 0, 1]])
        vectors[:, :2] *= np.where((axes == 2)[:, None], shadow, 1.0)[:, None]
        wrenches = np.zeros((len(vectors), 3, 6))
        wrenches[:, :, :3], wrenches[:, 2, 3:] = vectors[:, :3], vectors[:, 3]
        local = -wrenches @ frame.to_local[self._member].transpose(0, 2, 1)
        return local[:, :2], local[:, 2]

    def _cut(self, reach: Floats, cuts: Floats) -> tuple[Spans, Floats]:
        """The spans, and each load's reach moved to their ends. A load at 5 on a member 5.000…01 long is at its end."""
        length = self.frame.length
        every = np.arange(len(length))
        member = np.concatenate([every, every, self._member, self._member, cuts[:, 0].astype(int)])
        position = np.concatenate([0.0 * every, length, *reach.T, cuts[:, 1]])
        order = np.lexsort((position, member))
        member, position = member[order], position[order]
        apart = np.append(True, (np.diff(member) > 0) | (np.diff(position) > SAME_PLACE * length[member[1:]]))
        member, position = member[apart], position[apart]
        last = np.append(np.diff(member) > 0, True)
        position[last], first = length, np.flatnonzero(~last)
        moved = position[np.cumsum(apart) - 1][np.argsort(order)][2 * len(length) :][: reach.size]
        return Spans(member[first], position[first], position[first + 1]), moved.reshape(2, -1).T

    def _passed(self, load: Ints, position: Floats) -> Floats:
        """The forces just past each position, from one load each, on a member with none at its start."""
        start, end = self._reach[load].T[:, :, None]
        position = position[:, None]
        covered = np.clip(position, start, end) - start
        first, last = self._intensity[load, 0], self._rate(load, position)
        jump = self._jump[load] * (position >= start)
        lever = covered * ((position - start) * (first + last) / 2 - covered * (first + 2 * last) / 6)
        return jump + covered * (first + last) / 2 + (jump * (position - start) + lever) @ CARRY

    def _rate(self, load: Ints, position: Floats) -> Floats:
        start, end = self._reach[load].T[:, :, None]
        part = np.clip((position - start) / np.where(end > start, end - start, 1.0), 0.0, 1.0)
        return self._intensity[load, 0] + part * (self._intensity[load, 1] - self._intensity[load, 0])

    def forces(self, factors: Mapping[str, float]) -> Forces:
        """The forces under these factors on the cases, with each member simply supported and N = T = 0 at its start."""
        frame, spans = self.frame, self.spans
        by_case = np.array([factors.get(case, 0.0) for case in frame.model.loads])
        nodes = np.zeros((len(frame.points), 6))
        case, node = self._on_nodes[:, :2].T.astype(int)
        np.add.at(nodes, node, by_case[case, None] * self._on_nodes[:, 2:])

        acting = np.flatnonzero(by_case[self._case])
        member, factor = self._member[acting], by_case[self._case, None]
        end = np.zeros((len(frame.length), 6))
        np.add.at(end, member, factor[acting] * self._passed(acting, frame.length[member]))

        first, last = np.searchsorted(spans.member, member), np.searchsorted(spans.member, member, "right")
        count = last - first
        load, span = np.repeat(acting, count), np.repeat(last - np.cumsum(count), count) + np.arange(count.sum())
        a, b = spans.start[span, None], spans.end[span, None]
        covers = (self._reach[load, :1] <= a) & (b <= self._reach[load, 1:])
        value, rate, h = self._passed(load, a[:, 0]), covers * self._rate(load, a), b - a
        change: Floats = covers * self._rate(load, b) - rate
        terms = [value, h * (rate + value @ CARRY), h * (change + h * rate @ CARRY) / 2, h * h * change @ CARRY / 6]
        cubics = np.zeros((len(spans.member), 4, 6))
        np.add.at(cubics, span, factor[load, None] * np.stack(terms, axis=1))
        return self.started(Forces(nodes, 0 * end, end, cubics), -end @ CARRY.T / frame.length[:, None])

    def started(self, forces: Forces, start: Floats) -> Forces:
        """The forces under the same loads, when each member has these local forces at its start."""
        spans, change = self.spans, start - forces.start
        growth = change @ CARRY
        cubics = forces.cubics.copy()
        cubics[:, 0] += change[spans.member] + spans.start[:, None] * growth[spans.member]
        cubics[:, 1] += spans.length[:, None] * growth[spans.member]
        return Forces(forces.nodes, start, forces.end + change + self.frame.length[:, None] * growth, cubics)
