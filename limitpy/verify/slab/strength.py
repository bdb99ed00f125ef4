"""The strength of slabs: the utilisation of a moment, and the dissipation of a curvature.

Both are symmetric tensors held as (xx, yy, xy), in arrays (triangles, points, 3). Work is mx κx + my κy + 2 mxy κxy.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from limitpy.arrays import Floats, Ints
from limitpy.verify import tolerances
from limitpy.verify.findings import Unusable

# Each view takes the three components in the bars' axes, and the capacities mx, my, mx_top, my_top.
View = Callable[[Floats, Floats, Floats, Floats], Floats]


def _top_eigenvalue(a: Floats, b: Floats, c: Floats) -> Floats:
    """By way of the determinant when the other eigenvalue is the larger in size, so that no digits cancel."""
    mean, radius = (a + b) / 2, np.hypot((a - b) / 2, c)
    return np.where(mean >= 0, mean + radius, (a * b - c * c) / (mean - radius))


def _johansen_gauge(xx: Floats, yy: Floats, xy: Floats, m: Floats) -> Floats:
    """u C − M is positive semidefinite when u is at least the top eigenvalue of C^(−½) M C^(−½)."""
    sagging = _top_eigenvalue(xx / m[0], yy / m[1], xy / (np.sqrt(m[0]) * np.sqrt(m[1])))
    hogging = _top_eigenvalue(-xx / m[2], -yy / m[3], xy / (np.sqrt(m[2]) * np.sqrt(m[3])))
    return np.maximum(sagging, hogging)


def _johansen_support(xx: Floats, yy: Floats, xy: Floats, m: Floats) -> Floats:
    """With S = M⁺ + M⁻, the strength is M = (M⁺ − M⁻)/2 + S^½ X S^½/2 for every X with eigenvalues from −1 to 1."""
    sx, sy = m[0] + m[2], m[1] + m[3]
    sum_of_sizes = np.maximum(np.abs(sx * xx + sy * yy), np.hypot(sx * xx - sy * yy, 2 * np.sqrt(sx * sy) * xy))
    return np.maximum(((m[0] - m[2]) * xx + (m[1] - m[3]) * yy + sum_of_sizes) / 2, 0.0)


def _von_mises_gauge(xx: Floats, yy: Floats, xy: Floats, m: Floats) -> Floats:
    return np.hypot((xx + yy) / 2, np.sqrt(3) * np.hypot((xx - yy) / 2, xy)) / m[0]


def _von_mises_support(xx: Floats, yy: Floats, xy: Floats, m: Floats) -> Floats:
    return m[0] * np.hypot(xx + yy, np.hypot(xx - yy, 2 * xy) / np.sqrt(3))


def _tresca_gauge(xx: Floats, yy: Floats, xy: Floats, m: Floats) -> Floats:
    radius = np.hypot((xx - yy) / 2, xy)
    return (radius + np.maximum(np.abs(xx + yy) / 2, radius)) / m[0]


def _tresca_support(xx: Floats, yy: Floats, xy: Floats, m: Floats) -> Floats:
    mean = np.abs(xx + yy) / 2
    return m[0] * (mean + np.maximum(mean, np.hypot((xx - yy) / 2, xy)))


_GAUGES: dict[str, View] = {"johansen": _johansen_gauge, "von-mises": _von_mises_gauge, "tresca": _tresca_gauge}
_SUPPORTS: dict[str, View] = {"johansen": _johansen_support, "von-mises": _von_mises_support, "tresca": _tresca_support}


@dataclass(frozen=True)
class Strength:
    """The strength of every triangle."""

    criterion: Ints  # (triangles,): counts through the criteria above
    capacities: Floats  # (triangles, 4)
    angle: Floats  # (triangles,), radians

    def utilisation(self, moments: Floats) -> Floats:
        """A zero capacity counts as a minute one, so that it has a gauge."""
        largest = self.capacities.max(axis=1, keepdims=True)
        largest = np.where(largest > 0, largest, largest.max() or np.finfo(float).tiny)
        capacities = np.where(self.capacities > 0, self.capacities, tolerances.ZERO_CAPACITY * largest)
        return self._apply(_GAUGES, moments, capacities)

    def dissipation(self, curvatures: Floats) -> Floats:
        return self._apply(_SUPPORTS, curvatures, self.capacities)

    def _apply(self, views: dict[str, View], tensors: Floats, capacities: Floats) -> Floats:
        xx, yy, xy = np.moveaxis(tensors, 2, 0)
        if self.angle.any():
            cos, sin = np.cos(self.angle)[:, None], np.sin(self.angle)[:, None]
            xx, yy, xy = (
                cos * cos * xx + sin * sin * yy + 2 * cos * sin * xy,
                sin * sin * xx + cos * cos * yy - 2 * cos * sin * xy,
                cos * sin * (yy - xx) + (cos * cos - sin * sin) * xy,
            )
        values = np.empty(xx.shape)
        for index, view in enumerate(views.values()):
            rows = self.criterion == index
            values[rows] = view(xx[rows], yy[rows], xy[rows], capacities[rows].T[:, :, None])
        return values


def read_strength(materials: Sequence[Any], material: Ints) -> Strength:
    """From the model's strengths, and the index into them of each triangle."""
    for strength in materials:
        if strength.criterion not in _GAUGES:
            raise Unusable(f"the criterion {strength.criterion!r} cannot be verified")
    return Strength(
        criterion=np.array([list(_GAUGES).index(s.criterion) for s in materials])[material],
        capacities=np.array([(s.mx, s.my, s.mx_top, s.my_top) for s in materials], dtype=float)[material],
        angle=np.radians([s.angle for s in materials])[material],
    )
