"""A shape together with its material: the plastic capacities and the interaction surface."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from limitpy.sections.en1993 import code_surface
from limitpy.sections.plastic import PlasticSurface
from limitpy.sections.shapes import Shape, positive
from limitpy.sections.surface import Surface


@dataclass(frozen=True)
class Section:
    """Build one with `steel_section` or `reinforced_section`. Every capacity is a positive size."""

    shape: Shape
    surface: PlasticSurface = field(repr=False)
    shear_strength: float

    @property
    def Mp(self) -> float:
        """The sagging plastic moment with no axial force, for a member held in its plane."""
        return float(self.surface.capacities(2)[0, 1])

    @property
    def Mp_neg(self) -> float:
        """The same for hogging."""
        return float(self.surface.capacities(2)[1, 1])

    @property
    def Mp_weak(self) -> float:
        """The weak-axis moment with no other force, the lesser way."""
        return float(self.surface.capacities(3)[:, 2].min())

    @property
    def Np(self) -> float:
        """The tension with no moment."""
        return float(self.surface.capacities(3)[0, 0])

    @property
    def Nc(self) -> float:
        """The compression with no moment."""
        return float(self.surface.capacities(3)[1, 0])

    @property
    def Tp(self) -> float:
        return self.shear_strength * self.shape.torsion_modulus

    @property
    def Vp(self) -> float:
        return self.shear_strength * self.shape.shear_areas[0]

    @property
    def Vp_weak(self) -> float:
        return self.shear_strength * self.shape.shear_areas[1]

    @property
    def Me(self) -> float:
        """The moment at first yield. For reinforced concrete that depends on the moduli, so Mp stands in."""
        if self.surface.bars:
            return self.Mp
        return self.surface.tension * self.shape.I / float(abs(self.shape.centred.corners[:, 1]).max())

    def en1993(self) -> Surface:
        """The surface of EN 1993-1-1 6.2.9.1. Raises ValueError where the code has no rule."""
        return self._en1993

    @cached_property
    def _en1993(self) -> Surface:
        if self.surface.bars:
            raise ValueError("EN 1993-1-1 is for steel, not reinforced concrete")
        return code_surface(self.shape, (self.Np, self.Mp, self.Mp_weak))


@lru_cache(maxsize=256)  # equal sections then share the polytopes that their surface builds
def steel_section(shape: Shape, fy: float) -> Section:
    """A section that yields at ±fy, and in shear at fy/√3."""
    positive(fy=fy)
    return Section(shape, PlasticSurface(shape.centred, fy, fy), fy / math.sqrt(3))


def reinforced_section(shape: Shape, fc: float, bars: Sequence[Sequence[float]], fy: float) -> Section:
    """Concrete that takes fc in compression and no tension, with bars (y, z, area) that yield at ±fy.

    The bars are in the shape's own coordinates and displace no concrete. Shear and torque are unlimited.
    """
    positive(fc=fc, fy=fy)
    if len(bars) == 0:
        raise ValueError("a reinforced section needs at least one bar")
    y0, z0 = shape.region.centroid
    centred = []
    for number, bar in enumerate(bars, 1):
        if len(bar) != 3:
            raise ValueError(f"bar {number} must be given as (y, z, area)")
        y, z, area = map(float, bar)
        positive(**{f"the area of bar {number}": area})
        if not (math.isfinite(y + z) and shape.region.contains(y, z)):
            raise ValueError(f"bar {number}, at y = {y:g} and z = {z:g}, is not inside the concrete")
        centred.append((y - y0, z - z0, area * fy))
    return Section(shape, PlasticSurface(shape.centred, 0.0, fc, tuple(centred)), math.inf)
