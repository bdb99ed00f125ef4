"""Patterns as they are written: arithmetic, the round trip, and what is refused."""

import pickle

import pytest

import limitpy as lp
from limitpy.model.arithmetic import evaluated

FILE = """\
units: {length: m, force: kN}
slabs:
  floor: {outline: [[0, 0], [8, 0], [8, 5], [0, 5]], edges: simple, strength: {m: 20, m_top: 20}}
loads: {live: [{slab: floor, pressure: 10}]}
patterns:
  roof:
    parameters:
      a: {start: 2000 mm, range: [0.5, 3.9]}
      b: 2.5
    points: {E: [a, b], F: [8 - a, 2500 mm]}
    lines:
      - [[0, 0], E, [0, 5]]
      - [E, F]
    panels: [[[8, 0], F, [8, 5]]]
"""


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1 - a - 3", -4),
        ("12 / a / 3 + 1e1", 12),
        ("-a^2", -4),
        ("a**3^2", 512),
        ("a^-1 * (1 + −3)", -1),
        ("sqrt(8*a)^2", 16),
        ("a*cos(60) + sin(90) + tan(45)", 3),
    ],
)
def test_arithmetic(text, value):
    assert evaluated(text, {"a": 2.0}) == pytest.approx(value)


@pytest.mark.parametrize(
    "text",
    [
        "",
        "a +",
        "(a",
        "a)",
        "2a",
        "a.real",
        "open('x')",
        "sqrt",
        "sqrt a",
        "1/0",
        "sqrt(-1)",
        "9^9^9",
        "(" * 199,
        "-" * 999,
    ],
)
def test_what_is_not_arithmetic(text):
    with pytest.raises(lp.ModelError):
        evaluated(text, {"a": 2.0})


@pytest.mark.parametrize("name", ["again.yaml", "again.json"])
def test_the_round_trip(tmp_path, name):
    (tmp_path / "roof.yaml").write_text(FILE)
    model = lp.load(tmp_path / "roof.yaml")
    model.save(tmp_path / name)
    assert model == lp.load(tmp_path / name) == lp.Model(**model.to_dict()) == pickle.loads(pickle.dumps(model))
    assert hash(model) == hash(lp.load(tmp_path / name))
    assert model.patterns["roof"].start == {"a": 2, "b": 2.5}


@pytest.mark.parametrize(
    ("old", "new", "line", "says"),
    [
        ("8 - a", "8 - aa", 10, "there is no parameter 'aa'. Did you mean 'a'?"),
        ("8 - a", "4a", 10, "as in 2*a"),
        ("8 - a", "1/(a - 2)", 10, "no finite value"),
        ("[E, F]", "[E, G]", 13, "there is no point 'G'"),
        ("[E, F]", "[2, 2.5]", 13, "expected a point, found the number 2"),
        ("[E, F]", "[E]", 13, "at least 2 points"),
        ("2000 mm", "5", 8, "outside the range"),
        ("[0.5, 3.9]", "[3.9, 0.5]", 8, "the least first"),
        ("[a, b]", "[a, 2.5]", 9, "no coordinate uses it"),
        ("b: 2.5", "sin: 2.5", 9, "cannot name a parameter"),
        ("    panels:", "    level: 3\n    panels:", 14, "no slab at the level 3"),
        ("[a, b]", "[a, b + 1]", 6, "it is not a mechanism at the start of its parameters"),
    ],
)
def test_an_error_names_the_file_and_the_line(tmp_path, old, new, line, says):
    (tmp_path / "roof.yaml").write_text(FILE.replace(old, new))
    with pytest.raises(lp.ModelError) as caught:
        lp.collapse(lp.load(tmp_path / "roof.yaml"), pattern="roof")
    assert f"roof.yaml, line {line}: pattern 'roof'" in str(caught.value)
    assert says in str(caught.value)


def test_a_frame_has_no_pattern(pytestconfig):
    frame = lp.load(pytestconfig.rootpath / "models" / "continuous-beam.yaml")
    with pytest.raises(lp.ModelError, match="needs a slab"):
        frame.updated(patterns={"mine": {"lines": [[[0, 0], [1, 1]]]}})
    with pytest.raises(lp.ModelError, match="there is no pattern 'mine'"):
        lp.collapse(frame, pattern="mine")
