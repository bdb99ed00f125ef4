"""What holds for every public slab function."""

import inspect
from math import inf, nan
from pathlib import Path

import pytest

from limitpy.classical import slabs

PAGE = Path(__file__).parents[2] / "docs" / "classical.md"
VALID = {
    "side": 4,
    "sides": 4,
    "columns": 4,
    "sharing": "halves",
    "outline": [[-1, -1], [1, -1], [0, 1]],
    "at": [0, 0],
    "support": lambda _: 1,
}


@pytest.mark.parametrize("name", slabs.__all__)
def test_every_number_and_keyword_is_checked(name):
    function = getattr(slabs, name)
    parameters = inspect.signature(function).parameters.values()
    valid = {p.name: VALID.get(p.name, 0.5) if p.default is p.empty else p.default for p in parameters}
    if "length" in valid:
        valid |= {key: 2 for key in ("length", "width") if key in valid}
    function(**valid)
    for key, value in valid.items():
        signed = key in ("x", "y", "growth") or (name, key) == ("capacity_yield_line", "angle")
        numbers = [nan, inf] if signed else [nan, inf, -1]
        for bad in ["unknown"] if isinstance(value, str) else numbers if isinstance(value, int | float) else []:
            with pytest.raises(ValueError, match=f"^{key} must be"):
                function(**valid | {key: bad})


@pytest.mark.parametrize("name", slabs.__all__)
def test_the_page_lists_every_function_with_its_arguments(name):
    arguments = ", ".join(inspect.signature(getattr(slabs, name)).parameters)
    assert f"`{name}({arguments})`" in PAGE.read_text(encoding="utf-8")
