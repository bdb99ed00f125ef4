"""Hinges, diagrams and reactions of frames, against hand calculations."""

import math

import numpy as np
import pytest
from pytest import approx

import limitpy as lp


def beam(loads, supports=("pinned", "roller"), section=None, nodes=("A", "B"), length=6):
    return lp.collapse(
        lp.Model(
            sections={"s": section or {"Mp": 90}},
            nodes={"A": [0, 0], "B": [length, 0]},
            members={"m": {"nodes": list(nodes), "section": "s"}},
            supports={node: kind for node, kind in zip("AB", supports, strict=True) if kind},
            loads={"q": [{"member": "m"} | load for load in loads]},
        )
    )


def frame(nodes, members, supports, loads, **sections):
    members = {ends: {"nodes": list(ends), "section": "s"} | more for ends, more in members.items()}
    return lp.collapse(lp.Model(sections=sections, nodes=nodes, members=members, supports=supports, loads={"q": loads}))


def test_propped_cantilever():
    result = beam([{"wy": -10}], ("fixed", "roller"))
    x, w = 6 * (2 - math.sqrt(2)), (6 + 4 * math.sqrt(2)) * 90 / 36
    root, span = result.mechanism.hinges
    assert (root.member, root.node, root.position, root.point) == ("m", "A", 0, (0, 0))
    assert (span.node, span.position, span.point[0]) == (None, approx(x, rel=1e-4), approx(x, rel=1e-4))
    assert (root.rotation, span.rotation) == approx((-1 / x, 1 / x + 1 / (6 - x)), rel=1e-4)
    assert approx((-90, 90)) == (root.forces.M, span.forces.M)
    assert span.dissipation == approx(90 * span.rotation)
    assert result.mechanism.scaled_work == approx(30, rel=1e-4)
    assert result.mechanism.velocities["B"].rz == approx(1 / (6 - x), rel=1e-4)

    assert result.forces["m"].M.max == approx((90, x))
    assert result.forces["m"].M.min == approx((-90, 0))
    assert result.reactions["A"] == approx((0, 3 * w + 15, 0, 0, 0, 90))
    assert result.reactions["B"] == approx((0, 3 * w - 15, 0, 0, 0, 0))
    assert result.utilisation["m"] == approx(1, abs=2e-6)


def test_sagging_is_positive_whichever_way_the_member_runs():
    result = beam([{"at": 2, "fy": -1}], nodes=("B", "A"))
    [hinge] = result.mechanism.hinges
    assert (hinge.position, *hinge.point, hinge.rotation, hinge.forces.M) == approx((2, 4, 0, 3 / 4, 90))


def test_a_cubic_diagram_and_its_exact_peak():
    result = beam([{"wy": [0, -1]}])
    w, x, moment = result.forces.factor, np.linspace(0, 6, 7), result.forces["m"].M
    assert moment.at(x) == approx(w * x * (36 - x**2) / 36)
    assert moment.max == approx((w * 36 / (9 * math.sqrt(3)), 6 / math.sqrt(3)), rel=1e-9)
    assert moment.points()[1].max() == moment.max.value
    [hinge] = result.mechanism.hinges
    assert hinge.position == approx(6 / math.sqrt(3), abs=0.01)


def test_shear_jumps_at_a_point_load():
    forces = beam([{"at": 2, "fy": -1}]).forces["m"]
    assert (forces.V.at(2, before=True), forces.V.at(2), forces.V.at(6)) == approx((45, -22.5, -22.5))
    assert forces.at(1) == approx((0, 45, 0, 0, 45, 0))
    x, shear = forces.V.points()
    assert shear[x == 2] == approx([45, -22.5])
    assert (np.diff(forces.M.points()[0]) > 0).all()
    for off in (-0.1, 6.1, math.nan):
        with pytest.raises(lp.ModelError, match="runs from 0 to 6"):
            forces.M.at(off)


