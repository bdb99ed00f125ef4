"""`limitpy buckling`, its picture, and arches as they are written."""

import json
import math
from pathlib import Path

import pytest

import limitpy as lp
from limitpy.cli import run
from tests.critical.builders import column, first

MODELS = Path(__file__).parents[2] / "models"
SNOW = {"member": "rib", "wy": -1, "axes": "projected"}


def arch(loads=(SNOW,), end=(20, 0), **words):
    return lp.Model(
        sections={"s": {"EI": 1000, "Mp": 10}},
        nodes={"A": [0] * len(end), "B": list(end)},
        arches={"rib": {"nodes": ["A", "B"], "section": "s", "rise": 4} | words},
        supports={"A": "pinned", "B": "pinned"},
        loads={"load": list(loads)},
    )


def test_the_command_answers_in_json_and_draws_the_twist(tmp_path, capsys):
    model = MODELS / "windy-footbridge.yaml"
    assert run(["buckling", str(model), "--modes", "1", "--json", "--plot", str(tmp_path / "modes.svg")]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert answer["wind_speed"] == pytest.approx(38 * math.sqrt(answer["factor"]))
    assert [mode["kind"] for mode in answer["modes"]] == ["divergence"]
    assert "twist" in (tmp_path / "modes.svg").read_text()


@pytest.mark.parametrize(
    ("supports", "fy", "words"), [({"A": "fixed"}, 1, "nothing buckles"), ({"A": "pinned"}, -1, "mechanism")]
)
def test_the_command_says_why_there_is_no_factor(supports, fy, words, tmp_path, capsys):
    column(supports, [{"node": "B", "fy": fy}]).save(tmp_path / "model.yaml")
    assert run(["buckling", str(tmp_path / "model.yaml"), "--plot", str(tmp_path / "modes.svg")]) == 3
    assert words in capsys.readouterr().out
    assert words in (tmp_path / "modes.svg").read_text()


def test_a_written_circle_buckles_as_the_curve_does():
    model = arch([{"member": "rib", "wy": -1, "axes": "local", "follows": True}], shape="circle", rise=5, segments=40)
    radius, half = 12.5, math.asin(0.8)
    assert all(math.hypot(x - 10, y + 7.5) == pytest.approx(radius) for x, y in model.nodes.values())
    assert first(model) == pytest.approx(((math.pi / half) ** 2 - 1) * 1000 / radius**3, rel=2e-3)
    assert lp.Model(**model.to_dict()) == model


def test_a_written_parabola_buckles_as_the_tables_say():
    """Timoshenko and Gere give q l³ / EI = 45.4 for two hinges and a rise of a fifth of the span."""
    assert first(arch()) == pytest.approx(45.4 * 1000 / 20**3, rel=0.02)


@pytest.mark.parametrize("shape", ["parabola", "circle"])
def test_loads_on_an_arch_are_placed_in_plan(shape):
    """Three hinges make the thrust the moment of a beam at the crown, over the rise."""
    loads = [SNOW | {"wy": [0, -6], "from": 11, "to": 17}, {"member": "rib", "at": 3.3, "fy": -10}]
    model = arch(loads, end=(20, 2), shape=shape, hinges=["crown"], segments=6)
    x, y = model.nodes["rib.3"]
    moment = 18 * 5 / 20 * x + 10 * 3.3 / 20 * (20 - x)
    assert lp.elastic(model, reserve=False).reactions["A"].fx == pytest.approx(moment / (y - x / 10))


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ({"segments": 7}, "even number"),
        ({"shape": "circle", "rise": 11}, "overhang"),
        ({"end": (0, 9)}, "apart in plan"),
        ({"section": "t"}, "section"),
        ({"loads": [SNOW | {"to": 21}]}, "outside arch"),
    ],
)
def test_a_bad_arch_is_refused(words, cause):
    with pytest.raises(lp.ModelError, match=cause):
        arch(**words)
