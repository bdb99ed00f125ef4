import pytest

import limitpy as lp
from tests.cyclic.regions import one_way


@pytest.fixture(scope="session")
def one_way_result():
    return lp.shakedown(one_way(), gap=0.03)
