"""The strength of slabs: the utilisation of a moment, and the dissipation of a curvature.

Both are symmetric tensors held as (xx, yy, xy), in arrays (triangles, points, 3). Work is mx κx + my κy + 2 mxy κxy.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from limitpy.arrays import Floats, Ints
from limitpy.verify import tolerances
from limitpy.verify.findings import Unusable
from limitpy.verify.region import criteria

# Each view takes the three components in the bars' axes, and the capacities mx, my, mx_top, my_top.
_GAUGES = {"johansen": criteria.johansen_gauge, "von-mises": criteria.von_mises_gauge, "tresca": criteria.hexagon_gauge}
_SUPPORTS = (criteria.johansen_support, criteria.von_mises_support, criteria.hexagon_support)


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
        return self._apply(_GAUGES.values(), moments, capacities)

    def dissipation(self, curvatures: Floats) -> Floats:
        return self._apply(_SUPPORTS, curvatures, self.capacities)

    def _apply(self, views: Iterable[criteria.View], tensors: Floats, capacities: Floats) -> Floats:
        xx, yy, xy = np.moveaxis(tensors, 2, 0)
        if self.angle.any():
            cos, sin = np.cos(self.angle)[:, None], np.sin(self.angle)[:, None]
            xx, yy, xy = (
                cos * cos * xx + sin * sin * yy + 2 * cos * sin * xy,
                sin * sin * xx + cos * cos * yy - 2 * cos * sin * xy,
                cos * sin * (yy - xx) + (cos * cos - sin * sin) * xy,
            )
        return criteria.apply(views, self.criterion, (xx, yy, xy), capacities)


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
