"""Polynomial stress functions, and the beams that they solve.

A beam's stresses are exact if its ends are loaded just as those stresses say. Under other end loads of the same
resultants they hold from about one height away, by Saint-Venant's principle.
"""

from collections import defaultdict
from collections.abc import Mapping
from math import perm

import numpy as np
from numpy.typing import ArrayLike

from limitpy.arrays import Floats
from limitpy.classical.walls._points import Stresses, points, points_of_rectangle
from limitpy.validity import finite, positive, whole_from

Coefficients = Mapping[tuple[int, int], float]

CANCELLED = 1e-9
"""What rounding may leave of a term of ∇⁴Φ, as a share of the parts that cancel in it."""


def stresses_polynomial(x: ArrayLike, y: ArrayLike, *, coefficients: Coefficients) -> Stresses:
    """Exact: the stresses of Φ = Σ c xⁱ yʲ, with `coefficients` as {(i, j): c}. Refuses a Φ unless ∇⁴Φ = 0."""
    x, y = points(x, y)
    for (i, j), coefficient in coefficients.items():
        whole_from(0, **{"a power of x": i, "a power of y": j})
        finite(coefficients=coefficient)
    _require_biharmonic(coefficients)
    return Stresses(
        value(derivative(coefficients, 0, 2), x, y),
        value(derivative(coefficients, 2, 0), x, y),
        0 - value(derivative(coefficients, 1, 1), x, y),
    )


def stresses_tension(
    length: float, height: float, x: ArrayLike, y: ArrayLike, *, force: float, thickness: float = 1.0
) -> Stresses:
    """Exact: sx = N/A, in a beam pulled along x by the `force` N."""
    x, y = _from_axis(length, height, x, y, thickness)
    finite(force=force)
    return stresses_polynomial(x, y, coefficients={(0, 2): force / (2 * thickness * height)})


def stresses_bending(
    length: float, height: float, x: ArrayLike, y: ArrayLike, *, moment: float, thickness: float = 1.0
) -> Stresses:
    """Exact: sx = Mz/I at z below the axis, in a beam under a uniform sagging `moment` M."""
    x, y = _from_axis(length, height, x, y, thickness)
    finite(moment=moment)
    return stresses_polynomial(x, y, coefficients={(0, 3): -2 * moment / (thickness * height**3)})


def stresses_cantilever(
    length: float, height: float, x: ArrayLike, y: ArrayLike, *, force: float, thickness: float = 1.0
) -> Stresses:
    """Exact: linear sx and parabolic sxy, in a beam held at x = 0 with a downward `force` on its other end."""
    x, y = _from_axis(length, height, x, y, thickness)
    finite(force=force)
    mean = force / (thickness * height)
    return stresses_polynomial(x - length, y, coefficients={(1, 1): 1.5 * mean, (1, 3): -2 * mean / height**2})


def stresses_simple_beam(
    length: float, height: float, x: ArrayLike, y: ArrayLike, *, load: float, thickness: float = 1.0
) -> Stresses:
    """Exact: a beam with a downward `load` q per unit length on top, held by parabolic shear on its ends.

    At z below the axis, sx = Mz/I + (q/b)(4z³/h³ − 3z/5h) and sy = (q/b)(−1/2 + 3z/2h − 2z³/h³).
    """
    x, y = _from_axis(length, height, x, y, thickness)
    finite(load=load)
    shape = {
        (2, 0): -1 / 4,
        (2, 1): -3 / (4 * height),
        (2, 3): 1 / height**3,
        (0, 3): 1 / (10 * height) - length**2 / (4 * height**3),
        (0, 5): -1 / (5 * height**3),
    }
    coefficients = {powers: c * load / thickness for powers, c in shape.items()}
    return stresses_polynomial(x - length / 2, y, coefficients=coefficients)


def derivative(coefficients: Coefficients, in_x: int, in_y: int) -> Coefficients:
    return {
        (i - in_x, j - in_y): c * perm(int(i), in_x) * perm(int(j), in_y)
        for (i, j), c in coefficients.items()
        if i >= in_x and j >= in_y
    }


def value(coefficients: Coefficients, x: Floats, y: Floats) -> Floats:
    return sum((c * x**i * y**j for (i, j), c in coefficients.items()), np.zeros(x.shape)[()])


def _require_biharmonic(coefficients: Coefficients) -> None:
    parts = defaultdict(list)
    for weight, in_x, in_y in [(1, 4, 0), (2, 2, 2), (1, 0, 4)]:
        for powers, c in derivative(coefficients, in_x, in_y).items():
            parts[powers].append(weight * c)
    for (i, j), terms in parts.items():
        if abs(sum(terms)) > CANCELLED * sum(map(abs, terms)):
            raise ValueError(f"coefficients must be biharmonic, but ∇⁴Φ has the term {sum(terms):g} x^{i} y^{j}.")


def _from_axis(length: float, height: float, x: ArrayLike, y: ArrayLike, thickness: float) -> tuple[Floats, Floats]:
    positive(thickness=thickness)
    x, y = points_of_rectangle(length, height, x, y)
    return x, y - height / 2
