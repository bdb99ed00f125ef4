"""Mechanisms are named as an engineer would name them."""

import pytest

import limitpy as lp
from limitpy.ranking.naming import mechanism_name
from tests.frames.simple import beam, chain, portal

SIDE, DOWN = {"node": "B", "fx": 1}, {"member": "BC", "at": 1, "fy": -1}
PITCHED = [[0, 0], [0, 1], [1, 1.5], [2, 1], [2, 0]]


@pytest.mark.parametrize(
    ("model", "name"),
    [
        (portal([SIDE]), "sway"),
        (portal([DOWN]), "beam BC"),
        (portal([SIDE, DOWN]), "combined: sway + beam BC"),
        (chain(PITCHED, {"A": "fixed", "E": "fixed"}, [{"node": "C", "fy": -1}]), "gable at C"),
        (beam("fixed", None, [{"node": "B", "fy": -1}]), "cantilever at B"),
        (beam("fixed", None, [{"node": "B", "fx": 1}], {"Mp": 1, "Np": 1, "interaction": "none"}), "axial yield of AB"),
        (chain([[0, 0], [1, 0], [3, 0]], {"A": "fixed", "C": "roller"}, [{"node": "B", "fy": -1}]), "beam AB to BC"),
        (
            chain(
                [[0, 0], [1, 1], [3, 0]],
                {"A": "pinned", "C": "pinned"},
                [{"node": "B", "fy": -1}],
                {"Np": 1},
                {"type": "bar"},
            ),
            "yield of bar AB",
        ),
    ],
)
def test_the_collapse_mechanism_is_named(model, name):
    assert mechanism_name(model, lp.collapse(model).certificate.proofs[0].mechanism) == name
