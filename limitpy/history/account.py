"""A finished run, in the words of the model."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

from limitpy.arrays import Floats, Ints
from limitpy.elasticity.linear import Unbalanced
from limitpy.frames.frame import IS_MOMENT
from limitpy.frames.loads import powers
from limitpy.history.records import FORCES, Curve, Event, Hinge, LegEnd
from limitpy.history.run import SCALED, Run
from limitpy.history.steps import Change
from limitpy.model.frozen import FrozenMap

NOISE = 1e-9


class Account:
    """`factor` is the weight of the scaled loads. On a path through load cases it is that of the `leading` one."""

    def __init__(self, run: Run, groups: Sequence[Mapping[str, float]]) -> None:
        self.run, self.groups, self.structure, self.ledger = run, groups, run.structure, run.ledger
        self.frame, self.marks = run.structure.frame, run.ledger.in_order()
        self.members, self.nodes = list(self.frame.member_index), list(self.frame.node_index)
        self.weights = np.array([total.weights for total in run.ledger.totals])
        self.axis: Floats = np.eye(len(groups))[SCALED]
        self.leading: str | None = None
        if len(groups) > 2:
            (self.leading,) = groups[
                lead := 2 + int(np.argmax((np.ptp(self.weights, axis=0) * run.control.elastic)[2:] ** 2))
            ]
            self.axis = np.eye(len(groups))[lead] + groups[SCALED].get(self.leading, 0.0) * self.axis

    @cached_property
    def curve(self) -> Curve:
        displacement, factor = np.array([total.control for total in self.ledger.totals]), self.weights @ self.axis
        return Curve(_quiet(displacement), _quiet(factor), np.array(self.ledger.dissipated))

    @cached_property
    def _numbers(self) -> dict[int, int]:
        order = dict.fromkeys(int(mark.hinge) for mark in self.marks if mark.kind == "yield")
        return {hinge: number for number, hinge in enumerate(order, 1)}

    def _node(self, member: int, position: float) -> str | None:
        part = position / self.frame.length[member]
        at_node = part in (0, 1) and self.frame.types[member] == "beam"
        return self.nodes[self.frame.ends[member, int(part)]] if at_node else None

    @cached_property
    def events(self) -> tuple[Event, ...]:
        curve, ends, events = self.curve, [ending.point for ending in self.run.endings], []
        points, members = np.arange(len(curve.factor)), self.ledger.member
        for point, kind, hinge, block, position in self.marks:
            values = (float(np.interp(point, points, each)) for each in (curve.factor, curve.displacement))
            # What begins at the end of a leg belongs to the next, unless it is the hinge that ends that leg.
            leg = min(int(np.searchsorted(ends, point)), len(ends) - 1)
            begins = kind in ("unload", "slack", "lift") or (kind == "yield" and self.run.endings[leg].formed is None)
            leg = min(int(np.searchsorted(ends, point, "right")), len(ends) - 1) if begins else leg
            where: tuple
            if hinge >= 0:
                member = members[hinge]
                where = self._numbers[hinge], self.members[member], float(position), self._node(member, position)
            elif block < len(self.members):
                where = None, self.members[block], None, None
            else:
                where = None, None, None, self.nodes[self.structure.lifting_nodes[block - len(self.members)]]
            events.append(Event(kind, next(values), next(values), leg, *where))
        return tuple(events)

    def at(self, cubics: Floats, member: Ints, position: Floats) -> Floats:
        """The forces just before these places, or just past the start of a member."""
        spans = self.structure.spans
        span = np.searchsorted(spans.member + 1j * spans.end, member + 1j * position * (1 - NOISE))
        return np.einsum("pk,pkf->pf", powers((position - spans.start[span]) / spans.length[span]), cubics[span])

    def _elastic(self, total: Change) -> Floats:
        """The forces under the same loads if nothing yielded, but cables still went slack."""
        structure, residual = self.structure, np.zeros((self.structure.size // 6, 6))
        try:
            linear = np.tensordot(total.weights, [forces.start for forces in structure.linear], 1)
            residual[: len(linear), 0] = (change := structure.forces(total.weights).start - linear)[:, 0]
            at_end = change[:, 1:3] + self.frame.length[:, None] * change[:, 4:]
            residual[: len(linear), 1:] = np.hstack([change[:, 1:4], at_end])[:, [0, 3, 1, 4, 2]]
        except Unbalanced:
            pass
        return structure.along(total.weights, residual.ravel())

    @cached_property
    def hinges(self) -> tuple[Hinge, ...]:
        ledger, structure, endings = self.ledger, self.structure, self.run.endings
        stops = [ending.point if ending.formed is None else ending.formed for ending in endings]
        peak = ledger.totals[max(stops, key=lambda point: structure.energy(self.weights[point]))]
        member, position, capacity = ledger.member, ledger.position, ledger.capacity
        real = self.at(structure.along(peak.weights, peak.residual), member, position)
        elastic = self.at(self._elastic(peak), member, position)
        noise = NOISE * structure.force_unit(self.run.level)
        lever = self.frame.length[member, None] ** IS_MOMENT
        force = np.abs(ledger.kind * lever).argmax(axis=1)
        strains = _quiet(ledger.strains * lever) / lever
        formed = {event.hinge: event.factor for event in reversed(self.events) if event.kind == "yield"}
        hinges = []
        for index, number in self._numbers.items():
            now, before = (float(x[index, force[index]]) for x in (real, elastic))
            now, before = (x if abs(x) > noise[force[index]] else 0.0 for x in (now, before))
            extension, rotation, weak, twist, slip, weak_slip = strains[index].tolist()
            hinges.append(
                Hinge(
                    number=number,
                    member=self.members[member[index]],
                    position=float(position[index]),
                    node=self._node(member[index], position[index]),
                    formed_at=float(ledger.first[index]),
                    factor=formed[number],
                    force=FORCES[force[index]],
                    rotation=rotation,
                    weak_rotation=weak,
                    twist=twist,
                    extension=extension,
                    slip=slip,
                    weak_slip=weak_slip,
                    demand=float(ledger.largest[index]),
                    capacity=float(capacity[index]) if np.isfinite(capacity[index]) else None,
                    dissipation=float(ledger.work[index]),
                    value=now,
                    elastic_value=before,
                    redistribution=1 - now / before if before else None,
                    active=bool(ledger.open[index]),
                )
            )
        return tuple(hinges)

    def moved(self, total: Change) -> Floats:
        """The displacements (nodes, 6)."""
        return np.tensordot(total.weights, self.structure.displacements, 1) + total.motion.reshape(-1, 6)

    def loads(self, weights: Floats) -> Mapping[str, float]:
        loads: dict[str, float] = {}
        for weight, group in zip(weights.tolist(), self.groups, strict=True):
            loads |= {case: loads.get(case, 0.0) + weight * factor for case, factor in group.items()}
        return FrozenMap(loads)

    @cached_property
    def legs(self) -> tuple[LegEnd, ...]:
        frame, legs, quiet = self.frame, [], np.abs(self.weights).max(axis=0) * NOISE
        starts = np.array([forces.start for forces in self.structure.linear])
        for ending in self.run.endings:
            total = self.ledger.totals[ending.point]
            weights, residual = total.weights * (np.abs(total.weights) > quiet), total.residual.reshape(-1, 6)
            start = np.einsum("mij,mj->mi", frame.interpolation(slice(None), 0.0), residual[: len(frame.length)])
            start = -np.einsum("mij,mi->mj", frame.to_local, start + np.tensordot(weights, starts, 1))
            legs.append(LegEnd(ending.target.cycle, ending.point, self.loads(weights), start, self.moved(total)))
        return tuple(legs)


def _quiet(values: Floats) -> Floats:
    return np.where(np.abs(values) > NOISE * np.abs(values).max(initial=0.0), values, 0.0)
