"""Classical results for cross-sections of an elastic, perfectly plastic material, and for reinforced concrete.

Numbers are in any consistent units. Tension is positive, and a positive moment stretches the underside. Every answer
is exact for its material law. Each function raises ValueError outside its range.
"""

import math
from typing import NamedTuple

from limitpy.validity import between, finite, not_negative, positive

__all__ = [
    "capacities_i",
    "capacities_rectangle",
    "moment_rectangle_axial",
    "moment_rectangle_curvature",
    "moment_reinforced",
    "residual_stress_rectangle",
    "torques_tube",
]


class Limits(NamedTuple):
    """What first yields a section, and what makes all of it plastic."""

    first_yield: float
    plastic: float

    @property
    def shape_factor(self) -> float:
        return self.plastic / self.first_yield


def capacities_rectangle(width: float, depth: float, *, fy: float) -> Limits:
    """Me = σbh²/6 and Mp = σbh²/4."""
    positive(width=width, depth=depth, fy=fy)
    return Limits(fy * width * depth**2 / 6, fy * width * depth**2 / 4)


def capacities_i(width: float, depth: float, web: float, flange: float, radius: float = 0.0, *, fy: float) -> Limits:
    """Me and Mp about the strong axis of an I, from its `web` and `flange` thicknesses and its root `radius`.

    Mp is σ times the first moments of the two halves about the equal-area axis.
    """
    positive(width=width, depth=depth, web=web, flange=flange, fy=fy)
    between(0, width, web=web)
    between(0, depth / 2, flange=flange)
    clear = depth - 2 * flange
    between(0, min(width - web, clear) / 2, radius=radius)
    # The area of one fillet, and its first and second moments about the underside of the flange.
    area, first, second = (
        (1 - math.pi / 4) * radius**2,
        (5 / 6 - math.pi / 4) * radius**3,
        (1 - 5 * math.pi / 16) * radius**4,
    )
    inertia = (width * depth**3 - (width - web) * clear**3) / 12 + area * clear**2 - 4 * first * clear + 4 * second
    modulus = (width * depth**2 - (width - web) * clear**2) / 4 + 2 * area * clear - 4 * first
    return Limits(2 * fy * inertia / depth, fy * modulus)


def moment_rectangle_curvature(width: float, depth: float, *, fy: float, ratio: float) -> float:
    """The moment on first loading to `ratio` = χ/χe times the yield curvature: past yield, Me (3/2 − (χe/χ)²/2)."""
    finite(ratio=ratio)
    size = abs(ratio) if abs(ratio) <= 1 else 1.5 - 0.5 / ratio / ratio
    return math.copysign(size, ratio) * capacities_rectangle(width, depth, fy=fy).first_yield


def moment_rectangle_axial(width: float, depth: float, *, fy: float, axial: float) -> float:
    """The plastic moment under an axial force: Mp (1 − (N/Np)²)."""
    plastic, squash = capacities_rectangle(width, depth, fy=fy).plastic, fy * width * depth
    between(-squash, squash, axial=axial)
    return plastic * max(1 - (axial / squash) ** 2, 0.0)


def residual_stress_rectangle(depth: float, z: float, *, fy: float, ratio: float | None = None) -> float:
    """The stress at `z` above the middle after sagging to `ratio` times the yield curvature and unloading.

    Unloading is elastic. With no `ratio` it is from Mp, and leaves +σ/2 at the top and −σ/2 at the bottom.
    """
    positive(depth=depth, fy=fy)
    between(-depth / 2, depth / 2, z=z)
    level = 2 * z / depth
    if ratio is None:
        return fy * (1.5 * level - (level > 0) + (level < 0))
    not_negative(ratio=ratio)
    return fy * (moment_rectangle_curvature(6, 1, fy=1, ratio=ratio) * level - max(-1.0, min(ratio * level, 1.0)))


def torques_tube(radius: float, bore: float = 0.0, *, shear_strength: float) -> Limits:
    """Te = πτ(R⁴ − r⁴)/2R and Tp = 2πτ(R³ − r³)/3, with `bore` the inner radius r.

    Their ratio is 4/3 for a solid circle, and falls to 1 as the tube thins.
    """
    positive(radius=radius, shear_strength=shear_strength)
    if not 0 <= bore < radius:
        raise ValueError(f"bore must be at least 0 and less than the radius {radius:g}, not {bore}.")
    scale = math.pi * shear_strength
    return Limits(scale * (radius**4 - bore**4) / (2 * radius), 2 * scale * (radius**3 - bore**3) / 3)


def moment_reinforced(width: float, depth: float, area: float, *, fy: float, fc: float) -> float:
    """The plastic moment of a concrete rectangle with one layer of bars, of this `area`, at the effective `depth`.

    It is fc b a (d − a/2), with a block of depth a = As fy / (fc b), but no deeper than d. There is no strain limit.
    """
    positive(width=width, depth=depth, area=area, fy=fy, fc=fc)
    block = min(area * fy / (fc * width), depth)
    return fc * width * block * (depth - block / 2)
