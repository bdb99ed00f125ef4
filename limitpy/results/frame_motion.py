"""The hinges and the velocities of a frame, from the mechanism of its upper bound."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from limitpy.arrays import Floats, Ints
from limitpy.certificate import FrameMechanism
from limitpy.frames.frame import IS_ROTATION, PLANE_FORCES, PLANE_FREEDOMS, Frame
from limitpy.frames.loads import MemberLoads, locate
from limitpy.model.frozen import FrozenMap
from limitpy.results.diagrams import SectionForces
from limitpy.results.frame_field import FrameFieldReader, acting
from limitpy.results.governing import Governing
from limitpy.results.hinges import NOISE, Hinges, one_to_a_joint, tidied
from limitpy.results.views import Field, Mechanism, Motion
from limitpy.verify.tolerances import SAME_PLACE

STRAINS = ("extension", "rotation", "weak_rotation", "twist", "slip", "weak_slip")  # in the order of the forces


@dataclass(frozen=True)
class Hinge:
    """A section that yields, or a whole bar. Each deformation has the sign of the force that works on it."""

    member: str
    position: float  # from the member's first node
    point: tuple[float, ...]
    node: str | None  # if it is at an end of the member
    extension: float
    rotation: float  # sagging is positive
    weak_rotation: float
    twist: float
    slip: float
    weak_slip: float
    forces: SectionForces | None  # of the lower bound, if there is one
    dissipation: float


class Velocity(NamedTuple):
    """The translation and the rotation of a node, in global axes."""

    ux: float
    uy: float
    uz: float
    rx: float
    ry: float
    rz: float


@dataclass(frozen=True, eq=False)
class HingeMechanism(Mechanism):
    hinges: tuple[Hinge, ...] = field(repr=False)
    velocities: Mapping[str, Velocity] = field(repr=False)


def translations(frame: Frame, mechanism: FrameMechanism, member: Ints, position: Floats, past: Any) -> Floats:
    """The velocities (points, 3) of points on members. `past` says on which side of a hinge at the same place."""
    order = np.lexsort((mechanism.position, mechanism.member))
    on, at, jumps = mechanism.member[order], mechanism.position[order], mechanism.jumps[order]
    # Each hinge adds a rigid motion to all beyond it: an offset, and a slope along the member.
    slopes = np.cross(jumps[:, 3:], frame.axes[on, 0])
    sums = np.cumsum(np.vstack([np.zeros(6), np.hstack([jumps[:, :3] - at[:, None] * slopes, slopes])]), axis=0)
    reach = position + np.where(past, SAME_PLACE, -SAME_PLACE) * frame.length[member]
    passed = sums[np.searchsorted(on + 1j * at, member + 1j * reach)] - sums[np.searchsorted(on, member)]
    start = mechanism.velocities[frame.ends[member, 0]]
    slope = np.cross(start[:, 3:] + mechanism.turns[member, 0], frame.axes[member, 0]) + passed[:, 3:]
    return start[:, :3] + passed[:, :3] + position[:, None] * slope


class FrameMotionReader(Motion):
    def __init__(self, governing: Governing, field: Field | None) -> None:
        self.governing, self._stored = governing, governing.accepted(FrameMechanism)
        self._field = field if isinstance(field, FrameFieldReader) else None
        self.loads = self._field.loads if self._field else MemberLoads(Frame(governing.certificate.model))
        self.frame = self.loads.frame

    @cached_property
    def translation(self) -> float:
        """The largest, as it is stored."""
        stored = self._stored
        sides = [translations(self.frame, stored, stored.member, stored.position, past) for past in (False, True)]
        return float(np.linalg.norm(np.vstack([stored.velocities[:, :3], *sides]), axis=1).max())

    @cached_property
    def largest(self) -> float:
        """Where nothing translates, as in a shaft, it is the largest rotation times the longest member."""
        stored, lever, moves = self._stored, self.frame.length.max(), self.translation
        turns = lever * np.linalg.norm(np.vstack([stored.velocities[:, 3:], stored.jumps[:, 3:]]), axis=1).max()
        return float(moves if moves > NOISE * turns else turns)

    @cached_property
    def scaled(self) -> FrameMechanism:
        motions = {key: getattr(self._stored, key) / self.largest for key in ("velocities", "turns", "jumps")}
        return replace(self._stored, **motions)

    @cached_property
    def _tidy(self) -> tuple[Hinges, Floats]:
        return one_to_a_joint(self.frame, tidied(self.loads, self.governing.factors, self.scaled))

    @property
    def hinges(self) -> Hinges:
        return self._tidy[0]

    @cached_property
    def mechanism(self) -> HingeMechanism:
        velocities = self.scaled.velocities + np.pad(self._tidy[1], ((0, 0), (3, 0)))
        velocities = np.where(np.abs(velocities * self.frame.length.max() ** IS_ROTATION) > NOISE, velocities, 0.0)
        by_node = FrozenMap(zip(self.frame.node_index, map(Velocity._make, velocities.tolist()), strict=True))
        return HingeMechanism(*self.work, self._listed(), by_node)

    def _listed(self) -> tuple[Hinge, ...]:
        frame, hinges = self.frame, self.hinges
        member, position, part = hinges.member, hinges.position, hinges.position / frame.length[hinges.member]
        first, second = frame.ends[member].T
        points = (1 - part[:, None]) * frame.points[first] + part[:, None] * frame.points[second]
        node = hinges.nodes(frame)
        members, nodes = list(frame.member_index), [*frame.node_index, None]
        forces: list[SectionForces | None] = [None] * len(member)
        if self._field:
            there = self._field.cubics.at(*locate(self._field.cubics.spans, member, position, hinges.after))
            forces = list(map(SectionForces._make, there.tolist()))
        columns = member, position, points[:, : frame.model.dimension], node, hinges.strains, hinges.dissipation
        return tuple(
            Hinge(members[m], x, tuple(point), nodes[n], *strains, forces=carried, dissipation=dissipation)  # type: ignore[misc]
            for m, x, point, n, strains, dissipation, carried in zip(
                *(c.tolist() for c in columns), forces, strict=True
            )
        )

    def to_dict(self) -> dict[str, Any]:
        forces, freedoms = acting(self.frame, PLANE_FORCES), acting(self.frame, PLANE_FREEDOMS)
        hinges = [
            {"member": hinge.member, "position": hinge.position, "point": list(hinge.point), "node": hinge.node}
            | {STRAINS[i]: getattr(hinge, STRAINS[i]) for i in forces}
            | {"forces": hinge.forces and {SectionForces._fields[i]: hinge.forces[i] for i in forces}}
            | {"dissipation": hinge.dissipation}
            for hinge in self.mechanism.hinges
        ]
        moving = self.mechanism.velocities.items()
        velocities = {node: {Velocity._fields[i]: each[i] for i in freedoms} for node, each in moving}
        return super().to_dict() | {"hinges": hinges, "velocities": velocities}
