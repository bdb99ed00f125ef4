"""The Fourier series for a rectangle under any balanced loads on its edges.

Φ is a polynomial plus sine waves along x and along y. The polynomial takes Φ and the normal stresses at the corners,
where sines vanish. The waves' amplitudes a then follow from Φ on the edges, one by one. Their amplitudes b must give
the slope of Φ across the edges, to which both families add, so they solve a linear system. It falls into four, by
symmetry about the two middle lines.
"""

from collections.abc import Iterable
from itertools import product
from math import ceil

import numpy as np
from numpy.typing import ArrayLike
from scipy.fft import dst

from limitpy.arrays import Floats
from limitpy.classical.walls._edges import Boundary, Edge, EdgeLoad
from limitpy.classical.walls._points import Stresses, points_of_rectangle
from limitpy.classical.walls._polynomials import Coefficients, derivative, stresses_polynomial, value
from limitpy.classical.walls._waves import Waves
from limitpy.validity import whole_from

FEWEST = 32
"""Terms along any edge, however short. Fading leaves the first quarter of them within 1e-3 of their size."""

OVERSAMPLING = 32
"""Samples of an edge for each term, so that the harmonics which alias onto those kept are negligible."""


def stresses_rectangle(
    length: float,
    height: float,
    x: ArrayLike,
    y: ArrayLike,
    *,
    loads: Iterable[EdgeLoad],
    thickness: float = 1.0,
    terms: int = 400,
) -> Stresses:
    """A series: the stresses in a rectangle under `loads` on its edges, which include the reactions and must balance.

    `terms` is the number of half waves along the longer side. Within about twenty of the shortest of them from a corner
    or from a jump in the load, the stresses are smoothed. Double `terms` to see whether a figure has converged.
    """
    x, y = points_of_rectangle(length, height, x, y)
    whole_from(FEWEST, terms=terms)
    boundary = Boundary(length, height, loads, thickness)
    polynomial = _corner_polynomial(boundary)
    edges: list[Edge] = ["bottom", "top", "left", "right"]
    bottom, top, left, right = (_harmonics(boundary, edge, polynomial, terms) for edge in edges)
    total = np.array(stresses_polynomial(x, y, coefficients=polynomial))
    for parity_x, parity_y in product((1, -1), repeat=2):
        along, a_along, slope_along = _family(bottom, top, length, height, parity_x, parity_y)
        up, a_up, slope_up = _family(left, right, height, length, parity_y, parity_x)
        # Rows are the harmonics of the slope on the bottom and on the left. Columns are the waves along, then up.
        from_a, from_b = np.block([_slopes(along, up), _slopes(up, along)[::-1]])
        b = np.linalg.solve(from_b, np.r_[slope_along, slope_up] - from_a @ np.r_[a_along, a_up])
        total += along.sums(a_along, b[: len(a_along)], x, y)[:3]
        total += up.sums(a_up, b[len(a_along) :], y, x)[[1, 0, 2]]
    return Stresses(*total)


def _corner_polynomial(boundary: Boundary) -> Coefficients:
    """The polynomial with the boundary's Φ, Φ,xx and Φ,yy at each corner. It has no x²y², so it is biharmonic."""
    powers = [(i, j) for i, j in product(range(4), repeat=2) if min(i, j) < 2]
    length, height = boundary.length, boundary.height
    rows, wanted = [], []
    sides: list[tuple[int, Edge]] = [(0, "left"), (1, "right")]
    levels: list[tuple[int, Edge]] = [(0, "bottom"), (1, "top")]
    # On the unit square, so that the system is the same in all units and for all shapes.
    for (x, side), (y, level) in product(sides, levels):
        for order in [(0, 0), (2, 0), (0, 2)]:
            rows.append([value(derivative({term: 1}, *order), np.array(x), np.array(y)) for term in powers])
        wanted += [
            boundary.values(level, np.array([x * length]))[0, 0],
            boundary.normal_stress(level, x * length) * length**2,
            boundary.normal_stress(side, y * height) * height**2,
        ]
    return {(i, j): c / length**i / height**j for (i, j), c in zip(powers, np.linalg.solve(rows, wanted), strict=True)}


def _harmonics(boundary: Boundary, edge: Edge, polynomial: Coefficients, terms: int) -> Floats:
    """The sine coefficients of what the polynomial leaves of Φ and of its inward slope on an edge, (2, harmonics)."""
    side = boundary.side(edge)
    count = max(FEWEST, ceil(terms * side / max(boundary.length, boundary.height)))
    places = np.linspace(0, side, OVERSAMPLING * count + 1)
    x, y = boundary.position(edge, places)
    phi, slope_x, slope_y = boundary.values(edge, places) - [
        value(derivative(polynomial, *order), x, y) for order in [(0, 0), (1, 0), (0, 1)]
    ]
    inward = {"bottom": slope_y, "top": -slope_y, "left": slope_x, "right": -slope_x}[edge]
    # The slope need not vanish at the corners. Its straight part is transformed exactly, or it would alias.
    n, first, last = np.arange(1, count + 1), inward[0], inward[-1]
    rest = np.array([phi, inward - np.linspace(first, last, len(places))])
    harmonics = dst(rest[:, 1:-1], type=1)[:, :count] / (len(places) - 1)
    harmonics[1] += 2 * (first - (-1.0) ** n * last) / (n * np.pi)
    return harmonics


def _family(
    near: Floats, far: Floats, side: float, depth: float, parity_along: int, parity_across: int
) -> tuple[Waves, Floats, Floats]:
    """The waves of one symmetry between two opposite edges, and their share of Φ and of its slope on the near one."""
    n = np.arange(1 if parity_along == 1 else 2, near.shape[1] + 1, 2)
    phi, slope = (near + parity_across * far)[:, n - 1] / 2
    return Waves(n * np.pi / side, depth, parity_across), phi, slope


def _slopes(own: Waves, other: Waves) -> list[Floats]:
    """The harmonics of the inward slope on the near edge of `own`, for each unit a and each unit b.

    They are (2, own, own) from its own waves, and (2, own, other) from the others.
    A wave β of the other family has the slope βU or βV there. Over the length l, by parts,
    ∫ U sin αx dx = 2α/(α² + β²) and ∫ V sin αx dx = 4αβ²/(α² + β²)².
    """
    _, _, du, dv = own.shapes(0.0)
    alpha, beta = own.alpha[:, None], other.alpha
    from_u = 4 * alpha * beta / (other.height * (alpha**2 + beta**2))
    return [np.array([np.diag(du), np.diag(dv)]), np.array([from_u, from_u * 2 * beta**2 / (alpha**2 + beta**2)])]
