"""Strip designs from end to end: the proof, the bars, the files, and bad input."""

import json
import math
import pickle
from pathlib import Path

import pytest

import limitpy as lp
from limitpy.cli.app import run

MODELS = Path(__file__).parents[2] / "models"
SQUARE = [[0, 0], [4, 0], [4, 4], [0, 4]]
CONCRETE = {"thickness": 0.18, "cover": 0.025, "material": "concrete", "steel": "rebar"}


def floor(pressure=10, strength=CONCRETE, **words):
    return lp.Model(
        units={"length": "m", "force": "kN"},
        materials={"concrete": {"fc": "20 MPa", "unit_weight": 25}, "rebar": {"fy": "435 MPa"}},
        slabs={"s": {"outline": SQUARE, "edges": "simple", "strength": strength, "strips": {"divisions": 8}, **words}},
        loads={"live": [{"slab": "s", "pressure": pressure}]},
        design={"slabs": ["s"]},
    )


@pytest.mark.slow
def test_averaged_bands_that_fall_short_are_scaled_up():
    """Even bars for qc²/6 give the 24 m / L² of the diagonal yield lines, less what corners without top bars lose."""
    strips = {"lines": [[[0, 0], [4, 4]], [[4, 0], [0, 4]]], "bands": {"x": [], "y": []}, "divisions": 4}
    result = lp.strips(floor(strength={}, strips=strips), gap=0.03, compare=False)
    assert 1.05 < result.scaled_by < 1.16
    assert 1 <= result.factor < 1.05
    assert lp.verify(result.collapse)
    assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()


def test_the_command_writes_bars_that_carry_the_load(tmp_path, capsys):
    source, out = tmp_path / "floor.yaml", tmp_path / "out.yaml"
    floor(40).save(source)
    assert run(["strips", str(source), "--out", str(source)]) == 2
    capsys.readouterr()
    assert run(["strips", str(source), "--json", "--gap", "0.1", "--no-compare", "--out", str(out)]) == 0
    found = json.loads(capsys.readouterr().out)
    assert lp.collapse(lp.load(out), gap=0.1).upper >= found["factor"] >= 1
    for band in found["floors"][0]["bands"]:
        area = math.pi * band["diameter"] ** 2 / 4 / band["spacing"]
        assert area >= 0.0015 * 0.18
        assert 0.1 <= band["spacing"] <= 0.25
        assert band["moment"] <= band["capacity"] < area * 435e3 * (0.18 - 0.025)


@pytest.mark.parametrize(
    ("model", "says"),
    [
        (lambda: floor(edges=["simple", "simple", "free", "free"]), "load 'live'.* near \\["),
        (lambda: floor(900), "Thicken the slab"),
    ],
)
def test_what_strips_cannot_carry_is_named(model, says):
    result = lp.strips(model())
    assert (result.status, result.model) == ("impossible", None)
    with pytest.raises(lp.ModelError, match=says):
        result.plot()


@pytest.mark.parametrize(
    ("strips", "says"),
    [
        ({"shares": [{"x": 1.2}]}, "between 0 and 1"),
        ({"shares": [{"x": 1, "over": [[9, 9], [10, 9], [9, 10]]}]}, "outside the slab"),
        ({"lines": [[[0, 0], [1, 1]]]}, "divides no part"),
        ({"bands": {"x": [5]}}, "5 is outside the slab"),
        ({"strong_bands": [{"along": "x", "from": 2, "to": 1}]}, "greater than `from`"),
        ({"ratios": {"edge 9": 2}}, "no support 'edge 9'"),
        ({"ratios": -1}, "negative"),
        ({"divisions": 2.5}, "whole number"),
        ({"bars": {"diameters": ["4 mm"]}}, "minimum steel"),
        ({"band": {}}, "Did you mean 'bands'"),
    ],
)
def test_bad_choices_are_refused(strips, says):
    with pytest.raises(lp.ModelError, match=says):
        lp.strips(floor(strips=strips))


def test_a_frame_is_refused():
    with pytest.raises(lp.ModelError, match="for slabs"):
        lp.strips(lp.load(MODELS / "portal.yaml"))


@pytest.mark.slow
def test_joined_slabs_keep_their_weights_and_the_bars_their_angle():
    heavy = {"outline": [[1, 1], [2, 1], [2, 2], [1, 2]], "strength": CONCRETE | {"thickness": 0.3, "angle": 90}}
    model = floor(strength=CONCRETE | {"angle": 90}, zones=[heavy], edges=["simple"] * 4)
    other = {"outline": [[4, 0], [7, 0], [7, 4], [4, 4]], "edges": "simple", "strength": CONCRETE | {"angle": 90}}
    model = model.updated(slabs={"t": other}, loads={"dead": [{"self_weight": 1}]}, design={"slabs": ["s", "t"]})
    result = lp.strips(model, gap=0.1, compare=False)
    assert sum(each.force[0] for each in result.reactions) == pytest.approx(160 + 25 * (0.18 * 28 + 0.12))
    zones = result.model.slabs["s"].zones
    assert {round(zone.weight, 9) for zone in zones} == {4.5, 7.5}
    assert result.factor >= 1


@pytest.mark.slow
@pytest.mark.parametrize("name", ["strip-floor", "flat-slab"])
def test_a_real_floor_is_designed_drawn_and_compared(name, tmp_path, capsys):
    picture = tmp_path / "strips.png"
    assert (
        run(["strips", str(MODELS / f"{name}.yaml"), "--gap", "0.1", "--time-limit", "300", "--plot", str(picture)])
        == 0
    )
    assert "least with twisting" in capsys.readouterr().out
    assert picture.stat().st_size > 50_000
