"""A model's members and regions, and what does not change from one mesh to the next."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from limitpy.arrays import Floats, Ints
from limitpy.frames.frame import IS_MOMENT, IS_ROTATION, Frame
from limitpy.frames.loads import Forces, MemberLoads
from limitpy.frames.scaling import HAIR, NEGLIGIBLE, ROUNDING, Scaling
from limitpy.frames.static import Scales
from limitpy.frames.strength import Strengths
from limitpy.joined.members import Members
from limitpy.joined.pieces import Pieces
from limitpy.joined.ties import Ties
from limitpy.mesh.mesh import Mesh
from limitpy.regions.drawing import Drawing, Loads
from limitpy.regions.elements import Elements
from limitpy.slabs.symmetry import Part
from limitpy.walls.whole import Whole


@dataclass(frozen=True)
class AllLoads(Loads):
    """Those on the region, and the factor on each case, from which those on the frame follow."""

    cases: Floats


@dataclass(frozen=True)
class Mark:
    """Something of the frame that the mesh must follow."""

    at: Sequence | None = None
    along: Sequence | None = None
    over: Sequence | None = None


class Framed(Drawing):
    """A drawing that members lie on."""

    @cached_property
    def frame(self) -> Frame:
        return Frame(self.model)

    def _attached(self) -> Iterator[tuple[str, int, Floats]]:
        """A body that each such member lies on, the member's number, and its ends."""
        for name, bodies in self.model.links.members.items():
            member = self.frame.member_index[name]
            yield bodies[0], member, self.frame.points[self.frame.ends[member], :2]

    def _marks(self) -> Iterator[tuple[str, Mark]]:
        """The members, and the places on them where a load may call for a hinge."""
        spans = MemberLoads(self.frame).spans
        for body, member, ends in self._attached():
            yield body, Mark(along=ends.tolist())
            for position in spans.start[spans.member == member][1:]:
                yield body, Mark(at=(ends[0] + position * self.frame.axes[member, 0, :2]).tolist())

    @cached_property
    def carrier(self) -> Ints:
        """The member on each segment, or −1. The last entry is for the sides that lie on none."""
        carrier = np.full(len(self.segments) + 1, -1)
        for body, member, ends in self._attached():
            carrier[self._segments_along(body, ends.tolist())] = member
        return carrier

    @cached_property
    def _starts(self) -> Floats:
        starts = np.zeros((len(self.frame.ends), 2))
        for body, member, ends in self._attached():
            starts[member] = self.place(body, ends.tolist())[0]
        return starts

    def pieces(self, mesh: Mesh, directions: Floats) -> Pieces:
        carrier = self.carrier[mesh.segment.flat[mesh.owner]]
        edge = np.flatnonzero(carrier >= 0)
        member, vertices = carrier[edge], mesh.ends[edge]
        chords = (mesh.vertices[vertices] - self._starts[member, None]) * self.size
        reach = np.einsum("eki,ei->ek", chords, self.frame.axes[member, 0, :2])
        return Pieces.cut(self.frame, directions, member, edge, vertices, reach)


class Structure(ABC):
    """`force` is the unit of the region's equations. `part` makes its half of a certificate."""

    slips: ClassVar[bool]  # whether the region can follow a member that slips in shear

    def __init__(self, plan: Framed, part: Part | Whole, force: float) -> None:
        self.plan, self.part, self.force, self.frame = plan, part, force, plan.frame
        frame = plan.frame
        self._loads = MemberLoads(frame)
        scaling, nothing = Scaling(self._loads), self._loads.forces({})
        self._least = min(
            scaling.least, force * plan.strengths.capacities[plan.strengths.capacities > 0].min(initial=1)
        )
        # A member far stronger than the region is not meant to yield, so its strength says nothing of the forces.
        unit = min(scaling.guesses(nothing, nothing, None)[0] if np.isfinite(scaling.least) else force, 10 * force)
        self.weaker = min(unit / force, 1.0)  # the members, beside the region
        # The ties are in the frame's unit, and must still count in the region's equations.
        self.scales = Scales(max(unit, 1e-3 * force), float(np.median(frame.length)), 1.0)
        self._program_strengths = Strengths(frame, np.full(6, np.inf), self.scales.of(IS_MOMENT), NEGLIGIBLE)

    @property
    @abstractmethod
    def directions(self) -> Floats:
        """Those (members, directions, 3) in which the region may load each member."""

    @abstractmethod
    def hubs(self, *loads: Loads) -> Ints:
        """The nodes of the drawing that need a fan of triangles."""

    @abstractmethod
    def ties(self, region: Elements, pieces: Pieces) -> Ties: ...

    def pinned(self, mesh: Mesh) -> Ints:
        """The vertices that must stay where they are, beside the drawing's nodes."""
        return np.zeros(0, int)

    def loads(self, factors: Mapping[str, float]) -> AllLoads:
        cases = np.array([factors.get(case, 0.0) for case in self.frame.model.loads])
        return AllLoads(**vars(self.plan.loads(factors)), cases=cases)

    def _forces(self, on: MemberLoads, loads: Loads) -> Forces:
        assert isinstance(loads, AllLoads)
        return on.forces(dict(zip(self.frame.model.loads, loads.cases, strict=True)))

    def total(self, loads: Loads) -> float:
        """About the sum of the sizes of all the loads, in the region's units."""
        forces, length = self._forces(self._loads, loads), self.scales.length
        in_spans = np.zeros(forces.start.shape)
        np.maximum.at(in_spans, self._loads.spans.member, np.abs(forces.cubics[:, 0]))
        on_members = np.maximum(np.abs(forces.start) + np.abs(forces.end), in_spans) / length**IS_MOMENT
        on_frame = np.abs(forces.nodes / length**IS_ROTATION).sum() + on_members.max(axis=1).sum()
        return self.plan.total(loads) + float(on_frame) / self.force

    def strengths(self, loads: Loads) -> Strengths:
        """The members' true strengths, by which a field and a mechanism under these loads are judged."""
        load = self.force * self.total(loads)
        hair = max(HAIR * min(self._least, load / len(self.frame.length)), ROUNDING * load, 1e-300)
        return Strengths(self.frame, hair * self.frame.length.max() ** IS_MOMENT, self.scales.of(IS_MOMENT))

    def members(self, region: Elements, rigid: bool) -> Members:
        """The frame under the same loading as these elements, cut at their vertices."""
        pieces = self.plan.pieces(region.mesh, self.directions)
        loads = MemberLoads(self.frame, np.column_stack([pieces.member, pieces.start]))
        fixed, scaled = self._forces(loads, region.fixed), self._forces(loads, region.scaled)
        return Members(
            loads, fixed, scaled, self._program_strengths, self.scales, pieces=pieces, rigid=rigid, slips=self.slips
        )
