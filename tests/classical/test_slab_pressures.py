"""Capacities, uniform loads and strips against printed figures, equilibrium, yield and work equations."""

from math import sqrt

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad, solve_ivp
from scipy.optimize import minimize_scalar

from limitpy.classical import slabs

M = 2.5
USE_OF_PRINCIPAL_MOMENTS = {
    "johansen": lambda a, b: max(abs(a), abs(b)),
    "tresca": lambda a, b: max(abs(a), abs(b), abs(a - b)),
    "von-mises": lambda a, b: sqrt(a * a - a * b + b * b),
}


@pytest.mark.parametrize(
    ("found", "printed"),
    [
        (slabs.pressure_square(2, m=4), 24),
        (slabs.pressure_square(2, m=4, edges="clamped"), 42.851),
        (slabs.pressure_circle(2, m=4), 6),
        (slabs.pressure_circle(2, m=4, edges="clamped"), 12),
        (slabs.pressure_circle(2, m=4, criterion="tresca"), 6),
        (slabs.pressure_circle(2, m=4, edges="clamped", criterion="tresca"), 11.26),
        (slabs.pressure_rectangle_upper(2, 2, m=4), 24),
        (slabs.pressure_rectangle_upper(2, 2, m=4, criterion="tresca"), 24),
        (slabs.pressure_rectangle_upper(2, 2, m=4, criterion="von-mises"), 48 / sqrt(3)),
        (slabs.pressure_rectangle_lower(2, 2, m=4), 24),
        (slabs.pressure_rectangle_lower(2, 1e9, m=4), 8),
        (slabs.pressure_rectangle_upper(2, 1e9, m=4), 8),
    ],
)
def test_printed_figures(found, printed):
    assert found == approx(printed, rel=2e-4)


def test_capacities_are_the_moments_of_their_stress_blocks():
    assert slabs.capacity_plate(12, fy=355) == approx(quad(lambda z: 355 * abs(z), -6, 6)[0])
    tension, fc = 1.5 * 400, 20  # a block 30 deep, which is a fifth of the depth
    assert slabs.capacity_reinforced(1.5, 150, fy=400) == approx(tension * (150 - tension / fc / 2))


@pytest.mark.parametrize("angle", [0, 25, 90, -130])
def test_a_yield_line_resists_the_normal_moment_of_the_bars(angle):
    normal = np.array([np.cos(np.radians(angle)), np.sin(np.radians(angle))])
    assert slabs.capacity_yield_line(angle, mx=5, my=2) == approx(normal @ np.diag([5, 2]) @ normal)


def test_a_von_mises_line_resists_the_greatest_moment_on_the_ellipse():
    best = minimize_scalar(lambda other: USE_OF_PRINCIPAL_MOMENTS["von-mises"](1, other), bounds=(-2, 2))
    assert slabs.capacity_von_mises_line(m=M) == approx(M / best.fun)


@pytest.mark.parametrize(("length", "width"), [(5, 4), (9, 2)])
def test_the_roof_has_the_best_ridge(work, length, width):
    def pressure(hip):
        corners = [[0, 0, 0], [length, 0, 0], [length, width, 0], [0, width, 0]]
        ridge = [[hip, width / 2, 1], [length - hip, width / 2, 1]]
        triangles = [(0, 1, 5), (0, 5, 4), (1, 2, 5), (2, 3, 4), (2, 4, 5), (3, 0, 4)]
        return np.divide(*work(corners + ridge, triangles, M, M))

    best = minimize_scalar(pressure, bounds=(0, length / 2)).fun
    assert slabs.pressure_rectangle_upper(length, width, m=M) == approx(best)
    assert slabs.pressure_rectangle_upper(width, length, m=M) == approx(best)


@pytest.mark.parametrize("criterion", USE_OF_PRINCIPAL_MOMENTS)
def test_the_parabolic_field_is_in_equilibrium_and_just_safe(criterion):
    def field(x, y):
        return slabs.moments_rectangle(7, 4, x, y, m=M, criterion=criterion)

    # Unit central differences are exact on a quadratic.
    x, y = 1.3, -0.6
    along = field(x + 1, y).mx - 2 * field(x, y).mx + field(x - 1, y).mx
    across = field(x, y + 1).my - 2 * field(x, y).my + field(x, y - 1).my
    twist = sum(i * j * field(x + i, y + j).mxy for i in (-1, 1) for j in (-1, 1)) / 4
    lower = slabs.pressure_rectangle_lower(7, 4, m=M, criterion=criterion)
    assert along + 2 * twist + across == approx(-lower)
    assert lower < slabs.pressure_rectangle_upper(7, 4, m=M, criterion=criterion)
    assert field(3.5, y).mx == field(x, -2).my == 0

    def use(x, y):
        mx, my, mxy = field(x, y)
        return USE_OF_PRINCIPAL_MOMENTS[criterion](*np.linalg.eigvalsh([[mx, mxy], [mxy, my]])) / M

    assert max(use(x, y) for x in np.linspace(-3.5, 3.5, 21) for y in np.linspace(-2, 2, 21)) == approx(1)
    assert [use(3.5, 0), use(0, 2), use(3.5, 2)] == approx([1, 1, 1])


