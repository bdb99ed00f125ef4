"""The field of members with slabs or walls: the readers of each, with the forces that pass between them."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from limitpy.arrays import Floats
from limitpy.certificate import JoinedField
from limitpy.frames.loads import Forces as State
from limitpy.frames.loads import Spans
from limitpy.joined.slabs import FramedPlan
from limitpy.model import Model
from limitpy.model.frozen import FrozenMap
from limitpy.results.frame_field import FrameFieldReader
from limitpy.results.governing import Governing
from limitpy.results.slab_field import SlabFieldReader
from limitpy.results.views import Field, Forces
from limitpy.results.wall_field import WallFieldReader
from limitpy.verify.findings import Findings
from limitpy.verify.frame.strength import sectional
from limitpy.verify.joined import JoinedChecker

IN_PLAN = [0, 1, 5]


def region_keys(model: Model, taken: Collection[str]) -> list[str]:
    """The regions' names. One that a member or a node has too is told apart by its kind, as in "slab A"."""
    keys: list[str] = []
    for key, region in model.regions.items():
        while key in taken or key in keys:
            key = f"{region.kind} {key}"
        keys.append(key)
    return keys


class Unjudged(Findings):
    """The field has been judged already, or is an elastic one, which may exceed the strength."""

    def measure(self, kind: str, values: Floats, allowance: float, describe: Callable[[int], str]) -> None:
        pass


class LoadedFrameReader(FrameFieldReader):
    """The forces between the parts are not stored. The verifier finds them, and the forces in the members with them."""

    def _started(self, governing: Governing, start: Floats) -> tuple[Spans, State]:
        with np.errstate(all="ignore"):
            checker = JoinedChecker(self.frame.model, *governing.factors)
            checker.field(governing.accepted(JoinedField), Unjudged())
        assert checker.stresses is not None
        found, loads = checker.stresses, checker.stresses.loads
        last = np.append(np.diff(loads.member) > 0, True)
        ends = np.where(last, self.frame.length[loads.member], loads.start + loads.length)
        cubics = sectional(found.cubics) * (loads.length[:, None] ** np.arange(4))[..., None]
        nodes = loads.nodal[0] + self.factor * loads.nodal[1]
        return Spans(loads.member, loads.start, ends), State(nodes, start, sectional(found.at_end), cubics)

    @cached_property
    def on_slab_supports(self) -> Floats:
        """The upward force that each node asks of a slab's support under it, where its own cannot give that."""
        model, needed = self.frame.model, super()._unbalanced()[:, 2]
        for name in filter(model.supports.__contains__, model.links.nodes):
            node = self.frame.node_index[name]
            for direction, one_way in model.restraints(name):
                if direction[2]:
                    needed[node] = min(needed[node], 0.0) if one_way else 0.0
        return needed

    def _unbalanced(self) -> Floats:
        """A floor may share its forces in plan among its supports in any way. This is the way of least squares."""
        frame, needed, lever = self.frame, super()._unbalanced(), np.array([1.0, 1.0, self._lever])
        for floor in frame.model.links.floors:
            nodes = np.array([frame.node_index[name] for name in floor.nodes])
            needed[nodes, 2] -= self.on_slab_supports[nodes]
            x, y = (frame.points[nodes, :2] - frame.points[nodes[0], :2]).T / self._lever
            about_first = np.tile(np.eye(3), (len(nodes), 1, 1))
            about_first[:, 2, :2] = np.column_stack([-y, x])
            held = np.zeros((len(nodes), 6), bool)
            for row, name in enumerate(floor.nodes):
                held[row] = np.any([held[row], *(direction for direction, _ in frame.model.restraints(name))], axis=0)
            cells = np.ix_(nodes, np.array(IN_PLAN))
            resultant = np.einsum("nij,nj->i", about_first, needed[cells] / lever)
            supplied = np.hstack(list(about_first * held[:, None, IN_PLAN]))
            needed[cells] = (np.linalg.pinv(supplied, 1e-7) @ resultant).reshape(-1, 3) * lever
        return needed


class CarriedSlabReader(SlabFieldReader):
    """A head is rigid, so the moments that stand in it mean nothing. They are shown as zero."""

    def __init__(self, governing: Governing, frame: LoadedFrameReader) -> None:
        super().__init__(governing)
        self._frame, outside = frame, self.plan.head[self._mesh.face] < 0
        self.moments = self._tensors = replace(
            self.moments, coefficients=self.moments.coefficients * outside[:, None, None]
        )

    @cached_property
    def plan(self) -> FramedPlan:
        return FramedPlan(self.model)

    def _unbalanced(self) -> Floats:
        """A support under a node carries what the members bring there too."""
        left, vertex = super()._unbalanced(), self.plan.vertex
        left[vertex[vertex >= 0]] = self._frame.on_slab_supports[vertex >= 0]
        return left


class JoinedFieldReader(Field):
    def __init__(self, governing: Governing) -> None:
        self.model = model = governing.certificate.model
        self.frame = LoadedFrameReader(governing)
        self.region = CarriedSlabReader(governing, self.frame) if model.slabs else WallFieldReader(governing)

    def _merged(self, of_frame: Mapping[str, Any], of_regions: Mapping[str, Any]) -> dict[str, Any]:
        return {**of_frame, **dict(zip(region_keys(self.model, of_frame), of_regions.values(), strict=True))}

    @cached_property
    def forces(self) -> Forces[Any]:
        views = self._merged(self.frame.forces, self.region.forces)
        return Forces(self.frame.factor, views, tuple(views.values()).__getitem__)

    @cached_property
    def reactions(self) -> Mapping[str, Any]:
        return FrozenMap(self._merged(self.frame.reactions, self.region.reactions))

    @cached_property
    def utilisation(self) -> Mapping[str, float]:
        return FrozenMap(self._merged(self.frame.utilisation, self.region.utilisation))

    def to_dict(self) -> dict[str, Any]:
        frame, region = self.frame.to_dict(), self.region.to_dict()
        reactions = self._merged(frame["reactions"], region["reactions"])
        return {"forces": frame["forces"] | region["forces"], "reactions": reactions}
