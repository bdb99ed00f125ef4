"""Navier's double series for a thin elastic rectangle, simply supported, under a uniform pressure."""

import numpy as np

from limitpy.arrays import Floats
from limitpy.classical.slabs._pressures import Moments
from limitpy.validity import between, not_negative, positive

TERMS = 200
"""Odd harmonics across the short side. The slowest sum, the twist at a corner, is then good to 1e-5."""

REACH = 15
"""How many short sides from its end a long plate stops feeling that end, even in the last digit."""


def deflection_rectangle_elastic(
    length: float, width: float, x: float, y: float, *, pressure: float, rigidity: float
) -> float:
    """Elastic: the downward deflection of a simply supported rectangle, at x and y from its centre.

    `rigidity` is D = Et³/12(1 − ν²). The centre of a square sinks by 0.00406 qL⁴/D.
    """
    positive(rigidity=rigidity)
    return _derivatives(length, width, x, y, pressure)[0] / rigidity


def moments_rectangle_elastic(
    length: float, width: float, x: float, y: float, *, pressure: float, nu: float
) -> Moments:
    """Elastic: `mx`, `my` and `mxy` in a simply supported rectangle, with the axes and signs of `moments_rectangle`.

    `nu` is Poisson's ratio. With 0.3, the centre of a square has 0.0479 qL².
    """
    if not -1 < nu <= 0.5:
        raise ValueError(f"nu must be above -1 and at most 0.5, not {nu}.")
    _, wxx, wyy, wxy = _derivatives(length, width, x, y, pressure)
    return Moments(-(wxx + nu * wyy), -(wyy + nu * wxx), -(1 - nu) * wxy)


def _derivatives(length: float, width: float, x: float, y: float, pressure: float) -> list[float]:
    """D times w, w,xx, w,yy and w,xy, where D w = q Σ Σ a b cos αx cos βy/(α² + β²)² and Σ a cos αx = 1."""
    positive(length=length, width=width)
    not_negative(pressure=pressure)
    between(-length / 2, length / 2, x=x)
    between(-width / 2, width / 2, y=y)
    short = min(length, width)
    (alpha, along), (beta, across) = _unit_load(length, x, short), _unit_load(width, y, short)
    flexibility = pressure / np.add.outer(alpha**2, beta**2) ** 2
    return [float(along[i] @ flexibility @ across[j]) for i, j in [(0, 0), (2, 0), (0, 2), (1, 1)]]


def _unit_load(side: float, at: float, short: float) -> tuple[Floats, list[Floats]]:
    """The wave numbers α along one side, and the terms a cos αx of a unit load with their first two derivatives."""
    # The middle of a long plate bends like a strip. Leaving it out bounds the number of terms.
    kept = min(side, 2 * REACH * short)
    at = np.sign(at) * max(abs(at) - (side - kept) / 2, 0)
    k = np.arange(round(TERMS * kept / short))
    alpha = (2 * k + 1) * np.pi / kept
    a = 4 * (-1.0) ** k / (alpha * kept)
    return alpha, [a * np.cos(alpha * at), -a * alpha * np.sin(alpha * at), -a * alpha**2 * np.cos(alpha * at)]