def test_hinges_on_both_sides_of_a_point_moment_stay_apart():
    result = beam([{"at": 3, "mz": 1}], ("fixed", "fixed"))
    assert result.upper == approx(180)
    sides = [hinge for hinge in result.mechanism.hinges if hinge.position == 3]
    assert [hinge.forces.M for hinge in sides] == approx([90, -90])
    assert sides[0].rotation > 0 > sides[1].rotation


def test_shear_slip():
    result = beam([{"at": 1, "fy": -1}], section={"Mp": 90, "Vp": 10})
    [hinge] = result.mechanism.hinges
    assert (hinge.rotation, hinge.forces.V, hinge.dissipation) == approx((0, 10, 10 * hinge.slip))


def test_combined_mechanism_of_a_portal():
    nodes = {"A": [0, 0], "B": [0, 4], "C": [8, 4], "D": [8, 0]}
    loads = [{"node": "B", "fx": 1}, {"member": "BC", "at": 4, "fy": -1}]
    result = frame(nodes, {"AB": {}, "BC": {}, "CD": {}}, {"A": "fixed", "D": "fixed"}, loads, s={"Mp": 100})
    mechanism, turn = result.mechanism, 1 / math.hypot(4, 4)
    turns = {hinge.point: abs(hinge.rotation) / turn for hinge in mechanism.hinges}
    assert turns == approx({(0, 0): 1, (4, 4): 2, (8, 4): 2, (8, 0): 1})
    assert mechanism.velocities["B"][:2] == approx((4 * turn, 0))
    assert (mechanism.dissipation, mechanism.fixed_work, mechanism.scaled_work) == approx((600 * turn, 0, 8 * turn))
    assert result.reactions["A"] == approx((-25, 25, 0, 0, 0, 100), rel=1e-5)
    assert result.reactions["D"] == approx((-50, 50, 0, 0, 0, 100), rel=1e-5)


@pytest.mark.parametrize(
    "section",
    [
        {"Mp": 90},
        {"Mp": 90, "Np": 900, "interaction": "elliptic"},
        {"Mp": 90, "Np": 900, "interaction": "parabolic"},
        {"shape": "rectangle", "b": 0.1, "h": 0.2, "material": "steel"},
    ],
)
def test_one_hinge_over_an_inner_support(section):
    model = lp.Model(
        materials={"steel": {"fy": 90_000}},
        sections={"s": section},
        nodes={"A": [0, 0], "B": [6, 0], "C": [12, 0]},
        members={ends: {"nodes": list(ends), "section": "s"} for ends in ("AB", "BC")},
        supports={"A": "pinned", "B": "roller", "C": "roller"},
        loads={"q": [{"member": "AB", "wy": -1}]},
    )
    span, support = lp.collapse(model).mechanism.hinges
    x = 6 * (math.sqrt(2) - 1)
    assert (span.position, support.node, support.rotation) == (approx(x, abs=0.01), "B", approx(-1 / (6 - x), rel=0.01))


def test_a_bar_is_one_entry_and_a_slack_cable_none():
    nodes = {"A": [-3, 0], "B": [0, 0], "C": [3, 0], "D": [0, 4]}
    members = {"AD": {"type": "cable"}, "BD": {"type": "bar", "section": "post"}, "CD": {"type": "cable"}}
    supports, loads = dict.fromkeys("ABC", "pinned"), [{"node": "D", "fx": 1}]
    result = frame(nodes, members, supports, loads, s={"Np": 50}, post={"Np": 80})
    [tie] = result.mechanism.hinges
    assert (tie.member, tie.node) == ("AD", None)
    assert (tie.position, tie.extension, tie.forces.N, tie.dissipation) == approx((2.5, 0.6, 50, 30))
    assert dict(result.utilisation) == approx({"AD": 1, "BD": 0.5, "CD": 0}, abs=1e-6)


