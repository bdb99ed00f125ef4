"""The series and the finite differences against printed figures, polynomials, their loads and each other."""

import numpy as np
import pytest
from pytest import approx

from limitpy.classical import walls
from limitpy.classical.walls import EdgeLoad

PRESSED = [EdgeLoad("top", wy=-1, start=2, end=4), EdgeLoad("bottom", wy=1, start=2, end=4)]
LOPSIDED = [
    # On a wall 3 × 2. The shears do not match at the corners, and there is no symmetry.
    EdgeLoad("top", wx=1, wy=-2, end=1),
    EdgeLoad("left", wx=1, wy=1, start=1),
    EdgeLoad("right", wx=-2, wy=-0.5, end=1),
    EdgeLoad("bottom", wy=0.5),
    EdgeLoad("bottom", wy=lambda x: 4 / 9 * 2.75 * (x - 1.5)),
]


def loads_of(field, length, height):
    """The tractions of a stress field."""
    return [
        EdgeLoad("bottom", wx=lambda x: -field(x, 0)[2], wy=lambda x: -field(x, 0)[1]),
        EdgeLoad("top", wx=lambda x: field(x, height)[2], wy=lambda x: field(x, height)[1]),
        EdgeLoad("left", wx=lambda y: -field(0, y)[0], wy=lambda y: -field(0, y)[2]),
        EdgeLoad("right", wx=lambda y: field(length, y)[0], wy=lambda y: field(length, y)[2]),
    ]


def quintic(x, y):
    """From Φ = x²y³ − y⁵/5 + x⁴ − 3x²y² + xy, which has all four symmetries and loads every edge both ways."""
    return 6 * x**2 * y - 4 * y**3 - 6 * x**2, 2 * y**3 + 12 * x**2 - 6 * y**2, -6 * x * y**2 + 12 * x * y - 1


def test_the_printed_figures_for_a_step_of_one():
    grid = walls.finite_differences(6, 10, loads=PRESSED, step=1)
    assert (grid.x[3, 5], grid.y[3, 5], grid.phi[3, 0], grid.phi[3, 10]) == approx((3, 5, 0, 0))
    assert grid.phi[3, 5] == approx(-0.88996635, abs=5e-9)
    assert (grid.sx[3, 5], grid.sy[3, 5]) == approx((0.0706, -0.3879), abs=5e-5)


def test_the_printed_converged_figures_by_both_routes():
    series = walls.stresses_rectangle(6, 10, 3, 5, loads=PRESSED, terms=64)
    assert series == approx((0.0744, -0.3853, 0), abs=5e-5)
    coarse, fine = (
        np.array(walls.finite_differences(6, 10, loads=PRESSED, step=1 / n)[3:])[:, 3 * n, 5 * n] for n in (4, 8)
    )
    assert (4 * fine - coarse) / 3 == approx(series, abs=3e-6)


@pytest.mark.parametrize(("length", "height"), [(3, 2), (50, 1), (0.001, 0.004)])
def test_the_series_finds_a_polynomial_from_its_tractions(length, height):
    x, y = np.meshgrid(np.linspace(0, length, 9), np.linspace(0, height, 9))
    exact = np.array(quintic(x, y))
    found = walls.stresses_rectangle(length, height, x, y, loads=loads_of(quintic, length, height), thickness=0.5)
    error = np.abs(0.5 * np.array(found) - exact) / np.abs(exact).max()
    assert error.max() < 1e-4
    assert error[:, 1:-1, 1:-1].max() < 1e-8


def test_the_finite_differences_close_on_a_polynomial_as_the_square_of_the_step():
    errors = []
    for n in (8, 16):
        grid = walls.finite_differences(3, 2, loads=loads_of(quintic, 3, 2), step=1 / n)
        exact = walls.stresses_polynomial(
            grid.x, grid.y, coefficients={(2, 3): 1, (0, 5): -0.2, (4, 0): 1, (2, 2): -3, (1, 1): 1}
        )
        error = np.abs(np.array(grid[3:]) - exact)
        assert error.max() < 0.3 / n * np.abs(exact).max()
        errors.append(error[:, n, :: n // 2].max())
    assert errors[0] / errors[1] == approx(4, rel=0.1)


def test_the_series_meets_its_loads_on_every_edge():
    x, y = np.array([0.5, 2.5]), [0.5, 1.5]
    stresses = walls.stresses_rectangle(3, 2, [x, x, [0, 0], [3, 3]], [[2, 2], [0, 0], y, y], loads=LOPSIDED)
    top, bottom, left, right = np.stack(stresses, axis=1)
    assert top[[2, 1]] == approx(np.array([[1, 0], [-2, 0]]), abs=1e-5)
    assert -bottom[[2, 1]] == approx(np.array([[0, 0], 0.5 + 11 / 9 * (x - 1.5)]), abs=1e-5)
    assert -left[[0, 2]] == approx(np.array([[0, 1], [0, 1]]), abs=1e-5)
    assert right[[0, 2]] == approx(np.array([[-2, 0], [-0.5, 0]]), abs=1e-5)


def test_the_two_routes_agree_without_symmetry():
    grid = np.array(walls.finite_differences(3, 2, loads=LOPSIDED, step=1 / 32))[:, 16::32, ::16]
    assert np.array(walls.stresses_rectangle(3, 2, *grid[:2], loads=LOPSIDED, terms=128)) == approx(grid[3:], abs=0.01)


def test_the_coarsest_grid_is_exact_for_uniform_stresses():
    grid = walls.finite_differences(2, 2, loads=loads_of(lambda x, y: (1, 2, 3), 2, 2), step=1)
    assert np.stack(grid[3:], axis=-1) == approx(np.tile([1, 2, 3], (3, 3, 1)))


@pytest.mark.parametrize(
    ("loads", "words"),
    [
        ([EdgeLoad("top", wy=-1)], "0 along x, -6 along y and an anticlockwise moment of -18"),
        ([EdgeLoad("bottom", wx=1)], "leave 6 along x"),
        ([EdgeLoad("top", wx=1), EdgeLoad("bottom", wx=-1)], "moment of -60"),
        ([EdgeLoad("top", end=7)], "end must be between 0 and 6"),
        ([EdgeLoad("left", start=-1)], "start must be between 0 and 10"),
        ([EdgeLoad("top", start=2, end=2)], "end must be beyond"),
        ([EdgeLoad("top", wy=lambda x: np.nan)], "wy must be finite"),
    ],
)
def test_bad_loads_are_refused(loads, words):
    with pytest.raises(ValueError, match=words):
        walls.stresses_rectangle(6, 10, 3, 5, loads=loads)


@pytest.mark.parametrize("step", [0.7, 3, 1e-3])
def test_a_step_must_fit(step):
    with pytest.raises(ValueError, match=r"^step must be"):
        walls.finite_differences(6, 10, loads=PRESSED, step=step)
