"""Navier's series against printed figures, the strip, equilibrium and its own deflection."""

import pytest
from pytest import approx

from limitpy.classical import slabs

STEP = 0.02


def moments(x, y):
    return slabs.moments_rectangle_elastic(3, 2, x, y, pressure=5, nu=0.2)


def deflection(x, y):
    return slabs.deflection_rectangle_elastic(3, 2, x, y, pressure=5, rigidity=7)


def curvatures(f, x, y):
    h = STEP
    return (
        (f(x + h, y) - 2 * f(x, y) + f(x - h, y)) / h**2,
        (f(x, y + h) - 2 * f(x, y) + f(x, y - h)) / h**2,
        (f(x + h, y + h) - f(x + h, y - h) - f(x - h, y + h) + f(x - h, y - h)) / (4 * h**2),
    )


def test_the_square():
    assert slabs.deflection_rectangle_elastic(1, 1, 0, 0, pressure=1, rigidity=1) == approx(0.00406, abs=5e-6)
    assert slabs.moments_rectangle_elastic(1, 1, 0, 0, pressure=1, nu=0.3) == approx((0.0479, 0.0479, 0), abs=5e-5)
    assert 2 * slabs.moments_rectangle_elastic(1, 1, 0.5, 0.5, pressure=1, nu=0.3).mxy == approx(-0.065, abs=5e-5)


def test_a_long_plate_is_a_strip_with_two_ends():
    assert slabs.deflection_rectangle_elastic(1e6, 1, 4e5, 0, pressure=1, rigidity=1) == approx(5 / 384)
    assert slabs.moments_rectangle_elastic(1, 1e6, 0, 0, pressure=1, nu=0.3) == approx((1 / 8, 0.3 / 8, 0), abs=1e-7)
    long, short = (slabs.moments_rectangle_elastic(a, 1, 0.3 - a / 2, 0.2, pressure=1, nu=0.3) for a in (1e6, 8))
    assert long == approx(short, abs=1e-7)


@pytest.mark.parametrize("at", [(0.4, -0.3), (-1.1, 0.6)])
def test_the_moments_carry_the_pressure_and_follow_the_deflection(at):
    mx, my, mxy = (curvatures(lambda x, y, i=i: moments(x, y)[i], *at)[i] for i in range(3))
    assert mx + my + 2 * mxy == approx(-5, rel=1e-3)
    wxx, wyy, wxy = curvatures(deflection, *at)
    assert moments(*at) == approx((-7 * (wxx + 0.2 * wyy), -7 * (wyy + 0.2 * wxx), -7 * 0.8 * wxy), rel=1e-3)


def test_the_edges_neither_sink_nor_bend():
    assert [deflection(1.5, 0.3), moments(1.5, 0.3).mx, deflection(1, -1), moments(1, -1).my] == approx([0] * 4)
