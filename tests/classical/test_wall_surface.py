"""What holds for every public wall function."""

import inspect
from math import inf, nan
from pathlib import Path

import numpy as np
import pytest

from limitpy.classical import walls

PAGE = Path(__file__).parents[2] / "docs" / "classical.md"
FUNCTIONS = [name for name in walls.__all__ if name.islower()]
VALID = {"length": 2, "height": 2, "span": 2, "loads": [], "terms": 32, "coefficients": {(1, 1): 1}}
SIZES = {"length", "height", "span", "support_width", "radius", "thickness", "step", "terms"}


def valid_arguments(function):
    parameters = inspect.signature(function).parameters.values()
    return {p.name: VALID.get(p.name, 0.5 if p.default is p.empty else p.default) for p in parameters}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_number_and_keyword_is_checked(name):
    function = getattr(walls, name)
    valid = valid_arguments(function)
    function(**valid)
    for key, value in valid.items():
        bounded = (key == "x" and "length" in valid) or (key == "y" and "height" in valid)
        numbers = [nan, inf, -inf] + [0, -1] * (key in SIZES) + [-0.1, [1, 2.1]] * bounded
        for bad in ["unknown"] if isinstance(value, str) else numbers if isinstance(value, int | float) else []:
            with pytest.raises(ValueError, match=f"^{key} must be"):
                function(**valid | {key: bad})


def test_an_unknown_edge_is_refused():
    with pytest.raises(ValueError, match=r"^edge must be"):
        walls.EdgeLoad("north")


@pytest.mark.parametrize("name", [name for name in FUNCTIONS if name.startswith("stresses_")])
def test_stresses_have_the_shape_of_the_points(name):
    function = getattr(walls, name)
    valid = valid_arguments(function)
    assert all(isinstance(stress, float) for stress in function(**valid))
    assert np.shape(function(**valid | {"x": [[1], [2]], "y": [0, 1, 2]})) == (3, 2, 3)
    assert np.shape(function(**valid | {"x": []})) == (3, 0)


@pytest.mark.parametrize("name", walls.__all__)
def test_the_page_lists_every_function_with_its_arguments(name):
    arguments = ", ".join(inspect.signature(getattr(walls, name)).parameters)
    assert f"`{name}({arguments})`" in PAGE.read_text(encoding="utf-8")
