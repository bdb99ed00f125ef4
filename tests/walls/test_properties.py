"""What must hold for any wall, tried on seeded random ones; and the walls that have no collapse factor."""

import numpy as np
import pytest

import limitpy as lp
from tests.walls.panels import TRESCA, box, concrete, disguised, held, line, random_wall, soil, wall

TURNED, MIRRORED = np.array([[0.8, -0.6], [0.6, 0.8]]), np.diag([-1.0, 1.0])
BASE, TOP = [held([0, 0], [2, 0])], ([0, 1], [2, 1])


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_a_wall_keeps_its_answer_in_any_disguise(seed):
    words = random_wall(seed, isotropic=True)
    others = disguised(words, TURNED, shift=(4e5, -7e6)), disguised(words, MIRRORED, length=1000, force=1e-3)
    results = [lp.collapse(lp.Model(**each), gap=0.06) for each in (words, *others)]
    assert {result.status for result in results} == {"converged"}
    assert max(result.lower for result in results) <= min(result.upper for result in results)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(100, 124))
def test_a_random_wall_gets_an_answer_that_can_be_verified_and_read(seed):
    """Without bars in some direction, the true factor may be zero in a limit that no mesh reaches."""
    result = lp.collapse(lp.Model(**random_wall(seed)), gap=0.15, time_limit=30)
    assert result.status == "converged" or "a zero ftx, fty or c" in result.message
    assert lp.verify(result)
    assert (result.to_dict()["mechanism"] is None) == (result.upper is None)


def test_a_wall_on_rollers_slides():
    result = lp.collapse(wall(box(0, 0, 2, 1), TRESCA, [held([0, 0], [2, 0], fix=["uy"])], [line(*TOP, wx=1)]))
    assert result.status == "mechanism"
    assert "wall 'w' moves freely" in result.message
    assert "direction (1, 0)" in result.message


def test_concrete_without_bars_cannot_be_pulled():
    assert lp.collapse(wall(box(0, 0, 2, 1), concrete(20, 2, 0), BASE, [line(*TOP, wy=1)])).status == "mechanism"


def test_fixed_loads_that_are_too_much_are_told_as_a_part():
    rollers = [held([0, 0], [2, 0], fix=["uy"])]
    result = lp.collapse(wall(box(0, 0, 2, 1), TRESCA, rollers, [line(*TOP, wy=-1)], [line(*TOP, wy=-12)]))
    assert result.status == "overloaded"
    assert "and 50." in result.message


def test_confined_ground_never_collapses():
    trough = [held([0, 1], [0, 0], [2, 0], [2, 1])]
    result = lp.collapse(wall(box(0, 0, 2, 1), soil(1, 20), trough, [line(*TOP, wy=-1)], plane="strain"))
    assert result.status == "unbounded"
    assert "no limit in plane strain" in result.message


def test_a_load_on_a_support_never_collapses_a_wall():
    assert lp.collapse(wall(box(0, 0, 2, 1), TRESCA, BASE, [line([0, 0], [2, 0], wy=-1)])).status == "unbounded"
