"""What holds for every public function on sections and frames."""

import inspect
from math import inf, nan
from pathlib import Path

import pytest

from limitpy.classical import frames, sections

PAGE = Path(__file__).parents[2] / "docs" / "classical.md"
FUNCTIONS = [getattr(module, name) for module in (sections, frames) for name in module.__all__]
VALID = {"width": 4, "depth": 6, "height": 2, "fy": 3, "bore": 0.2}


@pytest.mark.parametrize("function", FUNCTIONS)
def test_every_number_is_checked(function):
    valid = {name: VALID.get(name, 0.5) for name in inspect.signature(function).parameters}
    function(**valid)
    for key in valid:
        signed = key in ("horizontal", "vertical") or (key, function) == ("ratio", sections.moment_rectangle_curvature)
        for bad in [nan, inf] if signed else [nan, inf, -1e6]:
            with pytest.raises(ValueError, match=f"^{key} must be"):
                function(**valid | {key: bad})


@pytest.mark.parametrize("function", FUNCTIONS)
def test_the_page_lists_every_function_with_its_arguments(function):
    arguments = ", ".join(inspect.signature(function).parameters)
    assert f"`{function.__name__}({arguments})`" in PAGE.read_text(encoding="utf-8")