def test_the_circle_field_is_in_equilibrium_and_safe():
    """(r Mr)′ − Mθ = −qr²/2, and Tresca allows 0 ≤ Mr ≤ Mθ = m."""
    pressure, step = slabs.pressure_circle(3, m=M, criterion="tresca"), 1e-4
    for r in (0.4, 1.7, 2.9):
        inner, here, outer = (slabs.moments_circle(3, at, m=M) for at in (r - step, r, r + step))
        slope = ((r + step) * outer.radial - (r - step) * inner.radial) / (2 * step)
        assert slope - here.hoop == approx(-pressure * r**2 / 2)
        assert 0 < here.radial < here.hoop == M
    assert slabs.moments_circle(3, 3, m=M).radial == 0


@pytest.mark.parametrize(("edges", "fixed"), [("simple", 0), ("clamped", 1)])
def test_the_cone_gives_the_load_of_a_circle(work, edges, fixed):
    rim = [[3 * np.cos(angle), 3 * np.sin(angle), 0] for angle in np.radians(range(360))]
    sides = [(i, (i + 1) % 360) for i in range(360)]
    dissipation, volume = work([*rim, [0, 0, 1]], [(360, *side) for side in sides], M, M, sides * fixed)
    assert slabs.pressure_circle(3, m=M, edges=edges) == approx(dissipation / volume, rel=1e-4)


def test_the_clamped_tresca_circle_reaches_its_hogging_capacity_at_the_rim():
    pressure = slabs.pressure_circle(3, m=M, edges="clamped", criterion="tresca")

    def slope(r, radial):
        hoop = M + np.minimum(radial, 0)
        return (hoop - radial) / r - pressure * r / 2

    assert solve_ivp(slope, (1e-6, 3), [M], rtol=1e-11, atol=1e-12).y[0, -1] == approx(-M, rel=1e-8)


@pytest.mark.parametrize("beam", [0, 4, 4 * M - 1e-3, 4 * M, 4 * M + 1e-3, 100])
def test_a_square_on_beams_fails_by_the_weaker_mechanism(beam):
    # A unit sag at midspan turns the fold through 4/L and sweeps L²/2.
    fold = (M * 4 + 2 * beam) * (4 / 4) / (4**2 / 2)
    expected = fold if beam <= 4 * M else slabs.pressure_rectangle_upper(4, 4, m=M)
    assert slabs.pressure_square_on_beams(4, m=M, beam_capacity=beam) == approx(expected)


def test_strips_give_the_moments_of_simple_and_fixed_beams():
    assert slabs.moments_strip(3, pressure=5) == approx((5 * 6**2 / 8, 0))
    assert slabs.moments_strip(3, pressure=5, support_ratio=2) == approx((5 * 6**2 / 24, 5 * 6**2 / 12))


def test_a_triangle_averages_its_strips():
    strips = [quad(lambda c, i=i: slabs.moments_strip(c, pressure=5, support_ratio=1.5)[i], 0, 3)[0] for i in (0, 1)]
    average = slabs.moments_strip_triangle(3, pressure=5, support_ratio=1.5)
    assert average == approx(np.divide(strips, 3))
    assert sum(average) == approx(5 * 3**2 / 6)


@pytest.mark.parametrize(
    ("sharing", "share"),
    [("halves", lambda x, y: 0.5), ("diagonals", lambda x, y: np.heaviside(abs(x) - abs(y), 0.5))],
)
def test_moment_volumes_add_up_the_strips(sharing, share):
    # A unit force at x from the middle of a span L gives a moment diagram of area (L²/4 − x²)/2.
    side, cells = 3, 600
    x, y = np.meshgrid(*[side * ((np.arange(cells) + 0.5) / cells - 0.5)] * 2)
    along_x = side**2 * np.mean(5 * share(x, y) * (side**2 / 4 - x**2) / 2)
    assert slabs.moment_volume_square(side, pressure=5, sharing=sharing) == approx(2 * along_x, rel=1e-4)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: slabs.moments_circle(3, 3.1, m=1), "r must be between 0 and 3"),
        (lambda: slabs.moments_rectangle(6, 4, 3.1, 0, m=1), "x must be between -3 and 3"),
        (lambda: slabs.moments_rectangle(6, 4, 0, -2.1, m=1), "y must be between -2 and 2"),
        (lambda: slabs.pressure_circle(3, m=1, criterion="von-mises"), "'johansen' or 'tresca'"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
