"""The optional constraints, against closed forms."""

import math

import pytest
from pytest import approx
from scipy.optimize import brentq, minimize_scalar

import limitpy as lp
from tests.sizing.structures import STEEL, member, one_member, sizes, two_spans, two_storeys

CANTILEVER, PUSH = {"A": "fixed"}, [{"node": "B", "fy": -100}]
PATTERNS = {
    "loads": {name: [{"member": name, "at": 3, "fy": -100}] for name in ("AB", "BC")},
    "combinations": {"c": {"scaled": {"AB": [0, 1], "BC": [0, 1]}}},
}


def test_two_spans_shake_down_at_96_over_19():
    result = lp.design(two_spans({"beam": {"EI": 1e4}}, design={"shakedown": True}, **PATTERNS))
    assert sizes(result) == approx([600 * 19 / 96], rel=2e-6)
    assert not result.local and result.checks[0].certified and result.checks[0].found >= 1
    assert result.limits[-1].name == "shakedown"
    assert result.limits[-1].cost == approx(12 * (600 * 19 / 96 - 100), rel=1e-4)


def test_alternating_plasticity_needs_the_first_yield_moment():
    model = one_member({"Mp": 15, "Me": 10, "EI": 1e3}, [2, 0], CANTILEVER, PUSH, {"shakedown": True})
    result = lp.design(model.updated(combinations={"c": {"scaled": {"load": [-1, 1]}}}))
    assert sizes(result) == approx([1.5 * 200], rel=2e-4)


def test_a_critical_factor_sizes_a_column_by_euler():
    model = one_member(
        {"Mp": 1, "EI": 50}, [0, 4], CANTILEVER, [{"node": "B", "fx": 1, "fy": -100}], {"critical_factor": 3}
    )
    result = lp.design(model)
    assert sizes(result) == approx([3 * 100 * 64 / math.pi**2 / 50], rel=2e-4)
    assert result.local and result.checks[0].found >= 3 and not result.checks[0].certified
    assert [limit.binds for limit in result.limits] == [False, True]


@pytest.mark.slow
def test_the_lightest_stepped_column():
    """Timoshenko: two steps of length 2 buckle when tan(2 k1) tan(2 k2) = k1 / k2."""
    model = lp.Model(
        sections={name: {"Mp": 1, "EI": 1} for name in ("lower", "upper")},
        nodes={"A": [0, 0], "B": [0, 2], "C": [0, 4]},
        members={"AB": member("AB", "lower"), "BC": member("BC", "upper")},
        supports=CANTILEVER,
        loads={"load": [{"node": "C", "fx": 0.01, "fy": -100}]},
        design={"sections": ["lower", "upper"], "critical_factor": 1},
    )

    def total(upper):
        lower = brentq(lambda k: math.tan(2 * upper) * math.tan(2 * k) - upper / k, 1e-3, math.pi / 4 - 1e-9)
        return 200 / upper**2 + 200 / lower**2

    assert lp.design(model).objective == approx(minimize_scalar(total, bounds=(0.3, 0.7)).fun, rel=5e-4)


def test_a_divergence_speed_sizes_the_torsional_stiffness():
    """A cantilever diverges at the pressure π² GJ / (4 L² b² c)."""
    wind = {"direction": [0, 1, 0], "speed": 20, "density": 1.25, "width": 2, "lift_slope": 0, "moment_slope": 0.5}
    section = {"Mp": 1, "EI": 1e4, "EI_weak": 1e4, "GJ": 100}
    loads = [{"member": "AB", "wind": wind}, {"node": "B", "fz": -1}]
    result = lp.design(one_member(section, [10, 0, 0], CANTILEVER, loads, {"divergence_speed": 50}))
    assert sizes(result) == approx([1.25 * 50**2 / 2 * 4 * 100 * 4 * 0.5 / math.pi**2 / 100], rel=5e-4)
    assert result.checks[0].found == approx(50, rel=5e-4) and result.checks[0].found >= 50


def test_a_strut_is_sized_against_buckling():
    section = {"shape": "circle", "d": 0.1, "material": "steel"}
    supports = {"A": "pinned", "B": ["ux"]}
    model = one_member(section, [0, 4], supports, PUSH, how={"type": "bar"}, stability="euler", **STEEL)
    result = lp.design(model)
    assert result.model.sections["s"].d == approx((100 * 16 * 64 / (math.pi**3 * 210e6)) ** 0.25, rel=1e-4)
    assert result.limits[-1].name == "member buckling"
    assert result.limits[-1].cost == approx(result.objective - 100 * 4, rel=1e-3)


def test_strong_columns_count_what_their_axial_force_leaves():
    """The two columns at a joint have 2 Mp, less a twentieth of their axial forces, of about 120 and 240."""
    plain = sizes(lp.design(two_storeys({}, {}, {"strong_columns": 3})))
    assert 2 * plain[0] == approx(3 * plain[1], rel=1e-5)
    model = two_storeys({"Mp": 1, "Np": 20}, {}, {"strong_columns": 3}).updated(loads={"wind": []})
    column, beam = sizes(lp.design(model))
    assert (2 * column - 360 / 20, beam) == approx((3 * beam, 40 * 36 / 16), rel=1e-5)


def test_strong_columns_are_checked_in_a_design_that_was_scaled_up():
    result = lp.design(two_storeys({}, {}, {"strong_columns": 3}), time_limit=1e-9)
    column, beam = (section.size for section in result.sections.values())
    assert result.factor >= 1 and 2 * column >= 3 * beam * (1 - 1e-4)
