"""What the fields of slabs and of walls have in common: a tensor at every point, and the strength that it uses."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from limitpy.arrays import Floats, Ints
from limitpy.mesh import bernstein
from limitpy.mesh.mesh import Mesh
from limitpy.model.frozen import FrozenMap
from limitpy.regions.drawing import Drawing
from limitpy.regions.varying import DEGREE, raised
from limitpy.results.governing import Governing
from limitpy.results.piecewise import Piecewise, on_plan
from limitpy.results.views import Field


class RegionFieldReader(Field):
    def __init__(self, governing: Governing, factor: float, tensors: Piecewise) -> None:
        self.model, self.factor, self._factors = governing.certificate.model, float(factor), governing.factors
        self._tensors = tensors

    @property
    @abstractmethod
    def plan(self) -> Drawing: ...

    @abstractmethod
    def gauge(self, strengths: Any, entry: Ints, triangle: Ints, tensors: Floats, /) -> Floats:
        """The utilisation of tensors (points, 3) in these triangles, against these entries of the strengths."""

    def described(self, tensors: Floats) -> Floats:
        """The numbers (…, any) by which tensors are reported."""
        return tensors

    @cached_property
    def _mesh(self) -> Mesh:
        return on_plan(self.plan, self._tensors.mesh)

    def used(self, triangle: Ints, points: Floats, tensors: Floats) -> Floats:
        """The utilisation of tensors at these points of the model, which lie in these triangles."""
        stored = self._tensors.mesh
        arms = (points - stored.origin - stored.vertices[stored.triangles[triangle, 0]]) / self.plan.size
        placed = self._mesh.geometry.corners[triangle, 0] + arms
        return self.gauge(*self.plan.strength_at(self._mesh.face[triangle], placed), triangle, tensors)

    def at(self, region: int, x: ArrayLike, y: ArrayLike) -> Sequence[Any]:
        """Those numbers and then the utilisation, each as a number or as an array. They are NaN off the region."""
        triangle, tensors = self._tensors.at(region, x, y)
        on, used = triangle >= 0, np.full(triangle.shape, np.nan)
        used[on] = self.used(triangle[on], np.stack(np.broadcast_arrays(x, y), axis=-1)[on], tensors[on])
        values = np.concatenate([self.described(tensors), used[..., None]], axis=-1)
        return list(np.moveaxis(values, -1, 0)) if triangle.ndim else values.tolist()

    @cached_property
    def utilisation(self) -> Mapping[str, float]:
        """That of the Bernstein coefficients, which no point exceeds."""
        coefficients, worst = self._tensors.coefficients, np.zeros(len(self.model.regions))
        weights = raised(max(self._tensors.degree, DEGREE))
        if len(weights) > coefficients.shape[1]:
            coefficients = bernstein.exponents(DEGREE) / DEGREE @ (coefficients * np.ones((3, 1)))
        triangle = np.repeat(np.arange(len(coefficients)), len(weights))
        strengths, entry = self.plan.strength_on(self._mesh, weights)
        used = self.gauge(strengths, entry.ravel(), triangle, coefficients.reshape(-1, 3))
        np.maximum.at(worst, self._tensors.mesh.slab[triangle], used)
        return FrozenMap(zip(self.model.regions, worst.tolist(), strict=True))

    def extremes(self, keys: Sequence[str]) -> dict[str, dict[str, dict[str, float]]]:
        """The least and the most of the first reported numbers in each region, among samples of every triangle."""
        values, regions = self.described(self._tensors.sampled(2 * self._tensors.degree)[1]), {}
        for index, name in enumerate(self.model.regions):
            own = values[self._tensors.mesh.slab == index]
            ends = zip(keys, own.min(axis=(0, 1)).tolist(), own.max(axis=(0, 1)).tolist(), strict=False)
            regions[name] = {key: {"min": least, "max": most} for key, least, most in ends}
        return regions
