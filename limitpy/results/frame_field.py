"""The forces, the reactions and the utilisation of a frame, from the field of its lower bound."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from limitpy.arrays import Floats
from limitpy.certificate import FrameField
from limitpy.frames.frame import IS_MOMENT, IS_ROTATION, PLANE_FORCES, PLANE_FREEDOMS, Frame
from limitpy.frames.loads import Forces as State
from limitpy.frames.loads import MemberLoads, Spans
from limitpy.frames.strength import Strengths
from limitpy.model.frozen import FrozenMap
from limitpy.results.diagrams import NOISE, Cubics, MemberForces, SectionForces
from limitpy.results.governing import Governing
from limitpy.results.views import Field, Forces

ACCURACY = 1e-6  # of a utilisation


class Reaction(NamedTuple):
    """The force and the moment of a support on the structure, in global axes."""

    fx: float
    fy: float
    fz: float
    mx: float
    my: float
    mz: float


def plain_strengths(frame: Frame) -> Strengths:
    """The members' strengths, blind to the rounding error of a force against a zero capacity."""
    return Strengths(frame, hair=np.full(6, np.inf), unit=np.ones(6))


def acting(frame: Frame, in_plane: list[int]) -> list[int]:
    """Which of six components the frame has."""
    return in_plane if frame.model.dimension == 2 else list(range(6))


class FrameFieldReader(Field):
    def __init__(self, governing: Governing) -> None:
        field = governing.accepted(FrameField)
        self.factor = float(field.factor)
        self.frame = frame = Frame(governing.certificate.model)
        self.loads = MemberLoads(frame)
        start = -np.einsum("mij,mj->mi", frame.to_local, field.start_forces)
        spans, self._state = self._started(governing, start)
        self._lever = frame.length.max()
        self._noise = NOISE * np.abs(self._state.cubics / self._lever**IS_MOMENT).max()
        self.cubics = Cubics(spans, self._state.cubics, self._noise * self._lever**IS_MOMENT)

    def _started(self, governing: Governing, start: Floats) -> tuple[Spans, State]:
        """The forces everywhere, from the local ones at the start of each member."""
        return self.loads.spans, self.loads.started(self.loads.forces(governing.factors.at(self.factor)), start)

    def _unbalanced(self) -> Floats:
        """The forces (nodes, 6) that are left to the supports."""
        return self.frame.on_nodes(self._state.start, self._state.end) - self._state.nodes

    @cached_property
    def forces(self) -> Forces[MemberForces]:
        return Forces(self.factor, self.frame.member_index, self._member)

    def _member(self, index: int) -> MemberForces:
        return MemberForces(self.cubics, index, float(self.frame.length[index]))

    @cached_property
    def reactions(self) -> Mapping[str, Reaction]:
        frame, supports, unbalanced = self.frame, self.frame.model.supports, self._unbalanced().ravel()
        # What is left in a direction that the support does not hold is rounding error.
        free = frame.freedoms[np.flatnonzero(~frame.lifting)]
        held = (unbalanced - free.T @ (free @ unbalanced)).reshape(-1, 6)[[frame.node_index[n] for n in supports]]
        held = np.where(np.abs(held) > self._noise * self._lever**IS_ROTATION, held, 0.0)
        return FrozenMap(zip(supports, map(Reaction._make, held.tolist()), strict=True))

    @cached_property
    def utilisation(self) -> Mapping[str, float]:
        peaks = plain_strengths(self.frame).peaks(self.cubics.spans.member, self._state.cubics, 0.0, ACCURACY)
        worst = np.maximum.reduceat(peaks.found, self.cubics.first[:-1])
        return FrozenMap(zip(self.frame.member_index, (worst + 0.0).tolist(), strict=True))

    def to_dict(self) -> dict[str, Any]:
        cubics, forces, freedoms = self.cubics, acting(self.frame, PLANE_FORCES), acting(self.frame, PLANE_FREEDOMS)
        values, positions = cubics.extremes
        ends = cubics.at(cubics.first[:-1], 0.0), cubics.at(cubics.first[1:] - 1, 1.0)
        table = np.stack([*ends, values[:, 0], positions[:, 0], values[:, 1], positions[:, 1]], axis=2)[:, forces]
        names = [SectionForces._fields[force] for force in forces]
        members = {
            member: {
                name: {"start": a, "end": b, "min": least, "min_at": x, "max": most, "max_at": y}
                for name, (a, b, least, x, most, y) in zip(names, rows, strict=True)
            }
            for member, rows in zip(self.frame.member_index, table.tolist(), strict=True)
        }
        reactions = {node: {Reaction._fields[i]: each[i] for i in freedoms} for node, each in self.reactions.items()}
        return {"forces": {"factor": self.factor, "members": members}, "reactions": reactions}
