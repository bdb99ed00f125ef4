"""The slopes from the mechanism, against closed forms and against solving again."""

import json
import math
import pickle

import pytest

import limitpy as lp
from limitpy.cli import run
from tests.joined.structures import infilled, ribbed
from tests.studies.beams import beam
from tests.walls.panels import box, concrete, held, line, punch, soil, wall

STEP = 2e-3


def portal(column, rafter, **more):
    return lp.Model(
        sections={"column": column, "rafter": rafter},
        nodes={"A": [0, 0], "B": [0, 4], "C": [7, 4], "D": [7, 0]},
        members={
            "AB": {"nodes": ["A", "B"], "section": "column"},
            "BC": {"nodes": ["B", "C"], "section": "rafter"},
            "CD": {"nodes": ["C", "D"], "section": "column"},
        },
        supports={"A": "fixed", "D": "pinned"},
        loads={
            "dead": [{"node": "C", "fy": -150}, {"member": "BC", "wy": -6}],
            "live": [{"member": "BC", "wy": -9}, {"member": "BC", "at": 2, "fy": -10}],
            "wind": [{"node": "B", "fx": 22}],
        },
        combinations={"all": {"fixed": {"dead": 1.2}, "scaled": {"live": 1.5, "wind": 1}}},
        **more,
    )


def by_differences(model, path, value, step=STEP, gap=1e-8):
    """The relative slope of the middle of the bracket."""
    rows = lp.study(model, vary={path: [value * (1 - step), value * (1 + step)]}, gap=gap, workers=0)
    low, high = (row["lower"] + row["upper"] for row in rows)
    return (high - low) / (high + low) / step


def assert_agree(model, paths=None, tolerance=1e-3, gap=1e-8, step=STEP):
    found = lp.collapse(model, gap=gap).sensitivities
    for path in paths or [path for path, each in found.items() if each.kind in ("capacity", "case")]:
        expected = by_differences(model, path, found[path].value, step, gap)
        assert found[path].relative == pytest.approx(expected, abs=tolerance), path
    return found


def test_a_fixed_beam_has_the_slopes_of_its_formula():
    result = lp.collapse(beam().updated(sections={"beam": {"Mp_neg": 120}}))  # 8 (Mp + Mp_neg) / (w L²)
    found = result.sensitivities
    assert found.unique and not found.remarks
    assert found["sections.beam.Mp"].slope == pytest.approx(8 / 640, rel=1e-5)
    assert found["sections.beam.Mp_neg"][1:] == pytest.approx((120, 8 / 640, 0.6), rel=1e-5)
    assert (found["members.AB"].relative, found["loads.floor"].slope) == pytest.approx((1, -2.5), rel=1e-5)
    assert pickle.loads(pickle.dumps(found)).to_dict() == json.loads(json.dumps(found.to_dict()))
    with pytest.raises(KeyError, match=r"Did you mean 'sections\.beam\.Mp'"):
        found["sections.beam.mp"]


@pytest.mark.parametrize("rule", ["none", "linear", "parabolic", "elliptic", "aisc"])
@pytest.mark.slow
def test_each_rule_agrees_with_differences(rule):
    model = portal({"Mp": 130, "Np": 700, "Nc": 500, "interaction": rule}, {"Mp": 110, "Mp_neg": 150})
    found = assert_agree(model)
    assert found.unique
    assert (found["sections.column.Nc"].relative > 0.01) == (rule != "none")


@pytest.mark.slow
@pytest.mark.parametrize("rule", ["linear", "elliptic", "aisc"])
def test_shear_that_interacts_agrees_with_differences(rule):
    rafter = {"Mp": 110, "Vp": 160, "interaction": rule, "shear_interaction": True}
    assert assert_agree(portal({"Mp": 170}, rafter))["sections.rafter.Vp"].relative > 0.01


@pytest.mark.slow
def test_a_space_frame_agrees_with_differences():
    model = lp.Model(
        sections={"bent": {"Mp": 100, "Mp_weak": 40, "Tp": 70, "Np": 300, "interaction": "elliptic"}},
        nodes={"A": [0, 0, 0], "B": [3, 0, 0], "C": [3, 2, 0]},
        members={name: {"nodes": list(name), "section": "bent"} for name in ("AB", "BC")},
        supports={"A": "fixed"},
        loads={"down": [{"node": "C", "fz": -10}], "across": [{"node": "B", "fx": 30, "fy": 15}]},
    )
    found = assert_agree(model)
    assert min(found[f"sections.bent.{key}"].relative for key in ("Mp_weak", "Mp", "Tp", "Np")) > 0.001


