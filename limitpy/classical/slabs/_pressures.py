"""Collapse under a uniform pressure, and the moments that carry it. The hogging capacity equals the sagging one, m."""

import math
from typing import Literal, NamedTuple

from limitpy.classical.slabs._capacities import capacity_von_mises_line
from limitpy.validity import between, not_negative, one_of, positive

Criterion = Literal["johansen", "tresca", "von-mises"]
Edges = Literal["simple", "clamped"]

PURE_TWIST = {"johansen": 1.0, "tresca": 1 / 2, "von-mises": 1 / math.sqrt(3)}
"""The twisting moment that each criterion allows by itself, over m."""

FOX = 42.851
"""qL²/m of the clamped square. Fox's exact solution has no closed form."""

CLAMPED_TRESCA = 11.258777080305
"""qR²/m of the clamped Tresca circle: 6x, where 3x = 5 + ln x. The radial moment changes sign at R/√x."""


class Moments(NamedTuple):
    """Per unit width, with sagging positive."""

    mx: float
    my: float
    mxy: float


class PolarMoments(NamedTuple):
    """Per unit width, with sagging positive."""

    radial: float
    hoop: float


def pressure_square(side: float, *, m: float, edges: Edges = "simple") -> float:
    """Exact: 24 m/L² on a simply supported Johansen square, and 42.851 m/L² on a clamped one, both with m_top = m."""
    positive(side=side, m=m)
    one_of("simple", "clamped", edges=edges)
    return (24 if edges == "simple" else FOX) * m / side**2


def pressure_square_on_beams(side: float, *, m: float, beam_capacity: float) -> float:
    """Exact: min(24, 8 + 16 Mb/mL) m/L², on a Johansen square with m_top = m, on four edge beams and corner columns.

    `beam_capacity` is the plastic moment Mb of each beam, which carries no torque. Below Mb = mL one fold crosses the
    slab and two beams. Above it the slab fails alone.
    """
    not_negative(beam_capacity=beam_capacity)
    return min(pressure_square(side, m=m), 8 * (m * side + 2 * beam_capacity) / side**3)


def pressure_circle(
    radius: float, *, m: float, edges: Edges = "simple", criterion: Literal["johansen", "tresca"] = "johansen"
) -> float:
    """Exact: 6 m/R² on a simply supported circle. Clamped, 12 m/R² (Johansen, m_top = m) or 11.26 m/R² (Tresca)."""
    positive(radius=radius, m=m)
    one_of("simple", "clamped", edges=edges)
    one_of("johansen", "tresca", criterion=criterion)
    clamped = 12 if criterion == "johansen" else CLAMPED_TRESCA
    return (6 if edges == "simple" else clamped) * m / radius**2


def moments_circle(radius: float, r: float, *, m: float) -> PolarMoments:
    """Exact: `radial` = m (1 − r²/R²) and `hoop` = m, at r ≤ R from the centre of a simply supported circle.

    They carry `pressure_circle` under Tresca's criterion or Johansen's. The mechanism is the cone w = 1 − r/R.
    """
    positive(radius=radius, m=m)
    between(0, radius, r=r)
    return PolarMoments(m * (1 - (r / radius) ** 2), m)


def pressure_rectangle_upper(length: float, width: float, *, m: float, criterion: Criterion = "johansen") -> float:
    """Upper bound: 24 m/a²(√(3 + ρ²) − ρ)², from the roof pattern of a simply supported rectangle a ≤ b, with ρ = a/b.

    The sides come in either order. Under von Mises's criterion it is 2/√3 times that.
    """
    positive(length=length, width=width, m=m)
    one_of(*PURE_TWIST, criterion=criterion)
    short, long = sorted((length, width))
    line = capacity_von_mises_line(m=m) if criterion == "von-mises" else m
    return 24 * line / (short * (math.sqrt(3 + (short / long) ** 2) - short / long)) ** 2


def pressure_rectangle_lower(length: float, width: float, *, m: float, criterion: Criterion = "johansen") -> float:
    """Lower bound: 8 m (1/a² + 1/b² + c/ab), which `moments_rectangle` carries on a simply supported rectangle a × b.

    c is 1 for Johansen's criterion, which needs m_top ≥ m, 1/√3 for von Mises's and 1/2 for Tresca's.
    """
    positive(length=length, width=width, m=m)
    one_of(*PURE_TWIST, criterion=criterion)
    return 8 * m * (1 / length**2 + 1 / width**2 + PURE_TWIST[criterion] / (length * width))


def moments_rectangle(
    length: float, width: float, x: float, y: float, *, m: float, criterion: Criterion = "johansen"
) -> Moments:
    """The field of a lower bound: `mx` = m (1 − ξ²), `my` = m (1 − η²) and `mxy` = −c m ξη.

    x runs along the `length` and y along the `width`, from the centre, and ξ and η are ±1 at the edges. The field
    satisfies mx,xx + 2 mxy,xy + my,yy = −q for the q and c of `pressure_rectangle_lower`. No other three coefficients
    carry more, since these reach yield at the middles of the edges and at the corners.
    """
    positive(length=length, width=width, m=m)
    one_of(*PURE_TWIST, criterion=criterion)
    between(-length / 2, length / 2, x=x)
    between(-width / 2, width / 2, y=y)
    xi, eta = 2 * x / length, 2 * y / width
    return Moments(m * (1 - xi**2), m * (1 - eta**2), -PURE_TWIST[criterion] * m * xi * eta)
