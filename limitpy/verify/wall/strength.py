"""The strength of walls: the utilisation of a stress, and the dissipation of a strain rate.

Both are symmetric tensors held as (xx, yy, xy), in arrays (rows, points, 3). Work is σx εx + σy εy + 2 τ εxy.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from math import cos, radians, sin, sqrt

import numpy as np

from limitpy.arrays import Floats, Ints
from limitpy.model import WallStrength
from limitpy.verify import tolerances
from limitpy.verify.findings import Unusable
from limitpy.verify.region import criteria
from limitpy.verify.region.capacities import Varying

# Any criterion in plane strain is FRICTION. Its one capacity is c cos φ, the radius of Mohr's circle at zero pressure.
VON_MISES, HEXAGON, CONCRETE, FRICTION = range(4)


def _concrete_gauge(xx: Floats, yy: Floats, xy: Floats, m: Floats) -> Floats:
    """With a and b the concrete's compression in x and y, τ² may reach the lesser of ab and (fc − a)(fc − b).

    The bars leave a and b each a range. The best choice is at the top of both, at the bottom of both, or on a + b = fc.
    The first two give Johansen's two cones. The third gives τ² ≤ a (fc − a), and the same for b.
    """
    ftx, fty, fc = m
    cones = criteria.johansen_gauge(xx, yy, xy, np.stack([ftx, fty, fc, fc]))
    return np.maximum.reduce([cones, _stadium_gauge(xx, xy, ftx, fc), _stadium_gauge(yy, xy, fty, fc)])


def _stadium_gauge(normal: Floats, shear: Floats, ft: Floats, fc: Floats) -> Floats:
    """The points within fc/2 of the stretch of the normal axis from −fc/2 to ft − fc/2."""
    radius, centre, shear = fc / 2, ft - fc / 2, np.abs(shear)
    square, spread = normal**2 + shear**2, ft * (fc - ft)
    root = np.sqrt((normal * radius) ** 2 + shear**2 * spread)
    # Two forms of one root, so that no digits cancel.
    stretched = np.where(normal * centre >= 0, square / (root + normal * centre), (root - normal * centre) / spread)
    return np.select(
        [normal < -shear, normal * radius > centre * shear], [square / (-normal * fc), stretched], shear / radius
    )


def _concrete_support(xx: Floats, yy: Floats, xy: Floats, m: Floats) -> Floats:
    ftx, fty, fc = m
    crushing = np.maximum.reduce([criteria.top_eigenvalue(-xx, -yy, xy), -xx - yy, np.zeros_like(xx)])
    return fc * crushing + ftx * np.maximum(xx, 0.0) + fty * np.maximum(yy, 0.0)


def _friction_gauge(xx: Floats, yy: Floats, xy: Floats, m: Floats) -> Floats:
    cohesion, sine = m[:2]
    return np.maximum(np.hypot((xx - yy) / 2, xy) + sine * (xx + yy) / 2, 0.0) / cohesion


def _distortion(xx: Floats, yy: Floats, xy: Floats) -> Floats:
    return np.hypot(xx - yy, 2 * xy)


def _friction_support(xx: Floats, yy: Floats, xy: Floats, m: Floats) -> Floats:
    """Without what breaks the flow rule. A dilation beyond it works at the apex of the cone."""
    cohesion, sine = m[:2]
    distortion = _distortion(xx, yy, xy)
    return cohesion * np.where(sine > 0, np.maximum(distortion, (xx + yy) / sine), distortion)


_GAUGES = (criteria.von_mises_gauge, criteria.hexagon_gauge, _concrete_gauge, _friction_gauge)
_SUPPORTS = (criteria.von_mises_support, criteria.hexagon_support, _concrete_support, _friction_support)


@dataclass(frozen=True)
class Strength:
    """The strength of every triangle. Where it is `varying`, the points are Bernstein coefficients."""

    criterion: Ints  # (triangles,)
    numbers: Floats  # (triangles, 3): what the views of its criterion take
    capacities: Floats  # (triangles, 4): fy or c, fc, ftx, fty
    varying: Varying | None = None

    def _one_by_one(self, bars: Floats) -> Strength:
        """With a row for each of these pairs (rows, points, 2) of first numbers, which run triangle by triangle."""
        triangle = np.repeat(np.arange(len(self.numbers)), bars[..., 0].size // len(self.numbers))
        numbers = np.column_stack([bars.reshape(-1, 2), self.numbers[triangle, 2]])
        return Strength(self.criterion[triangle], numbers, self.capacities[triangle])

    def utilisation(self, stresses: Floats, load_stress: float) -> Floats:
        """A zero capacity counts as a minute one, so that it has a gauge."""
        if self.varying:
            stresses, bars = self.varying.beside(stresses, self.numbers[:, :2])
            return self._one_by_one(bars).utilisation(stresses.reshape(-1, 1, 3), load_stress).reshape(bars.shape[:2])
        numbers = self.numbers.copy()
        concrete, soil = self.criterion == CONCRETE, (self.criterion == FRICTION) & (numbers[:, 0] == 0)
        minute = tolerances.ZERO_CAPACITY * numbers[concrete, 2:]
        numbers[concrete] = np.where(numbers[concrete] > 0, numbers[concrete], minute)
        stress = min(load_stress, self.capacities.max() or np.inf)
        numbers[soil, 0] = tolerances.ZERO_CAPACITY * stress or np.finfo(float).tiny
        return criteria.apply(_GAUGES, self.criterion, np.moveaxis(stresses, 2, 0), numbers)

    def dissipation(self, rates: Floats, triangle: Ints) -> tuple[Floats, Floats]:
        """The dissipation in each row's material, and the change of volume that breaks its flow rule.

        Under a field the rows are all the triangles, or all their sides.
        """
        if self.varying:
            means = {1: self.varying.in_triangles, 3: self.varying.along_sides}[len(rates) // len(self.numbers)]
            each = self._one_by_one(means(rates.shape[1], self.numbers[:, :2]))
            dissipated, broken = each.dissipation(rates.reshape(-1, 1, 3), np.arange(len(each.numbers)))
            return dissipated.reshape(rates.shape[:2]), broken.reshape(rates.shape[:2])
        criterion, numbers = self.criterion[triangle], self.numbers[triangle]
        xx, yy, xy = components = np.moveaxis(rates, 2, 0)
        sine = numbers[:, 1:2]
        dilation = xx + yy - sine * _distortion(xx, yy, xy)
        broken = np.where(sine > 0, np.maximum(-dilation, 0.0), np.abs(dilation))
        dissipated = criteria.apply(_SUPPORTS, criterion, components, numbers)
        return dissipated, np.where(criterion[:, None] == FRICTION, broken, 0.0)


def read_strength(strengths: Sequence[WallStrength], part: Ints, varying: Varying | None = None) -> Strength:
    """From the model's strengths, and the index into them of each triangle."""
    table = np.array([(*_row(s), s.fy or s.c, s.fc, s.ftx, s.fty) for s in strengths])[part]
    if varying:
        table[:, 1:3], table[:, 6:] = varying.mean(table[:, 1:3]), varying.mean(table[:, 6:])
    return Strength(table[:, 0].astype(int), table[:, 1:4], table[:, 4:], varying)


def _row(s: WallStrength) -> tuple[float, float, float, float]:
    if s.criterion == "concrete":
        return CONCRETE, s.ftx, s.fty, s.fc
    if s.criterion == "von-mises" and s.plane == "stress":
        return VON_MISES, s.fy, 0.0, 0.0
    radii = {"von-mises": s.fy / sqrt(3), "tresca": s.fy / 2, "mohr-coulomb": s.c * cos(radians(s.phi))}
    if s.criterion not in radii:
        raise Unusable(f"the criterion {s.criterion!r} cannot be verified")
    radius, sine = radii[s.criterion], sin(radians(s.phi))
    if s.plane == "strain":
        return FRICTION, radius, sine, 0.0
    return HEXAGON, 2 * radius / (1 + sine), 2 * radius / (1 - sine), 0.0