def test_twist_against_no_capacity_is_not_a_hinge():
    nodes = {"A": [-2, 0, 0], "B": [4, 0, 0], "C": [0, -3, 0], "D": [0, 5, 0], "E": [0, 0, 0]}
    members, section = {f"{end}E": {} for end in "ABCD"}, {"Mp": 60, "Tp": 0, "interaction": "none"}
    result = frame(nodes, members, dict.fromkeys("ABCD", "fixed"), [{"node": "E", "fz": -1}], s=section)
    hinges = result.mechanism.hinges
    assert sorted(hinge.node for hinge in hinges) == list("ABCDEE")
    assert not any(hinge.twist for hinge in hinges)
    assert sorted(hinge.rotation for hinge in hinges if hinge.node == "E") == approx([1 / 3 + 1 / 5, 1 / 2 + 1 / 4])
    assert max(result.utilisation.values()) <= 1
    # The joint turns with the members that have no hinge there.
    turned = {hinge.member[0] for hinge in hinges if hinge.node == "E"}
    slopes = (1 / 5 if "C" in turned else -1 / 3, -1 / 4 if "A" in turned else 1 / 2)
    assert result.mechanism.velocities["E"][3:5] == approx(slopes)


def test_hinges_on_both_sides_of_a_column_stay_apart():
    nodes = {"A": [0, 0], "B": [4, 0], "C": [8, 0], "D": [4, 3]}
    members, supports = {"AB": {}, "BC": {}, "BD": {}}, {"A": "fixed", "C": "fixed", "D": ["ux", "rz"]}
    result = frame(nodes, members, supports, [{"node": "D", "fy": -1}], s={"Mp": 60})
    assert [hinge.rotation for hinge in result.mechanism.hinges] == approx([-0.25, 0.25, 0.25, -0.25])


def test_bending_with_torsion():
    nodes, section = {"A": [0, 0, 0], "B": [3, 0, 0], "C": [3, 2, 0]}, {"Mp": 100, "Tp": 50, "interaction": "elliptic"}
    result = frame(nodes, {"AB": {}, "BC": {}}, {"A": "fixed"}, [{"node": "C", "fz": -1}], s=section)
    [hinge] = result.mechanism.hinges
    assert (hinge.forces.M, hinge.forces.T, hinge.rotation, hinge.twist) == approx((-60, -40, -0.12, -0.32), rel=1e-4)
    assert result.reactions["A"] == approx((0, 0, 20, 40, -60, 0))
    assert result.forces["AB"].T.at(1.5) == approx(-40)
    assert result.utilisation["BC"] == approx(0.4)


def test_a_shaft_moves_without_any_translation():
    result = frame({"A": [0, 0, 0], "B": [2, 0, 0]}, {"AB": {}}, {"A": "fixed"}, [{"node": "B", "mx": 1}], s={"Tp": 5})
    [hinge] = result.mechanism.hinges
    assert (hinge.position, hinge.twist, hinge.forces.T) == approx((1, 0.5, 5))


def test_an_inclined_roller_reacts_along_its_normal_and_a_load_on_a_support_counts():
    result = beam([{"at": 3, "fy": -1}, {"at": 0, "fy": -2}], ("pinned", {"fix": "roller", "angle": 45}))
    assert result.reactions["B"][:2] == approx((-30, 30))
    assert result.reactions["A"][:2] == approx((30, 150))
    assert result.forces["m"].N.max.value == approx(-30)


def test_json_of_a_frame():
    data = beam([{"wy": -1}], ("fixed", "fixed")).to_dict()
    assert data["forces"]["members"]["m"].keys() == {"N", "M", "V"}
    moments = {"start": -90, "end": -90, "min": -90, "min_at": 0, "max": 90, "max_at": 3}
    assert data["forces"]["members"]["m"]["M"] == approx(moments)
    assert data["reactions"]["B"] == approx({"fx": 0, "fy": 120, "mz": -90})
    assert [hinge["rotation"] for hinge in data["mechanism"]["hinges"]] == approx([-1 / 3, 2 / 3, -1 / 3], rel=1e-4)
