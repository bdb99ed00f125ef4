"""Domains that are open, flat or empty, or that touch the origin."""

import numpy as np
import pytest

import limitpy as lp
from tests.domain.structures import column, nested, same_corners, slab, swaying
from tests.frames.simple import chain

PUSH, DOWN, HEAT = [{"node": "B", "fx": 1}], [{"node": "B", "fy": -1}], [{"member": "AB", "temperature": 40}]


def hung(first, second, kind="cable"):
    """B hangs from two members at right angles, along x and y, each with a capacity of 1."""
    loads = {"a": [{"node": "B"} | first], "b": [{"node": "B"} | second]}
    return chain([[-1, 0], [0, 0], [0, 1]], {"A": "pinned", "C": "pinned"}, loads, {"Np": 1}, {"type": kind})


def solved(model, **options):
    result = lp.domain(model, **options)
    assert result.status == "converged", result.message
    nested(result)
    return result


def test_an_unlimited_force_leaves_a_strip():
    result = solved(column({"Mp": 2}))
    assert not result.boundaries["collapse"].closed
    assert sorted(side.kind for side in result.sides) == ["mechanism", "mechanism", "open", "open"]
    assert [result.classify(n, m) for n, m in [(2, 1.99), (1e9, 2.1), (1e9, 0)]] == ["safe", "unsafe", "undecided"]
    assert "is open: towards (1, 0) or (-1, 0)" in result.remarks[0].replace("(-1, 0) or (1, 0)", "(1, 0) or (-1, 0)")


def test_cases_that_cancel_leave_a_slanting_strip():
    result = solved(column({"Mp": 2}, a=PUSH, b=[{"node": "B", "fx": -3}]))
    assert result.along(1, 1) == pytest.approx((1, 1), rel=1e-3)
    assert result.classify(30, 10) == "safe"
    assert "(1, 0.333)" in result.remarks[0]


def test_a_long_thin_domain_is_followed_to_its_ends():
    result = solved(hung({"fx": 1}, {"fx": -1, "fy": -0.005}, "bar"))
    assert result.boundaries["collapse"].closed
    same_corners(result.outer, [(201, 200), (199, 200), (-201, -200), (-199, -200)], 0.05)


@pytest.mark.slow
def test_a_capacity_written_as_huge_spoils_no_digits():
    result = solved(column({"Mp": 2, "Nc": 5, "Np": 1e12, "interaction": "none"}))
    assert result.along(1, 0) == pytest.approx((5, 5))
    assert result.along(-1, 1) == pytest.approx((2, 2), rel=1e-3)


def test_temperature_makes_no_difference():
    result = solved(column({"Mp": 2}, wind=PUSH, heat=HEAT))
    assert (result.classify(1.99, 1e12), result.classify(-2.01, 0)) == ("safe", "unsafe")
    assert "'heat' makes no difference" in result.remarks[0]


@pytest.mark.parametrize("other", [HEAT, pytest.param(DOWN, marks=pytest.mark.slow)])
def test_a_structure_that_never_collapses(other):
    result = lp.domain(column({"Mp": 2}, a=HEAT, b=other))
    assert (result.status, result.inner, result.gap) == ("unbounded", (), None)
    assert "never collapses" in result.message


def test_cables_put_the_origin_at_a_corner():
    result = solved(hung({"fx": 1}, {"fy": -1}))
    same_corners(result.outer, [(0, 0), (1, 0), (1, 1), (0, 1)])
    assert [result.classify(*p) for p in [(0.5, 0.5), (-0.01, 0.5)]] == ["safe", "unsafe"]
    assert "origin is on the boundary" in result.remarks[0]


@pytest.mark.parametrize("size", [1.0, pytest.param(1e-5, marks=pytest.mark.slow)])
def test_a_wedge_is_found_although_every_axis_is_a_mechanism(size):
    """The cables carry 2a − b and 2b − a."""
    result = solved(hung({"fx": 2 * size, "fy": size}, {"fx": -size, "fy": -2 * size}))
    corners = [(0, 0), (2 / 3, 1 / 3), (1, 1), (1 / 3, 2 / 3)]
    same_corners(np.array(result.outer) * size, corners, 1e-5)
    assert result.classify(0.6 / size, 0.35 / size) == "safe"


def test_a_case_that_nothing_resists_flattens_the_domain():
    loads = {"down": [{"member": "AB", "wy": -1}], "along": PUSH}
    result = solved(chain([[0, 0], [1, 0]], {"A": "roller", "B": "roller"}, loads))
    same_corners(result.inner, [(-8, 0), (8, 0)], 1e-3)
    assert [result.classify(*p) for p in [(7, 0), (9, 0), (1, 1e-3)]] == ["safe", "unsafe", "unsafe"]


def test_a_mechanism_in_every_direction(tmp_path):
    result = lp.domain(hung({"fx": 1}, {"fy": -1}), quadrants=[3])
    assert result.status == "mechanism" and "moves freely" in result.message
    result.save(tmp_path / "saved")
    assert lp.verify(tmp_path / "saved").ok


def test_fixed_loads_that_overload(tmp_path):
    more = {"dead": [{"member": "BC", "at": 1, "fy": -5}]}
    result = lp.domain(swaying(more=more, combinations={"c": {"fixed": {"dead": 1}, "scaled": {"H": 1, "V": 1}}}))
    assert result.status == "overloaded" and "79.9" in result.message
    assert result.classify(0, -3) == "undecided"
    result.save(tmp_path / "saved")
    assert lp.verify(tmp_path / "saved").ok


@pytest.mark.slow
def test_a_slab_without_top_steel_takes_no_uplift():
    """The moment at midspan, q/8 + w/4, lies between 0 and 1, and that near the supports has the sign of q + w."""
    loads = {"q": {"pressure": 1}, "w": {"along": [[0.5, 0], [0.5, 1]], "w": 1}}
    model = slab({"m": 1, "m_top": 0}, loads, edges=["symmetry", "simple", "symmetry", "simple"])
    result = solved(model, gap=0.15)
    points = [(3, 1), (6, -2), (-1, 2), (-1, -0.2), (6, -4), (6, 2)]
    assert [result.classify(*point) for point in points] == ["safe"] * 3 + ["unsafe"] * 3