@pytest.mark.parametrize("rule", ["section", "en1993"])
@pytest.mark.slow
def test_the_capacities_of_a_shape_add_up_to_the_slope_by_its_yield_stress(rule):
    column = {"shape": "i", "b": 0.15, "h": 0.25, "tw": 0.006, "tf": 0.01, "material": "steel", "interaction": rule}
    model = portal(column, {"Mp": 170}, materials={"steel": {"fy": 2e5}})
    found = lp.collapse(model).sensitivities
    total = sum(each.relative for path, each in found.items() if path.startswith("sections.column."))
    assert total == pytest.approx(by_differences(model, "materials.steel.fy", 2e5, gap=1e-7), abs=1e-3)
    assert found["sections.column.Np"].relative > 0.01


@pytest.mark.slow
def test_single_loads_and_members_agree_with_differences():
    model = portal({"Mp": 130}, {"Mp": 110})
    found = lp.collapse(model).sensitivities
    assert found["loads.live.2"].relative == pytest.approx(by_differences(model, "loads.live.2.fy", -10), abs=1e-3)
    apart = model.updated(sections={"left": {"Mp": 130}}, members={"AB": {"section": "left"}})
    assert found["members.AB"].relative == pytest.approx(by_differences(apart, "sections.left.Mp", 130), abs=1e-3)


def test_a_hinge_on_a_flat_face_shares_its_work_by_the_forces():
    """The foot of a post has λ (100 / Np + 40 / Mp) = 1."""
    post = beam().updated(
        sections={"beam": {"Np": 400}}, supports={"B": None}, loads={"floor": [{"node": "B", "fx": 100, "fy": -5}]}
    )
    found = lp.collapse(post).sensitivities
    assert [found[f"sections.beam.{key}"].relative for key in ("Np", "Mp")] == pytest.approx([1 / 3, 2 / 3], rel=1e-4)


def two_spans(second, **more):
    return beam().updated(
        nodes={"C": [16, 0]},
        members={"BC": {"nodes": ["B", "C"], "section": "beam"}},
        supports={"C": "fixed"},
        loads={"other": [{"member": "BC", "wy": -second}]},
        **more,
    )


def test_a_tie_is_reported_and_a_near_miss_is_not():
    tied = lp.collapse(two_spans(10)).sensitivities
    assert tied.unique is False and "yield without a hinge" in tied.remarks[0]
    assert lp.collapse(two_spans(9.9)).sensitivities.unique
    apart = {"one": {"scaled": {"floor": 1}}, "two": {"scaled": {"other": 1}}}
    assert "may govern as well" in lp.collapse(two_spans(10, combinations=apart)).sensitivities.remarks[0]


def test_a_case_that_is_split_by_span_keeps_its_name():
    loads = {"floor": [{"member": "AB", "wy": -10}, {"member": "BC", "wy": -5}], "other": None}
    pattern = {"all": {"scaled": {"floor": 1}, "by_span": ["floor"]}}
    found = lp.collapse(two_spans(1).updated(loads=loads, combinations=pattern)).sensitivities
    loads = {path: each.relative for path, each in found.items() if path.startswith("loads")}
    assert loads == pytest.approx({"loads.floor": -1, "loads.floor.1": -1, "loads.floor.2": 0}, abs=1e-6)


def test_there_are_none_without_an_upper_bound():
    assert lp.collapse(beam().updated(supports={"A": "pinned", "B": None})).sensitivities is None


def slab(edges, strength, **keys):
    outline = box(0, 0, 4, 3)
    loads = {"floor": [{"slab": "s", "pressure": 5}], "wall": [{"slab": "s", "along": [[2, 0], [2, 3]], "w": 2}]}
    return lp.Model(slabs={"s": {"outline": outline, "edges": edges, "strength": strength} | keys}, loads=loads)


def test_a_one_way_slab_has_the_slopes_of_a_beam():
    """The free moment is 5 × 4²/8 + 2 × 4/4 = 12."""
    model = slab(["free", "clamped"] * 2, {"mx": 10, "my": 4, "mx_top": 14, "my_top": 4})
    found = lp.collapse(model, gap=0.02).sensitivities
    slopes = [found[f"slabs.s.strength.{key}"].slope for key in ("mx", "mx_top", "my", "my_top")]
    assert slopes == pytest.approx([1 / 12, 1 / 12, 0, 0], abs=2e-3)
    assert found["loads.wall"].relative == pytest.approx(-2 / 12, abs=5e-3)
    assert found.unique is None and "within the gap" in found.remarks[0]


