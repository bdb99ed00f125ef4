"""Polynomials on triangles, by their values at points.

A point is given by its three barycentric coordinates. Derivatives are by ξ and η, the second and the third of them.
Side k of a triangle runs from its corner k to its corner k + 1.
"""

from functools import cache
from itertools import product
from math import comb, factorial

import numpy as np

from limitpy.arrays import Floats, Ints
from limitpy.verify.findings import Unusable

HIGHEST_DEGREE = 6


def degree_of(count: int, name: str) -> int:
    """The degree that has `count` coefficients."""
    for degree in range(HIGHEST_DEGREE + 1):
        if count == comb(degree + 2, 2):
            return degree
    raise Unusable(f"{name} have {count} coefficients a triangle, which suits no degree up to {HIGHEST_DEGREE}")


def at_least_linear(coefficients: Floats, name: str) -> tuple[Floats, int]:
    """The same polynomials (triangles, coefficients, ...), with constants written in degree 1, and their degree."""
    degree = degree_of(coefficients.shape[1], name)
    return (coefficients, degree) if degree else (np.repeat(coefficients, 3, axis=1), 1)


def lattice(degree: int) -> Floats:
    """The points (coefficients, 3) at which a linear function equals its coefficients."""
    return _exponents(degree) / degree if degree else np.full((1, 3), 1 / 3)


def basis(degree: int, points: Floats, by: tuple[int, ...] = ()) -> Floats:
    """The Bernstein polynomials (points, coefficients), differentiated by each of `by`: 0 for ξ, 1 for η."""
    powers = _exponents(degree)
    weights = np.array([factorial(degree) / (factorial(i) * factorial(j) * factorial(k)) for i, j, k in powers])
    return weights * _monomials(powers, points, by)


def _exponents(degree: int) -> Ints:
    return np.array([(i, j, degree - i - j) for i in range(degree, -1, -1) for j in range(degree - i, -1, -1)])


def _monomials(powers: Ints, points: Floats, by: tuple[int, ...]) -> Floats:
    if not by:
        return (points[:, None, :] ** np.maximum(powers, 0)).prod(axis=2)
    # The first coordinate is 1 − ξ − η.
    rising, falling = (
        powers[:, k] * _monomials(powers - np.eye(3, dtype=int)[k], points, by[1:]) for k in (by[0] + 1, 0)
    )
    return rising - falling


@cache
def derivatives(degree: int, order: int) -> Floats:
    """From coefficients to those of the derivatives, fitted by value: (2 for each order, fewer, coefficients)."""
    lower = max(degree - order, 0)
    points = lattice(lower)
    fit = np.linalg.inv(basis(lower, points))
    table = np.array([fit @ basis(degree, points, by) for by in product(range(2), repeat=order)])
    return table.reshape((2,) * order + table.shape[1:])


def gradient(coefficients: Floats, degree: int, gradients: Floats) -> Floats:
    """From (triangles, coefficients, ...) to (triangles, fewer, ..., 2), given the gradients of ξ and η."""
    # A constant has no derivatives, and without it small triangles lose no digits.
    by_each = np.tensordot(derivatives(degree, 1), coefficients - coefficients[:, :1], (2, 1))
    return np.einsum("ant...,taj->tn...j", by_each, gradients)


def on_sides(coefficients: Floats, degree: int) -> Floats:
    """From (triangles, coefficients, components) to (sides, degree + 1, components)."""
    return (side_values(degree) @ coefficients[:, None]).reshape(3 * len(coefficients), degree + 1, -1)


def ramp(ends: Floats, count: int) -> Floats:
    """The coefficients (sides, count, ...) of the linear function with these values (sides, 2, ...) at the ends."""
    return np.einsum("nk,sk...->sn...", _line_basis(1, np.linspace(0, 1, count)), ends)


def corner_moments(count: int, corners: int) -> Floats:
    """From `count` coefficients on a vertex, a side or a triangle to the means of it times each barycentric coordinate.

    The Bernstein polynomials have equal means, and each has its centroid at (exponents + 1) / (degree + corners).
    """
    if corners == 3:
        powers = _exponents(degree_of(count, "the polynomials"))
    else:
        powers = np.column_stack([np.arange(count)[::-1], np.arange(count)])[:, :corners]
    return (powers + 1) / (powers + 1).sum(axis=1, keepdims=True) / count


@cache
def side_values(degree: int) -> Floats:
    """From coefficients to those along each side, fitted to the values there: (3, degree + 1, coefficients)."""
    return _along_sides(degree, degree, ())


@cache
def side_slopes(degree: int) -> Floats:
    """The same for the derivatives by ξ and η: (3, 2, fewer, coefficients)."""
    return np.stack([_along_sides(degree, max(degree - 1, 0), (a,)) for a in range(2)], axis=1)


def _along_sides(degree: int, result: int, by: tuple[int, ...]) -> Floats:
    t = np.linspace(0, 1, result + 1)
    fit = np.linalg.inv(_line_basis(result, t))
    first_side = np.column_stack([1 - t, t, np.zeros_like(t)])
    return np.array([fit @ basis(degree, np.roll(first_side, side, axis=1), by) for side in range(3)])


def _line_basis(degree: int, t: Floats) -> Floats:
    return np.column_stack([comb(degree, k) * (1 - t) ** (degree - k) * t**k for k in range(degree + 1)])


def _gauss(more: int = 0) -> tuple[Floats, Floats]:
    """Points and weights on (0, 1), exact one degree past the highest, and this many more."""
    points, weights = np.polynomial.legendre.leggauss((HIGHEST_DEGREE + more) // 2 + 1)
    return (points + 1) / 2, weights / 2


@cache
def triangle_mean(degree: int) -> Floats:
    """From coefficients to the mean over the triangle, by Gauss's rule on a square collapsed onto it."""
    t, weights = _gauss()
    xi, eta = np.repeat(t, len(t)), np.outer(1 - t, t).ravel()
    return 2 * np.outer(weights * (1 - t), weights).ravel() @ basis(degree, np.column_stack([1 - xi - eta, xi, eta]))


@cache
def side_mean(degree: int) -> Floats:
    """From the coefficients along a side to the mean along it."""
    t, weights = _gauss()
    return weights @ _line_basis(degree, t)


@cache
def raising(degree: int, higher: int) -> Floats:
    """From coefficients to those of the same polynomial in a higher degree, fitted by value."""
    points = lattice(higher)
    return np.linalg.solve(basis(higher, points), basis(degree, points))


def _weighted(weights: Floats, under: Floats, values: Floats) -> Floats:
    return (under.T * weights) @ values / (weights @ under)[:, None]


@cache
def weighted_means(under: int, degree: int) -> Floats:
    """From coefficients of a `degree` up to 2 to the means over the triangle, each `under` one Bernstein polynomial."""
    t, weights = _gauss(2)
    xi, eta = np.repeat(t, len(t)), np.outer(1 - t, t).ravel()
    points = np.column_stack([1 - xi - eta, xi, eta])
    return _weighted(np.outer(weights * (1 - t), weights).ravel(), basis(under, points), basis(degree, points))


@cache
def weighted_side_means(under: int, degree: int) -> Floats:
    """The same along a side."""
    t, weights = _gauss(2)
    return _weighted(weights, _line_basis(under, t), _line_basis(degree, t))
