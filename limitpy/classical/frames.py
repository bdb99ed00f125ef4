"""Classical results for the fixed-ended beam, the portal with fixed feet, and three bars.

Numbers are in any consistent units. Members have the one plastic moment `mp`, whatever their axial force. Each function
says whether its answer is exact or a bound, and raises ValueError outside its range.
"""

import math
from typing import NamedTuple

from limitpy.validity import between, finite, positive

__all__ = [
    "bounds_portal_uniform",
    "collapse_portal_uniform",
    "forces_portal",
    "forces_three_bars",
    "hinges_fixed_beam",
    "utilisation_portal",
]


class Stage(NamedTuple):
    """The load per unit length, and the deflection at midspan."""

    load: float
    deflection: float


class PortalForces(NamedTuple):
    """Each is an upper bound, and the least is exact."""

    beam: float
    sway: float
    combined: float


class Bounds(NamedTuple):
    lower: float
    upper: float


class Collapse(NamedTuple):
    """The load per unit length, and the distance of the beam's hinge from the windward column."""

    load: float
    hinge: float


class BarForces(NamedTuple):
    first_yield: float
    collapse: float
    alternating: float


def hinges_fixed_beam(span: float, *, mp: float, rigidity: float) -> tuple[Stage, Stage]:
    """Exact, under a uniform load: the ends yield at qL²/Mp = 12, and midspan at 16. `rigidity` is EI.

    Midspan has then gone down by MpL²/32EI and by MpL²/12EI.
    """
    positive(span=span, mp=mp, rigidity=rigidity)
    load, deflection = mp / span**2, mp * span**2 / rigidity
    return Stage(12 * load, deflection / 32), Stage(16 * load, deflection / 12)


def forces_portal(height: float, span: float, *, mp: float) -> PortalForces:
    """Equal forces F at the eaves and at the middle of the span 2l: Fl/Mp is 4, 4l/h and 6/(1 + h/l)."""
    positive(height=height, span=span, mp=mp)
    return PortalForces(8 * mp / span, 4 * mp / height, 6 * mp / (height + span / 2))


def utilisation_portal(height: float, span: float, *, mp: float, horizontal: float, vertical: float) -> float:
    """Exact, for H at the eaves and V at the middle of the span 2l: the portal stands while this is at most 1.

    The safe domain is the octagon |H|h ≤ 4Mp, |V|l ≤ 4Mp, |H|h + |V|l ≤ 6Mp.
    """
    positive(height=height, span=span, mp=mp)
    finite(horizontal=horizontal, vertical=vertical)
    sway, beam = abs(horizontal) * height / mp, abs(vertical) * span / 2 / mp
    return max(sway / 4, beam / 4, (sway + beam) / 6)


def bounds_portal_uniform(height: float, hinge: float, *, mp: float) -> Bounds:
    """Bounds on q for a portal of height l and span 2l, with q on the beam and 2ql at the eaves.

    The beam's `hinge` is guessed at this distance from the windward column, up to midspan. The work equation gives the
    upper bound. Its moments peak above Mp beside the guess, and scaling them back gives the lower bound.
    """
    positive(height=height, mp=mp)
    between(0, height, hinge=hinge)
    rest = 2 - hinge / height
    load = (2 + 4 / rest) / (4 - rest)
    shear = load * rest / 2 - 2 / rest
    peak, unit = 1 + shear**2 / (2 * load), mp / height**2
    return Bounds(unit * load / peak, unit * load)


def collapse_portal_uniform(height: float, *, mp: float) -> Collapse:
    """Exact, for the portal of `bounds_portal_uniform`: ql²/Mp = 1 + √3/2, with the hinge at 2(2 − √3) l."""
    positive(height=height, mp=mp)
    return Collapse((1 + math.sqrt(3) / 2) * mp / height**2, 2 * (2 - math.sqrt(3)) * height)


def forces_three_bars(area: float, *, fy: float, prestress: float = 0.0) -> BarForces:
    """Exact, for a rigid block hung from a middle bar (A, length l/2) and two outer bars (A/2, length l each).

    First yield is at 1.5σA and collapse at 2σA. A misfit changes only the first: a middle bar too short by δ has the
    `prestress` 2Eδ/3l. If the outer bars stay elastic, a force pulsating from zero shakes down up to `alternating`,
    3σA, and above that yields the middle bar back and forth.
    """
    positive(area=area, fy=fy)
    between(-fy, fy, prestress=prestress)
    return BarForces(area * min(1.5 * (fy - prestress), 3 * (fy + prestress)), 2 * fy * area, 3 * fy * area)