@pytest.mark.slow
def test_a_two_way_slab_with_a_zone_agrees_with_differences():
    zone = {"outline": box(0, 0, 1, 3), "strength": {"m": 14, "m_top": 20}}
    model = slab(["simple"] * 3 + ["clamped"], {"mx": 10, "my": 6, "m_top": 8}, zones=[zone])
    paths = ["slabs.s.strength.mx", "slabs.s.strength.my", "slabs.s.zones.1.strength.mx_top", "loads.wall"]
    assert_agree(model, paths, tolerance=0.02, gap=0.005, step=0.1)


@pytest.mark.slow
def test_a_punch_has_the_slopes_of_prandtls_formula():
    def bearing(phi):
        tan = math.tan(math.radians(phi))
        return (math.exp(math.pi * tan) * math.tan(math.radians(45 + phi / 2)) ** 2 - 1) / tan

    found = lp.collapse(punch(c=2, phi=15, width=7, depth=3), gap=0.02).sensitivities
    assert found["walls.w.strength.c"].slope == pytest.approx(bearing(15), rel=0.02)
    assert found["walls.w.strength.phi"].slope == pytest.approx(bearing(15.5) * 2 - bearing(14.5) * 2, rel=0.04)


@pytest.mark.slow
def test_the_layers_of_a_field_have_the_slopes_of_the_capacities_that_they_hold():
    mesh = {"limitpy_field": 1, "vertices": box(0, 0, 4, 3), "triangles": [[0, 1, 2], [0, 2, 3]]}
    layers = {"mx": [10, 10], "my": [4, 4], "mx_top": [14, 14], "my_top": [4, 4]}
    found = lp.collapse(slab(["free", "clamped"] * 2, {}, field=mesh | layers), gap=0.02).sensitivities
    assert [found[f"slabs.s.strength.{key}"].relative for key in layers] == pytest.approx(
        [10 / 24, 0, 14 / 24, 0], abs=0.01
    )
    bars, supports = mesh | {"ftx": [1, 1], "fty": [2, 2]}, [held([0, 0], [4, 0])]
    tie = wall(box(0, 0, 4, 3), {"criterion": "concrete", "fc": 20}, supports, [line([0, 3], [4, 3], wy=1)], field=bars)
    found = lp.collapse(tie).sensitivities
    paths = "walls.w.strength.ftx", "walls.w.strength.fty", "walls.w.strength.fc"
    assert [found[path].relative for path in paths] == pytest.approx([0, 1, 0], abs=0.01)


def pressed(strength, wy):
    supports = [held([0, 0], [1, 0], fix=["uy"]), held([0, 0], [0, 1], fix=["ux"])]
    return lp.collapse(wall(box(0, 0, 1, 1), strength, supports, [line([0, 1], [1, 1], wy=wy)])).sensitivities


def test_a_block_has_the_slopes_of_its_uniaxial_strength():
    """Mohr–Coulomb crushes at 2c cos φ / (1 − sin φ), whose logarithm rises at 1 / cos φ."""
    pulled = pressed(concrete(20, 1, 2), 1)
    assert [pulled[f"walls.w.strength.{key}"].slope for key in ("fc", "ftx", "fty")] == pytest.approx(
        [0, 0, 1], abs=2e-3
    )
    friction = pressed(soil(2, 30), -1)["walls.w.strength.phi"]
    assert friction.relative == pytest.approx(math.radians(30) / math.cos(math.radians(30)), rel=0.01)


@pytest.mark.slow
def test_a_rib_and_its_slab_share_the_slope():
    model = ribbed(Mp=0.5)
    result = lp.collapse(model, gap=0.02)
    found = result.sensitivities
    assert result.upper == pytest.approx(12, rel=0.02)  # 8 (m + Mp)
    assert (found["sections.rib.Mp"].slope, found["slabs.slab.strength.mx"].slope) == pytest.approx((8, 8), rel=0.03)
    assert found["loads.load"].relative == pytest.approx(-1)


@pytest.mark.slow
def test_an_infilled_frame_agrees_with_differences():
    paths = ["sections.frame.Mp", "walls.panel.strength.fy", "loads.wind"]
    assert_agree(infilled(0.3), paths, tolerance=0.02, gap=0.005, step=0.1)


def test_the_command_shows_them_as_estimates(tmp_path, capsys):
    beam().save(file := str(tmp_path / "beam.yaml"))
    assert run(["collapse", file, "--sensitivities"]) == 0
    text = capsys.readouterr().out
    assert "(estimates)" in text and ["sections.beam.Mp", "80", "0.025", "+1.0000"] in map(str.split, text.splitlines())
    run(["collapse", file, "--sensitivities", "--json"])
    data = json.loads(capsys.readouterr().out)["sensitivities"]
    assert data["estimate"] and data["of"]["loads.floor"]["slope"] == pytest.approx(-2)
