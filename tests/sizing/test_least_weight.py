"""Least-weight designs that are known from theory."""

import math

import pytest
from pytest import approx
from scipy.optimize import brentq

import limitpy as lp
from tests.sizing.structures import STEEL, member, one_member, portal, sizes, two_spans

SIMPLE, CANTILEVER = {"A": "pinned", "B": "roller"}, {"A": "fixed"}


@pytest.mark.parametrize(("side", "moment"), [(100, 1000 / 6), (200, 300)])
def test_the_portal_of_foulkes(side, moment):
    """The combined mechanism needs 6 Mp = 6 H + 4 V, and the sway 4 Mp = 6 H."""
    result = lp.design(portal(side))
    assert sizes(result) == approx([moment, moment], rel=2e-6)
    assert result.objective == approx(20 * moment, rel=2e-6)
    assert result.factor >= 1 and result.optimality_gap < 2e-6 and not result.local
    assert lp.verify(result.collapse)


def test_a_propped_cantilever_under_a_uniform_load():
    model = one_member({}, [5, 0], {"A": "fixed", "B": "roller"}, [{"member": "AB", "wy": -12}])
    assert sizes(lp.design(model)) == approx([12 * 25 / (6 + 4 * math.sqrt(2))], rel=2e-6)


def test_the_lighter_of_two_spans_is_fully_used_over_the_support():
    loads = {"load": [{"member": "AB", "at": 3, "fy": -90}, {"member": "BC", "at": 3, "fy": -30}]}
    result = lp.design(two_spans({"left": {}, "right": {}}, loads))
    assert sizes(result) == approx([90 * 6 / 4 - 30 * 6 / 12, 30 * 6 / 6], rel=1e-5)


def test_a_truss_keeps_only_the_bar_in_line_with_its_load():
    model = lp.Model(
        sections={"middle": {}, "side": {}},
        nodes={"O": [0, 0], "A": [-3, 4], "B": [0, 4], "C": [3, 4]},
        members={name: member(name, "middle" if name == "OB" else "side", type="bar") for name in ("OA", "OB", "OC")},
        supports=dict.fromkeys("ABC", "pinned"),
        loads={"load": [{"node": "O", "fy": -50}]},
        design={"sections": ["middle", "side"]},
    )
    result = lp.design(model)
    assert sizes(result) == [approx(50, rel=2e-6), 0]
    assert result.measure == "sum of Np x length" and "no strength in 'side'" in result.warnings[0]


def test_self_weight_follows_the_size():
    """Mp = (w + k Mp) L² / 8."""
    loads = [{"member": "AB", "wy": -10}, {"self_weight": 1.35}]
    result = lp.design(one_member({"Mp": 100, "weight": 1}, [12, 0], SIMPLE, loads))
    assert sizes(result) == approx([180 / (1 - 1.35 * 0.01 * 18)], rel=2e-6)
    assert result.limits[-1].cost == approx(result.objective - 180 * 12, rel=1e-5)


def test_every_corner_and_the_fixed_loads_alone_are_carried():
    loads = [{"member": "AB", "wy": -8}]
    model = one_member({}, [4, 0], SIMPLE, loads)
    for combination, load in [
        ({"fixed": {"load": 1}, "scaled": {"load": -0.5}}, 8),
        ({"scaled": {"load": [-3, 1]}}, 24),
    ]:
        assert sizes(lp.design(model.updated(combinations={"c": combination}))) == approx([2 * load], rel=2e-6)


@pytest.mark.slow
def test_of_many_corners_the_worst_is_found():
    """It is neither the first nor the last, with which the search starts."""
    loads = {f"p{k}": [{"member": "AB", "at": 2, "fy": (-1) ** k * 10 * k}] for k in range(1, 5)}
    model = one_member({}, [4, 0], SIMPLE, [{"member": "AB", "at": 2, "fy": -1}]).updated(
        loads=loads, combinations={"c": {"scaled": {"load": 1} | {name: [0, 1] for name in loads}}}
    )
    assert sizes(lp.design(model)) == approx([59], rel=2e-6)


@pytest.mark.parametrize(
    ("section", "moment", "local"),
    [
        ({"Mp": 10, "Np": 100}, 30 + 400 / 10, False),
        ({"Mp": 10, "Np": 100, "interaction": "elliptic"}, 50, False),
        ({"Np": 1000}, 30 / (1 - 0.4), True),
        ({"Np": 1000, "interaction": "none"}, 30, False),
    ],
)
def test_axial_force_interacts(section, moment, local):
    result = lp.design(one_member(section, [0, 3], CANTILEVER, [{"node": "B", "fx": 10, "fy": -400}]))
    assert sizes(result) == approx([moment], rel=2e-4 if local else 2e-6)
    assert result.local == local


def test_a_shape_is_enlarged_in_proportion():
    """A rectangle of b by 2b has M / Mp + (N / Np)² = 1."""
    section = {"shape": "rectangle", "b": 0.1, "h": 0.2, "material": "steel"}
    model = one_member(section, [0, 3], CANTILEVER, [{"node": "B", "fx": 10, "fy": -900}], **STEEL)
    width = brentq(lambda b: 30 / (235e3 * b**3) + (900 / (470e3 * b**2)) ** 2 - 1, 0.01, 1)
    found = lp.design(model).model.sections["s"]
    assert (found.b, found.h) == approx((width, 2 * width), rel=1e-4)


def test_a_bent_cantilever_in_space():
    model = one_member(
        {"Mp": 4, "Mp_weak": 1, "Tp": 2}, [2, 0, 0], CANTILEVER, [{"node": "B", "fy": 3, "fz": -5, "mx": 7}]
    )
    assert sizes(lp.design(model)) == approx([10 + 4 * 6 + 2 * 7], rel=2e-6)


def test_a_bound_and_its_price_and_cost():
    """With stronger columns the hinges form in the beam, and 2 Mc + 4 Mb = 1000."""
    result = lp.design(portal(design={"sections": {"column": {"min": 200}, "beam": {"max": 500}}}))
    assert sizes(result) == approx([200, 150], rel=2e-6)
    limits = {limit.name: limit[1:] for limit in result.limits}
    assert limits["min of section 'column'"] == approx((True, 2 * (12 - 8 / 2), 3600 - 10000 / 3), rel=1e-4)
    assert limits["max of section 'beam'"] == (False, 0, 0)
    assert limits["combination 'default'"][1] == approx(8 * 10 / 4, rel=1e-4)


def test_a_ratio():
    result = lp.design(portal(design={"ratios": [{"of": "column", "to": "beam", "min": 2}]}))
    assert sizes(result) == approx([250, 125], rel=2e-6)


def test_the_design_does_not_depend_on_the_units():
    model = portal(
        nodes={"B": [0, 6e3], "C": [8e3, 6e3], "D": [8e3, 0]},
        loads={"wind": [{"node": "B", "fx": 1e5}], "floor": [{"member": "BC", "at": 4e3, "fy": -1e5}]},
    )
    assert sizes(lp.design(model)) == approx([1e9 / 6] * 2, rel=2e-6)
