"""The residual forces of a frame, and the envelopes of its elastic forces, from Melan's field."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from limitpy.arrays import Floats, Ints
from limitpy.cyclic.frame_cases import Cases
from limitpy.cyclic.states import History
from limitpy.frames.frame import IS_MOMENT, PLANE_FORCES, Frame
from limitpy.frames.loads import MemberLoads, locate
from limitpy.model import Model
from limitpy.model.frozen import FrozenMap
from limitpy.results.diagrams import Cubics, MemberForces, SectionForces
from limitpy.results.frame_field import acting
from limitpy.results.views import Forces

NOISE = 1e-7  # of the largest elastic force
FEWEST, MOST, IN_ALL = 8, 128, 20_000  # steps along a span, and along all, at which envelopes are listed and drawn


class Extremes(NamedTuple):
    least: SectionForces
    greatest: SectionForces


@dataclass(frozen=True, eq=False)
class MemberEnvelope:
    """Each force has its own worst state, so the six need not occur together."""

    _of: FrameEnvelopes = field(repr=False)
    _member: int = field(repr=False)
    length: float

    def at(self, x: ArrayLike, *, before: bool = False) -> Extremes:
        """At one position or at an array of them: just past a point load there, or just `before` it."""
        MemberForces(self._of.cubics, self._member, self.length).at(x)  # It refuses a position off the member.
        position = np.asarray(x, float)
        span, part = locate(self._of.cubics.spans, np.array(self._member), position.ravel(), not before)
        ends = self._of.extremes(span, part).reshape(2, *position.shape, 6)
        return Extremes(*(SectionForces(*(np.moveaxis(end, -1, 0) if position.ndim else end.tolist())) for end in ends))


class FrameEnvelopes:
    def __init__(self, model: Model, names: Sequence[str], melan: Any) -> None:
        self.frame, self.factor, self._history = Frame(model), float(melan.factor), History.of(model, names)
        self._cases = cases = Cases(MemberLoads(self.frame), self._history.cases, melan.cases)
        largest = (np.array([1.0, self.factor]) @ self._history.reach * cases.sizes).max()
        noise = NOISE * largest * np.median(self.frame.length) ** IS_MOMENT
        self.cubics = Cubics(cases.spans, cases.residual(melan.residual.start_forces), noise)

    def extremes(self, span: Ints, part: Floats) -> Floats:
        """The least and the greatest elastic forces (2, sections, 6)."""
        elastic, ends = self._cases.at(span, part), np.multiply.outer([np.inf, -np.inf], np.ones((len(span), 6)))
        for box in self._history.boxes:
            centre = elastic @ (box.fixed + self.factor * box.middle)
            half = self.factor * np.abs(elastic @ box.spread.T).sum(axis=2)
            ends = np.array([np.minimum(ends[0], centre - half), np.maximum(ends[1], centre + half)])
        return np.where(np.abs(ends) > self.cubics.noise, ends, 0.0)

    @cached_property
    def sampled(self) -> tuple[Floats, Floats, Floats]:
        """Positions (spans, steps), and there the envelopes (2, spans, steps, 6) and the residual forces."""
        spans = self.cubics.spans
        span = np.arange(len(spans.member))
        parts = np.linspace(0.0, 1.0, 1 + 2 * (min(max(IN_ALL // len(span), FEWEST), MOST) // 2))
        ends = np.stack([self.extremes(span, np.full(len(span), part)) for part in parts], axis=2)
        return spans.position(span[:, None], parts), ends, self.cubics.at(span[:, None], parts)

    @cached_property
    def residual(self) -> Forces[MemberForces]:
        length = self.frame.length
        return Forces(self.factor, self.frame.member_index, lambda i: MemberForces(self.cubics, i, float(length[i])))

    @cached_property
    def envelopes(self) -> Mapping[str, MemberEnvelope]:
        members = self.frame.member_index.items()
        return FrozenMap((name, MemberEnvelope(self, i, float(self.frame.length[i]))) for name, i in members)

    def to_dict(self) -> dict[str, Any]:
        """The residual forces are straight between their two ends. The envelopes are those of the sampled sections."""
        first, (_, (least, greatest), own) = self.cubics.first, self.sampled
        least, greatest = (
            np.minimum.reduceat(least.min(axis=1), first[:-1]),
            np.maximum.reduceat(greatest.max(axis=1), first[:-1]),
        )

        def table(**columns: Floats) -> dict[str, Any]:
            return {
                member: {
                    SectionForces._fields[force]: {key: float(column[index, force]) for key, column in columns.items()}
                    for force in acting(self.frame, PLANE_FORCES)
                }
                for member, index in self.frame.member_index.items()
            }

        return {
            "residual": {"factor": self.factor, "members": table(start=own[first[:-1], 0], end=own[first[1:] - 1, -1])},
            "envelopes": {"factor": self.factor, "members": table(min=least, max=greatest)},
        }
