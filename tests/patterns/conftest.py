"""Slabs of unit strength under a unit load, and the best of a pattern on them without the bracket."""

import pytest

import limitpy as lp
from limitpy.patterns import Fitting

SQUARE = [[0, 0], [1, 0], [1, 1], [0, 1]]


@pytest.fixture
def slab():
    def build(pattern=None, load=None, **words):
        floor = {"outline": SQUARE, "edges": "simple", "strength": {"m": 1, "m_top": 1}} | words
        loads = {"live": [{"slab": "floor"} | (load or {"pressure": 1})]}
        return lp.Model(slabs={"floor": floor}, loads=loads, patterns={"mine": pattern} if pattern else {})

    return build


@pytest.fixture
def fitted():
    def fit(model):
        fitting = Fitting(model, "mine", list(model.combinations))
        fitting.optimise(lambda: False)
        return fitting.best.upper.factor, fitting.best.parameters, " ".join(fitting.warnings())

    return fit
