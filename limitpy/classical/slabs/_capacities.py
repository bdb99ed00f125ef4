"""Plastic moments per unit width."""

import math

from limitpy.validity import finite, not_negative, positive


def capacity_plate(thickness: float, *, fy: float) -> float:
    """Exact: m = fy t²/4, of a solid metal plate."""
    positive(thickness=thickness, fy=fy)
    return fy * thickness**2 / 4


def capacity_reinforced(area: float, depth: float, *, fy: float) -> float:
    """An estimate: m = As fy 0.9 d, of bars with an `area` per unit width at the effective `depth`.

    It is safe while the compressed block, As fy/fc, is no deeper than 0.2 d.
    """
    not_negative(area=area)
    positive(depth=depth, fy=fy)
    return area * fy * 0.9 * depth


def capacity_yield_line(angle: float, *, mx: float, my: float) -> float:
    """Exact under Johansen's criterion: mx cos²α + my sin²α, across a line whose normal makes the `angle` α with x."""
    finite(angle=angle)
    not_negative(mx=mx, my=my)
    alpha = math.radians(angle)
    return mx * math.cos(alpha) ** 2 + my * math.sin(alpha) ** 2


def capacity_von_mises_line(*, m: float) -> float:
    """Exact: 2m/√3, across a hinge line in a von Mises plate. It exceeds m because the line cannot bend lengthwise."""
    positive(m=m)
    return 2 * m / math.sqrt(3)
