"""Torsion constants, elastic (J) and fully plastic.

The plastic modulus Tp/τ is twice the volume of the sand heap: the highest function of slope at most 1 that is zero on
the outline and level over each hole. Any lower heap of that kind is a safe stress field.
"""

import math
from collections.abc import Sequence

import numpy as np

from limitpy.arrays import Floats

# What rounding its four corners with a unit radius takes from the area of a rectangle.
CORNERS = 4 - math.pi


def rectangle_heap(b: float, h: float) -> float:
    thin, wide = sorted((b, h))
    return thin**2 * (3 * wide - thin) / 6


def box_heap(b: float, h: float, t: float, r: float) -> float:
    """Twice the integral, through the wall, of the area inside each contour."""
    return 2 * (b * h * t - (b + h) * t**2 + 4 * t**3 / 3 - CORNERS * (r**3 - max(r - t, 0) ** 3) / 3)


def flanged_heap(b: float, h: float, tw: float, tf: float, flanges: int) -> float:
    """The heaps of the separate plates; a thin web's ridge also runs on until it meets the flange's slope."""
    web = h - flanges * tf
    if tw <= min(tf, web):
        return rectangle_heap(tw, web) + flanges * (rectangle_heap(b, tf) + tw**3 / 6)
    return max(
        rectangle_heap(tw, web) + flanges * rectangle_heap(b, tf),
        rectangle_heap(tw, h) + 2 * flanges * rectangle_heap((b - tw) / 2, tf),
    )


def polygon_heap(outlines: Sequence[Floats], layers: int = 256) -> float:
    """The heap cut into level layers, each counted with the area of its top, which is the lesser."""
    import shapely

    outer, *holes = (shapely.Polygon(outline) for outline in outlines)
    levels = np.array([outer.exterior.distance(hole) for hole in holes])
    gaps = np.array([[hole.distance(other) for other in holes] for hole in holes])
    for _ in holes:  # the lowest way up to a hole may cross other holes
        levels = (levels + gaps).min(axis=1)

    def areas(heights: Floats) -> Floats:
        contours = shapely.buffer(outer, -heights, quad_segs=32)
        for hole, level in zip(holes, levels, strict=True):
            above = heights > level
            craters = shapely.buffer(hole, heights[above] - level, quad_segs=32)
            contours[above] = shapely.difference(contours[above], craters)
        return shapely.area(contours)

    trials = math.sqrt(outer.area) / 2 ** np.arange(24)
    top = trials[areas(trials) == 0].min()
    heights = np.union1d(np.linspace(0, top, layers + 1), levels)
    return float(2 * np.diff(heights) @ areas(heights[1:]))


def rectangle_constant(b: float, h: float) -> float:
    """Saint-Venant's series."""
    thin, wide = sorted((b, h))
    series = sum(math.tanh(n * math.pi * wide / (2 * thin)) / n**5 for n in range(1, 200, 2))
    return wide * thin**3 / 3 - 64 * thin**4 * series / math.pi**5


def box_constant(b: float, h: float, t: float, r: float) -> float | None:
    """Bredt's formula on the wall's centre line, whose corner radius is r, plus the wall's own stiffness."""
    if t > min(b, h) / 4:
        return None
    perimeter = 2 * (b + h - 2 * t) - 2 * CORNERS * r
    enclosed = (b - t) * (h - t) - CORNERS * r**2
    return 4 * enclosed**2 * t / perimeter + perimeter * t**3 / 3


def flanged_constant(b: float, h: float, tw: float, tf: float, r: float, flanges: int) -> float | None:
    """Thin plates, less their free ends, plus a fitted term in the circle inscribed at each junction.

    The fit is to rolled proportions, so there is no value far outside them.
    """
    web = h - flanges * tf
    if tw > 1.25 * tf or r > 3 * tf or b < 3 * tf or web < 2 * tw:
        return None
    w, f = tw / tf, r / tf
    factor = -0.042 + 0.2204 * w + 0.1355 * f - 0.0865 * w * f - 0.0725 * w**2
    inscribed = ((tf + r) ** 2 + tw * (r + tw / 4)) / (2 * r + tf)
    flange = b * tf**3 / 3 - 0.21 * tf**4 + factor * inscribed**4
    return flanges * flange + web * tw**3 / 3 - (2 - flanges) * 0.105 * tw**4


def rectangle_first_yield(b: float, h: float) -> float:
    """The torque at which the middle of the longer side reaches a unit shear stress, by Saint-Venant's series."""
    thin, wide = sorted((b, h))
    decays = ((n, math.exp(-n * math.pi * wide / (2 * thin))) for n in range(1, 40, 2))
    series = sum(2 * decay / (1 + decay**2) / n**2 for n, decay in decays)
    return rectangle_constant(b, h) / (thin * (1 - 8 * series / math.pi**2))
