"""A cross-section as thin layers that remember their plastic strain.

Plane sections stay plane: the strain at the level x is ε − κ x, and M = −∫σ x dA. Steel is elastic and then perfectly
plastic. So is concrete in compression; it takes no tension, and a crack closes where it opened.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from limitpy.arrays import Floats
from limitpy.sections.section import Section

# Each layer has its exact area and centroid, which leaves an error of about 1/LAYERS² in the moment.
LAYERS = 2000


class State(NamedTuple):
    curvature: float
    strain: float  # at the centroid of the gross shape
    moment: float
    stresses: Floats
    plastic: Floats


@dataclass(frozen=True, eq=False)
class Fibres:
    """The `solid` first fibres are layers, in rising order, and the rest are bars. Each face is a layer of no area."""

    solid: int
    levels: Floats
    areas: Floats
    cross: Floats  # ∫ of the other coordinate over each
    moduli: Floats
    least: Floats  # stress
    most: Floats

    def strains(self, state: State) -> Floats:
        return state.strain - state.curvature * self.levels

    def bent(self, before: State | None, curvature: float, axial: float) -> State:
        """The state one step on from `before`, or from rest, in equilibrium with the axial force."""
        plastic = np.zeros(len(self.levels)) if before is None else before.plastic
        offset = curvature * self.levels + plastic

        def stresses(strain: float) -> Floats:
            return np.minimum(np.maximum(self.moduli * (strain - offset), self.least), self.most)

        reach = 2 * (abs(offset) + (self.most - self.least) / self.moduli).max()
        strain = brentq(lambda e: stresses(e) @ self.areas - axial, -reach, reach, xtol=1e-15 * reach, maxiter=500)
        stress = stresses(strain)
        flow = strain - offset - stress / self.moduli
        cracked = (self.most == 0) & (flow > 0)
        moment = -float(stress @ (self.areas * self.levels))
        return State(curvature, strain, moment, stress, plastic + np.where(cracked, 0.0, flow))


def layered(section: Section, axis: int, modulus: float, bar_modulus: float, bar_strength: float) -> Fibres:
    """The layers for bending about the strong axis (1) or the weak one (2), numbered as the surface's columns."""
    surface, along = section.surface, 2 - axis
    corners = surface.region.corners[:, along]
    edges = np.union1d(corners, np.linspace(corners.min(), corners.max(), LAYERS + 1))
    edges = edges[np.diff(edges, prepend=-np.inf) > 1e-7 * np.ptp(corners)]  # a sliver's centroid is all rounding
    ones = np.ones_like(edges)
    area, *firsts = -np.diff(surface.region.beyond((1 - along) * ones, along * ones, edges))
    levels = np.clip(firsts[along] / np.maximum(area, 1e-300), edges[:-1], edges[1:])
    bars = np.reshape(surface.bars, (-1, 3))
    bar_areas = bars[:, 2] / bar_strength
    counts = len(area) + 2, len(bars)
    return Fibres(
        counts[0],
        np.r_[corners.min(), levels, corners.max(), bars[:, along]],
        np.r_[0, area, 0, bar_areas],
        np.r_[0, firsts[1 - along], 0, bar_areas * bars[:, 1 - along]],
        np.repeat([modulus, bar_modulus], counts),
        -np.repeat([surface.compression, bar_strength], counts),
        np.repeat([surface.tension, bar_strength], counts),
    )
