"""Convex sets of axial force and two moments, each defined by its extreme points alone."""

from abc import ABC, abstractmethod
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from limitpy.arrays import Floats
from limitpy.sections.polytope import Polytope, octahedron, subdivided
from limitpy.sections.portal import refine

# For 2 and for 3 columns: the divisions of the inscribed polytope, and how close its vertices come to the surface.
POLYTOPES = {2: (128, 1e-9), 3: (16, 1e-5)}
# Rounding in the extreme points hides any smaller gap.
LEAST_TOLERANCE = 1e-13


class Surface(ABC):
    """A convex set of (N, M, M_weak) with the origin strictly inside.

    N = ∫σ dA, M = −∫σ z dA and M_weak = −∫σ y dA, about the centroid of the gross shape. Every method takes P rows of
    three columns, or of two for a member held in its plane: that set is the projection on (N, M).
    """

    @abstractmethod
    def _extreme(self, directions: Floats) -> Floats:
        """`extreme` for three columns."""

    def extreme(self, directions: ArrayLike) -> Floats:
        """The point of the set that maximises direction·force; that product is the dissipation."""
        given = _rows(directions)
        full = np.zeros((len(given), 3))
        full[:, : given.shape[1]] = given
        return self._extreme(full)[:, : given.shape[1]]

    def gauge(self, forces: ArrayLike, tolerance: float = 1e-10) -> tuple[Floats, Floats]:
        """An upper bound on the least γ with force/γ in the set, and a supporting plane.

        The plane is scaled so that normal·x ≤ 1 touches the set. Hence normal·force is a lower bound on γ, and the two
        bounds agree within the relative `tolerance`.
        """
        given = _rows(forces)
        scale = self.scale[: given.shape[1]]
        polytope = self._polytope(len(scale))
        rays = given / scale
        size = abs(rays).max(axis=1)
        rays[size == 0, 0] = 1
        rays /= np.where(size > 0, size, 1)[:, None]
        reach = polytope.capacities.min()
        high, normal = refine(self._scaled, rays, polytope.portals(rays), reach, max(tolerance, LEAST_TOLERANCE))
        return high * size, normal / scale

    def rough(self, forces: ArrayLike) -> Floats:
        """A cheap upper bound on the gauge, from an inscribed polytope."""
        given = _rows(forces)
        return self._polytope(given.shape[1]).bound(given / self.scale[: given.shape[1]])

    def capacities(self, columns: int) -> Floats:
        """The size that each force can reach while the others are zero: (2, columns), positive and then negative."""
        return self._octahedron(columns).capacities * self.scale[:columns]

    @cached_property
    def scale(self) -> Floats:
        """Typical sizes of N, M and M_weak: half the sides of the set's bounding box."""
        scale = (self._extreme(np.eye(3)) - self._extreme(-np.eye(3))).diagonal() / 2
        scale.flags.writeable = False
        return scale

    def _scaled(self, directions: Floats) -> Floats:
        """`extreme` in units of `scale`, where the set is about as wide one way as another."""
        d = directions.shape[1]
        full = np.zeros((len(directions), 3))
        full[:, :d] = directions
        return (self._extreme(full / self.scale) / self.scale)[:, :d]

    @cached_property
    def _built(self) -> dict[tuple[int, int], Polytope]:
        """Polytopes by columns and divisions. Each is built on first use, so plane frames never pay for space."""
        return {}

    def _octahedron(self, columns: int) -> Polytope:
        if (columns, 1) not in self._built:
            self._built[columns, 1] = octahedron(self._scaled, columns)
        return self._built[columns, 1]

    def _polytope(self, columns: int) -> Polytope:
        divisions, tolerance = POLYTOPES[columns]
        if (columns, divisions) not in self._built:
            self._built[columns, divisions] = subdivided(self._scaled, self._octahedron(columns), divisions, tolerance)
        return self._built[columns, divisions]


def _rows(values: ArrayLike) -> Floats:
    rows = np.asarray(values, dtype=float)
    if rows.ndim != 2 or rows.shape[1] not in POLYTOPES:
        raise ValueError(f"expected rows of (N, M) or of (N, M, M_weak), not an array of shape {rows.shape}")
    if not np.isfinite(rows).all():
        raise ValueError("forces and directions must be finite")
    return rows
