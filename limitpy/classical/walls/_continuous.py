"""The continuous deep beam: a wall over endless equal spans, loaded on top and free to stretch.

Each support presses uniformly on its width. What that pressure has beyond its mean is a cosine series, and each of its
waves is solved exactly for the wall's height.
"""

from collections.abc import Callable
from math import ceil
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from limitpy.arrays import Floats
from limitpy.classical.walls._points import Stresses, points, within
from limitpy.classical.walls._waves import Waves
from limitpy.validity import between, finite, one_of, positive

FEWEST = 1000
"""Terms of the series, however wide the supports."""

PER_DETAIL = 50
"""Waves within the least of the support, the clear span and the height."""

FINEST = 1e-3
"""The least of those, as a share of the span. It bounds the number of terms."""


class Tie(NamedTuple):
    """The resultant of the tension across a vertical cut, and its distance from that of the compression."""

    force: float
    lever_arm: float


def stresses_continuous(
    span: float, height: float, support_width: float, x: ArrayLike, y: ArrayLike, *, load: float, thickness: float = 1.0
) -> Stresses:
    """A series: the stresses in a continuous wall with a downward `load` per unit length on top.

    `span` is between the centres of the supports. x is from one of them, and y from the bottom.
    """
    field = _field(span, height, support_width)
    finite(load=load)
    positive(thickness=thickness)
    x, y = points(x, y)
    within(height, y=y)
    sx, sy, sxy = field(x, y)[:3] * load / thickness
    return Stresses(sx, sy - load / thickness, sxy)


def tie_continuous(
    span: float, height: float, support_width: float, *, load: float, at: Literal["midspan", "support"] = "midspan"
) -> Tie:
    """A series: the tie `force` and its `lever_arm` in the wall of `stresses_continuous`.

    Their product is the bending moment of a continuous beam. The tension is at the bottom at `"midspan"`, and above the
    compression over the `"support"`.
    """
    field = _field(span, height, support_width)
    positive(load=load)
    one_of("midspan", "support", at=at)
    x = span / 2 if at == "midspan" else 0
    # The stresses change fastest beside the support, and have died out a few spans above it.
    levels = np.r_[0, np.geomspace(FINEST * min(span, height) / 10, min(height, 5 * span), 60)]
    sx = field(x, levels)[0]
    felt = np.abs(sx) > 1e-9 * np.abs(sx).max()
    levels, sx = levels[felt], sx[felt]
    neutral = [
        brentq(lambda y: field(x, y)[0], levels[i], levels[i + 1], xtol=1e-9 * levels[i + 1])
        for i in np.flatnonzero(sx[:-1] * sx[1:] < 0)
    ]
    # sx = Φ,yy, so the force between two neutral levels is the change in Φ,y.
    force = float(np.diff(field(x, [0, *neutral, height])[3]).clip(min=0).sum())
    clear = span - support_width
    moment = clear * (span + support_width if at == "midspan" else span + clear) / 24
    return Tie(load * force, moment / force)


def _field(span: float, height: float, support_width: float) -> Callable[[ArrayLike, ArrayLike], Floats]:
    """`Waves.sums` under a unit load, as a function of x and y. It leaves out the mean, sy = −1."""
    positive(span=span, height=height)
    between(FINEST * span, (1 - FINEST) * span, support_width=support_width)
    if height < FINEST * span:
        raise ValueError(f"height must be at least {FINEST * span:g} for that span, not {height}.")
    n = np.arange(1, max(FEWEST, ceil(PER_DETAIL * span / min(support_width, span - support_width, height))) + 1)
    alpha = 2 * np.pi * n / span
    # The even and the odd waves each take half of the pressure on the bottom, and cancel on the top.
    a = np.sinc(n * support_width / span) / alpha**2
    families = []
    for parity in (1, -1):
        waves = Waves(alpha, height, parity, phase=np.pi / 2)
        _, _, du, dv = waves.shapes(0.0)
        families.append((waves, -a * du / dv))
    return lambda x, y: np.sum([waves.sums(a, b, *points(x, y)) for waves, b in families], axis=0)
