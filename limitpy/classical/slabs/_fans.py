"""Point loads that push out a fan in a Johansen slab: sagging rays inside a hogging ring. Its size does not matter.

Where a simple edge cuts the ring, a flat panel turns about the edge instead. The panel is cheaper than the fan up to
the angle β from the edge's normal, where tan²β = m_top/m: 45° for equal capacities. The ring's radius is then 1/cos β
times the distance to the edge, and the slab must have room for it.
"""

import math

from limitpy.validity import between, finite, not_negative, positive

_OPEN = math.pi / 2
"""The room for a panel along an edge that meets no other."""


def point_load_fan(*, m: float, m_top: float) -> float:
    """Upper bound: 2π (m + m_top), for a load inside any slab. Exact if the slab is clamped all round."""
    return _fan_and_panels([], m, m_top)


def point_load_spiral_fan(angle: float, growth: float, *, m: float, m_top: float) -> float:
    """One term of an upper bound: (m + m_top)(1 + k²) ω, from a sector of fan inside a logarithmic spiral.

    The sector's `angle` ω is at most 360°. The hogging line is r = C exp(kθ), with the `growth` k per radian. Folds
    along the sector's two straight sides are not included, so where those are free edges this is the whole bound.
    """
    between(0, 360, angle=angle)
    finite(growth=growth)
    return point_load_fan(m=m, m_top=m_top) * (1 + growth**2) * angle / 360


def point_load_near_edge(*, m: float, m_top: float) -> float:
    """Upper bound, for a load near one straight simple edge: (3π + 2) m if m_top = m.

    In general it is 2 √(m m_top) + 2 (π − β)(m + m_top), with tan²β = m_top/m. The slab must reach 1/cos β times as far
    in the other directions as it does to the edge.
    """
    return _fan_and_panels([_OPEN, _OPEN], m, m_top)


def point_load_between_edges(angle: float = 0.0, *, m: float, m_top: float) -> float:
    """Upper bound, for a load equally far from two simple edges that meet at an `angle` ε ≤ 180°, or 0 if parallel.

    If m_top = m it is (4 + 2π) m up to 90°, and (2 + 2 cot(ε/2) + 2ε + π) m beyond, where the two panels meet. The slab
    must reach √(1 + m_top/m) times as far in the other directions as it does to the edges.
    """
    between(0, 180, angle=angle)
    to_corner = math.radians(180 - angle) / 2
    return _fan_and_panels([_OPEN, to_corner, to_corner, _OPEN], m, m_top)


def point_load_triangle(*, m: float, m_top: float) -> float:
    """Upper bound, at the centre of a simply supported equilateral triangle with corner fans: (6 + π) m if m_top = m.

    From m_top = 3m the fans vanish, and it is the exact load of the pyramid, 6√3 m.
    """
    return _fan_and_panels([math.pi / 3] * 6, m, m_top)


def _fan_and_panels(room: list[float], m: float, m_top: float) -> float:
    """`room` has, for each side of each edge's normal, the angle in radians from that normal to the next corner."""
    positive(m=m)
    not_negative(m_top=m_top)
    panels = [min(angle, math.atan(math.sqrt(m_top / m))) for angle in room]
    return m * sum(map(math.tan, panels)) + (m + m_top) * (2 * math.pi - sum(panels))
