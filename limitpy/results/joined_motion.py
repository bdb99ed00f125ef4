"""The mechanism of members with slabs or walls: the readers of each at one scale, and which parts fail."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from limitpy.arrays import Floats
from limitpy.certificate import FrameMechanism
from limitpy.frames.frame import IS_MOMENT
from limitpy.model.frozen import FrozenMap
from limitpy.results.folds import folds
from limitpy.results.frame_field import plain_strengths
from limitpy.results.frame_motion import FrameMotionReader, HingeMechanism
from limitpy.results.governing import Governing
from limitpy.results.hinges import Hinges, one_to_a_joint, tidied
from limitpy.results.joined_field import JoinedFieldReader
from limitpy.results.slab_motion import FoldMechanism, SlabMotionReader
from limitpy.results.terms import Line
from limitpy.results.views import Field, Motion
from limitpy.results.wall_motion import FlowMechanism, WallMotionReader

# A mesh is solved only as tightly as the gap needs, which leaves a trace of strain in every section.
TRACE = 2e-4  # of the dissipation
SLIGHT = 3e-3  # and the least part of it that a hinge or a yield line must do to be listed
MINOR = 0.01  # of a hinge's largest strain, with rotations times its member's length
MINOR_WORK = 0.01  # of the work against the fixed loads: with less dissipation it lifts or overturns in one piece
STEEP = np.sqrt(0.5)  # the sine of the slope past which a beam is called a column


@dataclass(frozen=True)
class Yielding:
    """A member, a slab or a wall, and what it does of the mechanism's dissipation."""

    name: str
    kind: str  # "slab", "wall", "beam", "column", "bar", "cable" or "strut"
    dissipation: float
    share: float


@dataclass(frozen=True, eq=False)
class SharedMechanism(HingeMechanism):
    """`failure` is each kind's share of the dissipation, and `parts` each part's. The greatest come first."""

    failure: Mapping[str, float] = field(repr=False)
    parts: tuple[Yielding, ...] = field(repr=False)


@dataclass(frozen=True, eq=False)
class SlabFrameMechanism(SharedMechanism, FoldMechanism):
    """`folds` are the yield lines that are sharp. The rest of a slab's dissipation is spread, as in a fan."""

    folds: tuple[Line, ...] = field(repr=False)


@dataclass(frozen=True, eq=False)
class WallFrameMechanism(SharedMechanism, FlowMechanism):
    pass


class _Members(FrameMotionReader):
    @cached_property
    def spent(self) -> Floats:
        """The dissipation of each stored hinge."""
        frame, stored = self.frame, self.scaled
        strains = np.einsum("hij,hj->hi", frame.to_local[stored.member], stored.jumps)
        return plain_strengths(frame).support(stored.member, strains)

    @cached_property
    def _tidy(self) -> tuple[Hinges, Floats]:
        stored, total = self.scaled, max(self.work[0], -self.work[1])
        kept = self.spent > TRACE * total
        marked = FrameMechanism(
            stored.velocities,
            stored.turns,
            *(getattr(stored, x)[kept] for x in ("member", "position", "after", "jumps")),
        )
        hinges = tidied(self.loads, self.governing.factors, marked)
        hinges = hinges[hinges.dissipation > SLIGHT * total]
        sizes = np.abs(hinges.strains) * self.frame.length[hinges.member, None] ** IS_MOMENT
        strains = np.where(sizes > MINOR * sizes.max(axis=1, keepdims=True), hinges.strains, 0.0)
        return one_to_a_joint(self.frame, replace(hinges, strains=strains))


class _Slabs(SlabMotionReader):
    @cached_property
    def largest(self) -> float:
        return super().largest

    @property
    def spent(self) -> Floats:
        """In proportion to the dissipation of each slab."""
        return np.bincount(self.deflections.mesh.slab, self.upper.deformation.dissipation)


class _Walls(WallMotionReader):
    @cached_property
    def largest(self) -> float:
        return super().largest

    @property
    def spent(self) -> Floats:
        """In proportion to the dissipation of each wall."""
        strains, jumps, wall = self.strains, self.jumps, self.velocities.mesh.slab
        inside = self.dissipated(np.arange(len(wall)), strains.coefficients).mean(axis=1) * strains.geometry.area
        return np.bincount(wall, inside + np.bincount(jumps.triangle, jumps.dissipation, len(wall)))


class JoinedMotionReader(Motion):
    def __init__(self, governing: Governing, field: Field | None) -> None:
        self.governing, self.model = governing, governing.certificate.model
        self.frame = _Members(governing, field.frame if isinstance(field, JoinedFieldReader) else None)
        self.region = _Slabs(governing) if self.model.slabs else _Walls(governing)
        # Each part is scaled by the largest displacement of the whole.
        largest = max(self.frame.translation, self.region.largest) or self.frame.largest
        self.frame.largest = self.region.largest = largest

    @property
    def largest(self) -> float:
        return self.frame.largest

    @cached_property
    def _parts(self) -> tuple[Yielding, ...]:
        model, frame, total = self.model, self.frame.frame, self.work[0]
        if not total > max(-MINOR_WORK * self.work[1], 0.0) or self.governing.check.moves_freely:
            return ()
        of_members = np.bincount(self.frame.scaled.member, self.frame.spent, len(frame.length))
        of_regions = np.maximum(self.region.spent, 0.0)
        of_regions *= max(total - of_members.sum(), 0.0) / (of_regions.sum() or 1.0)
        upright = (frame.types == "beam") & (np.abs(frame.axes[:, 0, model.dimension - 1]) > STEEP)
        kinds = [*np.where(upright, "column", frame.types).tolist(), *(x.kind for x in model.regions.values())]
        spent = np.append(of_members, of_regions)
        parts = map(Yielding, [*model.members, *model.regions], kinds, spent.tolist(), (spent / total).tolist())
        return tuple(sorted((part for part in parts if part.share > TRACE), key=lambda part: -part.share))

    @cached_property
    def mechanism(self) -> SlabFrameMechanism | WallFrameMechanism:
        kinds: dict[str, float] = {}
        for part in self._parts:
            kinds[part.kind] = kinds.get(part.kind, 0.0) + part.share
        failure = FrozenMap(sorted(kinds.items(), key=lambda item: -item[1]))
        values = vars(self.frame.mechanism) | vars(self.region.mechanism)
        values.update(failure=failure, parts=self._parts)
        if isinstance(self.region, _Walls):
            return WallFrameMechanism(**values)
        return SlabFrameMechanism(**values, folds=folds(self.region, SLIGHT * self.work[0]) if self._parts else ())

    def to_dict(self) -> dict[str, Any]:
        mechanism = self.mechanism
        values = {"failure": dict(mechanism.failure), "parts": [asdict(part) for part in mechanism.parts]}
        if isinstance(mechanism, SlabFrameMechanism):
            values["folds"] = [asdict(line) | {"ends": [list(end) for end in line.ends]} for line in mechanism.folds]
        return self.frame.to_dict() | self.region.to_dict() | values
