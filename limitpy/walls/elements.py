"""What the two discretisations of a wall share: line loads that vary along a side."""

from __future__ import annotations

from abc import abstractmethod

import numpy as np

from limitpy.arrays import Floats, Ints
from limitpy.mesh import bernstein
from limitpy.program import Solution
from limitpy.regions.drawing import Loads
from limitpy.regions.elements import Elements
from limitpy.walls.elevation import Elevation

UNSEEN = 0.1  # of what a triangle would dissipate if it were as large as the drawing


class WallElements(Elements[Elevation]):
    """The layout's `on_sides` is (3, 2 ends, 2, equations), or has that shape for each triangle."""

    @abstractmethod
    def _unrest(self, solution: Solution, hubs: Ints) -> tuple[Floats, Floats]:
        """The strains (triangles, coefficients, 3) that add up to each triangle's, and the unrest of its sides."""

    def unrest(self, solution: Solution, hubs: Ints) -> Floats:
        strains, on_sides = self._unrest(solution, hubs)
        apart, whole = self._dissipations(strains)
        return apart - whole + on_sides.sum(axis=1) + self._unseen(apart)

    def _unseen(self, dissipation: Floats) -> Floats:
        """Flow that turns from one triangle to the next shows in neither. It is allowed for by their size."""
        return UNSEEN * dissipation * self.mesh.geometry.lengths.max(axis=1)

    def worst_sides(self, solution: Solution, hubs: Ints) -> Ints:
        """The side of each triangle along which its flow changes most.

        The edge of a compression block may cross the blades of a fan, and ever more blades would never find it.
        """
        strains, on_sides = self._unrest(solution, hubs)
        powers = bernstein.exponents(bernstein.degree_of(strains.shape[1]))
        first = ((1 + np.sign(powers - np.roll(powers, -1, axis=1))) / 2).T @ strains
        halves = np.stack([first, strains.sum(axis=1, keepdims=True) - first], axis=2)
        gains = np.column_stack([np.subtract(*self._dissipations(halves[:, side])) for side in range(3)])
        lengths = self.mesh.geometry.lengths
        # Where nothing tells the sides apart, the longest is taken.
        least = self._unseen(self._dissipations(strains)[0])[:, None] + 1e-15
        return ((gains + least) * (lengths / lengths.max(1, keepdims=True)) ** 2 + on_sides).argmax(axis=1)

    def _line_loads(self, loads: Loads) -> Floats:
        return self.plan.ramps(self.mesh, loads)[0]

    def shape_gradient(self, solution: Solution) -> Floats:
        """A vertex that slides along a varying load also changes the load that it bears."""
        mesh, layout, gradient = self.mesh, self.layout, super().shape_gradient(solution)
        slopes = self.plan.ramps(mesh, self.fixed.plus(solution.factor, self.scaled))[1]
        work = (layout.on_sides * self.motion(solution)[layout.rows][:, None, None, None]).sum(axis=4)
        ends = np.stack([mesh.triangles, np.roll(mesh.triangles, -1, axis=1)], axis=2)
        share = (mesh.geometry.lengths / mesh.sharing)[..., None, None]
        np.subtract.at(gradient, ends, share * work @ slopes.swapaxes(2, 3))
        return gradient
