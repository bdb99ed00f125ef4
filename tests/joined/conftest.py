import pytest

import limitpy as lp
from tests.joined.structures import WIND, infilled, on_columns, ribbed


@pytest.fixture(scope="session")
def rib():
    """The slab folds with its rib at a factor of 12."""
    return lp.collapse(ribbed(Mp=0.5), gap=0.02)


@pytest.fixture(scope="session")
def sway():
    """Eight hinges of 0.05 in columns with heads, 2 high."""
    return lp.collapse(on_columns({"Mp": 0.05, "Mp_weak": 0.05}, WIND, height=2, head=[0.3, 0.3]))


@pytest.fixture(scope="session")
def panel():
    """The panel shears for 2, and four hinges add 0.2."""
    return lp.collapse(infilled(0.05))
