"""The elastic state of slabs or walls."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from limitpy.arrays import Bools, Floats
from limitpy.elasticity.first_yield import Peak, Place
from limitpy.results.piecewise import Piecewise
from limitpy.results.region_field import RegionFieldReader

STEPS = 12  # along the side of each triangle, in the search for the largest displacement


class PlaneTranslation(NamedTuple):
    ux: Any
    uy: Any


@dataclass(frozen=True, eq=False, repr=False)
class RegionDisplacements:
    _shape: Piecewise
    _part: int

    def at(self, x: ArrayLike, y: ArrayLike) -> Any:
        """A slab's deflection, positive downward, or a wall's `ux` and `uy`. They are NaN off it."""
        triangle, values = self._shape.at(self._part, x, y)
        parts = np.moveaxis(values, -1, 0) if triangle.ndim else values.tolist()
        return parts[0] if len(parts) == 1 else PlaneTranslation(*parts)


class RegionState:
    def __init__(self, field: RegionFieldReader, shape: Floats, singular: Sequence[Place], radius: float) -> None:
        self.singular, self.radius = singular, radius
        self.field, self.shape = field, Piecewise(field._tensors.mesh, shape)

    def displacements(self) -> list[RegionDisplacements]:
        return [RegionDisplacements(self.shape, index) for index in range(len(self.field.model.regions))]

    def clear(self, points: Floats) -> Bools:
        """Which points (triangles, points, 2) lie beyond the radius round every singularity."""
        clear, names = np.ones(points.shape[:2], bool), list(self.field.model.regions)
        for place in self.singular:
            own = self.shape.mesh.slab == names.index(place.part)
            clear[own] &= np.linalg.norm(points[own] - place.point, axis=2) >= self.radius
        return clear

    def extremes(self, keys: Sequence[str]) -> dict[str, dict[str, dict[str, float]]]:
        """Nearer to a singularity they would tell only of the mesh."""
        points, tensors = self.field._tensors.sampled(STEPS)
        values, clear, regions = self.field.described(tensors), self.clear(points), {}
        for index, name in enumerate(self.field.model.regions):
            own = np.broadcast_to((self.shape.mesh.slab == index)[:, None], clear.shape)
            found = values[own & clear if (own & clear).any() else own]
            ends = zip(keys, found.min(axis=0).tolist(), found.max(axis=0).tolist(), strict=False)
            regions[name] = {key: {"min": least, "max": most} for key, least, most in ends}
        return regions

    @cached_property
    def largest(self) -> Peak:
        points, values = self.shape.sampled(STEPS)
        sizes = np.linalg.norm(values, axis=2)
        triangle, point = np.unravel_index(sizes.argmax(), sizes.shape)
        part = list(self.field.model.regions)[self.shape.mesh.slab[triangle]]
        return Peak(float(sizes.max()), Place(part, tuple(points[triangle, point].round(12).tolist())))
