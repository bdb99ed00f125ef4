"""A polytope inscribed in a convex set, whose facet in any direction is found by arithmetic instead of a search.

Its vertices lie on the rays through a regular grid drawn on the unit octahedron (in a plane, the diamond). The gauge is
sublinear, so interpolating it between those rays can only overestimate it.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from limitpy.arrays import Floats, Ints
from limitpy.sections.portal import Portals, refine

# The search for the axis points starts from an octahedron this much smaller than the set's bounding box.
SEED = 1e-9


@dataclass(frozen=True, eq=False)
class Polytope:
    divisions: int
    numbers: Ints
    """The number of the vertex at each signed grid position; negative positions index from the end."""
    points: Floats
    normals: Floats
    gauges: Floats
    """At each vertex's grid position on the octahedron."""

    @cached_property
    def capacities(self) -> Floats:
        """How far it reaches along each axis: (2, d), the positive way and then the negative."""
        axes = np.eye(self.points.shape[1])
        return 1 / np.array([self.bound(axes), self.bound(-axes)])

    def bound(self, forces: Floats) -> Floats:
        """An upper bound on the gauge of each force."""
        vertices, weights = self._facets(forces)
        return np.einsum("pi,pi->p", self.gauges[vertices], weights)

    def portals(self, forces: Floats) -> Portals:
        vertices, _ = self._facets(forces)
        return Portals(self.points[vertices], self.normals[vertices])

    def _facets(self, forces: Floats) -> tuple[Ints, Floats]:
        """The d vertices round each force, and the weights that make it from their points on the octahedron.

        In running sums of the coordinates the grid is square, and each square splits along its diagonal.
        """
        count, d = forces.shape
        sums = abs(forces) @ np.tri(d).T
        size = sums[:, -1:]
        position = self.divisions * (sums[:, :-1] / np.where(size > 0, size, 1))
        cell = np.minimum(position.astype(int), self.divisions - 1)
        fraction = position - cell
        corners = np.empty((count, d, d), dtype=int)
        corners[:, 0, :-1], corners[:, -1, :-1], corners[:, :, -1] = cell, cell + 1, self.divisions
        if d == 3:
            first = fraction[:, 0] > fraction[:, 1]
            corners[:, 1, 0], corners[:, 1, 1] = cell[:, 0] + first, cell[:, 1] + ~first
            fraction = np.column_stack([np.maximum(*fraction.T), np.minimum(*fraction.T)])
        corners[:, :, 1:] -= corners[:, :, :-1].copy()
        corners *= np.where(forces < 0, -1, 1)[:, None]
        weights = size * -np.diff(fraction, prepend=1, append=0)
        return self.numbers[tuple(np.moveaxis(corners, 2, 0))], weights


def octahedron(extreme: Callable[[Floats], Floats], d: int) -> Polytope:
    """The polytope through the set's points on the axes. The set should be of about unit size."""
    grid = _grid(d, 1)
    axes = grid.astype(float)
    supports = np.einsum("pj,pj->p", axes, extreme(axes))
    seed = _polytope(grid, np.full(2 * d, 1 / SEED), axes / supports[:, None])
    highs, normals = refine(extreme, axes, seed.portals(axes), reach=1.0, tolerance=1e-13)
    # The seed was only assumed to be in the set. If the hull of the two reaches well past it on every axis, no point
    # of the seed is extreme in that hull, so the assumption was true.
    if not (highs < 0.01 / SEED).all():
        raise ValueError("the section has next to no strength in one direction")
    return _polytope(grid, highs, normals)


def subdivided(extreme: Callable[[Floats], Floats], coarse: Polytope, divisions: int, tolerance: float) -> Polytope:
    """The polytope with that many divisions to each edge of the octahedron."""
    grid = _grid(coarse.capacities.shape[1], divisions)
    rays = grid / divisions
    gauges, normals = refine(extreme, rays, coarse.portals(rays), coarse.capacities.min(), tolerance)
    return _polytope(grid, gauges, normals)


def _grid(d: int, divisions: int) -> Ints:
    """Every integer vector whose sizes add up to `divisions`."""
    cube = np.indices((2 * divisions + 1,) * (d - 1)).reshape(d - 1, -1).T - divisions
    last = divisions - abs(cube).sum(axis=1)
    return np.concatenate([np.column_stack([cube, last])[last >= 0], np.column_stack([cube, -last])[last > 0]])


def _polytope(grid: Ints, gauges: Floats, normals: Floats) -> Polytope:
    divisions = int(grid.max())
    numbers = np.zeros((2 * divisions + 1,) * grid.shape[1], dtype=np.int16)
    numbers[tuple(grid.T)] = np.arange(len(grid))
    return Polytope(divisions, numbers, grid / (divisions * gauges[:, None]), normals, gauges)
