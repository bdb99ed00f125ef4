"""Polynomials and the hole against beam theory, printed figures, equilibrium and compatibility."""

import numpy as np
import pytest
from pytest import approx

from limitpy.classical import walls

LENGTH, HEIGHT, THICKNESS = 5, 2, 0.3
BEAMS = {
    # The load, then the axial force, the sagging moment and the upward force on the face that looks to the right.
    walls.stresses_tension: ({"force": 7}, lambda x: (7, 0, 0)),
    walls.stresses_bending: ({"moment": 7}, lambda x: (0, 7, 0)),
    walls.stresses_cantilever: ({"force": 7}, lambda x: (0, -7 * (LENGTH - x), -7)),
    walls.stresses_simple_beam: ({"load": 7}, lambda x: (0, 7 * x * (LENGTH - x) / 2, 7 * (x - LENGTH / 2))),
}
LOADS = [
    walls.EdgeLoad("top", wx=1),
    walls.EdgeLoad("bottom", wx=-1, wy=lambda x: 24 / 25 * (x - 2.5)),
]


def beam(function):
    return lambda x, y: function(LENGTH, HEIGHT, x, y, thickness=THICKNESS, **BEAMS[function][0])


FIELDS = {function.__name__: beam(function) for function in BEAMS} | {
    "polynomial": lambda x, y: walls.stresses_polynomial(x, y, coefficients={(4, 2): 5, (2, 4): -10, (0, 6): 1}),
    "hole": lambda x, y: walls.stresses_hole(0.8, x, y, sx=2, sy=-1, sxy=3),
    "rectangle": lambda x, y: walls.stresses_rectangle(LENGTH, HEIGHT, x, y, loads=LOADS, terms=100),
    "continuous": lambda x, y: walls.stresses_continuous(LENGTH, HEIGHT, 1, x, y, load=7),
}


@pytest.mark.parametrize("name", FIELDS)
def test_every_field_is_in_equilibrium_and_compatible(name):
    step = 2e-4
    x, y = np.array([[0.9], [3.1]]) + step * np.array([0, 1, -1, 0, 0]), 0.7 + step * np.array([0, 0, 0, 1, -1])
    sx, sy, sxy = stresses = np.array(FIELDS[name](x, y))
    d_dx, d_dy = np.array([[0, 1, -1, 0, 0], [0, 0, 0, 1, -1]]) / (2 * step)
    laplacian = np.array([-4, 1, 1, 1, 1]) / step**2
    left = np.array([sx @ d_dx + sxy @ d_dy, sxy @ d_dx + sy @ d_dy, (sx + sy) @ laplacian])
    assert left == approx(0, abs=1e-5 * np.abs(stresses).max())


@pytest.mark.parametrize("function", BEAMS)
@pytest.mark.parametrize("x", [0, 1.3, LENGTH])
def test_a_beam_has_the_forces_of_statics_and_its_edge_loads(function, x):
    up, weights = HEIGHT / 2 * np.array(np.polynomial.legendre.leggauss(4))
    sx, _, sxy = THICKNESS * np.array(beam(function)(x, HEIGHT / 2 + up))
    assert (weights @ sx, -weights @ (sx * up), weights @ sxy) == approx(BEAMS[function][1](x))
    _, sy, sxy = THICKNESS * np.array(beam(function)(x, [0, HEIGHT]))
    assert [*sy, *sxy] == approx([0, -BEAMS[function][0].get("load", 0), 0, 0])


def test_the_simple_beam_has_the_printed_stresses():
    z, h, q = np.linspace(-1, 1, 7), HEIGHT, 7 / THICKNESS
    sx, sy, _ = beam(walls.stresses_simple_beam)(LENGTH / 2, h / 2 - z)
    assert sx == approx(q * LENGTH**2 / 8 * z / (h**3 / 12) + q * (4 * z**3 / h**3 - 3 * z / (5 * h)))
    assert sy == approx(q * (-1 / 2 + 3 * z / (2 * h) - 2 * z**3 / h**3))


def test_a_polynomial_gives_its_second_derivatives():
    assert walls.stresses_polynomial(2, 3, coefficients={(3, 1): 1, (0, 2): 4, (1, 0): 9}) == (8, 36, -12)


@pytest.mark.parametrize(
    "coefficients",
    [{(4, 0): 1}, {(2, 2): 1e-30, (2, 0): 1}, {(4, 0): 1, (0, 4): -1.00001}, {(-1, 2): 1}, {(0, 2.5): 1}],
)
def test_a_polynomial_that_is_not_biharmonic_is_refused(coefficients):
    with pytest.raises(ValueError, match=r"must be (biharmonic|a whole number)"):
        walls.stresses_polynomial(0, 0, coefficients=coefficients)


def test_a_hole_triples_a_tension_and_quadruples_a_shear():
    assert walls.stresses_hole(2, 0, 2, sx=1) == approx((3, 0, 0))
    assert walls.stresses_hole(2, 2, 0, sx=1) == approx((0, -1, 0))
    assert walls.stresses_hole(2, -(2**0.5), 2**0.5, sxy=1) == approx((2, 2, 2))


def test_a_hole_has_a_free_rim_and_is_not_felt_far_away():
    cos, sin = np.cos(np.arange(20)), np.sin(np.arange(20))
    sx, sy, sxy = FIELDS["hole"](0.8 * cos, 0.8 * sin)
    assert np.array([sx * cos + sxy * sin, sxy * cos + sy * sin]) == approx(0)
    assert FIELDS["hole"](3e4, -4e4) == approx((2, -1, 3))
    with pytest.raises(ValueError, match="outside the hole"):
        FIELDS["hole"]([2, 0.79], 0)
