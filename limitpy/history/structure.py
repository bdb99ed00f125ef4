"""An elastic frame with plastic deformations imposed on it.

A *block* is the six basic forces of a member, or the reaction of a support that can lift off.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from limitpy.arrays import Bools, Floats, Ints
from limitpy.elasticity.frame import GAUSS, WEIGHTS, ElasticFrame
from limitpy.frames.frame import ALONG, IS_MOMENT
from limitpy.frames.loads import MemberLoads, powers
from limitpy.history.faces import Touches
from limitpy.model import Model

END_ZONE = 0.25  # of a beam that hardens: each end and the middle harden apart
NEAR = 0.04  # of a beam's length: planes this close belong to one hinge
AT_ONCE = 1500  # basic forces, up to which the responses to all are solved together


@dataclass(frozen=True)
class Planes:
    """Conditions  basic·(residual forces of the block) + elastic·weights − normal·(back force of the zone) ≤ limit.

    A plane *flows* by deforming its section along its normal. That of a `contact` is a gap, which may close again.
    """

    block: Ints
    zone: Ints
    position: Floats
    normal: Floats
    limit: Floats
    basic: Floats
    elastic: Floats  # (planes, groups)
    own: Floats  # the stiffness of its member alone against its flow
    contact: Bools

    def __len__(self) -> int:
        return len(self.block)

    def take(self, index: Ints | Bools) -> Self:
        return type(self)(*(array[index] for array in vars(self).values()))

    def plus(self, other: Self) -> Self:
        return type(self)(*map(np.concatenate, zip(vars(self).values(), vars(other).values(), strict=True)))

    @property
    def columns(self) -> Ints:
        return 6 * self.block[:, None] + np.arange(6)


def section_values(model: Model, key: str, default: float) -> Floats:
    """One key of each member's section."""
    values = (getattr(model.sections[member.section], key) for member in model.members.values())
    return np.array([default if value is None else value for value in values], float)


