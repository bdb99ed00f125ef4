"""The strength of a wall in its own plane.

Stresses are (σx, σy, τ), tension positive. Strains are (εx, εy, γ), so that work is a plain dot product. In plane
stress, von Mises's domain is that of a plate.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from limitpy.arrays import Bools, Floats
from limitpy.program import ConicForm
from limitpy.strength.plates import HAIR, MOHR, Domain, mohr, principal

# Of the crushing strength: the bars that a program has where there are none. A free edge would otherwise leave it no
# field strictly within the strength, and a solver needs one.
WISP = HAIR / 12
HALVINGS = 48  # of the logarithm of a gauge that has no formula


def stretching(normals: Floats) -> Floats:
    """The matrices (…, 2, 3) from a stress to its traction on each normal; transposed, from a jump to its strain."""
    x, y = normals[..., 0], normals[..., 1]
    return np.stack([np.stack([x, 0 * x, y], axis=-1), np.stack([0 * y, y, x], axis=-1)], axis=-2)


def principal_axes(stresses: Floats) -> tuple[Floats, Floats, Floats]:
    """The greater and the lesser principal value of stresses (…, 3), and the angle of the greater from x."""
    x, y, shear = np.moveaxis(stresses, -1, 0)
    radius = np.hypot((x - y) / 2, shear)
    return (x + y) / 2 + radius, (x + y) / 2 - radius, np.arctan2(2 * shear, x - y) / 2


@dataclass(frozen=True)
class Coulomb(Domain):
    """Plane strain: the radius of Mohr's circle is at most `shear − friction × centre`.

    `shear` is c cos φ and `friction` is sin φ. Without friction this is Tresca's domain, and von Mises's.
    """

    shear: Floats
    friction: Floats

    def _rows(self) -> Floats:
        rows = np.tile(MOHR, (len(self.shear), 1, 1))
        rows[:, 0] *= self.friction[:, None]
        return rows

    def conic(self) -> ConicForm:
        return self._cones(self._rows(), self.shear[:, None] * [1.0, 0, 0], (3,))

    def _demand(self, centre: Floats, radius: Floats) -> Floats:
        return np.maximum(radius + self.friction * centre, 0.0)

    def gauge(self, stresses: Floats) -> Floats:
        return self._demand(*mohr(stresses)) / np.where(self.shear > 0, self.shear, HAIR)

    def support(self, strains: Floats) -> Floats:
        """Where the strains have no `excess`. Elsewhere the true support is infinite."""
        first, second = principal(strains)
        opening = np.divide(first + second, self.friction, np.zeros(len(first)), where=self.friction > 0)
        return self.shear * np.maximum(first - second, opening)

    def excess(self, strains: Floats) -> Floats:
        first, second = principal(strains)
        lack = self.friction * (first - second) - (first + second)
        return np.where(self.friction > 0, np.maximum(lack, 0.0), np.abs(lack))


class CoulombSheet(Coulomb):
    """Plane stress: the same rule on all three of Mohr's circles, with no stress across the plane."""

    def conic(self) -> ConicForm:
        sine = self.friction[:, None, None]
        rows = np.hstack([self._rows(), (1 + sine) / 2 * MOHR, (sine - 1) / 2 * MOHR])
        return self._cones(rows, self.shear[:, None] * np.tile([1.0, 0, 0], 3), (3, 3, 3))

    def _demand(self, centre: Floats, radius: Floats) -> Floats:
        most, least = np.maximum(centre + radius, 0.0), np.minimum(centre - radius, 0.0)
        return (most - least + self.friction * (most + least)) / 2

    def support(self, strains: Floats) -> Floats:
        first, second = principal(strains)
        tension, compression = 2 * self.shear / (1 + self.friction), 2 * self.shear / (1 - self.friction)
        return np.maximum(tension * (first + np.maximum(second, 0.0)), -compression * (second + np.minimum(first, 0.0)))

    def excess(self, strains: Floats) -> Floats:
        return np.zeros(len(strains))


@dataclass(frozen=True)
class Concrete(Domain):
    """Nielsen's disk: concrete with principal stresses from −`crushing` to 0, and bars that pull up to `bars`."""

    crushing: Floats
    bars: Floats  # (points, 2): along x and y

    def conic(self) -> ConicForm:
        # The spare unknowns are the stresses of the bars.
        count, signs, concrete = len(self.crushing), np.vstack([np.eye(2), -np.eye(2)]), np.vstack([MOHR, -MOHR])
        stress = np.broadcast_to(np.vstack([np.zeros((4, 3)), concrete]), (count, 10, 3))
        limit = np.zeros((count, 10))
        limit[:, :2], limit[:, 7] = np.where(self.bars > 0, self.bars, WISP * self.crushing[:, None]), self.crushing
        return ConicForm(stress, limit, np.vstack([signs, -concrete[:, :2]]), linear=4, cones=(3, 3))

    def _holds(self, stresses: Floats, bars: Floats) -> Bools:
        """The concrete takes the most shear when its two pressures add up to its strength, and are equal."""
        crushing, normal = self.crushing[:, None], stresses[:, :2]
        (x0, y0), (x1, y1) = np.maximum(-normal, 0.0).T, np.minimum(bars - normal, crushing).T
        x = np.clip(np.clip(self.crushing / 2, self.crushing - y1, self.crushing - y0), x0, x1)
        y = np.clip(self.crushing - x, y0, y1)
        most = np.minimum(x * y, (self.crushing - x) * (self.crushing - y))
        return (x0 <= x1) & (y0 <= y1) & (stresses[:, 2] ** 2 <= most)

    def gauge(self, stresses: Floats) -> Floats:
        bars = np.where(self.bars > 0, self.bars, HAIR * self.crushing[:, None])
        size = np.abs(stresses).sum(axis=1) + 1e-300
        low, high = size / (4 * (self.crushing + bars.max(axis=1))), 4 * size / np.minimum(self.crushing, bars.min(1))
        for _ in range(HALVINGS):
            middle = low * np.sqrt(high / low)
            holds = self._holds(stresses / middle[:, None], bars)
            low, high = np.where(holds, low, middle), np.where(holds, middle, high)
        return high

    def support(self, strains: Floats) -> Floats:
        crushed = np.maximum(-np.array(principal(strains)), 0.0).sum(axis=0)
        return self.crushing * crushed + (self.bars * np.maximum(strains[:, :2], 0.0)).sum(axis=1)
