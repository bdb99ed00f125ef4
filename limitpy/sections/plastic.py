"""The exact interaction surface of a fully plastic cross-section."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from limitpy.arrays import Floats
from limitpy.sections.region import Region
from limitpy.sections.surface import Surface


@dataclass(frozen=True)
class PlasticSurface(Surface):
    """The resultants of every stress between −`compression` and `tension` on a region centred on its centroid.

    Each bar (y, z, yield force) adds any force up to its own, either way. A direction (ε, κ, κ_weak) strains the
    section by ε − κ z − κ_weak y, and does most work when every fibre yields with the sign of its strain.
    """

    region: Region
    tension: float
    compression: float
    bars: tuple[tuple[float, float, float], ...] = ()

    def _extreme(self, directions: Floats) -> Floats:
        stretch, strong, weak = directions.T
        curvature = np.hypot(strong, weak)
        # A neutral axis outside the section is drawn in to its rim, where the integrals lose no digits.
        cuts = abs(stretch) < self._radius * curvature
        divisor = np.where(cuts, curvature, 1)
        area, first_y, first_z = self.region.beyond(
            np.where(cuts, weak / divisor, 0),
            np.where(cuts, strong / divisor, 1),
            np.where(cuts, stretch / divisor, np.copysign(self._radius, stretch)),
        )
        jump = self.tension + self.compression
        forces = np.array([self.tension * self.region.area - jump * area, jump * first_z, jump * first_y]).T
        if self.bars:
            forces += np.sign(directions @ self._bar_forces.T) @ self._bar_forces
        return forces

    @cached_property
    def _radius(self) -> float:
        return float(np.hypot(*self.region.corners.T).max())

    @cached_property
    def _bar_forces(self) -> Floats:
        """The resultants of each bar yielding in tension."""
        return np.array([(force, -force * z, -force * y) for y, z, force in self.bars])
