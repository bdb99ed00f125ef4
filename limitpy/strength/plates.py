"""The strength of a plate in bending.

Moments are (mx, my, mxy), sagging positive. Curvatures are (κx, κy, 2κxy), so that work is a plain dot product.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Self

import numpy as np

from limitpy.arrays import Floats, Ints
from limitpy.program import ConicForm

# The rows that take (mx, my, mxy) to the centre of Mohr's circle and the two components of its radius.
MOHR = np.array([[0.5, 0.5, 0.0], [0.5, -0.5, 0.0], [0.0, 0.0, 1.0]])
# A zero capacity has no gauge. It is measured as if it were this part of the largest capacity.
HAIR = 5e-8


def mohr(moments: Floats) -> tuple[Floats, Floats]:
    """The centre and the radius of Mohr's circle."""
    parts = moments @ MOHR.T
    return parts[..., 0], np.hypot(parts[..., 1], parts[..., 2])


def folding(normals: Floats) -> Floats:
    """The curvature of a unit fold across each normal; its product with a moment is the normal moment."""
    x, y = normals[..., 0], normals[..., 1]
    return np.stack([x * x, y * y, 2 * x * y], axis=-1)


def principal(curvatures: Floats) -> tuple[Floats, Floats]:
    centre, radius = mohr(curvatures * [1.0, 1.0, 0.5])
    return centre + radius, centre - radius


@dataclass(frozen=True)
class Domain(ABC):
    """A batch of convex sets of plane tensors. Every field is an array with an entry for each point."""

    def take(self, index: Ints) -> Self:
        return type(self)(*(values[index] for values in vars(self).values()))

    @abstractmethod
    def conic(self) -> ConicForm: ...

    @abstractmethod
    def gauge(self, stresses: Floats, /) -> Floats: ...

    @abstractmethod
    def support(self, strains: Floats, /) -> Floats: ...

    def excess(self, strains: Floats) -> Floats:
        """By how much strains break the flow rule. Only an unbounded domain forbids any."""
        return np.zeros(len(strains))

    @staticmethod
    def _cones(rows: Floats, limit: Floats, cones: tuple[int, ...]) -> ConicForm:
        stress = np.broadcast_to(rows, (len(limit), *rows.shape[-2:]))
        return ConicForm(stress, limit, np.zeros((sum(cones), 0)), cones=cones)


@dataclass(frozen=True)
class Plate(Domain):
    """Capacities (points, 2) along and across the bars, which are turned by `angle` radians from x."""

    sagging: Floats
    hogging: Floats
    angle: Floats


class Johansen(Plate):
    """M⁺ − M and M + M⁻ are positive semidefinite: no section is asked for more than the bars across it give."""

    def conic(self) -> ConicForm:
        cos, sin = np.cos(2 * self.angle), np.sin(2 * self.angle)
        limits = []
        for along, across in (self.sagging.T, self.hogging.T):
            limits += [(along + across) / 2, (along - across) / 2 * cos, (along - across) / 2 * sin]
        return self._cones(np.vstack([MOHR, -MOHR]), np.column_stack(limits), (3, 3))

    def _in_bar_axes(self, tensors: Floats) -> Floats:
        centre, a, b = (tensors @ MOHR.T).T
        cos, sin = np.cos(2 * self.angle), np.sin(2 * self.angle)
        return np.column_stack([centre + a * cos + b * sin, centre - a * cos - b * sin, b * cos - a * sin])

    @staticmethod
    def _stretch(capacities: Floats) -> Floats:
        """The factors that take a tensor to the frame in which these capacities are the identity."""
        return np.column_stack([capacities, np.sqrt(capacities.prod(axis=1))])

    def gauge(self, moments: Floats) -> Floats:
        moments = self._in_bar_axes(moments)
        largest = np.maximum(self.sagging, self.hogging).max(axis=1, keepdims=True)
        hair = HAIR * np.where(largest > 0, largest, largest.max(initial=0.0) or 1.0)
        peaks = [
            np.add(*mohr(sign * moments / self._stretch(np.where(capacities > 0, capacities, hair))))
            for sign, capacities in ((1, self.sagging), (-1, self.hogging))
        ]
        return np.maximum(*peaks)

    def support(self, curvatures: Floats) -> Floats:
        # With M = S^½ X S^½ − M⁻ and S = M⁺ + M⁻, the domain is 0 ⪯ X ⪯ I.
        curvatures = self._in_bar_axes(curvatures * [1.0, 1.0, 0.5]) * [1.0, 1.0, 2.0]
        first, second = principal(curvatures * self._stretch(self.sagging + self.hogging))
        return np.maximum(first, 0) + np.maximum(second, 0) - (self.hogging * curvatures[:, :2]).sum(axis=1)


class VonMises(Plate):
    """mx² − mx·my + my² + 3 mxy² ≤ m²."""

    ROOT = MOHR * np.sqrt([[1.0], [3.0], [3.0]])

    def conic(self) -> ConicForm:
        return self._cones(np.vstack([np.zeros(3), self.ROOT]), self.sagging[:, :1] * [1.0, 0, 0, 0], (4,))

    def gauge(self, moments: Floats) -> Floats:
        return np.linalg.norm(moments @ self.ROOT.T, axis=1) / self.sagging[:, 0]

    def support(self, curvatures: Floats) -> Floats:
        return np.linalg.norm(curvatures @ np.linalg.inv(self.ROOT), axis=1) * self.sagging[:, 0]


class Tresca(Plate):
    """Each principal moment, and their difference, is at most m in size."""

    def conic(self) -> ConicForm:
        rows = np.vstack([MOHR, -MOHR, MOHR * [[0.0], [2.0], [2.0]]])
        return self._cones(rows, self.sagging[:, :1] * np.tile([1.0, 0, 0], 3), (3, 3, 3))

    def gauge(self, moments: Floats) -> Floats:
        centre, radius = mohr(moments)
        return np.maximum(np.abs(centre) + radius, 2 * radius) / self.sagging[:, 0]

    def support(self, curvatures: Floats) -> Floats:
        first, second = principal(curvatures)
        return np.abs([first, second, first + second]).max(axis=0) * self.sagging[:, 0]


CRITERIA: dict[str, type[Plate]] = {"johansen": Johansen, "von-mises": VonMises, "tresca": Tresca}
