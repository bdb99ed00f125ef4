"""The forces along members, as the exact cubics that they are."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from limitpy.arrays import Floats, Ints
from limitpy.errors import ModelError
from limitpy.frames.loads import Spans, locate, powers, stationary

NOISE = 1e-9  # of the largest force: anything less is the solver's error, and is shown as zero


class SectionForces(NamedTuple):
    """The forces at a section. Tension and sagging are positive. In a plane frame only N, M and V act."""

    N: Any
    M: Any
    M_weak: Any
    T: Any
    V: Any
    V_weak: Any


class Extreme(NamedTuple):
    value: float
    position: float


@dataclass(frozen=True)
class Cubics:
    """The six forces on every span of a frame. Sizes below `noise` (6,) count as zero."""

    spans: Spans
    coefficients: Floats  # (spans, 4, 6)
    noise: Floats

    @cached_property
    def first(self) -> Ints:
        """The first span of each member, and then the number of spans."""
        return np.searchsorted(self.spans.member, np.arange(self.spans.member[-1] + 2))

    def at(self, span: Ints, part: Floats | float) -> Floats:
        """The forces (..., 6) at these parts of these spans."""
        return self._quiet(np.einsum("...k,...kf->...f", powers(np.asarray(part)), self.coefficients[span]))

    def _quiet(self, forces: Floats) -> Floats:
        return np.where(np.abs(forces) > self.noise, forces, 0.0)

    @cached_property
    def turning(self) -> tuple[Floats, Floats]:
        """The parts and the values (spans, 4, 6) at each span's ends and stationary points, in order."""
        roots = stationary(self.coefficients.transpose(0, 2, 1)).transpose(0, 2, 1)
        roots = np.sort(np.where((roots > 0) & (roots < 1), roots, 0.0), axis=1)
        parts = np.concatenate([0 * roots[:, :1], roots, 0 * roots[:, :1] + 1], axis=1)
        return parts, self._quiet(np.einsum("spfk,skf->spf", powers(parts), self.coefficients))

    @cached_property
    def extremes(self) -> tuple[Floats, Floats]:
        """The values and the positions (members, 2, 6) of the least and the greatest of each force."""
        parts, values = (array.reshape(-1, 6) for array in self.turning)
        row, force, starts = np.arange(len(values))[:, None], np.arange(6), 4 * self.first[:-1]
        member, found = np.repeat(self.spans.member, 4), []
        for sign in (-1, 1):
            reached = sign * values >= np.maximum.reduceat(sign * values, starts)[member] - self.noise
            found.append(np.minimum.reduceat(np.where(reached, row, len(values)), starts))
        best = np.stack(found, axis=1)
        return values[best, force], self.spans.position(best // 4, parts[best, force])

    def sampled(self, span: Ints, force: int, steps: int) -> tuple[Floats, Floats]:
        """Positions and values (spans, points) that include the ends and the peaks of each span."""
        even = np.broadcast_to(np.linspace(0.0, 1.0, steps + 1), (len(span), steps + 1))
        parts = np.sort(np.hstack([even, self.turning[0][span, 1:3, force]]), axis=1)
        return self.spans.position(span[:, None], parts), self.at(span[:, None], parts)[..., force]


@dataclass(frozen=True, eq=False)
class MemberForces:
    """The diagrams of one member. Positions are distances from its first node."""

    _cubics: Cubics = field(repr=False)
    _member: int = field(repr=False)
    length: float

    def at(self, x: ArrayLike, *, before: bool = False) -> SectionForces:
        """The forces at one position or at an array of them: just past a point load there, or just `before` it."""
        position = np.asarray(x, float)
        if not (np.abs(position / self.length - 0.5) <= 0.5 + 1e-6).all():
            raise ModelError(f"the position lies off the member, which runs from 0 to {self.length:g}")
        forces = self._cubics.at(*locate(self._cubics.spans, np.array(self._member), position, not before))
        return SectionForces(*(np.moveaxis(forces, -1, 0) if position.ndim else forces.tolist()))

    @property
    def N(self) -> Diagram:
        return Diagram(self, 0)

    @property
    def M(self) -> Diagram:
        return Diagram(self, 1)

    @property
    def M_weak(self) -> Diagram:
        return Diagram(self, 2)

    @property
    def T(self) -> Diagram:
        return Diagram(self, 3)

    @property
    def V(self) -> Diagram:
        return Diagram(self, 4)

    @property
    def V_weak(self) -> Diagram:
        return Diagram(self, 5)


@dataclass(frozen=True, eq=False, repr=False)
class Diagram:
    """One force along one member."""

    _of: MemberForces
    _force: int

    def at(self, x: ArrayLike, *, before: bool = False) -> Any:
        """The force at one position or at an array of them: just past a point load there, or just `before` it."""
        return self._of.at(x, before=before)[self._force]

    @property
    def min(self) -> Extreme:
        return self._extreme(0)

    @property
    def max(self) -> Extreme:
        return self._extreme(1)

    def points(self, steps: int = 24) -> tuple[Floats, Floats]:
        """Positions and values to plot, with every peak. Where the force jumps, its position comes twice."""
        cubics, member = self._of._cubics, self._of._member
        span = np.arange(cubics.first[member], cubics.first[member + 1])
        x, values = (array.ravel() for array in cubics.sampled(span, self._force, max(steps, 1)))
        new = np.append(True, (np.diff(x) > 0) | (np.abs(np.diff(values)) > cubics.noise[self._force]))
        return x[new], values[new]

    def _extreme(self, which: int) -> Extreme:
        return Extreme(*(float(array[self._of._member, which, self._force]) for array in self._of._cubics.extremes))

    def __repr__(self) -> str:
        ends = (f"{value:.6g} at {position:.6g}" for value, position in (self.min, self.max))
        return f"<Diagram of {SectionForces._fields[self._force]}, from {' to '.join(ends)}>"
