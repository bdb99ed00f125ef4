"""Fields of capacities: their files, and the bounds that `collapse` and the verifier find with them."""

import json
import pickle
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import limitpy as lp
from limitpy.verify import check

CORNERS = [[0, 0], [2, 0], [2, 1], [0, 1]]
MESH = {"limitpy_field": 1, "vertices": CORNERS, "triangles": [[0, 1, 2], [0, 3, 2]]}


def along_x(left, right):
    """A linear function of x on the two triangles."""
    return [[left, right, right], [left, left, right]]


def field(mx, **others):
    return MESH | {"mx": mx, "my": [1, 1], "mx_top": [1, 1], "my_top": [1, 1]} | others


def strip(capacities, **slab):
    words = {"outline": CORNERS, "edges": ["symmetry", "simple", "symmetry", "simple"], "field": capacities}
    return {"slabs": {"s": words | slab}, "loads": {"q": [{"slab": "s", "pressure": 1}]}}


@pytest.fixture(scope="module")
def tapered():
    return lp.collapse(lp.Model(**strip(field(along_x(1, 9)))), gap=0.01)


def test_a_tapered_strip_hinges_off_its_middle(tapered):
    # The least of (1 + 4x) / (x (2 − x) / 2) is (√1 + √9)² / 2, at x = 1/2.
    assert tapered.lower <= 8 <= tapered.upper <= 8.08
    assert tapered.sensitivities["slabs.s.strength.mx"].slope == approx(8 / 3, rel=0.1)
    assert tapered.forces["s"].at(0.5, 0.5).utilisation == approx(1, abs=0.02)
    assert tapered.mechanism.dissipation == approx(tapered.upper * tapered.mechanism.scaled_work, rel=1e-5)


def test_a_parabola_of_capacity_is_used_in_full():
    parabola = [[0, 1, 1, 0, 0, 0], [0, 0, 1, 0, 1, 0]]  # x (2 − x) / 2
    result = lp.collapse(lp.Model(**strip(field(np.add(parabola, 1e-3).tolist()))), gap=0.01)
    assert result.lower <= 1.002 <= result.upper <= 1.012


def test_a_tie_yields_where_its_bars_are_fewest():
    bars = MESH | {"ftx": along_x(3, 2), "fty": [1, 1]}
    wall = {"outline": CORNERS, "thickness": 0.5, "strength": {"criterion": "concrete", "fc": 10}, "field": bars}
    wall["supports"] = [{"along": [[0, 0], [0, 1]], "fix": ["ux", "uy"]}]
    model = lp.Model(walls={"w": wall}, loads={"p": [{"wall": "w", "along": [[2, 0], [2, 1]], "wx": 1}]})
    result = lp.collapse(model, gap=0.01)
    assert result.lower <= 1 <= result.upper <= 1.01
    assert result.to_dict()["status"] == "converged"
    assert result.sensitivities["walls.w.strength.ftx"].slope == approx(0.5, rel=0.02)


@pytest.mark.parametrize(("mx", "fault"), [(along_x(0.9, 9), "exceed the strength"), (along_x(1.2, 9), "upper")])
def test_the_verifier_reads_the_field(tapered, mx, fault):
    verdict = check(replace(tapered.certificate, model=lp.Model(**strip(field(mx)))))
    assert fault in " ".join(verdict.problems)


def test_the_verifier_refuses_a_mesh_that_crosses_the_field(tapered):
    other = field([1, 1], triangles=[[0, 1, 3], [1, 2, 3]])
    assert "cuts through" in " ".join(check(replace(tapered.certificate, model=lp.Model(**strip(other)))).problems)


def test_a_model_keeps_its_field_beside_it_and_a_result_within_it(tapered, tmp_path):
    tapered.model.save(tmp_path / "m.yaml")
    [beside] = tmp_path.glob("m.s-*.json")
    model = lp.load(tmp_path / "m.yaml")
    assert model == tapered.model == pickle.loads(pickle.dumps(model))
    with pytest.raises(lp.ModelError, match="would be lost"):
        model.save(beside)
    tapered.save(tmp_path / "m.result")
    beside.unlink()
    assert lp.verify(tmp_path / "m.result")


@pytest.mark.parametrize(
    ("text", "says"),
    [
        (None, "no such file"),
        ('{"limitpy_field": 1,\n', "not JSON at line 2"),
        ("[1]", "not a field"),
        (field([1, -1]), "'mx' is negative in triangle 1"),
        (field([1]), "1 rows for 2 triangles"),
        (field([[1, 2], [1, 2]]), "1 or 3 or 6 numbers"),
        (field([1, float("nan")]), "not finite"),
        (field([1, 1], mz=[1, 1]), "unknown key"),
        (field([1, 1], units={"length": "m", "force": "kN"}), "units are not the model's"),
        (field([1, 1], triangles=[[0, 1, 2], [0, 3, 4]]), "vertex that is not there"),
        (field([1, 1], triangles=[[0, 1, 2], [0, 1, 3]]), "overlap"),
        (field([1, 1], triangles=[[0, 1, 2], [0, 0, 3]]), "no area"),
        (field([1, 1], vertices=[[0, 0], [2, 0], [2, 1], [0, 0.9]]), "does not cover"),
    ],
)
def test_a_bad_field_is_refused_with_its_line(tmp_path, text, says):
    (tmp_path / "m.json").write_text(json.dumps({"limitpy": 1} | strip("f.json"), indent=1))
    if text:
        (tmp_path / "f.json").write_text(text if isinstance(text, str) else json.dumps(text))
    with pytest.raises(lp.ModelError, match=f"m.json, line .*slab 's', field: .*{says}"):
        lp.load(tmp_path / "m.json")


def test_capacities_come_from_one_place():
    with pytest.raises(lp.ModelError, match="stated here and in the `field`"):
        lp.Model(**strip(field([1, 1]), strength={"m": 1, "m_top": 1}))
    with pytest.raises(lp.ModelError, match="sagging capacity is not stated"):
        lp.Model(**strip(None, strength={}))


def test_analyses_that_need_zones_refuse_a_field(tapered):
    for analyse in (lp.elastic, lambda model: lp.collapse(model, method="yield-lines")):
        with pytest.raises(lp.ModelError, match="cannot take a `field`"):
            analyse(tapered.model)
