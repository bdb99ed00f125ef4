"""What supports hold and what sections carry."""

import math

import numpy as np
import pytest

SI = {"length": "m", "force": "kN"}
MATERIALS = {
    "steel": {"fy": "235 MPa", "E": "200 GPa", "nu": 0.25, "unit_weight": 78.5},
    "concrete": {"fc": "20 MPa"},
}
SPACE = {"A": [0, 0, 0], "B": [0, 0, 4], "C": [6, 0, 4], "D": [6, 0, 0]}


def directions(model, node="D"):
    return np.array([direction for direction, _ in model.restraints(node)])


@pytest.mark.parametrize(
    ("fix", "plane", "space"),
    [
        ("fixed", [0, 1, 5], range(6)),
        ("pinned", [0, 1], [0, 1, 2]),
        ("roller", [1], [2]),
        (["rz", "ux"], [0, 5], [0, 5]),
    ],
)
def test_plain_supports_hold_global_directions(portal, fix, plane, space):
    assert (directions(portal(supports={"D": fix})) == np.eye(6)[plane]).all()
    assert (directions(portal(supports={"D": fix}, nodes=SPACE)) == np.eye(6)[list(space)]).all()
    assert portal().restraints("B") == ()


@pytest.mark.parametrize("tilt", [{"angle": 30}, {"angle": -330}, {"normal": [-1, math.sqrt(3)]}])
def test_a_roller_on_a_slope_pushes_along_its_normal(portal, tilt):
    model = portal(supports={"D": {"fix": "roller", **tilt}})
    assert directions(model)[0] == pytest.approx([-0.5, math.sqrt(3) / 2, 0, 0, 0, 0])


def test_a_right_angle_is_exact(portal):
    assert directions(portal(supports={"D": {"fix": "roller", "angle": 90}})).tolist() == [[-1, 0, 0, 0, 0, 0]]


@pytest.mark.parametrize("normal", [[1, 2, 2], [3, 0, 0], [-3, 0, 0], [0, 3, 0], [0, 0, -3]])
def test_a_tilted_support_has_right_handed_axes_and_lifts_off_along_its_normal(portal, normal):
    model = portal(nodes=SPACE, supports={"D": {"fix": "fixed", "normal": normal, "uplift": True}})
    held = directions(model)
    assert held @ held.T == pytest.approx(np.eye(6))
    assert np.linalg.det(held[:3, :3]) == pytest.approx(1)
    assert held[2, :3] == pytest.approx(np.array(normal) / 3)
    assert [one_way for _, one_way in model.restraints("D")] == [False, False, True, False, False, False]


def test_defaults_of_a_section_given_by_capacities(portal):
    found = portal(sections={"s": {"Np": 900, "Vp": 50, "Tp": 0, "EI": 7}}).capacities("s")
    assert (found.Mp, found.Mp_neg, found.Np, found.Nc, found.Vp_weak, found.Tp) == (100, 100, 900, 900, 50, 0)
    assert (found.Mp_weak, found.interaction, found.EI) == (math.inf, "linear", 7)
    assert found.weight is found.Me is found.EA is found.surface is None


@pytest.fixture
def shaped(portal):
    def build(**section):
        section = {"Mp": None, "material": "steel"} | section
        return portal(units=SI, materials=MATERIALS, sections={"s": section}).capacities("s")

    return build


def test_a_rectangle_follows_the_textbook(shaped):
    b, h, fy = 0.1, 0.2, 235e3
    found = shaped(shape="Rectangle", b="100 mm", h="200 mm")
    assert (found.Mp, found.Mp_weak, found.Me) == pytest.approx(
        (fy * b * h**2 / 4, fy * h * b**2 / 4, fy * b * h**2 / 6)
    )
    assert (found.Np, found.weight, found.EI) == pytest.approx((fy * b * h, 78.5 * b * h, 200e6 * b * h**3 / 12))
    assert found.interaction == "section"
    assert found.surface is not None


@pytest.mark.parametrize(
    ("section", "area"),
    [
        ({"shape": "circle", "d": 0.2}, math.pi * 0.01),
        ({"shape": "tube", "d": 0.2, "t": 0.01}, math.pi * (0.1**2 - 0.09**2)),
        ({"shape": "box", "b": 0.1, "h": 0.2, "t": 0.01}, 0.02 - 0.08 * 0.18),
        ({"shape": "i", "b": 0.1, "h": 0.2, "tw": 0.01, "tf": 0.02}, 0.004 + 0.0016),
        ({"shape": "tee", "b": 0.1, "h": 0.2, "tw": 0.01, "tf": 0.02}, 0.002 + 0.0018),
        ({"shape": "polygon", "points": [[0, 0], [4, 0], [0, 3]], "holes": [[[1, 1], [2, 1], [1, 2]]]}, 5.5),
        ({"shape": "IPE 300"}, 2 * 0.15 * 0.0107 + 0.2786 * 0.0071 + (4 - math.pi) * 0.015**2),
    ],
)
def test_each_shape_gets_its_dimensions(shaped, section, area):
    assert shaped(**section, interaction="none").Np == pytest.approx(235e3 * area)


def test_a_stated_capacity_overrides_the_shapes_both_ways(shaped):
    found = shaped(shape="rectangle", b=0.1, h=0.2, interaction="linear", Mp=90)
    assert (found.Mp, found.Mp_neg, found.Me, found.Np) == pytest.approx((90, 90, 90, 4700))
    assert found.surface is None


def test_reinforced_concrete_follows_the_stress_block(shaped):
    beam = {"shape": "reinforced-concrete", "b": 0.3, "h": 0.5, "material": "concrete", "steel": "steel"}
    beam["bars"] = [{"at": [0, -0.2], "diameter": "32 mm"}]
    tension = 235e3 * math.pi * 0.016**2
    found = shaped(**beam)
    assert found.Mp == pytest.approx(tension * (0.45 - tension / (2 * 0.3 * 20e3)))
    assert shaped(**beam, interaction="none", Mp=70).Mp_neg == found.Mp_neg < 70
