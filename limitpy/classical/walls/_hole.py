"""Kirsch's stresses round a hole."""

import numpy as np
from numpy.typing import ArrayLike

from limitpy.classical.walls._points import Stresses, points
from limitpy.validity import finite, positive

RIM = 1e-9
"""How far inside the hole rounding may put a point of its rim, as a share of the radius."""


def stresses_hole(
    radius: float, x: ArrayLike, y: ArrayLike, *, sx: float = 0.0, sy: float = 0.0, sxy: float = 0.0
) -> Stresses:
    """Exact: the stresses at x and y from the centre of a free round hole in an endless wall.

    `sx`, `sy` and `sxy` act far from the hole. Under `sx` alone the rim has 3 sx above and below, and −sx at its sides.
    """
    positive(radius=radius)
    finite(sx=sx, sy=sy, sxy=sxy)
    x, y = points(x, y)
    r = np.hypot(x, y)
    if np.any(r < (1 - RIM) * radius):
        raise ValueError(f"x and y must be outside the hole of radius {radius:g}, not {r.min():g} from its centre.")
    # As the complex number (sx − sy)/2 + i sxy, a deviator passes to the polar axes on division by exp(2iθ).
    turn, near = ((x + 1j * y) / r) ** 2, (radius / r) ** 2
    mean, far = (sx + sy) / 2, ((sx - sy) / 2 + 1j * sxy) / turn
    radial = mean * (1 - near) + far.real * (1 - 4 * near + 3 * near**2)
    hoop = mean * (1 + near) - far.real * (1 + 3 * near**2)
    shear = far.imag * (1 + 2 * near - 3 * near**2)
    centre, deviator = (radial + hoop) / 2, ((radial - hoop) / 2 + 1j * shear) * turn
    return Stresses(centre + deviator.real, centre - deviator.real, deviator.imag)
