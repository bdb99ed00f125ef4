"""The points at which stresses are asked for, and the answer."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from limitpy.arrays import Floats
from limitpy.validity import between, finite, positive


class Stresses(NamedTuple):
    """With tension positive. Each has the shape of the points, and is a number for one point."""

    sx: Floats
    sy: Floats
    sxy: Floats


def points(x: ArrayLike, y: ArrayLike) -> tuple[Floats, Floats]:
    """Finite coordinates, broadcast to one shape."""
    x, y = np.broadcast_arrays(np.asarray(x, dtype=float), np.asarray(y, dtype=float))
    for extreme in (np.min, np.max):
        finite(x=extreme(x, initial=0), y=extreme(y, initial=0))
    return x, y


def within(most: float, **coordinates: Floats) -> None:
    for name, values in coordinates.items():
        for extreme in (np.min, np.max):
            between(0, most, **{name: extreme(values, initial=0)})


def points_of_rectangle(length: float, height: float, x: ArrayLike, y: ArrayLike) -> tuple[Floats, Floats]:
    positive(length=length, height=height)
    x, y = points(x, y)
    within(length, x=x)
    within(height, y=y)
    return x, y
