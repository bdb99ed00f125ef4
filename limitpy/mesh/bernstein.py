"""Bernstein polynomials on a triangle and on a line.

They are positive and add up to 1, so a field lies within the convex hull of its coefficients. That is what turns
finitely many checks into a strict bound.
"""

from __future__ import annotations

from functools import cache
from math import comb

import numpy as np

from limitpy.arrays import Floats, Ints

FACTORIAL = np.cumprod([1.0, *range(1, 20)])


@cache
def exponents(degree: int) -> Ints:
    """The exponents (count, 3) of the barycentric coordinates, in the order in which coefficients are stored."""
    return np.array([(i, j, degree - i - j) for i in range(degree, -1, -1) for j in range(degree - i, -1, -1)])


def count(degree: int) -> int:
    return (degree + 1) * (degree + 2) // 2


def degree_of(coefficients: int) -> int:
    return round((np.sqrt(8 * coefficients + 1) - 3) / 2)


def _index(powers: Ints) -> Ints:
    rest = powers[..., 1] + powers[..., 2]
    return rest * (rest + 1) // 2 + powers[..., 2]


@cache
def sides(degree: int) -> Ints:
    """The coefficients (3, degree + 1) along each side. Side i runs from corner i to corner i + 1."""
    first = np.array([(degree - step, step, 0) for step in range(degree + 1)])
    return np.array([_index(np.roll(first, side, axis=1)) for side in range(3)])


def swapped(degree: int) -> Ints:
    """The order of the coefficients once the last two corners have changed places."""
    return _index(exponents(degree)[:, [0, 2, 1]])


@cache
def derivatives(degree: int) -> Floats:
    """The matrices (3, count(degree − 1), count(degree)) of the derivatives by each barycentric coordinate."""
    raised = _index(exponents(degree - 1) + np.eye(3, dtype=int)[:, None])
    return degree * np.eye(count(degree))[raised]


def gradient(slopes: Floats, degree: int) -> Floats:
    """The matrices (triangles, 2, count(degree − 1), count(degree)) of ∂/∂x and ∂/∂y.

    `slopes` (triangles, 3, 2) are the gradients of the barycentric coordinates.
    """
    return np.tensordot(slopes, derivatives(degree), (1, 0))


def hessian(slopes: Floats, degree: int) -> Floats:
    """The matrices (triangles, 3, count(degree − 2), count(degree)) of ∂²/∂x², ∂²/∂y² and 2 ∂²/∂x∂y."""
    x, y = slopes[..., 0], slopes[..., 1]
    pairs = np.stack([x[:, :, None] * x[:, None], y[:, :, None] * y[:, None], 2 * x[:, :, None] * y[:, None]], axis=1)
    return np.tensordot(pairs, derivatives(degree - 1)[:, None] @ derivatives(degree), 2)


def _multinomial(powers: Ints) -> Floats:
    return FACTORIAL[powers.sum(axis=-1)] / FACTORIAL[powers].prod(axis=-1)


def values(degree: int, barycentric: Floats) -> Floats:
    """Each polynomial at each point, (points, count)."""
    powers = exponents(degree)
    return _multinomial(powers) * (barycentric[:, None] ** powers).prod(axis=2)


@cache
def mean_products(first: int, second: int) -> Floats:
    """The mean over a triangle of each polynomial of one degree times each of another."""
    a, b = exponents(first)[:, None], exponents(second)
    return _multinomial(a) * _multinomial(b) / _multinomial(a + b) / count(first + second)


@cache
def mean_products_on_line(first: int, second: int) -> Floats:
    total = first + second
    table = [
        [comb(first, i) * comb(second, j) / comb(total, i + j) for j in range(second + 1)] for i in range(first + 1)
    ]
    return np.array(table) / (total + 1)


@cache
def lattice(steps: int) -> tuple[Floats, Ints]:
    """Evenly spaced barycentric points, and the small triangles between them."""
    unit = np.eye(3, dtype=int)
    upright = _index(exponents(steps - 1)[:, None] + unit)
    inverted = _index(exponents(steps - 2)[:, None] + 1 - unit) if steps > 1 else upright[:0]
    return exponents(steps) / steps, np.vstack([upright, inverted])
