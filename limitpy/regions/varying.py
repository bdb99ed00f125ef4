"""A model's fields of capacities on a drawing, and the capacities that go with each coefficient of a polynomial.

Stress and capacity are jointly convex, so a stress is safe if each of its Bernstein coefficients is within that of the
capacity. Dissipation is convex in the strain and concave in the capacity, so it is overestimated if each coefficient of
the strain meets the mean of the capacity, weighted by that coefficient's own polynomial.
"""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache

import numpy as np
import shapely

from limitpy.arrays import Floats, Ints
from limitpy.mesh import bernstein
from limitpy.mesh.mesh import Mesh, cross

DEGREE = 2
ROUNDING = 1e-13  # of the largest capacity: anything less is zero
_SQUARE = np.array([[0, 1, 2], [1, 3, 4], [2, 4, 5]])  # a quadratic's coefficients as the matrix of its form


@cache
def raised(degree: int) -> Floats:
    """The weights (coefficients, 6) that state a field in this degree, which is at least its own."""
    points = bernstein.exponents(degree) / degree
    return np.linalg.solve(bernstein.values(degree, points), bernstein.values(DEGREE, points))


def means(degree: int) -> Floats:
    """The weights (coefficients, 6) of its means over a triangle, under each polynomial of this degree."""
    return bernstein.count(degree) * bernstein.mean_products(degree, DEGREE) if degree >= 0 else np.zeros((0, 6))


def side_means(degree: int) -> Floats:
    """The same along each side in turn, (3 × (degree + 1), 6)."""
    weights = (degree + 1) * bernstein.mean_products_on_line(degree, DEGREE)
    return (weights @ np.eye(6)[bernstein.sides(DEGREE)]).reshape(-1, 6)


class Varying:
    """`fields` has the corners, in the drawing, and the coefficients of each body that has a field."""

    def __init__(self, fields: Mapping[int, tuple[Floats, Floats]], body: Ints, inner: Floats) -> None:
        layers = next(iter(fields.values()))[1].shape[2]
        self.covers = np.isin(body, list(fields))
        self._corners = np.tile(np.eye(3, 2), (len(body), 1, 1))
        self.coefficients = np.zeros((len(body), 6, layers))  # of the field's triangle that each face lies in
        for index, (corners, coefficients) in fields.items():
            triangle = shapely.STRtree(shapely.polygons(corners)).nearest(inner[body == index])
            self._corners[body == index], self.coefficients[body == index] = corners[triangle], coefficients[triangle]

    def _barycentric(self, face: Ints, points: Floats) -> Floats:
        arms = self._corners[face, None] - points[:, :, None]
        areas = cross(np.roll(arms, -1, axis=2), np.roll(arms, -2, axis=2))
        parts = np.maximum(areas / areas.sum(axis=2, keepdims=True), 0.0)
        return parts / parts.sum(axis=2, keepdims=True)

    def at(self, face: Ints, points: Floats) -> Floats:
        """The capacities (points, layers) at points in these faces."""
        weights = bernstein.values(DEGREE, self._barycentric(face, points[:, None])[:, 0])
        return np.einsum("pc,pck->pk", weights, self.coefficients[face])

    def on(self, mesh: Mesh, weights: Floats) -> Floats:
        """The weighted sums (triangles, weights, layers) of the field's coefficients on each triangle of a mesh."""
        parts, (first, second) = self._barycentric(mesh.face, mesh.geometry.corners), np.triu_indices(3)
        forms = self.coefficients[mesh.face][:, _SQUARE]
        sums = weights @ np.einsum("tci,tijk,tcj->tck", parts[:, first], forms, parts[:, second])
        return np.where(sums > ROUNDING * self.coefficients.max(), sums, 0.0)
