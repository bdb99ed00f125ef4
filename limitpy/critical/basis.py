"""The eight polynomials of degree 7 that deflection and twist are made of along an element.

The first four are Hermite's: the value and the slope at the start, and the same at the end. The others vanish with
their slopes at both ends, and their curvatures are Legendre's polynomials, so that they bend independently.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.polynomial import Legendre, Polynomial, legendre, polynomial

from limitpy.arrays import Floats

SIZE, BUBBLES = 8, 4
_HERMITE: list[Any] = [[1, 0, -3, 2], [0, 1, -2, 1], [0, 0, 3, -2], [0, 0, -1, 1]]
_BUBBLES = [Legendre.basis(2 + n, domain=[0, 1]).convert(kind=Polynomial).integ(2).coef for n in range(BUBBLES)]
POWERS: Floats = np.array(
    [np.pad(row, (0, SIZE - len(row))) for row in (*_HERMITE, *_BUBBLES)], float
).T  # (powers, SIZE)

# Eight points integrate a cubic moment times a twist and a curvature exactly.
_POINTS, _WEIGHTS = legendre.leggauss(SIZE)
GAUSS, WEIGHTS = (1 + _POINTS) / 2, _WEIGHTS / 2


def values(part: Floats, length: Floats, derivative: int) -> Floats:
    """This derivative (..., SIZE) along elements of these lengths, at these parts of them."""
    part, length = np.broadcast_arrays(part, length)
    powers: Floats = polynomial.polyvander(part, SIZE - 1 - derivative)
    found = powers @ polynomial.polyder(POWERS, derivative)
    found[..., [1, 3]] *= length[..., None]
    return found / length[..., None] ** derivative
