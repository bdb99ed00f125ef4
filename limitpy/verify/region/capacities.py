"""The model's fields of capacities, stated again on the triangles of a mesh.

Strength is convex in the stress and the capacity together, so coefficients of one degree may be compared one by one.
Dissipation is convex in the strain and concave in the capacity. By Jensen's inequality, a coefficient of the strain
dissipates no more than it would at the mean of the capacity under its own Bernstein polynomial.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import shapely

from limitpy.arrays import Bools, Floats
from limitpy.verify import tolerances
from limitpy.verify.findings import Unusable
from limitpy.verify.region import polynomials
from limitpy.verify.region.mesh import Mesh

if TYPE_CHECKING:
    from limitpy.model import Model

DEGREE = 2


@dataclass(frozen=True)
class Varying:
    """Each method gives capacities (rows, coefficients, layers), and the `constant` ones where there is no field."""

    covers: Bools  # (triangles,)
    coefficients: Floats  # (triangles, 6, layers)

    def _or(self, constant: Floats, capacities: Floats) -> Floats:
        capacities = np.where(capacities > 100 * tolerances.ROUNDING * self.coefficients.max(), capacities, 0.0)
        rows = np.repeat(np.arange(len(constant)), len(capacities) // len(constant))
        return np.where(self.covers[rows, None, None], capacities, constant[rows, None])

    def mean(self, constant: Floats) -> Floats:
        """One value (triangles, layers) for each triangle, to measure residuals against."""
        return np.where(self.covers[:, None], self._or(constant, self.coefficients).mean(axis=1), constant)

    def beside(self, stresses: Floats, constant: Floats) -> tuple[Floats, Floats]:
        """The stresses and the capacities in one degree."""
        degree = polynomials.degree_of(stresses.shape[1], "the stresses")
        if degree < DEGREE:
            stresses, degree = polynomials.raising(degree, DEGREE) @ stresses, DEGREE
        return stresses, self._or(constant, polynomials.raising(DEGREE, degree) @ self.coefficients)

    def in_triangles(self, count: int, constant: Floats) -> Floats:
        """For strains with this many coefficients."""
        degree = polynomials.degree_of(count, "the strains")
        return self._or(constant, polynomials.weighted_means(degree, DEGREE) @ self.coefficients)

    def along_sides(self, count: int, constant: Floats) -> Floats:
        """For jumps with this many coefficients."""
        along = polynomials.on_sides(self.coefficients, DEGREE)
        return self._or(constant, polynomials.weighted_side_means(count - 1, DEGREE) @ along)


def read_varying(model: Model, mesh: Mesh, tolerance: float) -> Varying | None:
    """Each triangle of a region that has a field must lie within one triangle of that field."""
    fields = {}
    for index, (name, region) in enumerate(model.regions.items()):
        if region.field:
            fields[index] = name, region.field
        elif any(part.strength and part.strength.open for part in (region, *region.zones)):
            raise Unusable(f"{region.kind} {name!r} has no capacities")
    if not fields:
        return None
    layers = len(next(iter(fields.values()))[1].layers)
    coefficients, nodes = np.zeros((len(mesh.triangles), 6, layers)), polynomials.lattice(DEGREE)
    for index, (name, field) in fields.items():
        own = np.flatnonzero(mesh.region == index)
        small, large = mesh.vertices[mesh.triangles[own]], field.corners - mesh.origin
        shapes = shapely.polygons(large)
        home = shapely.STRtree(shapes).nearest(shapely.points(small.mean(axis=1)))
        if (out := (shapely.distance(shapes[home, None], shapely.points(small)) > tolerance).any(axis=1)).any():
            raise Unusable(
                f"the field of {name!r} cuts through the triangle at {mesh.near_triangle(own[out.argmax()])}"
            )
        first = large[home, :1]
        rest = (small - first) @ np.linalg.inv(large[home, 1:] - first)
        parts = np.maximum(np.concatenate([1 - rest.sum(axis=2, keepdims=True), rest], axis=2), 0.0)
        points = nodes @ (parts / parts.sum(axis=2, keepdims=True))
        at_nodes = polynomials.basis(DEGREE, points.reshape(-1, 3)).reshape(-1, 6, 6) @ field.coefficients[home]
        coefficients[own] = np.linalg.inv(polynomials.basis(DEGREE, nodes)) @ at_nodes
    return Varying(np.isin(mesh.region, list(fields)), coefficients)