class Structure(ElasticFrame):
    def __init__(self, model: Model, groups: Sequence[Mapping[str, float]], harden: bool = True) -> None:
        super().__init__(model, groups)
        frame, self.members = self.frame, len(model.members)
        ratio = section_values(model, "hardening", 0.0) * harden
        zoned = np.flatnonzero((ratio > 0) & (frame.types == "beam"))
        borders = np.outer(frame.length[zoned], [END_ZONE, 1 - END_ZONE])
        loads = MemberLoads(frame, np.column_stack([np.repeat(zoned, 2), borders.ravel()]))
        self.spans = spans = loads.spans
        started = (loads.started(loads.forces(g), f.start) for g, f in zip(groups, self.linear, strict=True))
        self.groups = np.stack([forces.cubics for forces in started])  # (groups, spans, 4, 6)
        self.bent: Bools = np.asarray(self.groups[:, :, 2:].any(axis=(0, 2, 3)))

        length = frame.length[spans.member]
        middle = (spans.start + spans.end) / 2 / length
        self.zone = 3 * spans.member + np.digitize(middle, [END_ZONE, 1 - END_ZONE]) * np.isin(spans.member, zoned)
        self.hardening = self._hardening(ratio)
        self.hardens = bool(self.hardening.any())
        slope = (spans.length / length)[:, None, None] * ALONG
        self._along = np.hstack([frame.interpolation(spans.member, spans.start / length), slope])

        self._reactions = self._to_rows[self._lifting] @ frame.equilibrium
        self.size = 6 * (self.members + len(self._lifting))
        stiffness = self.elastic.stiffness.diagonal().reshape(-1, 6) * self._unit**2
        self._stiff = np.pad(stiffness.ravel() > 0, (0, self.size - stiffness.size))
        self._stiff[stiffness.size :: 6] = True
        stiffness[self.rigid, 0] = 0.0
        held = self._reactions.multiply(self._reactions) @ stiffness.ravel()
        self._own = np.vstack([stiffness, np.outer(held, np.eye(6)[0])])
        self.near = np.pad(np.where(frame.types == "beam", NEAR, 2.0) * frame.length, (0, len(self._lifting)))
        self._row, self._known = np.full(self.size, -1), 0
        self._responses = np.zeros((0, self.size + 6 * len(frame.points)))
        if self._stiff.sum() <= AT_ONCE:
            self._learn(np.flatnonzero(self._own.ravel() > 0))

    def _hardening(self, ratio: Floats) -> Floats:
        """The stiffness (zones, 6) of back forces. The last zone is that of contacts, and has none.

        A bar, or a beam bent in double curvature, then keeps `ratio` of its stiffness after it yields.
        """
        length, rigidity = self.frame.length[:, None], 1 / np.where(self._compliance > 0, self._compliance, np.inf)
        stiffness = np.hstack([rigidity[:, :4] * [1, 6, 6, 1] / length, 12 * rigidity[:, 1:3] / length**3])
        return np.vstack([np.repeat((ratio / (1 - ratio))[:, None] * stiffness, 3, axis=0), np.zeros(6)])

    def _learn(self, columns: Ints) -> None:
        """Solve for the forces of all blocks and the motion of all nodes under a unit deformation of each column."""
        if not (count := len(columns)):
            return
        unit, basic = np.tile(self._unit, self.members), 6 * self.members
        chosen = np.zeros((self.size, count))
        chosen[columns, np.arange(count)] = 1.0
        imposed = unit[:, None] * (chosen[:basic] + self._reactions.T @ chosen[basic::6])
        with self._unlocked():
            state = self.elastic.solve(np.zeros((len(self._free), count)), imposed)
        if self._known + count > len(self._responses):
            self._responses = np.pad(self._responses, ((0, max(count, self._known // 2)), (0, 0)))
        rows = self._responses[self._known : self._known + count]
        rows[:, :basic] = state.stresses.T * unit
        rows[:, basic : self.size : 6] = (self._reactions @ rows[:, :basic].T).T
        lifts = self._to_rows[self._lifting].T @ chosen[basic::6]
        rows[:, self.size :] = self._nodes(state).reshape(count, -1) - lifts.T
        self._row[columns], self._known = self._known + np.arange(count), self._known + count

    def _rows(self, planes: Planes) -> tuple[Ints, Floats]:
        columns = planes.columns
        used = (planes.basic != 0) & self._stiff[columns]
        if (unknown := used & (self._row[columns] < 0)).any():
            self._learn(np.unique(columns[unknown]))
        return np.where(used, self._row[columns], 0), planes.basic * used

    def response(self, planes: Planes, amounts: Floats) -> tuple[Floats, Floats, Floats]:
        """The residual forces (blocks × 6), the motion (nodes × 6) and the back forces that these flows cause."""
        rows, basic = self._rows(planes)
        weights = np.bincount(rows.ravel(), (basic * amounts[:, None]).ravel(), self._known)[: self._known]
        total, back = weights @ self._responses[: self._known], np.zeros_like(self.hardening)
        if self.hardens:
            np.add.at(back, planes.zone, amounts[:, None] * planes.normal * self.hardening[planes.zone])
        return total[: self.size], total[self.size :], back

    def relief(self, flowing: Planes, planes: Planes) -> Floats:
        """By how much a unit flow of each of the first planes takes the forces back from each of the second."""
        rows, basic = self._rows(flowing)
        forces = np.einsum("pk,pkc->pc", basic, self._responses[rows, : self.size]) if self._known else 0 * self._row
        forces = np.broadcast_to(forces, (len(flowing), self.size))
        return self.hardened(flowing, planes) - np.einsum("pqk,qk->pq", forces[:, planes.columns], planes.basic)

    def hardened(self, flowing: Planes, planes: Planes) -> Floats | float:
        """The part of `relief` that is due to hardening."""
        if not self.hardens:
            return 0.0
        return (
            (flowing.normal * self.hardening[flowing.zone]) @ planes.normal.T * (flowing.zone[:, None] == planes.zone)
        )

    def along(self, weights: Floats, residual: Floats, back: Floats | None = None) -> Floats:
        """The forces (spans, 4, 6) along the members, less any back forces."""
        cubics = (weights @ self.groups.reshape(len(weights), -1)).reshape(-1, 4, 6)
        cubics[:, :2] += (self._along @ residual.reshape(-1, 6, 1)[self.spans.member]).reshape(-1, 2, 6)
        if back is not None and self.hardens:
            cubics[:, 0] -= back[self.zone]
        return cubics

    def strains(self, member: int, position: Floats) -> tuple[Floats, Floats]:
        """The strains at places on a member, by group (…, 6, groups) and by basic force (…, 6, 6)."""
        spans, own = self.spans, np.flatnonzero(self.spans.member == member)
        span = own[np.maximum(np.searchsorted(spans.start[own], position) - 1, 0)]
        forces = np.einsum(
            "pk,gpkf->pfg", powers((position - spans.start[span]) / spans.length[span]), self.groups[:, span]
        )
        shapes = self.frame.interpolation(np.full(len(span), member), position / self.frame.length[member])
        compliance = self._compliance[member, :, None]
        return compliance * forces + self._imposed[member], compliance * shapes

    def energy(self, weights: Floats) -> float:
        """Twice the strain energy of the elastic forces."""
        squares = WEIGHTS @ (powers(GAUSS) @ self.along(weights, np.zeros(self.size))) ** 2
        return float(self.spans.length @ (squares * self._compliance[self.spans.member]).sum(axis=1))

    def force_unit(self, level: float) -> Floats:
        return level * self._lever**IS_MOMENT

    def planes(self, touches: Touches, contact: bool = False) -> Planes:
        span, part, normal, limit, _ = touches
        member, position = self.spans.member[span], self.spans.position(span, part)
        basic = (normal[:, None] @ self.frame.interpolation(member, position / self.frame.length[member]))[:, 0]
        elastic = np.einsum("pk,gpkf,pf->pg", powers(part), self.groups[:, span], normal)
        zone = np.full(len(span), -1) if contact else self.zone[span]
        own = (basic**2 * self._own[member]).sum(axis=1)
        return Planes(member, zone, position, normal, limit, basic, elastic, own, np.full(len(span), contact))

    def contact_planes(self, level: float) -> Planes:
        """Those of cables, struts and supports that lift off. A load along a cable makes its force vary."""
        spans, samples = self.spans, np.linspace(0.0, 1.0, 9)
        axial = np.abs(self.groups[..., 0]).max(axis=0) > 0
        needed = (samples == 0) | (axial[:, 1:2] & (samples == 1)) | axial[:, 2:].any(axis=1, keepdims=True)
        span, sample = np.nonzero(needed & np.isin(spans.member, self._one_way)[:, None])
        normal, zero = np.outer(-self._sign[spans.member[span]] / level, np.eye(6)[0]), np.zeros(len(span))
        members = self.planes(Touches(span, samples[sample], normal, zero, zero), contact=True)

        count = len(self._lifting)
        pushes = self._reactions @ (self._state.stresses * np.tile(self._unit, self.members)[:, None])
        block, zero, basic = (
            self.members + np.arange(count),
            np.zeros(count),
            np.tile(-np.eye(6)[0] / level, (count, 1)),
        )
        elastic, own = (self._on_rows[self._lifting] - pushes) / level, self._own[block, 0] / level**2
        return members.plus(Planes(block, np.full(count, -1), zero, basic, zero, basic, elastic, own, zero == 0))

    @property
    def lifting_nodes(self) -> Ints:
        """The node of each block past the members."""
        rows = self.frame.freedoms[self._lifting]
        return rows.indices[rows.indptr[:-1]] // 6
